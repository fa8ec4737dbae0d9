"""Importing a component table or a parts list into a project."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache, partial
from itertools import count

from reachbay.core.errors import short_list
from reachbay.core.files.importing.bay.component_columns import columns_for
from reachbay.core.files.importing.bay.component_rows import Assembler, is_no_module, with_types
from reachbay.core.files.importing.bay.connections import (
    for_each_piece,
    inner_connections,
    kept_order,
    lifted,
    listed_pairs,
    listed_separations,
    settle_ties,
    with_part_connections,
)
from reachbay.core.files.importing.bay.matlab_space import matlab_space
from reachbay.core.files.importing.bay.parts_list.boxes import settle_positions, settle_sizes
from reachbay.core.files.importing.bay.parts_list.copies import multiplied, read_counts_in_names
from reachbay.core.files.importing.bay.parts_list.levels import Parents, nest
from reachbay.core.files.importing.bay.references import References
from reachbay.core.files.importing.bay.updating import (
    Matches,
    find_matches,
    settle_renamed,
    successors,
    tell_losses,
    updated,
    with_what_stays,
)
from reachbay.core.files.importing.table.equivalents import invert, per_piece
from reachbay.core.files.importing.table.existing import announce, choose_mode
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.files.importing.table.supplied import require_columns
from reachbay.core.model.bay import MOST_COMPONENTS, Bay, Separation
from reachbay.core.model.component import Component
from reachbay.core.model.editing.edits import update_components
from reachbay.core.model.editing.placement import free_spots
from reachbay.core.model.project import Project
from reachbay.core.model.space import Space

_free_spots = lru_cache(maxsize=2)(free_spots)
"""The dialog reads the table again after every choice, and most choices move nothing."""
_HINT = (
    "One row a component, with its type, system, size, mass and failure rate or MTBF. To update components, "
    "their id or name and the new values will do."
)


def component_importer(project: Project) -> Importer[Project]:
    """Gives the project with the table's components in place of its own, beside them, or laid over them."""
    build = partial(_build, project)
    return Importer("components", columns_for(project), build, _HINT, updates=True, most_rows=10_000)


def _build(old: Project, rows: Rows) -> Project:
    project = with_types(old, rows)
    read_counts_in_names(rows)
    for key in ("mass", "failure_rate"):
        per_piece(rows, key)
    invert(rows, "failure_rate", "mtbf")
    invert(rows, "failure_rate", "mtbur", must_agree=False)
    settle_sizes(rows)
    parents = nest(rows)
    matches, by_id_alone = find_matches(project, rows)
    mode = choose_mode(rows, "components", present=bool(project.components), matching=bool(matches))
    matches = matches | settle_renamed(rows, by_id_alone) if mode == "update" else {}
    _leave_parts_of_known(rows, parents, matches)
    exempt = matches.keys() | {row.number for row in parents.values()}  # an assembly follows from its parts
    require_columns(rows, [row for row in rows if row.number not in exempt], bool(matches))
    settle_positions(rows, {number: found[0].size for number, found in matches.items()})
    project = updated(project, rows, matches)
    kept: Bay = Bay(space=project.space, components=()) if mode == "replace" else project
    bay, ties = _with_new_rows(
        project, kept, rows, matches, parents, renumber=rows.previewed or mode == "update"
    )
    later = successors(old, bay.components) if mode == "replace" else {c.id: c.id for c in old.with_parts()}
    bay = with_what_stays(rows, old, bay, later) if mode == "replace" else bay
    answers = [
        a.changed(id=later[a.id]) if a.id in later else a
        for a in old.answers
        if a.id in later or a.id not in later.values()
    ]
    new = project.model_copy(update={"answers": tuple(answers)}).with_bay(bay).without_unused_shapes()
    new = update_components(new, ties) if ties else new
    changed = tell_losses(rows, old, new, later)
    announce(rows, "components", len({c.id for c in new.components} - set(later.values())), changed)
    return new


