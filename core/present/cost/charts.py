"""Where the cost comes from, and what it depends on."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise

from reachbay.core.cost.chapters import system_label
from reachbay.core.cost.estimate import CostEstimate, SystemCost, direct_cost
from reachbay.core.cost.factors import GROUPS, factor_label, flight_time_factor
from reachbay.core.model.cost import FactorKey
from reachbay.core.model.cost_factors import KNOWN, PROJECT
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Column, Table

_RAISED_BY = 1.1
_BARS = 10
_LEVERS: dict[FactorKey, str] = {
    "D1": "any D or R",
    "M1": "on aircraft",
    "M3": "M3 checkability",
    "O1": "workshop",
    "S1": "material",
}
"""Inputs of a system that act alike, by one factor that stands for them."""


def cost_charts(estimate: CostEstimate) -> list[Chart]:
    charts = (draw(estimate) for draw in (by_chapter, waterfall, against_flight_time, sensitivity, effects))
    return [chart for chart in charts if chart.table.rows]


def _money(estimate: CostEstimate, label: str = "Direct cost", signed: bool = False) -> Column:
    return Column(label, f"{estimate.inputs.currency}/FH", 2, signed=signed)


def _total(estimate: CostEstimate, values: Callable[[SystemCost], Mapping[FactorKey, float]]) -> float:
    rate = estimate.inputs.labour_rate
    return math.fsum(
        direct_cost(chapter.system, values(chapter), rate) for chapter in estimate.systems.values()
    )


def _change(estimate: CostEstimate, chapter: SystemCost, key: FactorKey, value: float) -> float:
    return (
        direct_cost(chapter.system, chapter.values | {key: value}, estimate.inputs.labour_rate)
        - chapter.project.cost_per_fh
    )


def by_chapter(estimate: CostEstimate) -> Chart:
    rows = [
        (system_label(s.system), s.known.cost_per_fh, s.project.cost_per_fh)
        for s in estimate.systems.values()
    ]
    columns = [Column("ATA chapter"), _money(estimate, KNOWN), _money(estimate, PROJECT)]
    table = Table("Cost by chapter", columns, rows, keys=list(estimate.systems))
    return Chart("bars", table, columns[1:], _money(estimate).header)


def waterfall(estimate: CostEstimate) -> Chart:
    def with_groups(groups: str) -> float:
        return _total(
            estimate, lambda chapter: {k: value for k, value in chapter.values.items() if k[0] in groups}
        )

    levels = [with_groups("".join(GROUPS)[:count]) for count in range(len(GROUPS) + 1)]
    steps = [(f"{g} {GROUPS[g].lower()}", b - a) for g, (a, b) in zip(GROUPS, pairwise(levels), strict=True)]
    rows = [(KNOWN, estimate.known.cost_per_fh), *steps, (PROJECT, estimate.cost_per_fh)]
    note = "Factors multiply, so each group's step is what it adds to the groups before it."
    table = Table("From known to project", [Column("Step"), _money(estimate)], rows, notes=[note])
    return Chart("waterfall", table, [_money(estimate)], _money(estimate).header)


def _at_ratio(estimate: CostEstimate, ratio: float) -> float:
    """The project's cost if the known flight time were ``ratio`` times its own. A typed D4 stays."""

    def values(chapter: SystemCost) -> Mapping[FactorKey, float]:
        typed = chapter.factors["D4"].origin == "typed"
        return (
            chapter.values
            if typed
            else chapter.values | {"D4": flight_time_factor(chapter.time_share, ratio)}
        )

    return _total(estimate, values)


def against_flight_time(estimate: CostEstimate) -> Chart:
    known, planned = estimate.inputs.reference_flight_time, estimate.inputs.flight_time
    shortest, span = min(known, planned) / 3, 9 * max(known, planned) / min(known, planned)
    times = {float(f"{shortest * span ** (step / 24):.2g}") for step in range(25)} | {known, planned}
    time_driven, per_flight = estimate.known.time_cost_per_fh, estimate.known.cycle_cost_per_flight
    rows = [
        (t, time_driven + per_flight / t, _at_ratio(estimate, known / t)) for t in sorted(filter(None, times))
    ]
    typed = [ata for ata, system in estimate.systems.items() if system.factors["D4"].origin == "typed"]
    notes = (
        [f"D4 is typed for ATA {', '.join(typed)}, so it does not follow the flight time."] if typed else []
    )
    columns = [Column("Flight time", "h"), _money(estimate, KNOWN), _money(estimate, PROJECT)]
    table = Table("Cost against flight time", columns, rows, notes=notes)
    return Chart("lines", table, columns[1:], _money(estimate).header)


def sensitivity(estimate: CostEstimate) -> Chart:
    ratio = estimate.inputs.reference_flight_time / estimate.inputs.flight_time
    rows = [
        ("Labour rate", (_RAISED_BY - 1) * estimate.project.labour_cost),
        ("Project flight time", _at_ratio(estimate, ratio / _RAISED_BY) - estimate.cost_per_fh),
        ("Known flight time", _at_ratio(estimate, ratio * _RAISED_BY) - estimate.cost_per_fh),
    ]
    rows += [
        (f"ATA {ata}: {inputs}", _change(estimate, chapter, key, chapter.factors[key].value * _RAISED_BY))
        for ata, chapter in estimate.systems.items()
        for key, inputs in _LEVERS.items()
    ]
    note = (
        "The change in cost if one input rises by 10 %. M1, M2 and M4 act like the known man-hours on the "
        "aircraft, O1 and O2 like those in the workshop, and S1 and S2 like the material cost."
    )
    return _ranked(estimate, "Inputs that matter most", "Change for +10 %", rows, note)


def effects(estimate: CostEstimate) -> Chart:
    rows = [
        (f"ATA {ata}: {factor_label(key)}", -_change(estimate, chapter, key, 1.0))
        for ata, chapter in estimate.systems.items()
        for key, factor in chapter.factors.items()
        if factor.differs
    ]
    note = "What each factor that differs from 1 adds to the cost, with all others as they are."
    return _ranked(estimate, "Factors with the most effect", "Effect", rows, note)


def _ranked(
    estimate: CostEstimate, title: str, label: str, rows: list[tuple[str, float]], note: str
) -> Chart:
    column = _money(estimate, label, signed=True)
    largest = sorted(rows, key=lambda row: -abs(row[1]))[:_BARS]
    return Chart(
        "bars", Table(title, [Column("Input"), column], largest, notes=[note]), [column], column.header
    )
