"""Connections, ties and least distances from a table, and the MATLAB tool's connection sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.component_columns import COMPONENT_COLUMNS, CONNECTED
from reachbay.core.files.importing.bay.component_rows import is_no_module
from reachbay.core.files.importing.bay.references import References
from reachbay.core.files.importing.table.existing import announce, choose_mode, remove
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.bay import Separation
from reachbay.core.model.component import Component, Connection
from reachbay.core.model.numbers import parse_number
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
    """Gives the project with the sheet's connections, in place of its own or beside them."""
    return Importer("connections", _COLUMNS, partial(_build, project), _HINT, positional=("id", "connected"))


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
    modes = ("add", "replace")
    adding = (
        choose_mode(rows, "connections", present=bool(project.connections), matching=False, modes=modes)
        == "add"
    )
    renewed = set() if adding else {owners[key] for key in named & owners.keys()}
    components = [c.changed(part_connections=()) if c.id in renewed else c for c in project.components]
    connections = kept_order(
        [*(project.connections if adding else ()), *lifted(pairs, owners)], project.connections
    )
    before, after = ({*map(frozenset, each)} for each in (project.connections, connections))
    announce(rows, "connections", len(after - before))
    remove(
        rows, "connections", [f"{a}–{b}" for a, b in project.connections if frozenset((a, b)) not in after]
    )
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
        known = {*map(frozenset, module.part_connections)}
        inner = {
            frozenset(p): p
            for p in pairs
            if parts & {*p} and module.id not in p and frozenset(p) not in known
        }
        return (
            module.changed(part_connections=(*module.part_connections, *inner.values())) if inner else module
        )

    return [remembering(component) if component.parts else component for component in components]


def kept_order(pairs: Sequence[Connection], old: Sequence[Connection]) -> Sequence[Connection]:
    """The old list if it says the same, so that importing a project's own table changes nothing."""
    return old if {*map(frozenset, pairs)} == {*map(frozenset, old)} else pairs


def for_each_piece(pairs: Sequence[Connection], pieces: Mapping[str, Sequence[str]]) -> list[Connection]:
    """Two pumps and two filters make two pairs. Where the numbers differ, each is connected to each."""
    ends = ((pieces.get(a, [a]), pieces.get(b, [b])) for a, b in pairs)
    return [pair for a, b in ends for pair in (zip(a, b, strict=True) if len(a) == len(b) else product(a, b))]


def settle_ties(
    rows: Rows,
    tied: Sequence[Row],
    references: References,
    owners: Mapping[str, str],
    pieces: Mapping[str, Sequence[str]],
) -> None:
    for row in tied:
        text = row.values.pop("moves_with", None)
        if text is not None and (references.find(text) or not is_no_module(text)):
            found = references.one(row, "moves_with", text)
            row.values["moves_with"] = other = next(iter(pieces.get(found or "", [found])), None)
            if other in owners or other == row.values.get("id"):
                rows.fault(row, "moves_with", "must be another component, and no part of a module")


def inner_connections(rows: Rows, references: References) -> dict[str, list[tuple[str | None, ...]]]:
    return {
        row.values.get("id", ""): [
            tuple(references.one(row, "part_connections", end) for end in pair)
            for pair in references.pairs(row, "part_connections")
        ]
        for row in rows
        if "part_connections" in row.values
    }


def listed_separations(
    rows: Rows, references: References, owners: Mapping[str, str], pieces: Mapping[str, Sequence[str]]
) -> list[Separation]:
    rules = []
    for row in rows:
        for text, gap in references.pairs(row, "keep_apart"):
            ends: Connection = (row.values.get("id", "?"), references.one(row, "keep_apart", text) or "?")
            if ends[0] == ends[1] or owners.keys() & set(ends):
                rows.fault(row, "keep_apart", "must be between two components, and no parts of a module")
            try:
                for first, second in product(*(pieces.get(end, [end]) for end in ends)):
                    rules.append(
                        Separation.checked({"first": first, "second": second, "distance": parse_number(gap)})
                    )
            except InputError as error:
                rows.fault(row, "keep_apart", f"the distance {error.faults[0].cause}")
    return rules
