"""The study as a table, heat maps and curves."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from reachbay.core.lifecycle.life.figures import Setting
from reachbay.core.lifecycle.simulation import Study
from reachbay.core.present.lifecycle.tables import NPV_HELP, margin_column
from reachbay.core.present.lifecycle.words import MILLION, npv_change
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Cell, Column, Row, Table

PARAMETERS = (
    Column("Coverage", help="The share of monitored failures that is predicted (P_Cov)."),
    Column("Task redundancy", help="The share of task groups 1 to 3 that is dropped (P_TR)."),
    Column("Interval escalation", help="The growth of the intervals of groups 4 and 5 (P_IE)."),
)


class Measure(NamedTuple):
    """A figure whose change the study shows, in units of ``scale``."""

    column: Column
    scale: float = 1.0


MEASURES = {
    "npv": Measure(Column("NPV", "M USD", 2, NPV_HELP, signed=True), MILLION),
    "revenue": Measure(Column("Revenue", "M USD", 2, signed=True), MILLION),
    "maintenance_cost": Measure(Column("Maintenance cost", "M USD", 2, signed=True), MILLION),
    "delay_cost": Measure(Column("Delay cost", "M USD", 2, signed=True), MILLION),
    "flights": Measure(Column("Flights", "", 0, signed=True)),
    "planned_mh": Measure(Column("Planned work", "MH", 0, "Man-hours.", signed=True)),
}


def _estimate(study: Study, setting: Setting, figure: str) -> tuple[float, float | None]:
    mean, margin = study.differences[setting].mean, study.differences[setting].margin
    scale = MEASURES[figure].scale
    return getattr(mean, figure) / scale, None if margin is None else getattr(margin, figure) / scale


def _margin(figure: str, label: str) -> Column:
    column = MEASURES[figure].column
    return margin_column(column.unit, column.digits or 0, f"{label} ± 95 %")


def best_text(study: Study) -> str:
    coverage, redundancy, escalation = study.best
    return (
        f"The largest gain in NPV is {npv_change(study.differences[study.best])}, at coverage {coverage:g}, "
        f"task redundancy {redundancy:g} and interval escalation {escalation:g}."
    )


def study_table(study: Study, figures: Sequence[str] = tuple(MEASURES)) -> Table:
    columns = [*PARAMETERS]
    for figure in figures:
        columns += MEASURES[figure].column, _margin(figure, MEASURES[figure].column.label)
    rows = [
        (*setting, *(cell for figure in figures for cell in _estimate(study, setting, figure)))
        for setting in study.differences
    ]
    notes = [
        f"Differences to the aircraft without prognostics; runs for each setting: {study.result.inputs.runs}."
    ]
    return Table("Lifecycle study", columns, rows, notes=[*notes, best_text(study)])


def study_charts(study: Study, figure: str = "npv", held: int = 2, value: float = 0.0) -> list[Chart]:
    """A heat map and curves of one figure over two parameters, with the parameter ``held`` at ``value``."""
    down, across = sorted(
        (axis for axis in range(3) if axis != held), key=lambda axis: -len(study.grid[axis])
    )
    column, series = MEASURES[figure].column, study.grid[across]
    rows: list[Row] = []
    for level in study.grid[down]:
        places = [{held: value, down: level, across: other} for other in series]
        estimates = [_estimate(study, Setting(at[0], at[1], at[2]), figure) for at in places]
        cells: Sequence[Cell] = [
            level,
            *(mean for mean, _ in estimates),
            *(margin for _, margin in estimates),
        ]
        rows.append(cells)

    def chart(kind: Literal["heatmap", "lines"], name: str, labels: Sequence[str]) -> Chart:
        title = f"{column.label} {name}, {PARAMETERS[held].label.lower()} {value:g}"
        means = [column._replace(label=label, help=PARAMETERS[across].help) for label in labels]
        margins = [_margin(figure, label) for label in labels]
        table = Table(title, [PARAMETERS[down], *means, *margins], rows)
        if kind == "heatmap":
            return Chart(
                kind, table, means, f"Change: {column.header}", series_label=PARAMETERS[across].label
            )
        return Chart(kind, table, means, f"Change: {column.header}", errors=margins)

    return [
        chart("heatmap", "heat map", [f"{other:g}" for other in series]),
        chart("lines", "curves", [f"{PARAMETERS[across].label} {other:g}" for other in series]),
    ]
