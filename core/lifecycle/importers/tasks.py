"""A table of tasks, as a maintenance planning document has it."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from reachbay.core.errors import short_list
from reachbay.core.files.importing.table.columns import ImportColumn, columns_of, names
from reachbay.core.files.importing.table.equivalents import (
    QUANTITY,
    for_all_pieces,
)
from reachbay.core.files.importing.table.existing import merged_by_name
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import EMPTY, Row, Rows
from reachbay.core.lifecycle.importers.money import MAN_HOURS, MATERIAL, convert_currency
from reachbay.core.lifecycle.review.cautions import doubled_checks
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import Task, TaskType

_LIMITS = {"FH": "hours", "FC": "cycles", "days": "days", "months": "months"}
_LIMIT_NAMES = {
    "FH": "FH, flight hours, h",
    "FC": "FC, flight cycles",
    "days": "DY, calendar days",
    "months": "MO, calendar months",
}
_PLAIN_HOURS = re.compile(r"(^|\d\s*)hrs?\b", re.IGNORECASE)
_CODES = {
    "OP": "OPC, operational check, operational test",
    "FC": "FNC, FUC, FNT, functional check, functional test",
    "GVI": "GV, general visual inspection",
    "DI": "DET, DVI, detailed inspection",
    "SDI": "SDET, special detailed inspection",
    "SV": "SVC, SRV, servicing, service",
    "DS": "DIS, discard",
    "RS": "RST, restoration, restore",
    "LU": "LUB, lubrication",
    "VC": "VCK, visual check",
    "CHK": "check",
    "BSI": "borescope inspection",
}
_ACCESS = [
    f"{work} {unit}"
    for work in ("access", "prep", "preparation", "open close", "close up", "setup")
    for unit in ("MH", "time", "man hours", "hours", "labour", "labor")
]
_TASK_COLUMNS = (
    ImportColumn(
        "interval",
        "Interval",
        "limits",
        help="With its unit, or several of which the first counts: 750 FH or 4 MO.",
        aliases=names(
            "repeat, repeat interval, task interval, frequency, periodicity, Intervall, calendar "
            "interval, calendar, YE, YR, years, weeks"
        ),
        measures=tuple(_LIMITS),
        repeats=True,
        cues=r"interval|repeat|\blimit|frequen",
    ),
    ImportColumn(
        "threshold",
        "Threshold",
        "limits",
        help="When the task is first due, written as an interval is.",
        aliases=names("first due, initial, initial interval, initial threshold, first interval, THR"),
        measures=tuple(_LIMITS),
        repeats=True,
        cues=r"thresh|\binitial|\bfirst\b",
    ),
    ImportColumn(
        "access_labour",
        "Access labour",
        unit="MH",
        help="For opening, preparing and closing. It is added to the task's labour.",
        aliases=_ACCESS,
        repeats=True,
        cues=r"^(?!.*(panel|door|zone|code)).*\b(access|prep|preparation|additional|extra)\b|\b(mh|"
        r"man ?hours)\b",
    ),
    ImportColumn(
        "total_labour",
        "Total labour",
        unit="MH",
        aliases=[f"total {name}" for name in MAN_HOURS],
        stands_for=("man_hours",),
    ),
    ImportColumn(
        "men", "Mechanics", loose=names("men, persons, people, crew, crew size, manpower, no of men")
    ),
    QUANTITY,
)


def task_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    aliases = {
        "name": names("task, task name, task id, id"),
        "man_hours": (*MAN_HOURS, "task MH", "task man hours"),
        "material": MATERIAL,
        "duration": ("elapsed time", "elapsed", "ground time"),
        "group": ("task group",),
        "type": ("task type", "code", "task code"),
    }
    more: dict[str, dict[str, Any]] = {
        "name": {
            "loose": names(
                "task number, task no, MPD task number, MPD item, MPD item number, description, task "
                "description, title, reference, item"
            )
        },
        "type": {"synonyms": {word: code for code, words in _CODES.items() for word in names(words)}},
    }
    for measure, suffix in _LIMITS.items():
        spellings = names(_LIMIT_NAMES[measure])
        for kind in ("interval", "threshold"):
            bare = [name for name in spellings if kind == "interval" and name != "h"]
            more[f"{kind}_{suffix}"] = {
                "kind": "limits",
                "measures": (measure, *(other for other in _LIMITS if other != measure)),
                "aliases": [*bare, *(f"{kind} {name}" for name in spellings)],
                "repeats": True,
            } | ({"label": f"Threshold {suffix}"} if kind == "threshold" else {})
    columns = [replace(column, **more.get(column.key, {})) for column in columns_of(Task, aliases)]

    def build(rows: Rows) -> LifecycleInputs:
        _settle_plain_hours(rows)
        for row in rows:
            _gather_limits(rows, row)
            _gather_labour(rows, row)
        for_all_pieces(rows, ("man_hours", "material"))
        convert_currency(rows, "material")
        tasks = merged_by_name(rows, "tasks", Task, inputs.tasks, lambda row, kept: _task(rows, row, kept))
        named = {row.values["name"] for row in rows}
        if ungrouped := [t.name for t in tasks if t.name in named and t.group is None and t.type is None]:
            rows.note(
                "With no group or type, so in group 0, which prognostics leave alone: "
                f"{short_list(ungrouped)}."
            )
        new = inputs.changed(tasks=tasks)
        for caution in doubled_checks(new):
            rows.note(str(caution))
        return new

    hint = (
        "One row a task: its name, its man-hours, and an interval such as 600 FH or 750 FH / 4 MO. Optional: "
        "a threshold, access hours, material, duration, and the group (0 to 5) or the type "
        f"({', '.join(get_args(TaskType))})."
    )
    return Importer("tasks", [*columns, *_TASK_COLUMNS], build, hint, updates=True, most_rows=5000)


def _settle_plain_hours(rows: Rows) -> None:
    """Planning documents write FH for flight hours, and HR mostly for those of the clock."""
    index = {line: index for index, line in enumerate(rows.sheet.lines)}
    found = [
        (row, key)
        for key, place in rows.places.items()
        if rows.columns[key].kind == "limits"
        for row in rows
        for places in [(place, *(i for i in rows.unit_columns if i == place + 1))]
        if "FH" in row.values.get(key, ())
        and any(_PLAIN_HOURS.search(str(rows.sheet.cell(index[row.number], i))) for i in places)
    ]
    answer = (
        rows.ask("hours", "HR stands for", {"flight": "flight hours", "clock": "calendar hours"})
        if found
        else None
    )
    for row, key in found:
        if answer is None:
            rows.fault(row, key, "HR may be flight hours or calendar hours; say which")
        elif answer == "clock":
            limits = row.values[key]
            limits["days"] = min(limits.pop("FH") / 24, limits.get("days", math.inf))
            rows.stored[row.number, key] = " or ".join(
                f"{amount:g} {unit}" for unit, amount in limits.items()
            )


def _gather_limits(rows: Rows, row: Row) -> None:
    """Each amount goes to the limit that its unit names, whichever column it stands in."""
    found: dict[str, float] = {}
    for key in [key for key in rows.columns if rows.columns[key].kind == "limits"]:
        kind = "threshold" if key.startswith("threshold") else "interval"
        for measure, amount in row.values.pop(key, {}).items():
            field = f"{kind}_{_LIMITS[measure]}"
            found[field] = min(amount, found.get(field, math.inf))
        if rows.is_faulty(row, key):
            rows.excuse(row, "interval_hours")
    row.values.update(found)


def _gather_labour(rows: Rows, row: Row) -> None:
    access = [row.values.pop(key) for key in list(row.values) if key.startswith("access")]
    total, men = row.values.pop("total_labour", None), row.values.pop("men", None)
    if men is not None and total is None and "man_hours" not in rows.places and "duration" in row.values:
        rows.derive(row, "man_hours", "men", men * row.values["duration"])
        rows.note("Took the labour as the mechanics times the duration.")
    if total is not None:
        if total < 0.99 * (row.values.get("man_hours", 0) + sum(access)):
            rows.fault(row, "total_labour", "is less than the row's labour and its access labour")
        rows.derive(row, "man_hours", "total_labour", total)
    elif access and "man_hours" in row.values:
        rows.derive(row, "man_hours", "man_hours", row.values["man_hours"] + sum(access))
        rows.note("Added the labour for access to that of each task.")
    elif any(access) and not rows.is_faulty(row, "man_hours"):
        rows.fault(row, "man_hours", f"{EMPTY}, so the labour for access cannot be added to it")


def _task(rows: Rows, row: Row, kept: Mapping[str, Any]) -> dict[str, Any]:
    """A row that gives any interval gives them all."""
    if "interval" in rows.places and not kept and not any(key.startswith("interval") for key in row.values):
        if not rows.is_faulty(row, "interval_hours"):
            rows.fault(row, "interval", EMPTY)
        rows.excuse(row, "interval_hours")
    renewed = {key.partition("_")[0] for key in row.values} & {"interval", "threshold"}
    return {name: value for name, value in kept.items() if name.partition("_")[0] not in renewed} | row.values
