"""What a layout is judged by: its score, and how long its repairs really take."""

from typing import NamedTuple

from reachbay.core.access.assessment import system_score
from reachbay.core.access.removal.survey import PlannedRepair, planned_repair
from reachbay.core.model.problems import blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.running import Stop, never


class Merit(NamedTuple):
    """A layout that cannot be scored has neither figure; one that is not yet planned has only its score."""

    project: Project
    score: float | None
    repair: PlannedRepair | None

    @property
    def unplanned(self) -> bool:
        return self.score is not None and self.repair is None

    @property
    def minutes(self) -> float | None:
        return self.repair.minutes if self.repair else None

    @property
    def removals(self) -> int | None:
        """None while some component has no way out, since the count would leave that one out."""
        return self.repair.removals if self.repair and not self.repair.no_way_out else None


def merit_of(project: Project, stop: Stop = never) -> Merit:
    if blocking_problems(project):
        return Merit(project, None, None)
    return Merit(project, system_score(project), planned_repair(project, stop, neat=False))
