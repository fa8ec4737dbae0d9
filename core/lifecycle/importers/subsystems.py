"""A table of subsystems."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from reachbay.core.files.importing.table.columns import ImportColumn, columns_of, names
from reachbay.core.files.importing.table.equivalents import (
    MTBF_NAMES,
    MTBUR_NAMES,
    PER_MILLION,
    QUANTITY,
    RATE_NAMES,
    invert,
    rate_unit,
)
from reachbay.core.files.importing.table.existing import counted, merged_by_name
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import EMPTY, Row, Rows
from reachbay.core.lifecycle.importers.money import MAN_HOURS, MATERIAL, convert_currency
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import Subsystem
from reachbay.core.model.numbers import format_number


def subsystem_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    """Failure times are kept for the names that remain."""
    aliases = {
        "name": ("subsystem", "system", "subsystem name"),
        "mean_life": (*MTBF_NAMES, *MTBUR_NAMES, "mean", "mean lifetime"),
        "shape": ("Weibull shape", "beta"),
        "repair_time": ("MTTR", "MCT", "mean time to repair"),
        "man_hours": MAN_HOURS,
        "material": MATERIAL,
        "no_fault_rate": ("NFF", "NFF rate"),
        "monitored": ("PHM",),
    }
    more: dict[str, dict[str, Any]] = {
        "name": {"loose": names("component, description, LRU, equipment, part, part name, item")},
        "unit_price": {"loose": ("price", "unit cost", "spare price")},
        "quantity": {name: getattr(QUANTITY, name) for name in ("aliases", "loose", "cues")},
    }
    columns = [replace(column, **more.get(column.key, {})) for column in columns_of(Subsystem, aliases)]
    rate = ImportColumn(
        "failure_rate", "Failure rate", unit=PER_MILLION, help="Of one unit.", aliases=RATE_NAMES
    )
    columns.append(
        replace(rate, stands_for=("mean_life",), unit_rule=rate_unit, cues="(failure|removal) rate")
    )
    scale_names = names("eta, η, Weibull scale, characteristic life")
    columns.append(
        ImportColumn("eta", "Weibull scale", unit="FH", aliases=scale_names, stands_for=("mean_life",))
    )

    def build(rows: Rows) -> LifecycleInputs:
        def data(row: Row, kept: Mapping[str, Any]) -> dict[str, Any]:
            fields = {**kept, **row.values}
            if fields.get("mean_life") is None and fields.get("distribution") != "empirical":
                rows.fault(row, "mean_life", f"{EMPTY}, and the distribution is not empirical")
            return fields

        for row in rows:
            _mean_from_scale(rows, row)
        invert(rows, "mean_life", "failure_rate")
        convert_currency(rows, "material", "unit_price")
        subsystems = merged_by_name(rows, "subsystems", Subsystem, inputs.subsystems, data)
        _note_defaults(rows, inputs, subsystems)
        remaining = {subsystem.name for subsystem in subsystems}
        kept = [failure for failure in inputs.observed_failures if failure.subsystem in remaining]
        if dropped := len(inputs.observed_failures) - len(kept):
            rows.removed.append(f"{counted(dropped, 'failure times')} of those")
        return inputs.changed(subsystems=subsystems, observed_failures=kept)

    hint = (
        "One row a subsystem: its name, and its mean life in flight hours or its failure rate. Optional: "
        "every "
        "other column of the table of subsystems."
    )
    return Importer("subsystems", columns, build, hint, updates=True, most_rows=5000)


def _mean_from_scale(rows: Rows, row: Row) -> None:
    """The mean of a Weibull distribution is η Γ(1 + 1/β)."""
    scale, shape = row.values.pop("eta", None), row.values.get("shape", 0)
    if scale is None or "mean_life" in row.values:
        return
    if shape >= 0.01:
        rows.derive(row, "mean_life", "eta", scale * math.gamma(1 + 1 / shape))
    else:
        rows.fault(row, "eta", "needs a positive Weibull shape beside it")
        rows.excuse(row, "mean_life")


def _note_defaults(rows: Rows, inputs: LifecycleInputs, subsystems: list[Subsystem]) -> None:
    mode = rows.questions["existing"].answer if "existing" in rows.questions else None
    known = {subsystem.name for subsystem in inputs.subsystems if mode == "update"}
    assumed = []
    for key in ("distribution", "shape", "repair_time", "man_hours", "material"):
        if any(key not in row.values for row in rows if row.values["name"] not in known):
            spec = describe(Subsystem)[key]
            value = spec.choices.get(spec.default) or format_number(spec.default)
            assumed.append(f"{spec.label.lower()} {value} {spec.unit}".strip())
    if assumed:
        rows.note(f"Assumed where the table gives none: {', '.join(assumed)}.")
    if not any(subsystem.monitored for subsystem in subsystems):
        rows.note("None is marked as monitored, so coverage will change nothing until you mark some.")
