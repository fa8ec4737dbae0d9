"""What must change in an original file, or go into a new one, and the check that it did."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reachbay.core.cad.assembly import IDENTITY, Assembly, Node, box_of, transformed
from reachbay.core.cad.exporting.moves import exported_parts, motion
from reachbay.core.cad.upright import Upright
from reachbay.core.errors import InputError, short_list
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import Floats
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Surface

_TOLERANCE = 0.03
"""In cm: two meshes of one solid may differ by this, and by ``_SHARE`` of its size."""
_SHARE = 0.001


@dataclass
class Changes:
    """In the file's axes and unit. A motion takes a node from where the original has it to its new place."""

    original: Assembly | None
    motions: dict[Node, Floats] = field(default_factory=dict)
    copies: list[tuple[Component, Node, Floats]] = field(default_factory=list)
    boxes: list[tuple[Component, Floats]] = field(default_factory=list)


def changes_for(
    project: Project, into_cad: Floats, original: Assembly | None = None, source: str = ""
) -> Changes:
    """``into_cad`` leads from the file's coordinates. What is not from ``source`` becomes a box."""
    changes, into_file, seen = Changes(original), np.linalg.inv(into_cad).astype(float), set()
    for part in exported_parts(project):
        shape = project.cad.shape(part.shape) if part.shape else None
        if original is None or shape is None or shape.source != source:
            ends = np.add(part.position, project.space.origin) + np.outer((0, 1), part.size)
            changes.boxes.append((part, box_of(transformed(ends, into_file))))
            continue
        node, moved = original.nodes[shape.node], (into_file @ motion(project, part) @ into_cad).round(10)
        if node in seen:
            changes.copies.append((part, node, moved))
        elif not np.allclose(moved, IDENTITY, atol=1e-8) or not node.product.facts.positioned:
            changes.motions[node] = moved
        seen.add(node)
    return changes


def unlike_import(project: Project, upright: Upright, source: str) -> list[str]:
    """The parts that are not as they were imported, as when a linked file has changed."""
    shapes = [(part, project.cad.shape(part.shape)) for part in exported_parts(project) if part.shape]
    nodes = upright.assembly.nodes
    return [
        part.label
        for part, shape in shapes
        if shape.source == source
        and (
            shape.node not in nodes
            or nodes[shape.node].box is None
            or np.abs(upright.box(nodes[shape.node]) - shape.whole_box).max() > 2
        )
    ]


class Mark(NamedTuple):
    """A part's box and the centre of its surface, which tells a left turn from a right one."""

    name: str
    points: Floats


def mark(name: str, pieces: Sequence[tuple[Surface, Floats]], box: Floats | None = None) -> Mark:
    corners = np.concatenate([transformed(np.asarray(s.vertices, float), m)[s.triangles] for s, m in pieces])
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    centre = np.average(corners.mean(axis=1), axis=0, weights=areas + 1e-30)
    return Mark(name, np.vstack([box_of(corners.reshape(-1, 3)) if box is None else box, centre]))


def marks(node: Node, motions: dict[Node, Floats], moved: Floats = IDENTITY) -> Iterator[Mark]:
    """Of each part at or below the node, after the motions."""
    moved = motions.get(node, moved)
    if node.children and (not node.product.bodies or any(body in motions for body in node.children)):
        for child in node.children:
            yield from marks(child, motions, moved)
    elif node.box is not None:
        pieces = [(surface, moved @ matrix) for surface, matrix in node.pieces()]
        yield mark(node.name, pieces, box_of(transformed(node.box, moved)))


def expected_marks(changes: Changes) -> list[Mark]:
    expected = list(marks(changes.original.root, changes.motions)) if changes.original else []
    expected += [found for _, node, moved in changes.copies for found in marks(node, {}, moved)]
    return expected + [Mark(part.label, np.vstack([box, box.mean(axis=0)])) for part, box in changes.boxes]


def require_same(expected: Sequence[Mark], written: Assembly) -> int:
    """The number of parts, each of which was read back where it should be."""
    from scipy.spatial import KDTree

    found, unit = list(marks(written.root, {})), written.contents.unit or 1
    if len(found) != len(expected):
        raise InputError(f"was not written: it read back with {len(found)} parts, not {len(expected)}")
    for these, those in ((expected, found), (found, expected)):
        points = np.array([each.points for each in these]) * unit
        others = np.array([each.points for each in those]) * unit
        nearest = KDTree(others.reshape(-1, 9)).query(points.reshape(-1, 9))[1]
        allowed = _TOLERANCE + np.outer(np.ptp(points, axis=1).max(axis=1), [_SHARE, _SHARE, 5 * _SHARE])
        wrong = (np.abs(points - others[nearest]).max(axis=2) > allowed).any(axis=1)
        if wrong.any():
            names = short_list([these[index].name for index in np.flatnonzero(wrong).tolist()])
            raise InputError(f"was not written: read back, {names} did not lie where the project has it")
    return len(found)
