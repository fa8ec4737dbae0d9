"""One mechanic's verdicts, and the mechanics' sizes."""

from collections.abc import Mapping

from reachbay.core.access.reach.sight import really_visible
from reachbay.core.access.reach.survey import Reach
from reachbay.core.model.mechanic import Mechanic
from reachbay.core.model.project import Project
from reachbay.core.present.access.tables import ID, NAME
from reachbay.core.present.reach.sight import VISIBLE
from reachbay.core.present.reach.words import (
    CLOTHING_WORDS,
    VERDICT_MARKS,
    VERDICT_WORDS,
    capital,
    lift_remark,
    who,
    why,
)
from reachbay.core.results.records import records_table
from reachbay.core.results.table import Column, Marked, Table, marked_table

OPENING = Column("Opening", help="The one that the mechanic works through.")
PEOPLE = Column("People", help="How many it takes to lift it, by MIL-STD-1472F Table XVII.")
PLATFORM = Column("Platform", "cm", help="The lowest found that gives a better verdict; the remark says how.")
FIGURE_CAVEAT = "The mechanic is a stick figure whose legs and other arm are not checked."


def reach_summary(project: Project, reaches: Mapping[str, Reach]) -> str:
    verdicts = [reach.verdict for reach in reaches.values()]
    name = next(iter(reaches.values())).mechanic
    rest = [
        f"{verdicts.count(key)} {words}" for key, words in list(VERDICT_WORDS.items())[1:] if key in verdicts
    ]
    return (
        f"{capital(who([name]))}, {CLOTHING_WORDS[project.reach.clothing]}, reaches and sees "
        f"{verdicts.count('reached')} of {len(verdicts)} with everything installed"
        + (f". The rest: {', '.join(rest)}." if rest else ".")
    )


def reach_remark(project: Project, reach: Reach) -> str:
    return f"{why(project, reach)} {lift_remark(reach.lift, [reach])}".strip()


def reach_table(project: Project, reaches: Mapping[str, Reach], remarks: bool = True) -> Table:
    columns = (ID, NAME, OPENING, Column("Verdict"), Column("Out first"), VISIBLE, PEOPLE, PLATFORM)
    rows = [
        (
            key,
            project.component(key).name,
            reach.opening,
            Marked(VERDICT_WORDS[reach.verdict], VERDICT_MARKS[reach.verdict]),
            ", ".join(reach.removed_first),
            really_visible(project, project.space.opening(reach.opening), key).share,
            Marked(reach.people, "note" if reach.people > 1 else None),
            reach.platform,
            *[reach_remark(project, reach)] * remarks,
        )
        for key, reach in reaches.items()
    ]
    return marked_table(
        "Reach", [*columns, *[Column("Remark")] * remarks], rows, notes=[FIGURE_CAVEAT], keys=list(reaches)
    )


def mechanics_table(project: Project) -> Table:
    return records_table(
        "Mechanics", Mechanic, [project.reach.mechanic(name) for name in project.reach.names]
    )
