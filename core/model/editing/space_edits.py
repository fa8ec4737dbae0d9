"""Edits to the space, its openings and its keep-out boxes. Each returns a new project."""

from collections.abc import Collection, Mapping
from typing import Any

from reachbay.core.model.editing.edits import unused_id
from reachbay.core.model.editing.placement import free_spots
from reachbay.core.model.geometry import WALLS, Boxed, Face, lateral_axes
from reachbay.core.model.project import Project
from reachbay.core.model.space import KeepOut, Opening, Space


def new_project() -> Project:
    """An empty bay with one opening, for the user to resize."""
    space = Space(size=(120, 60, 80), working_height=100, openings=())
    return add_opening(Project(name="New bay", space=space, components=()))


def with_space(project: Project, **changes: Any) -> Project:
    bay = project.as_layout(project.name)
    return project.with_bay(bay.changed(space=bay.space.changed(**changes)))


def add_opening(project: Project) -> Project:
    """Add one in the middle of a wall that has none yet, the floor first."""
    space = project.space
    faces: list[Face] = ["z_min", "y_min", *WALLS]
    face = min(faces, key=lambda face: sum(opening.face == face for opening in space.openings))
    sides = [space.size[axis] for axis in lateral_axes(face)]
    rims = [side // 6 for side in sides]
    size = [side - 2 * rim for side, rim in zip(sides, rims, strict=True)]
    key = unused_id({opening.id for opening in space.openings})
    opening = Opening.checked({"id": key, "face": face, "position": rims, "size": size})
    return with_space(project, openings=(*space.openings, opening))


def update_opening(project: Project, opening_id: str, changes: Mapping[str, Any]) -> Project:
    """An opening that is being assessed stays so under a new id."""
    old = project.space.opening(opening_id)
    updated = old.changed(**changes)
    if updated.face != old.face and not {"position", "size"} & changes.keys():
        updated = _on_wall(project.space, old, updated.face).changed(**changes)
    openings = [updated if opening.id == opening_id else opening for opening in project.space.openings]
    changed = with_space(project, openings=openings)
    return changed.with_settings(opening=updated.id) if project.settings.opening == opening_id else changed


def _on_wall(space: Space, opening: Opening, face: Face) -> Opening:
    """It stays as it is along an axis that both walls have. Along the other it keeps its size as far as the
    wall allows, and its share of the rim at each end."""
    old_axes, new_axes = lateral_axes(opening.face), lateral_axes(face)
    position, size = [], []
    for axis in new_axes:
        source = axis if axis in old_axes else next(old for old in old_axes if old not in new_axes)
        start, length = opening.position[old_axes.index(source)], opening.size[old_axes.index(source)]
        old_rim, rim = space.size[source] - length, max(space.size[axis] - length, 0)
        if axis != source:
            start = round(rim * start / old_rim) if old_rim > 0 else 0
        position.append(min(max(start, 0), rim))
        size.append(min(length, space.size[axis]))
    return opening.changed(face=face, position=position, size=size)


def delete_openings(project: Project, ids: Collection[str]) -> Project:
    return with_space(
        project, openings=[opening for opening in project.space.openings if opening.id not in ids]
    )


def add_keep_out(project: Project) -> Project:
    space = project.space
    x, y, z = (min(15.0, side) for side in space.size)
    taken: list[Boxed] = [*project.components, *space.keep_outs]
    [spot] = free_spots(space.size, taken, [(x, y, z)])
    key = unused_id({box.id for box in space.keep_outs})
    box = KeepOut(id=key, name="Structure", position=spot or (0, 0, 0), size=(x, y, z))
    return with_space(project, keep_outs=(*space.keep_outs, box))


def delete_keep_outs(project: Project, ids: Collection[str]) -> Project:
    """Structure goes with the last of the boxes that were fitted to it."""
    space = project.space
    kept = [box for box in space.keep_outs if box.id not in ids]
    gone = {box.fitted_to for box in space.keep_outs} - {box.fitted_to for box in kept}
    structure = [each for each in space.structure if each.shape not in gone]
    return with_space(project, keep_outs=kept, structure=structure).without_unused_shapes()
