"""The known aircraft's data, and any typed factors, from a table."""

import re
from dataclasses import replace
from functools import partial

from reachbay.core.cost.chapters import time_share
from reachbay.core.cost.factors import FACTORS, factor_label
from reachbay.core.errors import InputError, short_list
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.table.columns import ImportColumn, columns_of
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.cost import MOST_SYSTEMS, CostSystem
from reachbay.core.model.numbers import parse_number
from reachbay.core.model.project import Project

_ALIASES = {
    "ata": ("ATA chapter", "chapter", "ATA no", "ATA nr", "ATA code", "ATA Kapitel", "Kapitel"),
    "name": ("system", "system name", "chapter name", "Bezeichnung"),
    "on_aircraft_mh": (
        "on aircraft man-hours",
        "on aircraft hours",
        "man-hours on aircraft",
        "line MH",
        "L_F",
    ),
    "workshop_mh": ("workshop man-hours", "workshop hours", "man-hours in workshop", "shop MH", "L_W"),
    "material_cost": ("material costs", "Materialkosten", "C_S"),
    "time_share": ("a", "time share a"),
}
_CHAPTER = re.compile(r"(?:ATA\W*)?0*([0-9]{2,3}|[0-9])((?:[-.][0-9]{1,2})*)(?:\W+(\D.*))?", re.IGNORECASE)
_OTHERS = {"keep": "stay", "remove": "are removed"}
_HINT = (
    "One row an ATA chapter, with the known aircraft's man-hours on the aircraft and in the workshop and its "
    "material cost, each per flight hour. Columns D1 to S2 give typed factors."
)


def cost_importer(project: Project) -> Importer[Project]:
    """A chapter that the project has already keeps its notes and all that the table has no column for."""
    columns = [_named(column) for column in columns_of(CostSystem, _ALIASES)]
    return Importer("ATA chapters", columns, partial(_build, project), _HINT, most_rows=MOST_SYSTEMS)


def _named(column: ImportColumn) -> ImportColumn:
    """A factor goes by its symbol, alone or with its name."""
    return next((replace(column, label=factor_label(key)) for key in FACTORS if key == column.key), column)


def _build(project: Project, rows: Rows) -> Project:
    for row in rows:
        _tidy_chapter(row)
    rows.require_unique("ata")
    old = {system.ata: system for system in project.cost.systems}
    made = [_system(rows, row, old.get(row.values.get("ata", ""))) for row in rows]
    currency = _currency(project, rows)
    rows.require_sound()
    new = {system.ata: system for system in made if system is not None}
    if others := [ata for ata in old if ata not in new]:
        question = f"The project's other chapters ({short_list(others)})"
        old = old if rows.ask("others", question, _OTHERS, "keep") == "keep" else {}
    return project.changed(cost=project.cost.changed(systems=tuple((old | new).values()), currency=currency))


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
    typed = rows.ask(f"time_share:{system.ata}", f"The time share of chapter {system.ata} (0 to 1) is", {})
    try:
        if typed:
            return system.changed(time_share=parse_number(typed))
        cause = (
            f"no time share is known for chapter {system.ata}; give one from 0 to 1 in a column time_share"
        )
    except InputError as error:
        cause = f"the time share of chapter {system.ata}: {error.faults[0].cause}"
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
