"""Suggestions in words, and as a table."""

from collections.abc import Iterable
from math import prod

from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.model.geometry import AXES, WALLS, lateral_axes
from reachbay.core.model.project import Project
from reachbay.core.optimize.advice.suggestions import Advice, Suggestion
from reachbay.core.present.optimize.tradeoff import (
    REMOVALS,
    REPAIR_TIME,
    amount,
    gain_column,
    losses,
    tradeoff,
    tradeoff_sentence,
)
from reachbay.core.results.section import Section
from reachbay.core.results.table import Cell, Column, Marked, Table, marked_table

NOTHING_FOUND = "No single change was found that raises the score."


def change_words(start: Project, suggestion: Suggestion) -> str:
    changed = suggestion.project
    if suggestion.kind == "move":
        first, *tied = suggestion.components
        shift = _offsets(range(3), start.component(first).position, changed.component(first).position)
        along = f", with {', '.join(tied)}," if tied else ""
        return f"Move {start.component(first).label}{along} by {shift}"
    if suggestion.kind == "height":
        now, height = start.space.working_height, changed.space.working_height
        return f"{'Raise' if height > now else 'Lower'} the working height from {now:g} to {height:g} cm"
    if suggestion.kind == "all_openings":
        return "Use all openings, the best one for each component"
    old, new = start.space.opening(suggestion.opening), changed.space.opening(suggestion.opening)
    if suggestion.kind == "other_opening":
        return f"Work through opening {new.id} in the {WALLS[new.face]} instead"
    if suggestion.kind == "shift":
        return f"Shift opening {old.id} by {_offsets(lateral_axes(old.face), old.position, new.position)}"
    (width, height), more = new.size, 100 * (prod(new.size) / prod(old.size) - 1)
    return f"Widen opening {old.id} to {width:g} × {height:g} cm ({more:.0f} % more area)"


def _offsets(axes: Iterable[int], old: Iterable[float], new: Iterable[float]) -> str:
    parts = (
        f"{AXES[axis]} {round(b - a, 2):+g}" for axis, a, b in zip(axes, old, new, strict=True) if a != b
    )
    return f"{', '.join(parts)} cm".replace("-", "−")


def best_change(advice: Advice) -> str:
    """The first suggestion, with its gain and its cost."""
    if not advice.suggestions:
        return NOTHING_FOUND
    best = advice.suggestions[0]
    figures = tradeoff_sentence(advice.merit, best.merit)
    if best.frees:
        figures = f"That gives {best.frees} more component{'s' * (best.frees > 1)} a way out. {figures}"
    return " ".join([f"{change_words(advice.project, best)}.", figures, *losses(advice.merit, best.merit)])


def advice_table(advice: Advice) -> Table:
    gain = gain_column(advice.project)._replace(help="In the system's score.")
    costs = [
        column._replace(signed=True, help=f"The change; less is better. {column.help}")
        for column in (REPAIR_TIME._replace(digits=2), REMOVALS)
    ]
    rows = [
        (change.score - advice.score, *_costs(advice, change), change_words(advice.project, change))
        for change in advice.suggestions
    ]
    notes = ["Gains do not add up."]
    if advice.repair and advice.repair.minutes is not None:
        time = amount(REPAIR_TIME, advice.repair.minutes)
        notes += [f"Now: repair time {time}, removals {advice.repair.removals}."]
    notes += [] if advice.complete else ["Stopped before every component was tried."]
    return marked_table("What to do", [gain, *costs, Column("Change")], rows, notes=notes)


def _costs(advice: Advice, change: Suggestion) -> list[Cell | Marked]:
    if advice.repair is None or change.repair is None:
        return [None, None]
    if trapped := [key for key in change.repair.no_way_out if key not in advice.repair.no_way_out]:
        return [Marked(f"traps {in_words(trapped)}", "bad"), None]
    if freed := [key for key in advice.repair.no_way_out if key not in change.repair.no_way_out]:
        return [Marked(f"frees {in_words(freed)}", "good"), None]
    if change.repair.no_way_out:
        return ["still no way out", None]
    _, *costs = tradeoff(advice.merit, change.merit)
    return [Marked(cost.change, cost.mark) for cost in costs]


def advice_section(advice: Advice) -> Section:
    finding = best_change(advice)
    return Section(
        "What to do", [finding, *[advice_table(advice)] * bool(advice.suggestions)], "advice", finding
    )
