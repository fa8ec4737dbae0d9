"""Why a component scores as it does: each measure, its band, what a better score needs, and a drawing."""

from collections.abc import Iterator
from typing import NamedTuple

from reachbay.core.access import procedure3
from reachbay.core.access.assessment import Assessment
from reachbay.core.access.bands import Bands
from reachbay.core.access.criteria import CHECKLISTS, CRITERIA, VISUAL, Criterion
from reachbay.core.access.measures import STRAIGHT, Measures
from reachbay.core.access.posture import LOAD, RISK, RISK_NAMES
from reachbay.core.access.sketches import sketch
from reachbay.core.model.geometry import WALLS
from reachbay.core.results.sketch import Shape
from reachbay.core.results.table import Column, Table

_NAMED_AT_MOST = 4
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


def explain(assessment: Assessment, component_id: str) -> list[Reason]:
    """The component's scores by the project's method."""
    if assessment.project.settings.method == "procedure3":
        return explain_automatic(assessment, component_id)
    index = list(assessment.ortmann.components).index(component_id)
    return [_criterion_reason(assessment, index, criterion) for criterion in CRITERIA]


def reason_table(title: str, reasons: list[Reason]) -> Table:
    columns = [
        Column("Criterion"),
        Column("Score", scale=reasons[0].scale),
        *map(Column, ("Measure", "Band", "Next better score")),
    ]
    return Table(title, columns, [(r.label, r.score, r.measure, r.band, r.needs) for r in reasons])


def _criterion_reason(assessment: Assessment, index: int, criterion: Criterion) -> Reason:
    measures, component = assessment.measures, assessment.project.components[index]
    scored, bands = assessment.ortmann.components[component.id], criterion.bands_for(component.system)
    value, key = scored.measures[criterion.key], criterion.key
    shown = _amount(bands, value, criterion.unit) + _detail(measures, index, key)
    words = (shown, *_band_words(bands, value, criterion.unit))
    group = CHECKLISTS[criterion.checklist]
    return Reason(
        key,
        group,
        criterion.label,
        criterion.help,
        scored.scores[key],
        (1, 10),
        *words,
        *sketch(measures, index, key),
    )


def _detail(measures: Measures, index: int, key: str) -> str:
    """What the bare number leaves out."""
    components = measures.bay.components
    if key == "clearance":
        neighbours, walls = measures.nearest(index)
        names = [
            *(measures.bay.component(key).label for key in neighbours),
            *(f"the {WALLS[wall]}" for wall in walls),
        ]
        return f", to {' and '.join(names[:_NAMED_AT_MOST])}"
    if key == "packaging":
        return _blocker_words(measures, index)
    if key == "connections":
        return f", {components[index].system}"
    if key == "connection_length" and not measures.bay.connected_to(components[index].id):
        return ", since it is connected to nothing in the bay"
    if key == "posture":
        posture, mass = measures.posture, measures.mass[index]
        risk = RISK_NAMES[int(RISK.score(posture.reba(mass)))]
        return (
            f", {risk} risk: {posture.case.words} (here {posture.height:g} cm), with "
            f"load score {LOAD.score(mass)} for {mass:g} kg"
        )
    return ""


def _blocker_words(measures: Measures, index: int) -> str:
    blockers = measures.blockers[index]
    if measures.fit[index] != STRAIGHT:
        return " (all others, since it does not pass the opening straight)"
    names = ", ".join(measures.bay.component(key).label for key in blockers[:_NAMED_AT_MOST])
    return f" ({names}{', …' * (len(blockers) > _NAMED_AT_MOST)})" if blockers else ""


def _amount(bands: Bands, value: float, unit: str) -> str:
    """With as many decimals as it takes not to look like a value of another band."""
    if bands.cases:
        return bands.cases[int(value)]
    digits = next(
        (
            n
            for n in range(2 if unit in ("cm", "kg") else 1, 12)
            if bands.index(round(value, n)) == bands.index(value)
        ),
        12,
    )
    return _with_unit(round(value, digits), unit)


