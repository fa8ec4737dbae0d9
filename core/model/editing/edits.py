"""Edits to components that keep the rest of the project consistent. Each returns a new project."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np

from reachbay.core.errors import Fault, InputError
from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component, Connection
from reachbay.core.model.editing.module_values import from_parts, module_fields
from reachbay.core.model.editing.placement import free_spots
from reachbay.core.model.geometry import Boxed, centimetres, is_far, normal_axis, ticks
from reachbay.core.model.orientation import UPRIGHT, least_turn, quarter_turn, turn_between, turned_size
from reachbay.core.model.project import Project
from reachbay.core.model.rules import tied_groups
from reachbay.core.model.shapes import Cad

FIRST_MODULE_ID = 10001
DEFAULT_MOVEMENT = (20.0, 20.0, 20.0)


def unused_id(used: Collection[str], first: int = 1) -> str:
    return next(str(number) for number in count(first) if str(number) not in used)


def with_components(project: Project, changed: Iterable[Component]) -> Project:
    """Swap in the components that have these ids."""
    by_id = {component.id: component for component in changed}
    return project.changed(components=tuple(by_id.get(c.id, c) for c in project.components))


def with_poses(project: Project, poses: Mapping[str, Boxed]) -> Project:
    """Put components at new positions, turned as little as gives the new size, or as a Component lies."""
    chosen = [component for component in project.components if component.id in poses]
    return with_components(project, (_posed(component, poses[component.id]) for component in chosen))


def _posed(component: Component, pose: Boxed) -> Component:
    turn = turn_between(component.orientation, pose.orientation) if isinstance(pose, Component) else UPRIGHT
    if turned_size(component.size, turn) != pose.size:
        back = turn_between(component.orientation, component.home.orientation if component.home else UPRIGHT)
        turn = least_turn(component.size, pose.size, [back]) or UPRIGHT
    if turn == UPRIGHT:
        return component.changed(position=pose.position, size=pose.size)
    return component.turned(turn, pose.position)


def update_components(project: Project, changes: Mapping[str, Mapping[str, Any]]) -> Project:
    """Change fields, by the id of a component or a module's part. What is given is no longer assumed.

    A module also takes a ``housing_mass``. Locking or tying a component makes where it is its home.
    """
    if renames := {old: fields["id"] for old, fields in changes.items() if fields.get("id", old) != old}:
        project = _renamed(project, renames)
    by_id = {fields.get("id", old): fields for old, fields in changes.items()}
    before = project
    if modules := [c for c in project.components if any(part.id in by_id for part in c.parts)]:
        project = with_components(project, (_with_updated_parts(module, by_id) for module in modules))
    project = with_components(
        project, (_updated(c, by_id[c.id]) for c in project.components if c.id in by_id)
    )
    if not any({"locked", "moves_with"} & fields.keys() for fields in changes.values()):
        return project
    was, now = _holds(before), _holds(project)
    affected = (c for c in project.components if was[c.id] != now[c.id])
    return with_components(project, (c.changed(home=c.pose if any(now[c.id]) else None) for c in affected))


def _updated(component: Component, fields: Mapping[str, Any]) -> Component:
    marks = [name for name in component.assumed if name not in fields]
    updated = component.changed(**{"assumed": marks, **module_fields(component, fields)})
    home = updated.home
    if home is not None and home.size == component.size != updated.size:  # resized, which is not a turn
        return updated.changed(home=home.changed(size=updated.size))
    return updated


def _with_updated_parts(module: Component, changes: Mapping[str, Mapping[str, Any]]) -> Component:
    parts = [_updated(part, changes[part.id]) if part.id in changes else part for part in module.parts]
    return module.changed(parts=parts, **from_parts(parts, module.housing_mass, module.assumed))


def _holds(bay: Bay) -> dict[str, tuple[bool, tuple[int, ...]]]:
    """What holds each component in place: its lock, and the others that it is tied to."""
    return {
        bay.components[index].id: (bay.components[index].locked, tuple(group) if len(group) > 1 else ())
        for group in tied_groups(bay)
        for index in group
    }


def _renamed(project: Project, new_ids: Mapping[str, str]) -> Project:
    """All at once, so that two components can swap their ids."""
    components = [c.changed(id=new_ids[c.id]) if c.id in new_ids else c for c in project.components]
    uses = Counter(part.id for component in components for part in (component, *component.parts))
    if repeated := [key for key, number in uses.items() if number > 1]:
        raise InputError([Fault("id", f"another component already has the id '{repeated[0]}'", ("id",))])
    answers = [given for given in project.answers if given.id not in new_ids.values()]
    answers += [given.changed(id=new_ids[given.id]) for given in project.answers if given.id in new_ids]
    relinked = relink(project, components, lambda key: new_ids.get(key, key))
    return project.model_copy(update={"answers": tuple(answers)}).with_bay(relinked)


def relink(bay: Bay, components: Sequence[Component], new_id: Callable[[str], str | None]) -> Bay:
    """A bay with these components, its links following ``new_id``. A link to None, or to itself, goes."""
    present = {part.id for component in components for part in (component, *component.parts)}

    def follow(pairs: Iterable[Connection], target: Callable[[str], str | None]) -> tuple[Connection, ...]:
        moved = ((target(a), target(b)) for a, b in pairs)
        return tuple((a, b) for a, b in moved if a is not None and b is not None and a != b)

    def relinked(component: Component) -> Component:
        tie = None if component.moves_with is None else new_id(component.moves_with)
        inner = follow(component.part_connections, lambda key: key if key in present else new_id(key))
        inner = follow(inner, lambda key: key if key in present else None)
        if (tie, inner) == (component.moves_with, component.part_connections) and tie != component.id:
            return component
        return component.changed(moves_with=None if tie == component.id else tie, part_connections=inner)

    separations = [
        rule.changed(first=a, second=b)
        for rule in bay.separations
        for a, b in follow([(rule.first, rule.second)], new_id)
    ]
    return Bay.checked(
        {
            "space": bay.space,
            "components": [relinked(component) for component in components],
            "connections": follow(bay.connections, new_id),
            "separations": separations,
        }
    )


def add_components(project: Project, components: Sequence[Component]) -> Project:
    """Add each at a free spot. One for which there is none lands at the origin, and shows as a problem."""
    taken: list[Boxed] = [*project.components, *project.space.keep_outs]
    spots = free_spots(project.space.size, taken, [component.size for component in components])
    placed = (c.changed(position=spot or (0, 0, 0)) for c, spot in zip(components, spots, strict=True))
    return project.changed(components=(*project.components, *placed))


def new_component(project: Project) -> Project:
    """Add a small valve, for the user to make into what it should be."""
    key = unused_id(project.ids_in_use())
    x, y, z = (min(10.0, side) for side in project.space.size)
    component = Component(
        id=key,
        name=f"Component {key}",
        type="valve",
        system="hydraulic",
        size=(x, y, z),
        position=(0, 0, 0),
        allowed_movement=DEFAULT_MOVEMENT,
        mass=1,
        failure_rate=10,
        connection_count=1,
    )
    return add_components(project, [component])


def duplicate_components(project: Project, ids: Sequence[str]) -> Project:
    """The copies come last, with their originals' answers but without links or rules that fix their place."""
    used = project.ids_in_use()
    copy_of: dict[str, str] = {}

    def copied(component: Component) -> Component:
        copy_of[component.id] = key = unused_id(used, FIRST_MODULE_ID if component.parts else 1)
        used.add(key)
        parts = [copied(part) for part in component.parts]
        inside = {part.id for part in component.parts}
        inner = [(copy_of[a], copy_of[b]) for a, b in component.part_connections if {a, b} <= inside]
        free = {"locked": False, "home": None, "moves_with": None, "mounted_on": None}
        return component.changed(id=key, parts=parts, part_connections=inner, **free)

    originals = [project.component(key) for key in ids]
    project = add_components(project, [copied(c).changed(name=f"{c.name[:1990]} (copy)") for c in originals])
    answers = [given.changed(id=copy_of[given.id]) for given in project.answers if given.id in copy_of]
    return project.changed(answers=(*project.answers, *answers))


