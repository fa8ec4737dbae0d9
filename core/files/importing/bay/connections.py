"""Connections from a table, and the MATLAB tool's connection sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from reachbay.core.files.importing.bay.component_columns import COMPONENT_COLUMNS, CONNECTED
from reachbay.core.files.importing.bay.references import References
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.component import Component, Connection
from reachbay.core.model.project import Project

_COLUMNS = (
    replace(COMPONENT_COLUMNS[0], required=True, loose=(*COMPONENT_COLUMNS[0].loose, "component", "from")),
    replace(
        CONNECTED,
        required=True,
        spreads=True,
        continues=False,
        loose=("to", "connection", *CONNECTED.loose),
    ),
)
_HINT = "One row a component: its id, then the ids of those connected to it. A header is not needed."


def connection_importer(project: Project) -> Importer[Project]:
    """Gives the project with the sheet's connections in place of its own."""
    return Importer("connections", _COLUMNS, partial(_build, project), _HINT, positional=True)


def _build(project: Project, rows: Rows) -> Project:
    references = References(rows, {component.id: component.name for component in project.with_parts()})
    while len(rows) > 1 and _is_heading(rows.rows[0], references):
        rows.note(f"Skipped as a heading: row {rows.rows.pop(0).number}.")
    for row in rows:
        if "id" not in row.values:
            rows.fault(row, "id", "is empty")
        row.values["id"] = references.one(row, "id", row.values.get("id", ""))
    pairs = listed_pairs(rows, references)
    if not pairs and not rows.faults:
        rows.fault(None, None, "lists no connection")
    rows.require_sound()
    owners = {part.id: module.id for module in project.components for part in module.parts}
    named = {key for pair in pairs for key in pair}
    renewed = {owners[key] for key in named & owners.keys()}
    components = [c.changed(part_connections=()) if c.id in renewed else c for c in project.components]
    connections = kept_order(lifted(pairs, owners), project.connections)
    return project.changed(components=with_part_connections(components, pairs), connections=connections)


def _is_heading(row: Row, references: References) -> bool:
    cells = [row.values.get("id", ""), *row.values.get("connected", "").split("; ")]
    return not any(references.find(cell) or cell[:1].isdigit() for cell in cells)


def listed_pairs(rows: Rows, references: References) -> list[Connection]:
    return [
        (start, other)
        for row in rows
        for start in [row.values.get("id") or ""]
        for other in references.others(row, "connected", start)
    ]


def lifted(pairs: Sequence[Connection], owners: Mapping[str, str]) -> list[Connection]:
    """A module stands in for its parts, and what lies within it is no connection of the bay."""
    moved = ((owners.get(a, a), owners.get(b, b)) for a, b in pairs)
    return [(a, b) for a, b in moved if a != b]


def with_part_connections(components: Sequence[Component], pairs: Sequence[Connection]) -> list[Component]:
    """Each module remembers the connections of its parts, for when it is dissolved."""

    def remembering(module: Component) -> Component:
        parts = {part.id for part in module.parts}
        inner = {frozenset(pair): pair for pair in pairs if parts & {*pair} and module.id not in pair}
        return (
            module.changed(part_connections=(*module.part_connections, *inner.values())) if inner else module
        )

    return [remembering(component) if component.parts else component for component in components]


def kept_order(pairs: Sequence[Connection], old: Sequence[Connection]) -> Sequence[Connection]:
    """The old list if it says the same, so that importing a project's own table changes nothing."""
    return old if {*map(frozenset, pairs)} == {*map(frozenset, old)} else pairs