def _with_unit(value: float, unit: str) -> str:
    if unit == "REBA":
        return f"REBA {value:g}"
    return f"{value:.12g} {unit.removesuffix('s') if value == 1 else unit}"


def _band_words(bands: Bands, value: float, unit: str) -> tuple[str, str]:
    """The band that holds the value, and what the nearest better band needs."""
    place, scores = int(bands.index(value)), bands.scores.tolist()
    better = [other for other, score in enumerate(scores) if score > scores[place]]
    target = min(better, key=lambda other: (abs(other - place), scores[other]), default=None)
    if bands.cases:
        return "", "" if target is None else f"“{bands.cases[target]}” scores {scores[target]}"

    own = _range_words(bands, place, unit)
    if target is None:
        return own, ""
    side = _least(bands, target, unit) if target > place else _most(bands, target, unit)
    return own, f"{side[0]}{_with_unit(side[1], unit)} scores {scores[target]}"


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
        return f"{before}{_with_unit(least, unit)}{'' if before or least == 100 else ' or more'}"
    under, most = _most(bands, place, unit)
    if least == most:
        return _with_unit(most, unit)
    return (
        f"{before}{least:g} to {under}{_with_unit(most, unit)}"
        if place
        else (under or "up to ") + _with_unit(most, unit)
    )


def explain_automatic(assessment: Assessment, component_id: str) -> list[Reason]:
    """The scores of Procedure III that follow from the bay."""
    index = list(assessment.procedure3.components).index(component_id)
    scores = assessment.procedure3.components[component_id].scores
    drawn_as = {"A4": "visual", "A5": "packaging", "steps": "packaging"}
    return [
        Reason(
            question.key,
            f"Checklist {question.questions[0][0]}",
            f"{question.label} "
            f"({', '.join(question.questions) if len(question.questions) == 1 else '7 questions'})",
            question.help,
            scores[question.key],
            (0, 4),
            *words,
            *sketch(assessment.measures, index, drawn_as.get(question.key, "")),
        )
        for question, words in zip(procedure3.AUTOMATIC, _automatic_words(assessment, index), strict=True)
    ]


def _automatic_words(assessment: Assessment, index: int) -> Iterator[tuple[str, str, str]]:
    """Measure, band and need, in the order of ``AUTOMATIC``."""
    measures, crew = assessment.measures, assessment.project.settings.crew
    scored = assessment.procedure3.components[assessment.project.components[index].id]
    visible, free, mass = (
        measures.visible_share[index],
        measures.free_sides[index],
        float(measures.mass[index]),
    )
    needs = (
        "being wholly over the opening, or having a free side," if visible else "any part over the opening"
    )
    seen = f"{_amount(VISUAL, visible, '%')} visible, {_with_unit(free, 'free sides')}"
    yield seen, "", f"{needs} scores {scored.scores['A4'] + 2}" if scored.scores["A4"] < 4 else ""

    count = len(scored.blockers)
    blocked = _with_unit(count, "blockers") + _blocker_words(measures, index)
    if measures.fit[index] == STRAIGHT:
        yield blocked, *_band_words(procedure3.PACKAGING, count, "blockers")
    else:
        yield blocked, "", "passing the opening straight scores up to 4"

    limits, lifted = procedure3.CREWS[crew], f"{mass:g} kg, {crew} crew"
    yield lifted, *_band_words(limits.jigs, mass, "kg")
    yield lifted, *_band_words(limits.technicians, mass, "kg")
    yield lifted, *_band_words(procedure3.strength_by_mass(crew), mass, "kg")
    yield lifted, *_band_words(limits.endurance, mass, "kg")
    steps = _with_unit(scored.removal_steps, "steps") + (
        f", with those of {_with_unit(count, 'blockers')}" if count else ""
    )
    yield steps, *_band_words(procedure3.STEPS, scored.removal_steps, "steps")
