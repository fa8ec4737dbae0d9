"""A scene, and the few kinds of thing that it is made of. Lengths are in cm."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtGui import QColor

from reachbay.app.document import Selection
from reachbay.app.theme import Colors
from reachbay.app.views.scene.choices import Cut
from reachbay.core.model.geometry import Boxed, Floats, Vector
from reachbay.core.results.sketch import FigureTone, HeatGrid, Moving, Tone

Rgba = tuple[float, ...]

CORNERS = np.array(list(product((0, 1), repeat=3)))
FACES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
"""Anticlockwise from outside, in the order x min, x max, y min and so on."""
EDGES = np.array([(a, a | bit) for bit in (1, 2, 4) for a in range(8) if not a & bit])

UNSCORED, ILLEGAL = "#b4bac2", "#e5281e"
FILLS: dict[Tone | FigureTone, str] = {
    "good": "#45bf9b",
    "accent": "#62b3ea",
    "note": "#f2c744",
    "bad": "#d9571e",
    "muted": "#8d949d",
    "clothes": "#5a6fa8",
    "skin": "#e0b08c",
    "boots": "#555a63",
}
"""For solids, in both themes. The theme's own tones are for lines and text."""
CLEAR: Rgba = (0, 0, 0, 0)

_GROUND_RIM = 30


class Surface(Protocol):
    """A triangle mesh. What is worked out from it is kept for as long as its ``vertices`` live."""

    @property
    def vertices(self) -> NDArray[np.float32]: ...
    @property
    def triangles(self) -> NDArray[np.int32]: ...


Placed = tuple[Surface, Floats]
"""A mesh, and the 4 × 4 matrix that puts it into the bay."""


class Box(NamedTuple):
    start: Vector
    end: Vector
    fill: Rgba
    edge: Rgba
    bold: bool = False
    stands_for: Selection | None = None
    name: str = ""
    score: str = ""
    turn: Moving | None = None
    notable: bool = False
    """It keeps its label in a crowd."""
    solid: bool = False
    """It, or the real shape in it, hides what lies behind."""

    @property
    def key(self) -> str:
        """The id, if it is a component."""
        return self.stands_for.ids[0] if self.stands_for and self.stands_for.kind == "component" else ""


class Body(NamedTuple):
    """A real shape."""

    surface: Surface
    matrix: Floats
    fill: Rgba
    edge: Rgba
    stands_for: Selection | None = None


class Limb(NamedTuple):
    """A capsule in its colour."""

    start: Vector
    end: Vector
    radius: float
    fill: Rgba


class Line(NamedTuple):
    """Solids hide a thin line, but not a bold one."""

    start: Vector
    end: Vector
    color: Rgba
    bold: bool = False
    arrow: bool = False
    label: str = ""
    dashed: bool = False


class Legend(NamedTuple):
    """A colour scale with the labels of its ends, named swatches, or both."""

    title: str = ""
    ends: tuple[str, str] | None = None
    swatches: Sequence[tuple[str, Rgba]] = ()
    note: str = ""


@dataclass
class Scene:
    """Complete before it is first drawn; what is derived from it is worked out once."""

    space: Floats | None
    """The two corners of the bay."""
    theme: Colors
    boxes: list[Box] = field(default_factory=list)
    bodies: list[Body] = field(default_factory=list)
    limbs: list[Limb] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    legend: Legend = field(default_factory=Legend)
    ground: float | None = None
    heat: HeatGrid | None = None
    heat_level: float = 0
    """Where the heat map lies along its third axis."""
    cut: Cut | None = None
    looked_at: Vector | None = None
    """The work, if the scene is seen from the mechanic's eyes."""
    focused: bool = False
    """It is about the outlined components, so the others need no label."""

    @property
    def from_eyes(self) -> bool:
        return self.looked_at is not None

    @cached_property
    def corners(self) -> Floats:
        """The eight corners of each box, in the order of ``CORNERS``."""
        corners = corners_of(np.array([(*box.start, *box.end) for box in self.boxes]).reshape(-1, 2, 3))
        for index, box in enumerate(self.boxes):
            if box.turn is not None:
                centre = corners[index].mean(axis=0)
                corners[index] = (
                    centre + (corners[index] - centre) @ rotation(box.turn.axis, box.turn.angle).T
                )
        return corners

    @cached_property
    def has_arrows(self) -> bool:
        """They end in the middle of a box, so labels must stand aside."""
        return any(line.arrow for line in self.lines)

    @cached_property
    def outline(self) -> Floats:
        """The points that a camera should frame: the space, and what sticks out of it unless it is moving."""
        still = self.corners[[box.turn is None for box in self.boxes]].reshape(-1, 3)
        ends = np.array([(line.start, line.end) for line in self.lines if line.bold]).reshape(-1, 3)
        limbs = [
            corners_of(np.add(end, [[-limb.radius], [limb.radius]]))
            for limb in self.limbs
            for end in (limb.start, limb.end)
        ]
        points = np.vstack([still, ends, *limbs])
        if self.space is None:
            return points if len(points) else corners_of([(0, 0, 0), (1, 1, 1)])
        outside = ((points < self.space[0] - 0.01) | (points > self.space[1] + 0.01)).any(axis=1)
        points = np.vstack([corners_of(self.space), points[outside]])
        below = [] if self.ground is None else [(*self.space.mean(axis=0)[:2], self.ground)]
        return np.vstack([points, *below])

    @cached_property
    def floor(self) -> Floats | None:
        """Two corners of the piece of ground that is drawn."""
        if self.ground is None:
            return None
        floor = np.array([self.outline.min(axis=0) - _GROUND_RIM, self.outline.max(axis=0) + _GROUND_RIM])
        floor[:, 2] = self.ground
        return floor


def corners_of(ends: ArrayLike) -> Floats:
    """The eight corners of each box that is given by two."""
    both = np.asarray(ends, float)
    return np.where(CORNERS, both[..., 1:, :], both[..., :1, :])


def rotation(axis: int, degrees: float) -> Floats:
    first, second = (axis + 1) % 3, (axis + 2) % 3
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    matrix = np.eye(3)
    matrix[[first, first, second, second], [first, second, first, second]] = cos, -sin, sin, cos
    return matrix


def vector(point: ArrayLike) -> Vector:
    x, y, z = np.asarray(point, float).tolist()
    return x, y, z


def ends_of(box: Boxed) -> tuple[Vector, Vector]:
    (x, y, z), (dx, dy, dz) = box.position, box.size
    return (x, y, z), (x + dx, y + dy, z + dz)


def centre_of(box: Boxed) -> Vector:
    (x, y, z), (dx, dy, dz) = box.position, box.size
    return x + dx / 2, y + dy / 2, z + dz / 2


@lru_cache(maxsize=1024)
def rgba(color: str, opacity: float = 1.0) -> Rgba:
    parsed = QColor(color)
    return parsed.redF(), parsed.greenF(), parsed.blueF(), opacity


@lru_cache(maxsize=4096)
def crease_color(fill: Rgba) -> Rgba:
    """For the edges of a solid of this colour."""
    return (*(0.42 * channel for channel in fill[:3]), min(0.9, 2 * fill[3]))
