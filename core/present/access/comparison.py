"""Two layouts set against each other: the system, each criterion and each component."""

import math
from typing import NamedTuple

import numpy as np

from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.errors import InputError
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import AXES
from reachbay.core.model.project import Project
from reachbay.core.model.settings import METHOD_LABELS
from reachbay.core.present.access.tables import ID, MCT, NAME, system_means, total_column
from reachbay.core.results.section import Picture, Section
from reachbay.core.results.table import Column, Mark, Marked, Row, Table, marked_table

Names = tuple[str, str]
BEFORE_AND_AFTER = ("Before", "After")


class _Figure(NamedTuple):
    label: str
    lower_is_better: bool = False


def changes_by_criterion(before: Project, after: Project, names: Names = BEFORE_AND_AFTER) -> Table:
    """The system's figures by the method of ``after``. A layout that cannot be scored has empty cells."""
    old, new = (_figures(assessment) if assessment else {} for assessment in _assessed(before, after))
    rows = [(f.label, *_with_change(old.get(f), new.get(f), f.lower_is_better)) for f in new or old]
    return marked_table(
        "Changes by criterion", [Column("Criterion"), *_columns(Column("", digits=2), names)], rows
    )


def changes_by_component(before: Project, after: Project, names: Names = BEFORE_AND_AFTER) -> Table:
    """Components are matched by id."""
    assessed = _assessed(before, after)
    scores = [assessment.component_scores if assessment else {} for assessment in assessed]
    old, new = ({component.id: component for component in side.components} for side in (before, after))
    score = total_column(after.settings.method)
    columns = [ID, NAME, *_columns(score, names)]
    columns += [Column(f"Moved {axis}", "cm", help="Of its centre.", signed=True) for axis in AXES]
    rows = [
        (
            key,
            c.name,
            *_with_change(scores[0].get(key), scores[1].get(key)),
            *_move(old.get(key), new.get(key)),
        )
        for key, c in (old | new).items()
    ]
    first, second = (assessment.score if assessment else None for assessment in assessed)
    totals = ("", "System", first, second, _with_change(first, second)[2].cell, None, None, None, None)
    return marked_table(
        "Changes by component", [*columns, Column("Remark")], rows, totals, keys=list(old | new)
    )


def comparison_section(
    title: str, before: Project, after: Project, names: Names = BEFORE_AND_AFTER
) -> Section:
    pictures = [
        Picture(names[0], before),
        Picture(f"{names[1]}, with the earlier places as ghosts", after, before),
    ]
    return Section(
        title,
        [*pictures, changes_by_criterion(before, after, names), changes_by_component(before, after, names)],
    )


def _assessed(before: Project, after: Project) -> list[Assessment | None]:
    def attempt(project: Project) -> Assessment | None:
        try:
            return assess(project.with_settings(method=after.settings.method))
        except InputError:
            return None

    return [attempt(before), attempt(after)]


def _figures(assessment: Assessment) -> dict[_Figure, float]:
    ortmann, scores = assessment.ortmann, assessment.procedure3.components.values()
    overall = {
        _Figure(f"{METHOD_LABELS['ortmann']}: total"): ortmann.total,
        _Figure(f"{METHOD_LABELS['procedure3']} [%]"): assessment.procedure3.accessibility_percent,
        _Figure(f"Mean {MCT.header}", lower_is_better=True): float(np.mean([score.mct for score in scores])),
    }
    return overall | {_Figure(label): mean for label, mean in system_means(assessment.scores).items()}


def _columns(score: Column, names: Names) -> list[Column]:
    change = Column("Change", score.unit, score.digits, signed=True)
    return [score._replace(label=names[0]), score._replace(label=names[1]), change]


def _with_change(
    old: float | None, new: float | None, lower_is_better: bool = False
) -> tuple[float | None, float | None, Marked]:
    if old is None or new is None:
        return old, new, Marked(None, None)
    mark: Mark = "good" if (new < old) == lower_is_better else "bad"
    return old, new, Marked(new - old, None if math.isclose(old, new, abs_tol=1e-9) else mark)


def _move(old: Component | None, new: Component | None) -> Row:
    if old is None or new is None:
        return None, None, None, "added" if old is None else "removed"
    shift = np.subtract(new.position, old.position) + np.subtract(new.size, old.size) / 2
    remark = ""
    if new.size != old.size:
        how = "turned" if sorted(new.size) == sorted(old.size) else "resized"
        remark = f"{how} to {' × '.join(f'{side:g}' for side in new.size)} cm"
    return *(round(part, 3) + 0.0 for part in shift.tolist()), remark
