"""Things drawn into the bay to explain a result. Lengths are in cm."""

from typing import Literal, NamedTuple

from reachbay.core.model.geometry import Floats, Vector

Tone = Literal["accent", "good", "bad", "note"]


class Shape(NamedTuple):
    """A box between two corners, or a line or an arrow between two points."""

    kind: Literal["box", "line", "arrow"]
    start: Vector
    end: Vector
    tone: Tone = "accent"
    label: str = ""


class Moving(NamedTuple):
    """A component on its way: at this pose, and turned ``angle`` degrees about ``axis`` at its centre."""

    id: str
    position: Vector
    size: Vector
    axis: int = 0
    angle: float = 0.0


class HeatGrid(NamedTuple):
    """``values[i, j]`` holds at ``first[i]``, ``second[j]``: evenly spaced, rising, along the two ``axes``.

    Higher is better, and NaN is left blank.
    """

    axes: tuple[int, int]
    first: Floats
    second: Floats
    values: Floats
    label: str
