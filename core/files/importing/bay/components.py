"""Importing a component table or a parts list into a project."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import partial

from reachbay.core.errors import InputError, short_list
from reachbay.core.files.importing.bay.component_columns import COMPONENT_COLUMNS
from reachbay.core.files.importing.bay.component_rows import Assembler, is_no_module, with_types
from reachbay.core.files.importing.bay.connections import (
    kept_order,
    lifted,
    listed_pairs,
    with_part_connections,
)
from reachbay.core.files.importing.bay.matlab_space import matlab_space
from reachbay.core.files.importing.bay.references import References
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.bay import MOST_COMPONENTS, Bay, Separation
from reachbay.core.model.component import Component, Connection
from reachbay.core.model.editing.edits import unused_id
from reachbay.core.model.editing.placement import free_spots
from reachbay.core.model.numbers import parse_number
from reachbay.core.model.project import Project
from reachbay.core.model.space import Space

_MODES = {"replace": "are replaced", "add": "stay, and these are added"}
_HINT = (
    "One row a component, with its type, system, size, mass and failure rate. Rows with no position are "
    "placed at free spots, and rows that name a module become its parts."
)


def component_importer(project: Project) -> Importer[Project]:
    """Gives the project with the table's components and connections in place of its own."""
    return Importer("components", COMPONENT_COLUMNS, partial(_build, project), _HINT, most_rows=10_000)


def _build(project: Project, rows: Rows) -> Project:
    kept = _kept(project, rows)
    project = with_types(project, rows)
    space = matlab_space(rows, project.space)
    _settle_ids(rows, kept)
    names = {c.id: c.name for c in kept.with_parts()}
    names |= {row.values["id"]: row.values.get("name", "") for row in rows if "id" in row.values}
    owners = _owners(rows, References(rows, names), kept)
    references = References(rows, dict.fromkeys(owners.values(), "") | names)
    pairs = listed_pairs(rows, references)
    connections = lifted(pairs, owners)
    inner = _part_connections(rows, references)
    separations = _separations(rows, references, owners)
    _settle_ties(rows, references, owners)
    assembler = Assembler(
        rows, space.size, Counter(key for pair in {*map(frozenset, pairs + connections)} for key in pair)
    )
    components = _components(rows, assembler)
    if (count := len(components) + len(kept.components)) > MOST_COMPONENTS:
        rows.fault(None, None, f"gives {count:,} components, and a bay may have at most {MOST_COMPONENTS:,}")
    rows.require_sound()
    assembler.tell()
    if not any("name" in row.values for row in rows):
        rows.note("The table gives no names.")
    components = _placed(rows, components, assembler.unplaced, space, kept)
    components = [c.changed(part_connections=inner[c.id]) if c.id in inner else c for c in components]
    if "keep_apart" not in rows.places:
        present = {component.id for component in components}
        separations = [rule for rule in project.separations if {rule.first, rule.second} <= present]
    bay = {
        "space": space,
        "components": [*kept.components, *with_part_connections(components, pairs)],
        "connections": kept_order([*kept.connections, *connections], project.connections),
        "separations": _in_old_order([*kept.separations, *separations], project.separations),
    }
    return project.with_bay(Bay.checked(bay))


def _kept(project: Project, rows: Rows) -> Bay:
    """What stays of the open bay."""
    if project.components and rows.ask("existing", "The project's components", _MODES, "replace") == "add":
        return project
    return Bay(space=project.space, components=())


def _settle_ids(rows: Rows, kept: Bay) -> None:
    taken = {component.id for component in kept.with_parts()}
    if "id" not in rows.places:
        if "connected" in rows.places:
            rows.fault(None, "connected", "names components by their id, but there is no column for id")
        number = 0
        for row in rows:
            row.values["id"] = unused_id(taken, number + 1)
            number = int(row.values["id"])
        rows.note("The table has no ids, so its rows were numbered.")
    rows.require_unique("id")
    for row in rows:
        if row.values.get("id") in taken:
            rows.fault(row, "id", f"the project already has a component with the id '{row.values['id']}'")


