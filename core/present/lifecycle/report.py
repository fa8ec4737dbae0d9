"""The lifecycle parts of the report and the workbook."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.simulation import LifecycleResult, Study
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.record import Record
from reachbay.core.present.lifecycle.plans import timeline_chart
from reachbay.core.present.lifecycle.study_tables import best_text, study_charts, study_table
from reachbay.core.present.lifecycle.tables import cash_charts, cost_charts, driver_charts, summary_table
from reachbay.core.present.lifecycle.words import (
    example_notice,
    headline,
    reservations,
    setting_text,
    unused_changes,
)
from reachbay.core.results.records import fields_table, records_table
from reachbay.core.results.section import Block, Section
from reachbay.core.results.table import Table

_TIMELINE_DAYS = 42


def lifecycle_section(result: LifecycleResult, project_name: str = "") -> Section:
    inputs = result.inputs
    blocks: list[Block] = [f"{setting_text(inputs)}. {headline(result)}", *reservations(inputs, project_name)]
    blocks += unused_changes(inputs)
    blocks += [summary_table(result), *driver_charts(result), *cost_charts(result), *cash_charts(result)]
    finding = f"{headline(result)} {example_notice(inputs, project_name)}".strip() * result.has_prognostics
    return Section("Lifecycle", [*blocks, *_timeline_blocks(result.timeline)], "lifecycle", finding)


def study_section(study: Study) -> Section:
    """Heat maps at the least and the greatest escalation, curves at the least, and every setting."""
    least, greatest = (study_charts(study, value=pick(study.grid.escalations)) for pick in (min, max))
    more = greatest[:1] if len(study.grid.escalations) > 1 else []
    best = f"{best_text(study)} {example_notice(study.result.inputs)}".strip()
    return Section(
        "Lifecycle study", [best, *least, *more, study_table(study, ("npv", "flights"))], "lifecycle", best
    )


def fleet_section(timeline: Timeline) -> Section:
    return Section(
        "Fleet plan", _timeline_blocks(timeline) or ["No task falls due in these years."], "lifecycle"
    )


def _timeline_blocks(timeline: Timeline) -> list[Block]:
    return [timeline_chart(timeline, timeline.all_in_service, _TIMELINE_DAYS)] if timeline.entries else []


def is_assumed(table: str, row: Record, field: str) -> bool:
    """Whether a cell still holds a built-in value that no source gives."""
    built_in = _assumed_rows(table).get(getattr(row, "name", ""))
    value = getattr(row, field)
    return (
        built_in is not None
        and field not in ("name", "monitored")
        and value is not None
        and value == getattr(built_in, field)
    )


@cache
def _assumed_rows(table: str) -> dict[str, Record]:
    assumed = table in ("tasks", "locations", "subsystems")
    return {row.name: row for row in getattr(a320_case(), table)} if assumed else {}


def inputs_section(inputs: LifecycleInputs) -> Section:
    """What the results rest on, and which of it is assumed."""
    forms = inputs.operation, inputs.programme, inputs.prognostics, inputs.spares, inputs.prices
    blocks: list[Block] = [
        fields_table("Lifecycle inputs", *((form, None) for form in forms), (inputs, ("runs", "seed")))
    ]
    tables = {
        "routes": inputs.routes,
        "checks": inputs.active_checks,
        "tasks": inputs.active_tasks,
        "locations": inputs.locations,
        "maturity": inputs.maturity,
        "subsystems": inputs.subsystems,
    }
    return Section(
        "Lifecycle inputs",
        blocks + [_rows_table(name, rows) for name, rows in tables.items() if rows],
        "inputs",
    )


def _rows_table(name: str, rows: Sequence[Record]) -> Table:
    """Without the columns that are empty throughout."""
    kind = type(rows[0])
    fields = [field for field in kind.model_fields if any(getattr(row, field) is not None for row in rows)]
    table = records_table(describe(LifecycleInputs)[name].label, kind, rows, fields)
    assumed = sum(any(is_assumed(name, row, field) for field in fields) for row in rows)
    return replace(table, notes=[f"Rows with assumed values: {assumed} of {len(rows)}."] * bool(assumed))