def delete_components(project: Project, ids: Collection[str]) -> Project:
    """Their connections, rules and answers go with them."""
    kept = {component.id: component for component in project.components if component.id not in ids}
    bay = relink(project, list(kept.values()), lambda key: key if key in kept else None)
    return project.with_bay(bay, cad=_ignoring(project, bay)).without_unused_shapes()


def _ignoring(project: Project, bay: Bay) -> Cad:
    """So that a newer revision of its CAD file does not bring a deleted component back."""
    gone = {c.shape for c in project.with_parts()} - {c.shape for c in bay.with_parts()} - {None}
    shapes = [shape for shape in project.cad.shapes if shape.id in gone]
    sources = [
        source.changed(ignored=(*source.ignored, *(s.node for s in shapes if s.source == source.id)))
        for source in project.cad.sources
    ]
    return project.cad.changed(sources=sources) if shapes else project.cad


def moved_together(bay: Bay, ids: Collection[str]) -> list[Component]:
    """These components and all that are tied to them."""
    groups = ([bay.components[index] for index in group] for group in tied_groups(bay))
    return [member for group in groups if any(c.id in ids for c in group) for member in group]


def move_components(project: Project, ids: Collection[str], shift: Sequence[float]) -> Project:
    """Move them, and whatever is tied to them, by ``shift`` in cm. A locked one refuses."""
    moving = moved_together(project, ids)
    if locked := [component.label for component in moving if component.locked]:
        raise InputError(f"{', '.join(locked)} is locked. Unlock it to move it.")
    return with_components(project, (c.changed(position=np.add(c.position, shift).tolist()) for c in moving))


def turn_components(project: Project, ids: Collection[str], axis: int, quarters: int = 1) -> Project:
    """Turn each about its centre, right-handed. A mounted one stays on its wall; a locked one refuses."""
    chosen = [component for component in project.components if component.id in ids]
    if locked := [component.label for component in chosen if component.locked]:
        raise InputError(f"{', '.join(locked)} is locked. Unlock it to turn it.")

    def turned(component: Component) -> Component:
        new = component.turned(quarter_turn(axis, quarters))
        if (wall := component.mounted_on) is None:
            return new
        position, normal = ticks(new.position), normal_axis(wall)
        on_wall = ticks(component.position) + (ticks(component.size) - ticks(new.size)) * is_far(wall)
        position[normal] = on_wall[normal]
        return new.changed(position=centimetres(position))

    return with_components(project, map(turned, chosen))


def set_connected(project: Project, component_id: str, others: Sequence[str]) -> Project:
    """Each end then counts at least as many connections as it has partners."""
    kept = [
        (a, b) for a, b in project.connections if component_id not in (a, b) or a in others or b in others
    ]
    project = project.changed(connections=(*kept, *((component_id, other) for other in others)))
    counts = {key: len(project.connected_to(key)) for key in (component_id, *others)}
    short = (c for c in project.components if c.connection_count < counts.get(c.id, 0))
    return with_components(project, [c.changed(connection_count=counts[c.id]) for c in short])
