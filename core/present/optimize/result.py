"""An optimization's result in words, tables and charts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from reachbay.core.access.assessment import method_of, system_score
from reachbay.core.model.optimizer import GOALS, Goal
from reachbay.core.model.project import Project
from reachbay.core.optimize.merit import Merit
from reachbay.core.optimize.solve import Optimization
from reachbay.core.present.optimize.tradeoff import (
    REMOVALS,
    REPAIR_TIME,
    amount,
    losses,
    score_column,
    tradeoff_sections,
    tradeoff_table,
)
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table

Results = Mapping[Goal, Optimization]
UNPLANNED = "The removals could not be planned within the time limit, so repair is not judged."


def merits(result: Optimization) -> tuple[Merit, Merit]:
    """Of the start, which has a score even if it broke a rule, and of the result."""
    before = system_score(result.start) if result.planned_before else result.before
    return Merit(result.start, before, result.planned_before), Merit(
        result.project, result.after, result.planned_after
    )


def claim(result: Optimization) -> str:
    """What the layout is best at, and whether that is proven."""
    grid = f"for moves in steps of {result.start.optimizer.step:g} cm"
    if result.goal == "repair":
        return "This has the shortest repair time that was found."
    if result.optimal:
        return f"This has the best possible score {grid}."
    if result.goal == "balanced" and _misses_balance(result):
        return "Within the rules, no repair was found as quick as the start's; this is the quickest."
    if result.goal == "balanced":
        kept = "no way out lost" if result.repair_before is None else "repair no slower than at the start"
        return f"This has the best score that was found with {kept}."
    if result.bound is None:
        more = "more time" if result.start.optimizer.solver == "exact" else "the exact solver"
        return f"This has the best score that was found; {more} can prove how much better one may be."
    percent = math.ceil(1000 * (result.bound - result.after) / result.bound) / 10
    column = score_column(result.start)
    places = 10 ** (column.digits or 0)
    bound = amount(column, math.ceil(result.bound * places - 1e-6) / places)
    return f"This is at most {percent:.1f} % from the best score: no layout scores more than {bound} {grid}."


def _misses_balance(result: Optimization) -> bool:
    before, after = result.repair_before, result.repair_after
    return (
        before is not None and result.planned_after is not None and (after is None or after > before + 1e-9)
    )


def remarks(result: Optimization) -> list[str]:
    notes = []
    if result.before is None:
        notes.append("The start broke a rule; this layout keeps them all.")
    elif result.project.components == result.start.components:
        notes.append("No move gained anything, so the layout is unchanged.")
    if result.planned_after is None and not result.stopped:
        notes.append(UNPLANNED)
    if result.stopped:
        notes.append("The run was stopped early.")
    return [*notes, claim(result)]


def run_in_words(result: Optimization) -> str:
    pairs = list(zip(result.start.components, result.project.components, strict=True))
    moved = sum(old.pose != new.pose for old, new in pairs)
    turned = sum(old.size != new.size for old, new in pairs)
    return (
        f"Components moved: {moved}, of which turned: {turned}. Solver: {result.start.optimizer.solver}, "
        f"seed {result.seed}, {result.evaluations:,} layouts in {result.seconds:.1f} s."
    )


def summary_table(result: Optimization) -> Table:
    sides = merits(result)
    title = f"Optimization by {method_of(result.start).label}: {GOALS[result.goal].lower()}"
    notes = [*losses(*sides), *remarks(result), run_in_words(result)]
    return replace(tradeoff_table(*sides), title=title, notes=notes)


def goals_chart(results: Results) -> Chart:
    """A row for each of the results, in their order, and then one for the start."""
    start = merits(next(iter(results.values())))[0]
    layouts = {GOALS[goal]: merits(result)[1] for goal, result in results.items()} | {"Start": start}
    name, score = Column("Layout"), score_column(start.project)
    found, present = score._replace(label="Proposed"), score._replace(label="Start")
    rows = [
        (
            label,
            *((None, merit.score) if merit is start else (merit.score, None)),
            merit.minutes,
            merit.removals,
        )
        for label, merit in layouts.items()
    ]
    columns = [name, found, present, REPAIR_TIME, REMOVALS]
    untimed = [label for label, merit in layouts.items() if merit.minutes is None]
    if len(untimed) == len(layouts):
        table = Table(
            "Score of each layout", columns, rows, notes=["None of them has a repair time to draw."]
        )
        return Chart("stacked", table, [found, present], score.header)
    notes = [f"With no repair time, and so only in the table: {', '.join(untimed)}."] * bool(untimed)
    table = Table(
        "Score against repair time", columns, rows, notes=[*notes, "Higher and further left is better."]
    )
    return Chart("points", table, [found, present], score.header, REPAIR_TIME, captions=name)


def history_chart(project: Project, history: Sequence[tuple[float, float]]) -> Chart:
    """The best score against time, from pairs of the two."""
    best = score_column(project, "Best score")
    return Chart(
        "steps", Table("Best score so far", [Column("Time", "s", 3), best], history), [best], best.header
    )


def optimization_sections(result: Optimization, results: Results | None = None) -> list[Section]:
    """``results`` are those of all goals, of which ``result`` was chosen."""
    page, details = tradeoff_sections("Before and after optimization", "optimization", *merits(result))
    choice = [goals_chart(results)] if results else []
    return [
        page._replace(finding=f"Optimized for the goal “{GOALS[result.goal].lower()}”. {page.finding}"),
        details._replace(
            blocks=[" ".join([*remarks(result), run_in_words(result)]), *choice, *details.blocks]
        ),
    ]
