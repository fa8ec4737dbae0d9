"""Two layouts set against each other: the system, each criterion and each component."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.access.assessment import Assessment, assess, method_of
from reachbay.core.errors import InputError, short_list
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import AXES
from reachbay.core.model.project import Project
from reachbay.core.model.settings import METHOD_LABELS
from reachbay.core.present.access.charts import CRITERION, criterion_means, score_axis, total_axis
from reachbay.core.present.access.tables import ID, NAME, score_text, system_means, total_column
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Picture, Section
from reachbay.core.results.table import Column, Mark, Marked, Row, Table, marked_table

Names = tuple[str, str]
BEFORE_AND_AFTER = ("Before", "After")
_GAIN = Column("Gain", "%", 1, "The change, as a share of the earlier score.", signed=True)


class _Figure(NamedTuple):
    label: str
    lower_is_better: bool = False


def changes_by_criterion(before: Project, after: Project, names: Names = BEFORE_AND_AFTER) -> Table:
    """The system's figures by the method of ``after``. A layout that cannot be scored has empty cells."""
    old, new = (_figures(assessment) if assessment else {} for assessment in _assessed(before, after))
    rows = [(f.label, *_with_change(old.get(f), new.get(f), f.lower_is_better)) for f in new or old]
    return marked_table("Changes by criterion", [CRITERION, *_columns(Column("", digits=2), names)], rows)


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


def gain_sentence(before: Project, after: Project, names: Names = BEFORE_AND_AFTER) -> str:
    return f"{_gain_in_words(_assessed(before, after), names)} {unlike_note(before, after)}".strip()


def unlike_note(before: Project, after: Project) -> str:
    """Empty if both hold the same components. Leaving a bad one out would else pass for a better layout."""
    old, new = before.labels(), after.labels()
    sides = {"removed": [old[k] for k in old if k not in new], "added": [new[k] for k in new if k not in old]}
    said = [f"{short_list(labels, 3)} {verb}" for verb, labels in sides.items() if labels]
    return f"The two do not hold the same components: {'; '.join(said)}." if said else ""


def _gain_in_words(assessed: Sequence[Assessment | None], names: Names) -> str:
    old, new = assessed
    if old is None or new is None:
        return f"“{names[old is not None]}” cannot be scored."
    method, gain = new.scores.method, _gain(old.score, new.score) or 0.0
    first, second = (
        f"{score_text(method.key, a.score)} ({n})" for a, n in zip((old, new), names, strict=True)
    )
    change = f"a {'gain' if gain > 0 else 'loss'} of {abs(gain):.1f} %" if abs(gain) >= 0.05 else "no gain"
    return f"{method.label}: from {first} to {second}, {change}."


def comparison_charts(before: Project, after: Project, names: Names = BEFORE_AND_AFTER) -> list[Chart]:
    """Pairs of bars with the gain in per cent: by component, then by criterion."""
    assessed, method = _assessed(before, after), method_of(after)
    labels = before.labels() | after.labels()
    notes = list(filter(None, (unlike_note(before, after), _gain_in_words(assessed, names))))

    def chart(subject: Column, sides: list[dict[str, float]], axis: str, named: Mapping[str, str]) -> Chart:
        (old, new), series = sides, [Column(name, digits=2) for name in names]
        rows = [
            (named.get(key, key), old.get(key), new.get(key), _gain(old.get(key), new.get(key)))
            for key in old | new
        ]
        title = f"{'Before and after' if names == BEFORE_AND_AFTER else 'Layouts'} by {subject.label.lower()}"
        table = Table(title, [subject, *series, _GAIN], rows, notes=notes)
        return Chart("bars", table, series, axis, captions=_GAIN)

    totals = [assessment.component_scores if assessment else {} for assessment in assessed]
    means = [criterion_means(assessment.scores) if assessment else {} for assessment in assessed]
    return [
        chart(NAME, totals, total_axis(method), labels),
        chart(CRITERION, means, score_axis(method), {}),
    ]


def _gain(old: float | None, new: float | None) -> float | None:
    return 100 * (new - old) / old if old and new is not None else None


def comparison_section(
    title: str, before: Project, after: Project, names: Names = BEFORE_AND_AFTER
) -> Section:
    pictures = [
        Picture(names[0], before),
        Picture(f"{names[1]}, with the earlier places as ghosts", after, before),
    ]
    tables = [changes(before, after, names) for changes in (changes_by_criterion, changes_by_component)]
    return Section(title, [*pictures, *comparison_charts(before, after, names), *tables])


def _assessed(before: Project, after: Project) -> list[Assessment | None]:
    def attempt(project: Project) -> Assessment | None:
        try:
            return assess(project.with_settings(method=after.settings.method))
        except InputError:
            return None

    return [attempt(before), attempt(after)]


def _figures(assessment: Assessment) -> dict[_Figure, float]:
    overall = {
        _Figure(f"{METHOD_LABELS['ortmann']}: total"): assessment.ortmann.total,
        _Figure(f"{METHOD_LABELS['procedure3']} [%]"): assessment.procedure3.accessibility_percent,
        _Figure("Repair time by the published rule [min]", True): assessment.procedure3.weighted_mttr,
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
