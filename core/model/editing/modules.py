"""Joining components into a module, and dissolving it again."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.errors import InputError
from reachbay.core.model.component import Component
from reachbay.core.model.component_types import MODULE
from reachbay.core.model.editing.edits import FIRST_MODULE_ID, relink, unused_id
from reachbay.core.model.editing.module_values import from_parts
from reachbay.core.model.fields import NonNegative, declare
from reachbay.core.model.geometry import centimetres, corners, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record


def make_module(
    key: str, parts: Sequence[Component], housing_mass: float, connection_count: int
) -> Component:
    """A module in the bounding box of its parts, which are given where they are installed."""
    low, high = corners(parts)
    corner = low.min(axis=0)
    return Component.checked(
        {
            "id": key,
            "name": f"Module {key}",
            "type": MODULE,
            "system": max(parts, key=lambda part: part.mass).system,
            "size": centimetres(high.max(axis=0) - corner),
            "position": centimetres(corner),
            "allowed_movement": np.min([part.allowed_movement for part in parts], axis=0).tolist(),
            **from_parts(parts, housing_mass),
            "connection_count": connection_count,
            "parts": [
                part.changed(position=centimetres(start - corner), locked=False, home=None, moves_with=None)
                for part, start in zip(parts, low, strict=True)
            ],
        }
    )


def installed_parts(module: Component) -> list[Component]:
    """Its parts, positioned in the bay."""
    return [
        part.changed(position=centimetres(ticks(part.position) + ticks(module.position)))
        for part in module.parts
    ]


class Grouping(NamedTuple):
    ids: Collection[str]
    housing_mass: float
    connection_count: int


def group(project: Project, ids: Collection[str], housing_mass: float, connection_count: int) -> Project:
    return group_each(project, [Grouping(ids, housing_mass, connection_count)])


def group_each(project: Project, groupings: Sequence[Grouping]) -> Project:
    """Join components into modules, which come last in the list and inherit their outside links.

    A module among them gives its parts, and its housing is added to the new one.
    """
    used, made, module_of = project.ids_in_use(), [], dict[str, str]()
    chosen = [[c for c in project.components if c.id in grouping.ids] for grouping in groupings]
    for member in (member for members in chosen for member in members if member.parts):
        project = dissolve(project, member.id)
    for members, (_, housing_mass, connection_count) in zip(chosen, groupings, strict=True):
        if len(members) < 2:
            raise InputError("A module needs at least two components.")
        housing_mass += sum(member.housing_mass for member in members if member.parts)
        used.add(key := unused_id(used, FIRST_MODULE_ID))
        joined = {part.id for member in members for part in member.parts or [member]}
        parts = [component for component in project.components if component.id in joined]
        module = make_module(key, parts, housing_mass, connection_count)
        locked = any(member.locked for member in members)
        ties = [part.moves_with for part in parts if part.moves_with not in {None, *joined}]
        links = [pair for pair in project.connections if joined & {*pair}]
        held = {"locked": locked, "home": module.pose if locked else None}
        made.append(module.changed(part_connections=links, moves_with=ties[0] if ties else None, **held))
        module_of |= dict.fromkeys(joined, key)
    rest = [component for component in project.components if component.id not in module_of]
    return project.with_bay(relink(project, [*rest, *made], lambda old: module_of.get(old, old)))


def dissolve(project: Project, module_id: str) -> Project:
    """Put a module's parts in its place, with the connections that they had.

    A link that was made to the module itself goes to its heaviest part.
    """
    module = project.component(module_id)
    if not module.parts:
        raise InputError(f"{module.label} lists no parts, so it cannot be dissolved.")
    parts = installed_parts(module)
    ids = {part.id for part in parts}
    owner = {part.id: c.id for c in project.components if c is not module for part in c.parts}
    partners = set(project.connected_to(module_id))
    remembered = [pair for c in (module, *project.components) for pair in c.part_connections if ids & {*pair}]
    # Where both ends are known down to the part, the vaguer memory of a link to the whole module yields.
    exact = {(a, owner[b]) for pair in remembered for a, b in (pair, pair[::-1]) if b in owner}
    remembered = [pair for pair in remembered if pair not in exact and pair[::-1] not in exact]
    remembered = [pair for pair in remembered if {owner.get(key, key) for key in pair} <= ids | partners]
    restored = [(owner.get(a, a), owner.get(b, b)) for a, b in remembered]
    served = {key for pair in restored for key in pair}
    kept = [pair for pair in project.connections if module_id not in pair or not served & {*pair}]

    def remembering(other: Component) -> Component:
        inside = {part.id for part in other.parts}
        pairs = [pair for pair in other.part_connections if module_id not in pair or other.id not in served]
        pairs += [pair for pair in remembered if inside & {*pair}]
        return other.changed(part_connections=tuple(dict.fromkeys(pairs))) if other.parts else other

    heir = max(parts, key=lambda part: part.mass).id
    components = [new for c in project.components for new in (parts if c is module else [remembering(c)])]
    linked = project.model_copy(update={"connections": (*kept, *restored)})
    return project.with_bay(relink(linked, components, lambda old: heir if old == module_id else old))


class Housing(Record):
    """A module's housing, as the form edits it; the module itself keeps only its whole mass."""

    mass: NonNegative = declare("Housing mass", "What the module weighs beyond its parts.", unit="kg")
