"""Things drawn into the bay to explain a result. Lengths are in cm."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reachbay.core.model.geometry import Floats, Vector

Tone = Literal["accent", "good", "bad", "note", "muted"]
FigureTone = Literal["clothes", "skin", "boots"]


class Shape(NamedTuple):
    """Between two corners, a see-through box or an opaque block; between two points, a kind of line."""

    kind: Literal["box", "block", "line", "arrow", "sight"]
    start: Vector
    end: Vector
    tone: Tone = "accent"
    label: str = ""


class Capsule(NamedTuple):
    """A solid rod with round ends, or a sphere if they coincide."""

    start: Vector
    end: Vector
    radius: float
    tone: Tone | FigureTone = "accent"


class Eyes(NamedTuple):
    position: Vector
    target: Vector


class Verdicts(NamedTuple):
    """Colours the components in place of their scores. ``tones`` is the legend, in its order."""

    title: str
    tones: Mapping[str, Tone]
    by_id: Mapping[str, str]


class Moving(NamedTuple):
    """A component on its way: at this pose, and turned ``angle`` degrees about ``axis`` at its centre.

    ``turned`` holds the axis and the degrees of each earlier turn, which ``size`` already reflects.
    """

    id: str
    position: Vector
    size: Vector
    axis: int = 0
    angle: float = 0.0
    turned: tuple[tuple[int, float], ...] = ()


class HeatGrid(NamedTuple):
    """``values[i, j]`` holds at ``first[i]``, ``second[j]``: evenly spaced, rising, along the two ``axes``.

    Higher is better, and NaN is left blank.
    """

    axes: tuple[int, int]
    first: Floats
    second: Floats
    values: Floats
    label: str


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """All that a result adds to a picture of the bay, in the window or in the report."""

    shapes: Sequence[Shape] = ()
    capsules: Sequence[Capsule] = ()
    ground: float | None = None
    """The height of what the mechanic stands on."""
    eyes: Eyes | None = None
    verdicts: Verdicts | None = None
    subject: str = ""
    """The component that it is about, outlined as if it were selected."""
    marked: Collection[str] = ()
    """Components to point out, such as blockers."""
    faded: bool = False
    """Make the other components pale, so that the subject and the marked ones stand out."""
    hidden: Collection[str] = ()
    moving: Moving | None = None
    heat: HeatGrid | None = None
    opening: str | None = None
    """The opening to look through, if not the one that is assessed."""