def _leave_parts_of_known(rows: Rows, parents: Parents, matches: Matches) -> None:
    """An update changes values, and regroups nothing."""
    strangers = [
        r
        for r in rows
        if r.number in parents and r.number not in matches and parents[r.number].number in matches
    ]
    if strangers:
        rows.note(
            "Left out as parts of components that the project has: row "
            f"{short_list([r.number for r in strangers])}."
        )
        rows.drop(strangers)
    for row in rows:
        if row.number in matches:
            parents.pop(row.number, None)
            row.values.pop("module", None)


def _with_new_rows(
    project: Project, kept: Bay, rows: Rows, matches: Matches, parents: Parents, *, renumber: bool
) -> tuple[Bay, dict[str, dict[str, str]]]:
    """The bay with the unmatched rows and with all rows' links; and the new ties of kept components."""
    space = matlab_space(rows, project.space)
    taken = {component.id for component in kept.with_parts()}
    renamed = _settle_ids(rows, taken, matches, renumber)
    names = {c.id: c.name for c in kept.with_parts()}
    names |= {row.values["id"]: row.values.get("name", "") for row in rows if "id" in row.values}
    _settle_modules(rows, References(rows, names, renamed), taken, parents)
    names = {row.values["module"]: "" for row in rows if "module" in row.values} | names
    references = References(rows, names, renamed)
    listed = listed_pairs(rows, references)
    fresh, pieces = multiplied(rows, [row for row in rows if row.number not in matches], taken)
    pieces |= {found[0].id: [c.id for c in found] for found in matches.values()}
    owners = {part.id: module.id for module in kept.components for part in module.parts}
    owners |= {row.values["id"]: row.values["module"] for row in fresh if "module" in row.values}
    pairs = for_each_piece(listed, pieces)
    connections = lifted(pairs, owners)
    inner = inner_connections(rows, references)
    separations = listed_separations(rows, references, owners, pieces)
    known = [row for row in rows if row.number in matches]
    settle_ties(rows, [*fresh, *known], references, owners, pieces)
    counts = Counter(key for pair in {*map(frozenset, pairs + connections)} for key in pair)
    assembler = Assembler(rows, space.size, counts)
    components = _components(project, rows, fresh, assembler, {row.number for row in parents.values()})
    if (total := len(components) + len(kept.components)) > MOST_COMPONENTS:
        rows.fault(None, None, f"gives {total:,} components, and a bay may have at most {MOST_COMPONENTS:,}")
    rows.require_sound()
    assembler.tell()
    if fresh and not any("name" in row.values for row in fresh):
        rows.note("The table gives no names.")
    components = _placed(rows, components, assembler.unplaced, space, kept)
    components = [c.changed(part_connections=inner[c.id]) if c.id in inner else c for c in components]
    present = {c.id for top in (*kept.components, *components) for c in (top, *top.parts)}
    stated = {frozenset((rule.first, rule.second)) for rule in separations}
    others = [rule for rule in kept.separations if frozenset((rule.first, rule.second)) not in stated]
    bay = {
        "space": space,
        "components": [
            *kept.components,
            *with_part_connections(components, [p for p in pairs if {*p} <= present]),
        ],
        "connections": kept_order([*kept.connections, *connections], project.connections),
        "separations": _in_old_order([*others, *separations], project.separations),
    }
    ties = {
        c.id: {"moves_with": row.values["moves_with"]}
        for row in known
        for c in matches[row.number]
        if row.values.get("moves_with", c.moves_with) != c.moves_with
    }
    return Bay.checked(bay), ties


