"""An assembly in CAD coordinates: in cm, with z up."""

import math
from functools import cached_property

import numpy as np

from reachbay.core.cad.assembly import IDENTITY, UNITS, Assembly, Node, Unit, box_of, transformed
from reachbay.core.cad.formats.surfaces import welded
from reachbay.core.model.geometry import Floats, Ints, Vector, centimetres, ticks
from reachbay.core.model.orientation import UPRIGHT, Direction, Turn, matrix, quarter_turn
from reachbay.core.model.shapes import Mesh, Piece, RealShape, Surface

RAISING: dict[Direction, Turn] = {
    "+z": UPRIGHT,
    "+y": quarter_turn(0),
    "+x": quarter_turn(1, -1),
    "-z": quarter_turn(0, 2),
    "-y": quarter_turn(0, -1),
    "-x": quarter_turn(1),
}
"""The turn that makes each direction point up."""

KEPT_TRIANGLES = 300_000
"""A file with more, counting each distinct part once, is thinned for drawing. Its boxes are not affected."""


def translation(shift: Floats) -> Floats:
    moved = IDENTITY.copy()
    moved[:3, 3] = shift
    return moved


class Upright:
    """``unit`` overrides the file's own. It remembers the meshes that it has made."""

    def __init__(self, assembly: Assembly, unit: Unit | None, up: Direction) -> None:
        self.assembly, self.unit, self.up = assembly, unit, up
        self.scale = UNITS[unit] if unit else assembly.contents.unit or 1
        self.matrix = IDENTITY.copy()
        self.matrix[:3, :3] = matrix(RAISING[up]) * self.scale
        self._meshes: dict[int, tuple[Mesh, Floats]] = {}
        self._boxes: dict[str, Ints] = {}
        self._shapes: dict[tuple[str, str, str], RealShape] = {}

    def box(self, node: Node) -> Ints:
        """Two corners in ticks, each rounded to the nearest: rounding outwards would make overlaps."""
        if node.key not in self._boxes:
            assert node.box is not None
            low, high = ticks(box_of(transformed(node.box, self.matrix)).round(5) + 1e-6)
            self._boxes[node.key] = np.array([low, np.maximum(high, low + 1)])
        return self._boxes[node.key]

    def size(self, node: Node) -> Vector | None:
        return None if node.box is None else centimetres(np.diff(self.box(node), axis=0)[0])

    def meshes(self, node: Node) -> list[tuple[Mesh, Floats]]:
        """Each with the matrix that takes it into CAD coordinates."""
        stored = [(*self._stored(surface), placement) for surface, placement in node.pieces()]
        return [(mesh, self.matrix @ placement @ into_part) for mesh, into_part, placement in stored]

    def surfaces(self, node: Node) -> list[tuple[Surface, Floats]]:
        return [(mesh.surface, placement) for mesh, placement in self.meshes(node)]

    def shape(self, node: Node, shape_id: str, source: str) -> RealShape:
        if (key := (node.key, shape_id, source)) not in self._shapes:
            low, high = self.box(node)
            into_box = translation(-low / 100)
            pieces = [Piece.of(mesh.id, into_box @ placement) for mesh, placement in self.meshes(node)]
            fields = {"id": shape_id, "source": source, "node": node.key, "mass": node.product.facts.mass}
            box = {"corner": centimetres(low), "size": centimetres(high - low)}
            self._shapes[key] = RealShape.checked(fields | box | {"pieces": pieces})
        return self._shapes[key]

    @property
    def made_meshes(self) -> list[Mesh]:
        return [mesh for mesh, _ in self._meshes.values()]

    @cached_property
    def kept_share(self) -> float:
        distinct = {id(surface): len(surface.triangles) for surface, _ in self.assembly.root.pieces()}
        return min(1, KEPT_TRIANGLES / sum(distinct.values()))

    def _stored(self, surface: Surface) -> tuple[Mesh, Floats]:
        """From its own corner, so that copies which a file writes out in full still give one mesh."""
        if id(surface) not in self._meshes:
            thin = _thinned(surface, max(200, int(len(surface.triangles) * self.kept_share)))
            corner = box_of(np.asarray(thin.vertices, float))[0]
            mesh = Mesh.of(Surface((thin.vertices - corner) * self.scale, thin.triangles))
            self._meshes[id(surface)] = mesh, translation(corner) @ np.diag([*[1 / self.scale] * 3, 1])
        return self._meshes[id(surface)]


def _thinned(surface: Surface, most: int) -> Surface:
    cells, thin = 4 * math.sqrt(most), surface
    while len(thin.triangles) > most and cells > 16:
        thin = welded(surface, int(cells))
        cells *= min(0.9, math.sqrt(most / len(thin.triangles)))
    return thin
