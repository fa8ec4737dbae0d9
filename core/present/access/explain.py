"""Why a component scores as it does: each measure, its band, what a better score needs, and a drawing."""

from typing import NamedTuple

from reachbay.core.access.assessment import Assessment
from reachbay.core.access.bands import Bands
from reachbay.core.access.method import Method, Scores
from reachbay.core.access.scoring.criterion import with_unit
from reachbay.core.present.access.tables import score_text
from reachbay.core.results.sketch import Shape
from reachbay.core.results.table import Column, Table

_COUNTED = ("blockers", "connections", "steps", "REBA")


class Reason(NamedTuple):
    """One score of one component. ``needs`` is empty if nothing scores higher."""

    key: str
    group: str
    label: str
    help: str
    score: int
    scale: tuple[int, int]
    measure: str
    band: str
    needs: str
    shapes: tuple[Shape, ...]
    marked: tuple[str, ...]


def explain(assessment: Assessment, component_id: str, method: Method | None = None) -> list[Reason]:
    """The component's scores, by the project's method unless another is given."""
    scores = method.score(assessment.measures) if method else assessment.scores
    return [_reason(scores, scores.ids.index(component_id), n) for n in range(len(scores.method.criteria))]


def summary(assessment: Assessment, key: str) -> str:
    scores, method, index = assessment.scores, assessment.scores.method, assessment.scores.ids.index(key)
    total = score_text(method.key, scores.totals[index])
    if scores.measures.alternatives:
        total = f"Through opening {scores.through[index].opening.id}: {total}"
    if not method.timed:
        means = zip(method.checklists.values(), scores.checklists[index], strict=True)
        parts = ", ".join(f"{label.lower()} {mean:.2f}" for label, mean in means)
        return f"{total} of {method.scale[1]}{': ' * bool(parts)}{parts}."
    timed = assessment.procedure3.components[key]
    stand_ins = f" Values stand in for {len(timed.unanswered)} open answers." if timed.unanswered else ""
    return (
        f"{total}. A repair takes {timed.mct:.1f} min, {'over' if timed.over_allocation else 'within'} "
        f"its allocated {timed.allocated_time:.1f} min.{stand_ins}"
    )


def reason_table(title: str, reasons: list[Reason]) -> Table:
    columns = [
        Column("Criterion"),
        Column("Score", scale=reasons[0].scale),
        *map(Column, ("Measure", "Band", "Next better score")),
    ]
    return Table(title, columns, [(r.label, r.score, r.measure, r.band, r.needs) for r in reasons])


def _reason(scores: Scores, index: int, number: int) -> Reason:
    method, boxes, criterion = scores.method, scores.through[index].boxes, scores.method.criteria[number]
    bands = criterion.bands_for(scores.project, scores.project.components[index].system)
    value, needs = float(scores.values[index, number]), criterion.needs(boxes, index)
    band, needs = _band_words(bands, value, criterion.unit) if needs is None else ("", needs)
    names = criterion.key, method.checklists.get(criterion.checklist, criterion.checklist), criterion.title
    words = criterion.in_words(boxes, index, criterion.amount(value, bands)), band, needs
    drawing = tuple(criterion.sketch(boxes, index)), criterion.involved(boxes, index)
    return Reason(*names, criterion.help, int(scores.points[index, number]), method.scale, *words, *drawing)


def _band_words(bands: Bands, value: float, unit: str) -> tuple[str, str]:
    """The band that holds the value, and what the nearest better band needs."""
    place, scores = int(bands.index(value)), bands.scores.tolist()
    better = [other for other, score in enumerate(scores) if score > scores[place]]
    target = min(better, key=lambda other: (abs(other - place), scores[other]), default=None)
    if bands.cases:
        return "", "" if target is None else f"“{bands.cases[target]}” scores {scores[target]}"

    band = _range_words(bands, place, unit)
    if target is None:
        return band, ""
    side = _least(bands, target, unit) if target > place else _most(bands, target, unit)
    return band, f"{side[0]}{with_unit(side[1], unit)} scores {scores[target]}"


def _least(bands: Bands, place: int, unit: str) -> tuple[str, float]:
    """Where a band begins, with the word that goes before the number if the number itself is left out."""
    edge = bands.bands[place - 1]
    if unit in _COUNTED:
        return "", edge.edge + edge.inclusive
    return "over " * edge.inclusive, edge.edge


def _most(bands: Bands, place: int, unit: str) -> tuple[str, float]:
    edge = bands.bands[place]
    if unit in _COUNTED:
        return "", edge.edge - (not edge.inclusive)
    return "under " * (not edge.inclusive), edge.edge


def _range_words(bands: Bands, place: int, unit: str) -> str:
    before, least = _least(bands, place, unit) if place else ("", 0)
    if place == len(bands.bands):
        return f"{before}{with_unit(least, unit)}{'' if before or least == 100 else ' or more'}"
    under, most = _most(bands, place, unit)
    if least == most:
        return with_unit(most, unit)
    return (
        f"{before}{least:g} to {under}{with_unit(most, unit)}"
        if place
        else (under or "up to ") + with_unit(most, unit)
    )
