"""Which verdicts a change of layout gains, and which it loses."""

from typing import NamedTuple

from reachbay.core.access.reach.search import VERDICTS, Verdict
from reachbay.core.access.reach.survey import doorways_in_use, worst_of
from reachbay.core.model.problems import blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.running import Stop, never

Standings = dict[tuple[str, str], Verdict]
"""By component and mechanic."""


class VerdictChange(NamedTuple):
    component: str
    mechanic: str
    before: Verdict
    after: Verdict

    @property
    def lost(self) -> bool:
        return VERDICTS.index(self.after) > VERDICTS.index(self.before)


def verdicts_of(project: Project, stop: Stop = never) -> Standings:
    """Every mechanic's, through the openings that count. A layout that cannot be scored has none."""
    if blocking_problems(project):
        return {}
    doorways = doorways_in_use(project, stop)
    return {
        (key, name): min((worst_of(way.roughly(key, name)).verdict for way in doorways), key=VERDICTS.index)
        for key in project.labels()
        for name in project.reach.names
    }


def changes_between(before: Standings, after: Standings) -> list[VerdictChange]:
    """Losses first. Between ``none_found`` and ``out_of_reach`` nothing is gained or lost."""
    changes = [
        VerdictChange(*key, before[key], verdict)
        for key, verdict in after.items()
        if before.get(key, verdict) != verdict and {before[key], verdict} != {"none_found", "out_of_reach"}
    ]
    return sorted(changes, key=lambda change: not change.lost)


def verdict_changes(before: Project, after: Project, stop: Stop = never) -> list[VerdictChange]:
    return changes_between(verdicts_of(before, stop), verdicts_of(after, stop))
