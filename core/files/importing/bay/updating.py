"""The components that a project has already: which rows mean them, and what stays of them."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from reachbay.core.errors import InputError, short_list
from reachbay.core.files.importing.bay.component_rows import given_fields
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.existing import drop_shared_values, remove, tell_changes
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component, Connection
from reachbay.core.model.editing.edits import update_components
from reachbay.core.model.geometry import centimetres, ticks
from reachbay.core.model.project import Project

Matches = dict[int, list[Component]]
"""For the number of a row, the components that it means."""

_PIECE = re.compile(r"[-_ #:.(<]+\d+[)>]?$")
_SAME_ID = {"same": "the same component, renamed", "other": "another component"}
_WITH_THE_SHAPE = ("shape", "orientation", "work_faces")


def find_matches(project: Project, rows: Rows) -> tuple[Matches, Matches]:
    """The rows that match by name, or by an id whose name does not differ; and those with the id alone.

    A row "Cell" means "Cell 1" and "Cell 2", unless they have rows of their own.
    """
    by_id, by_name, pieces = defaultdict(list), defaultdict(list), defaultdict(list)
    for component in project.with_parts():
        by_id[component.id].append(component)
        by_name[plain(component.name)].append(component)
        pieces["name", plain(_PIECE.sub("", component.name))].append(component)
        pieces["id", re.sub(r"(-\d+)+$", "", component.id)].append(component)
    sure: Matches = {}
    taken: set[str] = set()
    for step in range(4):
        by_id_alone: Matches = {}
        for row in (row for row in rows if row.number not in sure):
            key, name = row.values.get("id", ""), plain(row.values.get("name", ""))
            candidates = (
                [c for c in by_id[key] if not name or plain(c.name) in ("", name)],
                by_name[name] if name else by_name[plain(key) or "?"],
                pieces["name", name] if name else pieces["id", key],
                by_id[key],
            )[step]
            if found := [component for component in candidates if component.id not in taken]:
                (by_id_alone if step == 3 else sure)[row.number] = found
                taken.update(component.id for component in found)
    return sure, by_id_alone


def settle_renamed(rows: Rows, by_id_alone: Matches) -> Matches:
    """Item 1 of a list need not be the project's component 1."""
    if not by_id_alone:
        return {}
    is_an_id = rows.header(rows.places["id"]).lower() == "id" and not rows.previewed
    text = f"A known id with another name (row {short_list(list(by_id_alone), most=3)}) is"
    return (
        by_id_alone if rows.ask("renamed", text, _SAME_ID, "same" if is_an_id else "other") == "same" else {}
    )


def updated(project: Project, rows: Rows, matches: Matches) -> Project:
    """Only what a row gives changes. Ties come later, since they may be to new components."""
    modules = {part.id: module for module in project.components for part in module.parts}
    changes: dict[str, dict[str, Any]] = {}
    row_of: dict[str, Row] = {}
    for row in (row for row in rows if row.number in matches):
        targets = matches[row.number]
        drop_shared_values(rows, row, set.intersection(*(set(target.assumed) for target in targets)))
        if (count := row.values.pop("quantity", len(targets))) != len(targets):
            rows.note(
                f"Row {row.number} has a quantity of {count}, and the project keeps its {len(targets)}."
            )
        for target in targets:
            changes[target.id], row_of[target.id] = _changes(rows, row, target, len(targets) > 1), row
    for key, module in modules.items():  # a part's position is kept relative to its module
        if "position" in changes.get(key, ()):
            corner = changes.get(module.id, {}).get("position", module.position)
            changes[key]["position"] = centimetres(ticks(changes[key]["position"]) - ticks(corner))
    sound: dict[str, dict[str, Any]] = {}
    for component in project.components:
        of_it = {c.id: changes[c.id] for c in (component, *component.parts) if changes.get(c.id)}
        try:
            if of_it and component.parts:
                update_components(project, of_it)
            elif of_it:
                component.changed(**of_it[component.id])
            sound |= of_it
        except InputError as error:
            rows.blame(row_of[next(iter(of_it))], error)
    return update_components(project, sound) if sound and not rows.faults else project


def _changes(rows: Rows, row: Row, target: Component, one_of_several: bool) -> dict[str, Any]:
    fields = given_fields(rows, row)
    if any(isinstance(value, tuple) and None in value for value in fields.values()):
        return {}  # half a vector, which is a fault already
    kept = {"id", "moves_with", "assumed", *(("name", "position", "home") if one_of_several else ())}
    if plain(fields.get("name", "")) in (plain(target.name), plain(_PIECE.sub("", target.name))):
        kept.add("name")
    if target.shape is not None and fields.get("size", target.size) != target.size:
        rows.note("A component with a real shape keeps the size of that shape.")
        kept.add("size")
    kept |= {"type"} if target.parts else set()
    if target.parts and not any("failure_rate" in part.assumed for part in target.parts):
        kept.add("failure_rate")
        if not _is_same(fields.get("failure_rate", target.failure_rate), target.failure_rate):
            rows.note(
                f"The failure rate of module {target.id} is the largest of its parts', not the table's."
            )
    if "home" in fields and target.home is not None:
        fields["home"] = target.home.changed(**fields["home"])
    changes = {
        n: v
        for n, v in fields.items()
        if n not in kept and (n in target.assumed or not _is_same(v, getattr(target, n)))
    }
    marks = [name for name in target.assumed if name not in changes or name in fields.get("assumed", ())]
    return changes | ({"assumed": marks} if changes and not target.parts else {})


