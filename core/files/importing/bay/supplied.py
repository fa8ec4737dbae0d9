"""Values for all components, for imports that are no tables."""

from collections.abc import Mapping
from typing import Any

from reachbay.core.errors import Fault, InputError
from reachbay.core.files.importing.bay.component_columns import columns_for
from reachbay.core.files.importing.formats.sheet import Sheet
from reachbay.core.files.importing.formats.source import Source
from reachbay.core.files.importing.table.equivalents import invert
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.files.importing.table.supplied import field_named, typed_for_all
from reachbay.core.model.component import Component
from reachbay.core.model.project import Project


def supplied_fields(project: Project, texts: Mapping[str, str]) -> dict[str, Any]:
    """Fields of a Component from texts such as ``mass: 600 g``, ``mtbf: 12500`` and ``system: H``."""
    columns, row = columns_for(project), Row(1, {})
    rows = Rows(Source("", ()), Sheet("", (), ()), {column.key: column for column in columns}, {}, rows=[row])
    for name, text in texts.items():
        row.values.update((typed_for_all(rows, field_named(columns, name), text) or row).values)
    for source in ("mtbf", "mtbur"):
        invert(rows, "failure_rate", source)
    fields = rows.fields(row)
    rows.faults += [
        Fault(name, "cannot be given for all") for name in fields if name not in Component.model_fields
    ]
    if rows.faults:
        raise InputError(
            [fault._replace(place=fault.place.removeprefix("row 1, column ")) for fault in rows.faults]
        )
    return fields
