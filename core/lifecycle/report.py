"""The lifecycle parts of the report and the workbook."""

from collections.abc import Sequence

from reachbay.core.lifecycle.layouts import LayoutValue
from reachbay.core.lifecycle.simulation import LifecycleResult, Study
from reachbay.core.lifecycle.study_tables import best_text, study_charts, study_table
from reachbay.core.lifecycle.tables import (
    cash_charts,
    cost_charts,
    layout_table,
    npv_change,
    setting_text,
    summary_table,
    timeline_chart,
    verdict,
)
from reachbay.core.lifecycle.timeline import Timeline
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.record import Record
from reachbay.core.results.section import Block, Section
from reachbay.core.results.table import Cell, Column, Row, Table

TIMELINE_DAYS = 84

_FORMS = ("operation", "programme", "spares", "prognostics", "prices")
_TABLES = ("routes", "checks", "tasks", "locations", "maturity", "subsystems", "observed_failures")
ASSUMED_TABLES = ("tasks", "locations", "subsystems")
"""No source gives the built-in rows of these."""


def headline(result: LifecycleResult) -> str:
    change = npv_change(result.comparison.difference)
    return f"Prognostics change the net present value (NPV) by {change}. {verdict(result)}"


def layout_headline(value: LayoutValue) -> str:
    difference = value.comparison.difference
    margin = difference.margin
    unclear = margin is not None and 0 < margin.npv >= abs(difference.mean.npv)
    sentence = f"Against {value.reference}, {value.candidate} changes the NPV by {npv_change(difference)}."
    return sentence + " These runs cannot tell that from zero." * unclear


def lifecycle_section(result: LifecycleResult) -> Section:
    blocks: list[Block] = [f"{setting_text(result.inputs)}. {headline(result)}", summary_table(result)]
    blocks += [*cost_charts(result), *cash_charts(result)]
    if result.timeline.entries:
        blocks.append(timeline_chart(result.timeline, result.timeline.entries[0].day, TIMELINE_DAYS))
    return Section("Lifecycle", [*blocks, inputs_table(result.inputs)])


def study_section(study: Study) -> Section:
    """Heat maps at the least and the greatest escalation, curves at the least, and every setting."""
    least, greatest = (study_charts(study, value=pick(study.grid.escalations)) for pick in (min, max))
    more = greatest[:1] if len(study.grid.escalations) > 1 else []
    return Section("Lifecycle study", [best_text(study), *least, *more, study_table(study)])


def layout_section(value: LayoutValue) -> Section:
    return Section("Lifecycle value of a layout", [layout_headline(value), layout_table(value)])


def fleet_section(timeline: Timeline) -> Section:
    """Shows the plan from the first event of the last aircraft to arrive, when all compete."""
    firsts = {entry.aircraft: entry.day for entry in reversed(timeline.entries)}
    return Section("Fleet plan", [timeline_chart(timeline, max(firsts.values(), default=1), TIMELINE_DAYS)])


def inputs_table(inputs: LifecycleInputs) -> Table:
    """What a result rests on, and which of it is assumed."""
    parts = describe(LifecycleInputs)
    rows = [row for name in _FORMS for row in _form_rows(parts[name].label, getattr(inputs, name))]
    for name in _TABLES:
        records, built_in = getattr(inputs, name), set(getattr(a320_case(), name))
        assumed = sum(record in built_in for record in records) if name in ASSUMED_TABLES else 0
        rows.append(
            ("Tables", parts[name].label, len(records), "rows", f"{assumed} assumed" if assumed else "")
        )
    rows += [("Simulation", "Runs", inputs.runs, "", ""), ("Simulation", "Seed", str(inputs.seed), "", "")]
    columns = [Column(label) for label in ("Part", "Input", "Value", "Unit", "Standing")]
    return Table("Lifecycle inputs", columns, rows)


def _form_rows(part: str, record: Record) -> Sequence[Row]:
    rows = []
    for name, spec in describe(type(record)).items():
        value = getattr(record, name)
        cell: Cell = spec.blank if value is None else value
        if spec.kind == "flag":
            cell = "yes" if value else "no"
        elif spec.choices:
            cell = " ".join(spec.choices[entry] for entry in (value if spec.kind == "choices" else [value]))
        rows.append((part, spec.label, cell, spec.unit, "assumed" * (spec.assumed and value == spec.default)))
    return rows