def _owners(rows: Rows, references: References, kept: Bay) -> dict[str, str]:
    """Each part's module, by id."""
    owners = {part.id: module.id for module in kept.components for part in module.parts}
    taken = {component.id for component in kept.with_parts()}
    for row in rows:
        text = row.values.pop("module", "")
        module = references.find(text) or (None if is_no_module(text) else text)
        if module in taken:
            rows.fault(row, "module", f"the project already has a component with the id '{module}'")
        elif module is not None and module != row.values.get("id", module):
            owners[row.values["id"]] = row.values["module"] = module
    for row in rows:
        if row.values.get("module") in owners:
            rows.fault(row, "module", f"{row.values['module']} is itself a part, so it cannot have parts")
    return owners


def _components(rows: Rows, assembler: Assembler) -> list[Component]:
    """In the table's order. A module with no row of its own comes where its first part is."""
    parts: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if "module" in row.values:
            parts[row.values["module"]].append(row)
    with_row = {row.values.get("id") for row in rows}
    made = []
    for row in rows:
        key, module = row.values.get("id"), row.values.get("module")
        if module is None:
            made.append(assembler.module(key, row, parts[key]) if key in parts else assembler.component(row))
        elif module not in with_row and row is parts[module][0]:
            made.append(assembler.module(module, None, parts[module]))
    if grouped := [f"{key} ({len(members)} parts)" for key, members in parts.items() if key not in with_row]:
        rows.note(f"Grouped the parts into the modules {short_list(grouped)}.")
    return [component for component in made if component is not None]


def _settle_ties(rows: Rows, references: References, owners: Mapping[str, str]) -> None:
    for row in rows:
        text = row.values.pop("moves_with", None)
        if text is not None and (references.find(text) or not is_no_module(text)):
            row.values["moves_with"] = other = references.one(row, "moves_with", text)
            if other in owners or other == row.values.get("id"):
                rows.fault(row, "moves_with", "must be another component, and no part of a module")


def _part_connections(rows: Rows, references: References) -> dict[str, list[tuple[str | None, ...]]]:
    return {
        row.values.get("id", ""): [
            tuple(references.one(row, "part_connections", end) for end in pair)
            for pair in references.pairs(row, "part_connections")
        ]
        for row in rows
        if "part_connections" in row.values
    }


def _separations(rows: Rows, references: References, owners: Mapping[str, str]) -> list[Separation]:
    rules = []
    for row in rows:
        for text, gap in references.pairs(row, "keep_apart"):
            ends: Connection = (row.values.get("id", "?"), references.one(row, "keep_apart", text) or "?")
            if ends[0] == ends[1] or owners.keys() & set(ends):
                rows.fault(row, "keep_apart", "must be between two components, and no parts of a module")
            try:
                rules.append(
                    Separation.checked({"first": ends[0], "second": ends[1], "distance": parse_number(gap)})
                )
            except InputError as error:
                rows.fault(row, "keep_apart", f"the distance {error.faults[0].cause}")
    return rules


def _in_old_order(rules: list[Separation], old: Sequence[Separation]) -> Sequence[Separation]:
    return old if Counter(rules) == Counter(old) else rules


def _placed(
    rows: Rows, components: list[Component], unplaced: set[str], space: Space, kept: Bay
) -> list[Component]:
    loose = [component for component in components if component.id in unplaced]
    if not loose:
        return components
    fixed = [*kept.components, *(c for c in components if c.id not in unplaced)]
    found = free_spots(space.size, [*fixed, *space.keep_outs], [component.size for component in loose])
    spots = {c.id: spot for c, spot in zip(loose, found, strict=True) if spot is not None}
    if spots:
        rows.note(f"Placed at free spots, since the table gives no position: {short_list(list(spots))}.")
    if homeless := [component.id for component in loose if component.id not in spots]:
        rows.note(
            f"No free spot was found for {short_list(homeless)}; "
            "move them from the origin, or enlarge the space."
        )
    return [c.changed(position=spots[c.id]) if c.id in spots else c for c in components]
