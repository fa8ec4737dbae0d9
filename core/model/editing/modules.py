"""Joining components into a module, and dissolving it again."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from reachbay.core.errors import InputError
from reachbay.core.model.component import Component
from reachbay.core.model.component_types import MODULE
from reachbay.core.model.editing.edits import FIRST_MODULE_ID, relink, unused_id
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
            "mass": round(math.fsum([housing_mass, *(part.mass for part in parts)]), 9),
            "failure_rate": max(part.failure_rate for part in parts),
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


def group(project: Project, ids: Collection[str], housing_mass: float, connection_count: int) -> Project:
    """Join components into a module, which comes last in the list and inherits their outside links.

    A module among them gives its parts, and its housing is added to the new one.
    """
    members = [component for component in project.components if component.id in ids]
    if len(members) < 2:
        raise InputError("A module needs at least two components.")
    housing_mass += sum(member.housing_mass for member in members if member.parts)
    key = unused_id(project.ids_in_use(), FIRST_MODULE_ID)
    joined = {part.id for member in members for part in member.parts or [member]}
    for member in members:
        if member.parts:
            project = dissolve(project, member.id)
    parts = [component for component in project.components if component.id in joined]
    module = make_module(key, parts, housing_mass, connection_count)
    locked = any(member.locked for member in members)
    module = module.changed(
        part_connections=[pair for pair in project.connections if joined & {*pair}],
        moves_with=next((part.moves_with for part in parts if part.moves_with not in {None, *joined}), None),
        locked=locked,
        home=module.pose if locked else None,
    )
    rest = [component for component in project.components if component.id not in joined]
    return project.with_bay(relink(project, [*rest, module], lambda old: key if old in joined else old))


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
