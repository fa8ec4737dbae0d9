"""The known aircraft's data, and any typed factors, from a table."""

import re
from dataclasses import replace
from functools import partial

from reachbay.core.cost.chapters import time_share
from reachbay.core.cost.factors import FACTORS, factor_label
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.table.columns import ImportColumn, columns_of
from reachbay.core.files.importing.table.equivalents import QUANTITY, for_all_pieces
from reachbay.core.files.importing.table.existing import (
    announce,
    choose_mode,
    drop_shared_values,
    remove,
    tell_changes,
)
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.files.importing.table.supplied import require_columns
from reachbay.core.model.cost import MOST_SYSTEMS, CostSystem
from reachbay.core.model.project import Project

_ALIASES = {
    "ata": ("ATA chapter", "chapter", "ATA no", "ATA nr", "ATA code", "ATA Kapitel", "Kapitel"),
    "name": ("system", "system name", "chapter name", "Bezeichnung"),
    "on_aircraft_mh": (
        "on aircraft man-hours",
        "on aircraft hours",
        "man-hours on aircraft",
        "line MH",
        "on aircraft labour",
        "on aircraft labor",
        "line labour",
        "line labor",
        "L_F",
    ),
    "workshop_mh": (
        "workshop man-hours",
        "workshop hours",
        "man-hours in workshop",
        "shop MH",
        "shop labour",
        "shop labor",
        "off aircraft MH",
        "L_W",
    ),
    "material_cost": ("material costs", "materials", "Materialkosten", "C_S"),
    "time_share": ("a", "time share a"),
}
_CHAPTER = re.compile(r"(?:ATA\W*)?0*([0-9]{2,3}|[0-9])((?:[-.][0-9]{1,2})*)(?:\W+(\D.*))?", re.IGNORECASE)
_FIGURES = ("on_aircraft_mh", "workshop_mh", "material_cost")
_FLOWN = ImportColumn(
    "flown",
    "Hours flown",
    unit="FH",
    help="The flight hours over which the row's figures were gathered.",
    loose=("FH", "flight hours", "total FH", "fleet hours", "fleet FH", "per FH", "Flugstunden"),
)
_BASES = {"hour": "per flight hour", "total": "totals over the hours flown"}
_HINT = (
    "One row an ATA chapter, with the known aircraft's man-hours on the aircraft and in the workshop and its "
    "material cost, each per flight hour. Columns D1 to S2 give typed factors."
)


def cost_importer(project: Project) -> Importer[Project]:
    """A chapter that the project has already keeps its notes and all that the table has no column for."""
    columns = [_named(column) for column in columns_of(CostSystem, _ALIASES)]
    build = partial(_build, project)
    return Importer(
        "ATA chapters", [*columns, QUANTITY, _FLOWN], build, _HINT, updates=True, most_rows=MOST_SYSTEMS
    )


def _named(column: ImportColumn) -> ImportColumn:
    """A factor goes by its symbol, alone or with its name."""
    return next((replace(column, label=factor_label(key)) for key in FACTORS if key == column.key), column)


def _build(project: Project, rows: Rows) -> Project:
    for row in rows:
        _tidy_chapter(row)
    rows.require_unique("ata")
    old = {system.ata: system for system in project.cost.systems}
    for_all_pieces(rows, _FIGURES)
    _per_flight_hour(rows)
    mode = choose_mode(
        rows, "chapters", present=bool(old), matching=True, modes=("update", "replace"), usual="update"
    )
    known = [row for row in rows if row.values.get("ata") in old]
    require_columns(rows, [row for row in rows if row.values.get("ata") not in old], bool(known))
    for row in known:
        drop_shared_values(rows, row)
    made = [_system(rows, row, old.get(row.values.get("ata", ""))) for row in rows]
    currency = _currency(project, rows)
    rows.require_sound()
    new = {system.ata: system for system in made if system is not None}
    changed = tell_changes(
        rows, ((f"chapter {ata}", old[ata], system) for ata, system in new.items() if ata in old)
    )
    announce(rows, "chapters", len(new.keys() - old.keys()), changed)
    if mode == "replace":
        remove(rows, "chapters", [ata for ata in old if ata not in new])
        old = {}
    return project.changed(cost=project.cost.changed(systems=tuple((old | new).values()), currency=currency))


def _per_flight_hour(rows: Rows) -> None:
    if "flown" not in rows.places:
        return
    answer = rows.ask("basis", "The man-hours and costs are", _BASES)
    if answer is None:
        rows.fault(None, "flown", "the figures may be totals over these hours, or per flight hour; say which")
    for row in rows:
        hours = row.values.pop("flown", 0)
        if answer == "total" and hours <= 0:
            rows.fault(row, "flown", "must be more than 0")
        for key in row.values.keys() & _FIGURES if answer == "total" and hours > 0 else ():
            rows.derive(row, key, key, row.values[key] / hours)


def _tidy_chapter(row: Row) -> None:
    """``ATA 29``, ``29-00`` and ``29 Hydraulic power`` are all chapter 29."""
    if found := _CHAPTER.fullmatch(row.values.get("ata", "")):
        row.values["ata"] = found[1].zfill(2 if found[0].startswith("0") else 1) + re.sub(
            r"([-.]0+)+$", "", found[2]
        )
        if found[3]:
            row.values.setdefault("name", found[3])


def _system(rows: Rows, row: Row, old: CostSystem | None) -> CostSystem | None:
    kept = {name: value for name, value in old or () if name not in rows.places}
    system = rows.record(row, CostSystem, kept | row.values)
    if system is None or time_share(system) is not None:
        return system
    share = rows.ask_number(f"time_share:{system.ata}", f"The time share of chapter {system.ata} (0 to 1) is")
    if share is not None:
        return rows.record(row, CostSystem, dict(system) | {"time_share": share})
    cause = f"no time share is known for chapter {system.ata}; give one from 0 to 1 in a column time_share"
    rows.fault(row, "time_share" if "time_share" in rows.places else "ata", cause)
    return None


def _currency(project: Project, rows: Rows) -> str:
    """A project with no chapters yet takes the table's currency. Nothing is ever converted."""
    current = project.cost.currency
    named = sorted(rows.currencies)
    if len(named) > 1:
        rows.fault(None, "material_cost", f"mixes the currencies {' and '.join(named)}")
    elif (
        named
        and (parse_unit(current) or parse_unit(named[0])) != parse_unit(named[0])
        and project.cost.systems
    ):
        rows.fault(None, "material_cost", f"is in {named[0]}, but the project is in {current}")
    elif named and named[0] != current and not project.cost.systems:
        rows.note(f"The currency is now {named[0]}, as in the table. Check the labour rate.")
        return named[0]
    return current
