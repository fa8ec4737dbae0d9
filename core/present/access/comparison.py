"""Two layouts set against each other: the system, each criterion and each component."""

import math

import numpy as np

from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.access.criteria import CHECKLISTS, CRITERIA
from reachbay.core.access.procedure3 import AUTOMATIC
from reachbay.core.errors import InputError
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import AXES
from reachbay.core.model.project import Project
from reachbay.core.model.settings import METHODS
from reachbay.core.present.access.tables import ID, MCT, NAME, SCORE_COLUMNS
from reachbay.core.results.section import Picture, Section
from reachbay.core.results.table import Column, Mark, Row, Table

Names = tuple[str, str]
BEFORE_AND_AFTER = ("Before", "After")


def changes_by_criterion(before: Project, after: Project, names: Names = BEFORE_AND_AFTER) -> Table:
    """The system's figures by the method of ``after``. A layout that cannot be scored has empty cells."""
    sides = [_figures(assessment) if assessment else {} for assessment in _assessed(before, after)]
    labels = list(sides[1] or sides[0])
    rows = [(label, *_with_change(sides[0].get(label), sides[1].get(label))) for label in labels]
    marks = {
        (index, 3): mark
        for index, row in enumerate(rows)
        if (mark := _mark(row[3], lower_is_better=row[0] == _MEAN_TIME))
    }
    return Table(
        "Changes by criterion",
        [Column("Criterion"), *_columns(Column("", digits=2), names)],
        rows,
        marks=marks,
    )


def changes_by_component(before: Project, after: Project, names: Names = BEFORE_AND_AFTER) -> Table:
    """Components are matched by id."""
    assessed = _assessed(before, after)
    scores = [assessment.component_scores if assessment else {} for assessment in assessed]
    old, new = ({component.id: component for component in side.components} for side in (before, after))
    score = SCORE_COLUMNS[after.settings.method]
    columns = [ID, NAME, *_columns(score, names)]
    columns += [Column(f"Moved {axis}", "cm", help="Of its centre.", signed=True) for axis in AXES]
    rows: list[Row] = []
    marks: dict[tuple[int, int], Mark] = {}
    for key, component in (old | new).items():
        figures = _with_change(scores[0].get(key), scores[1].get(key))
        if mark := _mark(figures[2]):
            marks[len(rows), 4] = mark
        rows.append((key, component.name, *figures, *_move(old.get(key), new.get(key))))
    totals = _with_change(*(assessment.score if assessment else None for assessment in assessed))
    return Table(
        "Changes by component",
        [*columns, Column("Remark")],
        rows,
        totals=("", "System", *totals, None, None, None, None),
        keys=list(old | new),
        marks=marks,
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


_MEAN_TIME = f"Mean {MCT.header}"


def _assessed(before: Project, after: Project) -> list[Assessment | None]:
    def attempt(project: Project) -> Assessment | None:
        try:
            return assess(project.with_settings(method=after.settings.method))
        except InputError:
            return None

    return [attempt(before), attempt(after)]


def _figures(assessment: Assessment) -> dict[str, float]:
    ortmann, scores = assessment.ortmann, assessment.procedure3.components.values()
    overall = {
        f"{METHODS['ortmann']}: total": ortmann.total,
        f"{METHODS['procedure3']} [%]": assessment.procedure3.accessibility_percent,
        _MEAN_TIME: float(np.mean([score.mct for score in scores])),
    }
    if assessment.project.settings.method == "procedure3":
        return overall | {
            f"{q.label} ({q.key})": float(np.mean([s.scores[q.key] for s in scores])) for q in AUTOMATIC
        }
    checklists = {f"{label} checklist": getattr(ortmann, key) for key, label in CHECKLISTS.items()}
    return overall | checklists | {c.label: ortmann.criterion_means[c.key] for c in CRITERIA}


def _columns(score: Column, names: Names) -> list[Column]:
    change = Column("Change", score.unit, score.digits, signed=True)
    return [score._replace(label=names[0]), score._replace(label=names[1]), change]


def _with_change(old: float | None, new: float | None) -> tuple[float | None, float | None, float | None]:
    return old, new, None if old is None or new is None else new - old


def _mark(change: float | None, lower_is_better: bool = False) -> Mark | None:
    if change is None or math.isclose(change, 0, abs_tol=1e-9):
        return None
    return "good" if (change < 0) == lower_is_better else "bad"


def _move(old: Component | None, new: Component | None) -> Row:
    if old is None or new is None:
        return None, None, None, "added" if old is None else "removed"
    shift = np.subtract(new.position, old.position) + np.subtract(new.size, old.size) / 2
    remark = ""
    if new.size != old.size:
        how = "turned" if sorted(new.size) == sorted(old.size) else "resized"
        remark = f"{how} to {' × '.join(f'{side:g}' for side in new.size)} cm"
    return *(round(part, 3) + 0.0 for part in shift.tolist()), remark
