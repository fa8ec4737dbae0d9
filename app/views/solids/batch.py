"""Triangles or lines that are drawn alike, and the order of drawing."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from reachbay.app.views.scene.choices import Cut
from reachbay.app.views.scene.things import CLEAR, Rgba
from reachbay.app.views.solids.clipping import Points, clipped
from reachbay.core.model.geometry import Floats, is_far, normal_axis

LIGHT_FROM = np.array([-0.33, 0.72, 0.61])
"""To the right, up and towards the viewer: the light turns with the camera."""
AMBIENT, DIFFUSE = 0.79, 0.26

_UNMOVED = np.eye(4)


class Layer(IntEnum):
    """In the order of drawing."""

    BACKDROP = 0
    OPAQUE = 1
    SHINING_THROUGH = 2
    """The mechanic, faintly, so that a hand shows behind a box."""
    FIGURE = 3
    SEE_THROUGH = 4
    LINES = 5

    @property
    def is_opaque(self) -> bool:
        return self in (Layer.OPAQUE, Layer.FIGURE)

    @property
    def can_be_hidden(self) -> bool:
        return self not in (Layer.BACKDROP, Layer.SHINING_THROUGH)


class Batch(NamedTuple):
    """``colors`` has one row for all, or one for each line or triangle. Without normals it is not lit."""

    points: Points
    colors: Floats
    normals: Points | None = None
    matrix: Floats = _UNMOVED
    closed: bool = False
    """Triangles that face away are not drawn."""
    set_layer: Layer | None = None

    @property
    def is_lines(self) -> bool:
        return bool(self.points.shape[1] == 2)

    @property
    def layer(self) -> Layer:
        if self.set_layer is not None:
            return self.set_layer
        return Layer.LINES if self.is_lines else Layer.SEE_THROUGH if self.colors[0, 3] < 1 else Layer.OPAQUE

    @property
    def normal_matrix(self) -> Floats:
        """Turns its normals into the bay's axes, but does not keep their length."""
        linear, one, two = self.matrix[:3, :3], [1, 2, 0], [2, 0, 1]
        cofactors = linear[one][:, one] * linear[two][:, two] - linear[one][:, two] * linear[two][:, one]
        return np.asarray(cofactors / max(abs(cofactors).max(), 1e-30))

    def cut(self, cut: Cut | None) -> "Batch":
        if cut is None:
            return self
        row = self.matrix[normal_axis(cut.face)]
        heights = (self.points @ row[:3] + row[3] - cut.at) * (-1 if is_far(cut.face) else 1)
        points, origins = clipped(self.points, heights)
        if points is self.points:
            return self
        colors = self.colors if len(self.colors) == 1 else self.colors[origins]
        normals = None if self.normals is None else self.normals[origins]
        return self._replace(points=points, colors=colors, normals=normals)


class Solids(NamedTuple):
    batches: list[Batch]
    bounds: Floats
    """Points that enclose them."""
    background: Rgba = CLEAR
