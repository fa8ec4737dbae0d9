"""Suggestions in words, and as a table."""

from collections.abc import Iterable
from math import prod

from reachbay.core.model.geometry import AXES, lateral_axes
from reachbay.core.model.project import Project
from reachbay.core.optimize.advice.suggestions import Advice, Suggestion
from reachbay.core.optimize.openings.placing import assessed_opening
from reachbay.core.present.access.tables import total_column
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table

NOTHING_FOUND = "No single change was found that raises the score."


def change_words(start: Project, suggestion: Suggestion) -> str:
    changed = suggestion.project
    old, new = assessed_opening(start), assessed_opening(changed)
    if suggestion.kind == "move":
        first, *tied = suggestion.components
        shift = _offsets(range(3), start.component(first).position, changed.component(first).position)
        along = f", with {', '.join(tied)}," if tied else ""
        return f"Move {start.component(first).label}{along} by {shift}"
    if suggestion.kind == "shift":
        return f"Shift opening {old.id} by {_offsets(lateral_axes(old.face), old.position, new.position)}"
    if suggestion.kind == "widen":
        (width, height), more = new.size, 100 * (prod(new.size) / prod(old.size) - 1)
        return f"Widen opening {old.id} to {width:g} × {height:g} cm ({more:.0f} % more area)"
    now, height = start.space.working_height, changed.space.working_height
    return f"{'Raise' if height > now else 'Lower'} the working height from {now:g} to {height:g} cm"


def _offsets(axes: Iterable[int], old: Iterable[float], new: Iterable[float]) -> str:
    parts = (
        f"{AXES[axis]} {round(b - a, 2):+g}" for axis, a, b in zip(axes, old, new, strict=True) if a != b
    )
    return f"{', '.join(parts)} cm".replace("-", "−")


def advice_table(advice: Advice) -> Table:
    score = total_column(advice.project.settings.method)
    columns = [
        Column("Rank"),
        score._replace(label="Gain", digits=3, help="In the system's score.", scale=None, signed=True),
        score._replace(label="Score", digits=3, help="The system's, after this change alone.", scale=None),
        Column("Change"),
    ]
    rows = [
        (rank, change.score - advice.score, change.score, change_words(advice.project, change))
        for rank, change in enumerate(advice.suggestions, 1)
    ]
    notes = ["Each gain is for that change alone; gains do not add up."]
    notes += [] if advice.complete else ["Stopped before every component was tried."]
    return Table("What to do", columns, rows, notes=notes)


def advice_section(advice: Advice) -> Section:
    return Section("What to do", [advice_table(advice) if advice.suggestions else NOTHING_FOUND])
