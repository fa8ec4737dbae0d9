"""Components' boxes, seen through one opening: what every measure is taken of. Lengths are in ticks."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reachbay.core.model.geometry import Face, Ints, Vector, centimetres, corners, lateral_axes, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening

T = TypeVar("T")
Array = NDArray[Any]


@dataclass(eq=False)
class Boxes:
    """Corners are by axis, then by component, then by whatever is being varied; they all broadcast.

    ``index`` says which of the project's components each box is. Products of lengths must be taken as floats,
    since the search works in 32 bits.
    """

    project: Project
    face: Face
    space: Array
    hole_low: Array
    hole_high: Array
    index: Ints
    low: Array
    high: Array
    project_memory: dict[object, Any] = field(default_factory=dict)
    memory: dict[object, Any] = field(default_factory=dict, init=False)

    @classmethod
    def installed(cls, project: Project, opening: Opening) -> Self:
        low, high = (np.ascontiguousarray(corner.T) for corner in corners(project.components))
        start, end = (corner[:, None] for corner in project.space.opening_corners(opening))
        space = ticks(project.space.size)[:, None]
        return cls(project, opening.face, space, start, end, np.arange(low.shape[1]), low, high)

    @cached_property
    def size(self) -> Array:
        return np.asarray(self.high - self.low)

    @cached_property
    def hull(self) -> tuple[Array, Array]:
        """The corners of the box around all."""
        others = tuple(range(1, self.low.ndim))
        return self.low.min(others, keepdims=True), self.high.max(others, keepdims=True)

    @property
    def hole(self) -> tuple[Ints, Ints]:
        """The opening's corners, where its place is not being varied."""
        return self.hole_low.ravel(), self.hole_high.ravel()

    @property
    def hole_size(self) -> Ints:
        """Along the opening's two axes."""
        return np.asarray((self.hole_high - self.hole_low).reshape(3, -1)[list(lateral_axes(self.face)), 0])

    def posed(self, index: Ints, low: Array, high: Array) -> Self:
        fixed = self.project, self.face, self.space, self.hole_low, self.hole_high
        return type(self)(*fixed, index, low, high, self.project_memory)

    def widened(self, more: int = 1) -> Self:
        """With further axes, along which something can be varied."""
        names = ("space", "hole_low", "hole_high", "index", "low", "high")
        arrays = {name: getattr(self, name)[(..., *[None] * more)].astype(np.int32) for name in names}
        return replace(self, **arrays)

    def opening_at(self, first: ArrayLike, second: ArrayLike) -> Self:
        """With the opening's corner at these places along its two axes."""
        places = np.array(np.broadcast_arrays(first, second))[:, None]
        boxes = self.widened(places.ndim - 2)
        low = boxes.hole_low + np.zeros_like(places[0], np.int32)
        low[list(lateral_axes(self.face))] = places
        return replace(boxes, hole_low=low, hole_high=low + (boxes.hole_high - boxes.hole_low))

    def centre(self, index: int) -> Vector:
        """Of an installed component, in cm."""
        return centimetres((self.low[:, index] + self.high[:, index]) / 2)


def remembered(measure: Callable[[Boxes], T]) -> Callable[[Boxes], T]:
    """For a measure that several criteria read: it is taken once of the same boxes."""

    @wraps(measure)
    def recalled(boxes: Boxes) -> T:
        if measure not in boxes.memory:
            boxes.memory[measure] = measure(boxes)
        found: T = boxes.memory[measure]
        return found

    return recalled


def of_project(read: Callable[[Project], T]) -> Callable[[Boxes], T]:
    """For what no move changes: it is read once, however the boxes are posed."""

    def recalled(boxes: Boxes) -> T:
        if read not in boxes.project_memory:
            boxes.project_memory[read] = read(boxes.project)
        found: T = boxes.project_memory[read]
        return found

    return recalled