def _is_same(new: object, old: object) -> bool:
    """An exported number may have lost the noise in its last digits."""
    both = isinstance(new, float) and isinstance(old, float)
    return math.isclose(float(str(new)), float(str(old)), rel_tol=1e-12) if both else new == old


def successors(old: Project, new: Sequence[Component]) -> dict[str, str]:
    """For the id of each old component that is in the table again, its id there."""
    names = {c.id: plain(c.name) for top in new for c in (top, *top.parts)}
    uses = Counter([*names.values(), *(plain(c.name) for c in old.with_parts())])
    by_name = {name: key for key, name in names.items() if name and uses[name] == 2}
    found = {
        c.id: c.id
        for c in old.with_parts()
        if c.id in names and (names[c.id] in ("", plain(c.name)) or not c.name)
    }
    others = {c.id: by_name.get(plain(c.name)) for c in old.with_parts() if c.id not in found}
    return found | {key: later for key, later in others.items() if later and later not in found}


def with_what_stays(rows: Rows, old: Project, bay: Bay, later: Mapping[str, str]) -> Bay:
    """A table that replaces a component takes away only what it has a column for."""
    before = {later[c.id]: c for c in old.with_parts() if c.id in later}
    top = {component.id for component in bay.components}
    staying = {key: new for key, new in later.items() if new in top}
    changes: dict[str, object] = {"components": [_inheriting(c, before) for c in bay.components]}
    if "connected" not in rows.places:
        changes["connections"] = pairs = [
            (staying[a], staying[b]) for a, b in old.connections if {a, b} <= staying.keys()
        ]
        if pairs:
            rows.note("The table lists no connections, so those between its components stay.")
    if "keep_apart" not in rows.places:
        rules = (rule for rule in old.separations if {rule.first, rule.second} <= staying.keys())
        changes["separations"] = [r.changed(first=staying[r.first], second=staying[r.second]) for r in rules]
    return bay.changed(**changes)


def _inheriting(component: Component, before: Mapping[str, Component]) -> Component:
    """What no column can hold stays with a component that replaces itself. ``before`` is by the new id."""
    fields: dict[str, Any] = (
        {"parts": [_inheriting(part, before) for part in component.parts]} if component.parts else {}
    )
    if (old := before.get(component.id)) is not None:
        fields |= {
            name: getattr(old, name)
            for name in ("mass", "failure_rate")
            if not component.parts and _is_same(getattr(component, name), getattr(old, name))
        }
        unchanged = [name for name in old.assumed if _is_same(getattr(component, name), getattr(old, name))]
        fields["assumed"] = tuple(dict.fromkeys([*unchanged, *component.assumed]))
        if old.size == component.size:
            fields |= {name: getattr(old, name) for name in _WITH_THE_SHAPE}
            if (
                component.home
                and old.home
                and (component.home.position, component.home.size) == (old.home.position, old.home.size)
            ):
                fields["home"] = old.home
    fields = {name: value for name, value in fields.items() if value != getattr(component, name)}
    return component.changed(**{"assumed": component.assumed} | fields) if fields else component


def tell_losses(rows: Rows, old: Project, new: Project, later: Mapping[str, str]) -> int:
    """Say what is gone or changed, given the new id of each component that stays. Counts the changed ones."""
    now = {component.id: component for component in new.with_parts()}
    pairs = {frozenset(pair) for pair in new.connections}
    rules = {frozenset((rule.first, rule.second)) for rule in new.separations}

    def gone(links: Sequence[Connection], staying: set[frozenset[str]]) -> list[str]:
        return [f"{a}–{b}" for a, b in links if frozenset((later.get(a), later.get(b))) not in staying]

    remove(rows, "components", [c.label for c in old.components if c.id not in later])
    remove(
        rows,
        "parts",
        [p.label for c in old.components if c.id in later for p in c.parts if p.id not in later],
    )
    remove(rows, "connections", gone(old.connections, pairs))
    remove(rows, "least distances", gone([(rule.first, rule.second) for rule in old.separations], rules))
    answered = {answers.id for answers in new.answers}
    remove(
        rows,
        "checklists",
        [f"answers for {a.id}" for a in old.answers if later.get(a.id, a.id) not in answered],
    )
    staying = [(c.label, c, now[later[c.id]]) for c in old.with_parts() if c.id in later]
    remove(
        rows, "real shapes", [label for label, before, after in staying if before.shape and not after.shape]
    )
    return tell_changes(rows, staying)