def _settle_ids(rows: Rows, taken: Collection[str], matches: Matches, renumber: bool) -> dict[str, str]:
    """Give every row its id in the project, and return it for each id in the table that is another."""
    numbered = "id" not in rows.places
    rows.require_unique("id")
    used = {*taken, *(row.values.get("id") for row in rows)}
    unused = (str(number) for number in count(1) if str(number) not in used)
    renamed, moved = {}, []
    for row in rows:
        key = row.values.get("id")
        if row.number in matches:
            row.values["id"] = matches[row.number][0].id
        elif numbered:
            row.values["id"] = next(unused)
            rows.note("The table has no ids, so its rows were numbered.")
        elif key in taken and renumber:
            row.values["id"] = next(unused)
            moved.append(f"{key} is now {row.values['id']}")
        elif key in taken:
            rows.fault(row, "id", f"the project already has a component with the id '{key}'")
        if key is not None and key != row.values["id"]:
            renamed[key] = row.values["id"]
    if moved:
        rows.note(f"The project has these ids already, so the table's {short_list(moved, most=6)}.")
    if numbered and any(
        re.search(r"(^|[\s,;])\d+($|[\s,;])", row.values.get("connected", "")) for row in rows
    ):
        rows.fault(None, "connected", "names components by their id, but there is no column for id")
    return renamed


def _settle_modules(rows: Rows, references: References, taken: Collection[str], parents: Parents) -> None:
    """Put the id of each part's module into its row."""
    for row in rows:
        text = row.values.pop("module", "")
        module = references.find(text) or (None if is_no_module(text) else text)
        module = parents[row.number].values.get("id") if row.number in parents else module
        if module in taken:
            rows.fault(row, "module", f"the project already has a component with the id '{module}'")
        elif module is not None and module != row.values.get("id", module):
            row.values["module"] = module
    parts = {row.values["id"] for row in rows if "module" in row.values}
    for row in rows:
        if row.values.get("module") in parts:
            rows.fault(row, "module", f"{row.values.pop('module')} is itself a part, so it cannot have parts")


def _components(
    project: Project, rows: Rows, fresh: Sequence[Row], assembler: Assembler, assemblies: Collection[int]
) -> list[Component]:
    """In the table's order. A module with no row of its own comes where its first part is."""
    parts: dict[str, list[Row]] = defaultdict(list)
    for row in fresh:
        if "module" in row.values:
            parts[row.values["module"]].append(row)
    with_row, library = {row.values.get("id") for row in fresh}, project.type_library()
    made = []
    for row in fresh:
        key, module = row.values.get("id"), row.values.get("module")
        if module is not None:
            if module not in with_row and row is parts[module][0]:
                made.append(assembler.module(module, None, parts[module]))
        elif key not in parts:
            made.append(assembler.component(row))
        elif row.number in assemblies:
            kind = library.get(row.values.get("type", ""))
            made.append(assembler.assembly(row, parts[key], kind.kj1 if kind else None))
        else:
            made.append(assembler.module(key, row, parts[key]))
    if grouped := [f"{key} ({len(members)} parts)" for key, members in parts.items() if key not in with_row]:
        rows.note(f"Grouped the parts into the modules {short_list(grouped)}.")
    return [component for component in made if component is not None]


def _in_old_order(rules: list[Separation], old: Sequence[Separation]) -> Sequence[Separation]:
    return old if Counter(rules) == Counter(old) else rules


def _placed(
    rows: Rows, components: list[Component], unplaced: set[str], space: Space, kept: Bay
) -> list[Component]:
    loose = [component for component in components if component.id in unplaced]
    if not loose:
        return components
    fixed = [*kept.components, *(c for c in components if c.id not in unplaced)]
    found = _free_spots(space.size, (*fixed, *space.keep_outs), tuple(component.size for component in loose))
    spots = {c.id: spot for c, spot in zip(loose, found, strict=True) if spot is not None}
    if spots:
        rows.note(f"Placed at free spots, since the table gives no position: {short_list(list(spots))}.")
    if homeless := [component.id for component in loose if component.id not in spots]:
        rows.note(
            f"No free spot was found for {short_list(homeless)}; "
            "move them from the origin, or enlarge the space."
        )
    return [c.changed(position=spots[c.id]) if c.id in spots else c for c in components]
