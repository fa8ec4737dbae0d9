"""One layout against another in score, repair time and removals, with every loss spelt out."""

from typing import NamedTuple

from reachbay.core.access.assessment import method_of
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.model.project import Project
from reachbay.core.optimize.merit import Merit
from reachbay.core.present.access.comparison import (
    BEFORE_AND_AFTER,
    Names,
    changes_by_component,
    changes_by_criterion,
    comparison_charts,
    unlike_note,
)
from reachbay.core.present.access.tables import total_column
from reachbay.core.results.section import Block, Picture, Section, Topic
from reachbay.core.results.table import Cell, Column, Mark, Marked, Table, marked_table

REPAIR_TIME = Column(
    "Repair time",
    "min",
    1,
    "The planned repair time: Procedure III's times with the removal planner's blockers, weighted by "
    "failure rate. There is none while a component has no way out.",
)
REMOVALS = Column(
    "Removals", digits=0, help="How many others must come out first, summed over the components."
)

_SAME = 1e-9


def score_column(project: Project, label: str = "Score") -> Column:
    """Optimizers differ in the third decimal of the 14 criteria's total."""
    digits = method_of(project).fine_digits
    return total_column(project.settings.method)._replace(label=label, digits=digits, scale=None)


def gain_column(project: Project) -> Column:
    """A difference of percentages is in points, which keeps it apart from a relative gain."""
    score = score_column(project, "Gain")
    return score._replace(unit=score.unit.replace("%", "% points"), signed=True)


def amount(column: Column, value: float | None) -> str:
    return "none" if value is None else f"{column.text(value)} {column.unit}".strip()


class Difference(NamedTuple):
    """One figure before and after. ``better`` is the sign of a change for the better."""

    column: Column
    before: float | None
    after: float | None
    better: int

    @property
    def change(self) -> float | None:
        return None if self.before is None or self.after is None else self.after - self.before

    @property
    def mark(self) -> Mark | None:
        if (change := self.change) is None:
            return None if self.before == self.after else "bad" if self.after is None else "good"
        return None if abs(change) < _SAME else "good" if change * self.better > 0 else "bad"

    @property
    def change_text(self) -> str:
        """With as many digits as it takes for a small change not to read as none."""
        if (change := self.change) is None or self.mark is None:
            return ""
        digits = self.column.digits or 0
        digits = next((more for more in range(digits, digits + 3) if round(change, more)), digits + 3)
        return self.column._replace(digits=digits, signed=True).text(change).replace("-", "−")

    @property
    def texts(self) -> tuple[str, str]:
        return self.column.text(self.before) or "–", self.column.text(self.after) or "–"

    @property
    def words(self) -> str:
        before, after = self.column.text(self.before) or "none", amount(self.column, self.after)
        return f"stays at {after}" if self.mark is None else f"goes from {before} to {after}"


class Tradeoff(NamedTuple):
    score: Difference
    time: Difference
    removals: Difference


def tradeoff(before: Merit, after: Merit) -> Tradeoff:
    if before.unplanned or after.unplanned:
        before, after = before._replace(repair=None), after._replace(repair=None)
    return Tradeoff(
        Difference(score_column(after.project), before.score, after.score, 1),
        Difference(REPAIR_TIME, before.minutes, after.minutes, -1),
        Difference(REMOVALS, before.removals, after.removals, -1),
    )


def losses(before: Merit, after: Merit) -> list[str]:
    """A sentence for each thing that gets worse, the gravest first, and for what stays without a way out."""
    score, time, removals = tradeoff(before, after)
    if before.unplanned or after.unplanned:
        return ["The repair has not been planned, and may be slower."]
    stuck, were_stuck = (merit.repair.no_way_out if merit.repair else () for merit in (after, before))
    labels, found = after.project.labels(), []
    if trapped := [labels[key] for key in stuck if key not in were_stuck]:
        found.append(f"This leaves no way out for {in_words(trapped)}.")
    if still := [labels[key] for key in stuck if key in were_stuck]:
        found.append(f"There is still no way out for {in_words(still)}, and so no repair time.")
    if time.mark == "bad" and time.change:
        found.append(f"Repair gets {time.change_text[1:]} min slower.")
    if removals.mark == "bad" and removals.change:
        found.append(f"It takes {removals.change} more removal{'s' * (removals.change > 1)}.")
    if score.mark == "bad" and score.change:
        found.append(
            f"The score falls by {score.change_text[1:]} {gain_column(after.project).unit}".strip() + "."
        )
    return found


def tradeoff_sentence(before: Merit, after: Merit) -> str:
    """All three figures, without ``losses``."""
    score, time, removals = tradeoff(before, after)
    if time.before is None and time.after is None:
        return f"The score {score.words}."
    return (
        f"The score {score.words}, the planned repair time {time.words}, "
        f"and the number of removals {removals.words}."
    )


def tradeoff_table(before: Merit, after: Merit, names: Names = BEFORE_AND_AFTER) -> Table:
    rows: list[list[Cell | Marked]] = [
        [each.column.header, *each.texts, Marked(each.change_text, each.mark)]
        for each in tradeoff(before, after)
    ]
    columns = [Column(label) for label in ("Figure", *names, "Change")]
    return marked_table("Score, repair time and removals", columns, rows)


def tradeoff_sections(
    title: str, topic: Topic, before: Merit, after: Merit, names: Names = BEFORE_AND_AFTER
) -> list[Section]:
    """Two layouts on one page, the answer first; then what changed in each component and criterion."""
    old, new = before.project, after.project
    finding = " ".join(
        [tradeoff_sentence(before, after), *losses(before, after), unlike_note(old, new)]
    ).strip()
    pictures = [Picture(names[0], old, view="3d"), Picture(names[1], new, old, view="3d")]
    page: list[Block] = [
        finding,
        *pictures,
        tradeoff_table(before, after, names),
        *comparison_charts(old, new, names),
    ]
    details = [changes_by_component(old, new, names), changes_by_criterion(old, new, names)]
    return [Section(title, page, topic, finding, one_page=True), Section(f"{title}: details", details, topic)]
