"""A newer revision of a file that was imported before: which part is which, and what follows for each."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import PureWindowsPath
from typing import NamedTuple

import numpy as np

from reachbay.core.cad.assembly import Assembly, Node
from reachbay.core.cad.importing.choices import Role, keys_above
from reachbay.core.cad.upright import Upright
from reachbay.core.files.storage import PathLike
from reachbay.core.model.component import Component
from reachbay.core.model.editing.module_values import from_parts
from reachbay.core.model.editing.modules import installed_parts
from reachbay.core.model.geometry import Ints, centimetres, corners, ticks
from reachbay.core.model.orientation import UPRIGHT, Turn, followed_by, turn_between, turn_of, turned_size
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import RealShape, Source


def _family(key: str) -> str:
    """Without the numbers of repeats, and without marks of a version such as ``v3`` or ``rev B``."""
    return re.sub(r"(?i)(?:[ _-](?:v\d+|rev[ ._]?\w{1,2}))?(?:#\d+)?(?=/|$)", "", key).casefold()


def earlier_source(project: Project, assembly: Assembly) -> Source | None:
    """The imported file of which this is a revision: by its name, or by having most of its parts."""
    families, used = {_family(key) for key in assembly.nodes}, _roles_by_shape(project)
    scored = []
    for source in project.cad.sources:
        known = {_family(s.node) for s in project.cad.shapes if s.source == source.id and s.id in used}
        shared = len(known & families) / max(len(known), 1)
        if known and _family(PureWindowsPath(source.file).stem) == _family(assembly.path.stem):
            scored.append((1 + shared, source))
        elif len(known) > 1 and shared > 0.5:
            scored.append((shared, source))
    return max(scored, key=lambda entry: entry[0])[1] if scored else None


def earlier_model(project: Project, path: PathLike) -> str:
    """The CPACS model that was read from a file of this name."""
    name = PureWindowsPath(path).name
    return next((s.model for s in project.cad.sources if PureWindowsPath(s.file).name == name), "")


def _roles_by_shape(project: Project) -> dict[str, Role]:
    roles: dict[str, Role] = {part.shape: "component" for part in project.with_parts() if part.shape}
    return roles | {structure.shape: "structure" for structure in project.space.structure}


class Revision(NamedTuple):
    """``shapes`` holds the earlier shape of each node that has one, and ``roles`` its earlier role."""

    source: Source
    shapes: Mapping[str, RealShape]
    roles: Mapping[str, Role]


def revision_of(project: Project, upright: Upright, source: Source) -> Revision:
    """Parts are matched by the names that lead to them, then by their own name, then by their box."""
    nodes, used = upright.assembly.nodes, _roles_by_shape(project)
    old = [shape for shape in project.cad.shapes if shape.source == source.id]
    new = [node for node in nodes.values() if node.box is not None]
    installed = (part for c in project.components for part in installed_parts(c) or [c])
    now = {p.shape: np.concatenate(corners([p])) + ticks(project.space.origin) for p in installed if p.shape}
    matched: dict[str, RealShape] = {}
    kinds: list[Callable[[str, Ints], object]] = [
        lambda key, box: _family(key),
        lambda key, box: _family(key).rpartition("/")[2],
        lambda key, box: box.tobytes(),
    ]
    for kind in kinds:
        groups: dict[object, tuple[list[RealShape], list[Node]]] = {}
        taken = {shape.id for shape in matched.values()}
        above = {*matched, *(above for key in matched for above in keys_above(key))}
        for shape in (shape for shape in old if shape.id not in taken):
            groups.setdefault(kind(shape.node, shape.whole_box), ([], []))[0].append(shape)
        for node in (
            node for node in new if node.key not in above and matched.keys().isdisjoint(keys_above(node.key))
        ):
            groups.get(kind(node.key, upright.box(node)), ([], []))[1].append(node)
        for shapes, found in groups.values():
            matched |= _paired(shapes, found, upright, now, source.ignored)
    roles = {key: used.get(shape.id, "ignored") for key, shape in matched.items()}
    holding = {above for key in matched for above in keys_above(key)}
    left_out = {_family(key) for key in source.ignored} - {_family(shape.node) for shape in old}
    ignored = set(source.ignored)
    for key in (key for key in nodes if key in ignored or _family(key) in left_out):
        if key not in holding and roles.keys().isdisjoint([key, *keys_above(key)]):
            roles[key] = "ignored"
    return Revision(source, matched, roles)


def _paired(
    shapes: Sequence[RealShape],
    nodes: Sequence[Node],
    upright: Upright,
    now: Mapping[str, Ints],
    ignored: Sequence[str],
) -> dict[str, RealShape]:
    """Among parts of one name: those that lie where the bay or the old file has them, then the nearest."""
    if not nodes or len(shapes) == len(nodes) == 1:
        return {node.key: shapes[0] for node in nodes}
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    centres = [upright.box(node).mean(axis=0) for node in nodes]
    in_file = cdist([shape.whole_box.mean(axis=0) for shape in shapes], centres)
    in_bay = cdist([now.get(shape.id, shape.whole_box).mean(axis=0) for shape in shapes], centres)
    same_key = np.array([shape.node for shape in shapes])[:, None] == np.array([node.key for node in nodes])
    unchanged = len({*ignored} & {node.key for node in nodes}) + len(shapes) == len(nodes)
    far = 10 * len(shapes) * (in_file.max() + 1)
    in_place = np.minimum(in_file, in_bay) <= 2
    costs = in_file - far * (2 * in_place + same_key * unchanged)
    return {nodes[j].key: shapes[i] for i, j in zip(*linear_sum_assignment(costs), strict=True)}


def turn_in_file(old: RealShape, new: RealShape) -> Turn:
    """How the part was turned between the revisions, as it is after an export; UPRIGHT if not by quarters."""
    before, after = (shape.pieces[0].matrix[:3, :3] for shape in (old, new))
    return turn_of(after @ np.linalg.pinv(before)) or UPRIGHT


def reshaped(part: Component, old: RealShape, new: RealShape) -> Component:
    """It lies as it did, from the same corner. A typed mass stays, and what was added to its size."""
    orientation = followed_by(turn_between(turn_in_file(old, new), UPRIGHT), part.orientation)
    typed = ticks(part.size) - ticks(turned_size(old.size, part.orientation))
    size = centimetres(np.maximum(ticks(turned_size(new.size, orientation)) + typed, 1))
    changes: dict[str, object] = {"size": size, "orientation": orientation}
    if part.home is not None:
        away = turn_between(part.orientation, part.home.orientation)
        changes["home"] = part.home.changed(
            size=turned_size(size, away), orientation=followed_by(orientation, away)
        )
    if new.mass is not None and (part.mass == old.mass or "mass" in part.assumed):
        changes |= {"mass": new.mass, "assumed": [name for name in part.assumed if name != "mass"]}
    return part.changed(**changes)


def with_each_part(component: Component, change: Callable[[Component], Component | None]) -> Component | None:
    """``change`` gets a component, or each part of a module where it is installed, and may drop it.

    A module's box follows its parts, with the room round them that it had.
    """
    if not component.parts:
        return change(component)
    before = installed_parts(component)
    parts = [changed for part in before if (changed := change(part)) is not None]
    if parts == before or not parts:
        return component if parts else None
    (low, high), (old_low, old_high) = corners(parts), corners(component.parts)
    corner = low.min(axis=0) - old_low.min(axis=0)
    size = high.max(axis=0) + ticks(component.size) - old_high.max(axis=0) - corner
    return component.changed(
        position=centimetres(corner),
        size=centimetres(size),
        parts=[part.changed(position=centimetres(at - corner)) for part, at in zip(parts, low, strict=True)],
        **from_parts(parts, component.housing_mass, component.assumed),
    )
