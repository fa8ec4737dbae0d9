"""Where the bay is seen from, and how its centimetres become a picture's pixels."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF

from reachbay.app.views.scene.things import vector
from reachbay.core.model.geometry import Face, Floats, Vector
from reachbay.core.model.space import Opening
from reachbay.core.results.sketch import Eyes

Angles = tuple[float, float]
"""Azimuth from the x axis and elevation, in degrees, of the direction in which the viewer stands."""

SQUARE_TO: dict[Face, Angles] = {
    "y_min": (-90, 0),
    "y_max": (90, 0),
    "x_min": (180, 0),
    "x_max": (0, 0),
    "z_max": (-90, 90),
    "z_min": (-90, -90),
}
SEEN_FROM: dict[Face, str] = {
    "y_min": "from the front",
    "y_max": "from the back",
    "x_min": "from the left",
    "x_max": "from the right",
    "z_max": "from above",
    "z_min": "from below",
}
FIELD_OF_VIEW, _EYES_FIELD_OF_VIEW = 20.0, 70.0
_USUAL: Angles = (-62, 22)
_OBLIQUE: dict[Face, Angles] = {"y_max": (118, 22), "x_min": (-135, 22), "x_max": (-45, 22)}


def oblique(opening: Opening | None = None) -> Angles:
    """From a little above, on a side from which this opening can be seen."""
    return _OBLIQUE.get(opening.face, _USUAL) if opening else _USUAL


def angles_of(direction: ArrayLike) -> Angles:
    x, y, z = vector(direction)
    level = math.hypot(x, y)
    return math.degrees(math.atan2(y, x)) if level > 1e-9 else -90, math.degrees(math.atan2(z, level))


def wall_towards(direction: ArrayLike) -> Face:
    """The wall through which someone who stands in this direction looks most squarely."""
    return max(SQUARE_TO, key=lambda face: float(Camera(SQUARE_TO[face]).axes[2] @ direction))


@dataclass(frozen=True)
class Camera:
    angles: Angles = _USUAL
    target: Vector = (0, 0, 0)
    span: float = 100
    """How many cm the picture's height covers at the target."""
    field_of_view: float = FIELD_OF_VIEW
    """In degrees from top to bottom; 0 for an orthographic projection."""

    @classmethod
    def of_eyes(cls, eyes: Eyes) -> "Camera":
        back = np.subtract(eyes.position, eyes.target)
        span = 2 * max(float(np.linalg.norm(back)), 0.1) * math.tan(math.radians(_EYES_FIELD_OF_VIEW / 2))
        return cls(angles_of(back), eyes.target, span, _EYES_FIELD_OF_VIEW)

    @cached_property
    def axes(self) -> Floats:
        """Rows: to the right, up, and towards the viewer."""
        (cos, lean_cos), (sin, lean_sin) = np.cos(np.radians(self.angles)), np.sin(np.radians(self.angles))
        rows = [
            (-sin, cos, 0),
            (-lean_sin * cos, -lean_sin * sin, lean_cos),
            (lean_cos * cos, lean_cos * sin, lean_sin),
        ]
        return np.array(rows).round(12)

    @cached_property
    def convergence(self) -> float:
        """One over the distance from the target to the viewer."""
        return 2 * math.tan(math.radians(self.field_of_view / 2)) / self.span

    @property
    def view_matrix(self) -> Floats:
        return np.vstack([np.column_stack([self.axes, -self.axes @ self.target]), (0, 0, 0, 1)])

    def to_view(self, points: ArrayLike) -> Floats:
        return np.asarray((np.asarray(points) - self.target) @ self.axes.T)

    def towards_viewer(self, points: ArrayLike) -> Floats:
        """From each point; not of unit length."""
        return np.asarray(self.axes[2] - self.convergence * (np.asarray(points) - self.target))

    def shifted(self, right: float, up: float, back: float = 0) -> "Camera":
        return replace(self, target=vector(self.target + np.array([right, up, back]) @ self.axes))

    def orbited(self, across: float, up: float, about_viewer: bool = False) -> "Camera":
        turned = replace(self, angles=(self.angles[0] + across, min(max(self.angles[1] + up, -90), 90)))
        if about_viewer:
            return replace(
                turned, target=vector(self.target + (self.axes[2] - turned.axes[2]) / self.convergence)
            )
        return turned

    def framing(self, points: Floats, frame: QRectF, margin: float) -> "Camera":
        """From the same side, as near as it can be with all points ``margin`` pixels inside the frame."""
        camera = replace(self, target=vector((points.min(axis=0) + points.max(axis=0)) / 2))
        seen, size = camera.to_view(points), np.maximum([frame.width(), frame.height()], 1)
        shares = np.maximum(size - 2 * margin, size / 2) / size[1]
        widening = seen[:, 2:] * shares * math.tan(math.radians(self.field_of_view / 2))
        least, most = (seen[:, :2] - widening).min(axis=0), (seen[:, :2] + widening).max(axis=0)
        return replace(
            camera.shifted(*(least + most) / 2), span=max(float(((most - least) / shares).max()), 1e-3)
        )


@dataclass(frozen=True)
class Mapping:
    """A camera's picture in a rectangle of pixels."""

    camera: Camera
    area: QRectF

    @cached_property
    def scale(self) -> float:
        """Pixels a cm at the target."""
        return max(self.area.height(), 1) / self.camera.span

    @cached_property
    def _middle(self) -> Floats:
        return pixel(self.area.center())

    def remoteness(self, points: ArrayLike) -> Floats:
        """Depth from the viewer, as a share of the target's; always 1 in an orthographic projection."""
        return np.asarray(1 - self.camera.convergence * self.camera.to_view(points)[..., 2])

    def to_screen(self, points: ArrayLike) -> Floats:
        """NaN for a point behind the viewer."""
        seen = self.camera.to_view(points)
        depth = 1 - self.camera.convergence * seen[..., 2:]
        shrunk = seen[..., :2] / np.where(depth > 1e-3, depth, np.nan)
        return np.asarray(self._middle + shrunk * (self.scale, -self.scale))

    def rectangles(self, corners: Floats) -> Floats:
        """Left, top, width and height of each box."""
        points = self.to_screen(corners)
        return np.concatenate([points.min(axis=1), np.ptp(points, axis=1)], axis=1)

    def to_bay(self, point: QPointF) -> Floats:
        """What lies at this pixel, at the depth of the target."""
        offset = (pixel(point) - self._middle) / (self.scale, -self.scale)
        return np.asarray(self.camera.target + offset @ self.camera.axes[:2])

    def ray(self, point: QPointF) -> tuple[Floats, Floats]:
        """A point on the line of sight through this pixel, and its direction."""
        through = self.to_bay(point)
        return through, -self.camera.towards_viewer(through)

    @property
    def _aspect(self) -> float:
        return max(self.area.width(), 1) / max(self.area.height(), 1)

    @property
    def spread(self) -> Floats:
        """The slope of the line of sight at the picture's right and upper edge."""
        return np.multiply([self._aspect, 1], math.tan(math.radians(self.camera.field_of_view / 2)))

    def projection_matrix(self, bounds: Floats) -> Floats:
        """From the camera's axes into OpenGL's cube from −1 to 1, just deep enough for these points."""
        camera = self.camera
        heights = camera.to_view(bounds)[:, 2]
        margin = 0.02 * float(np.ptp(heights)) + 1e-3 * camera.span
        front, back = heights.max() + margin, heights.min() - margin
        if camera.convergence:
            front = min(front, 0.99 / camera.convergence)
            back = min(back, front - margin)
        near, far = 1 - camera.convergence * front, 1 - camera.convergence * back
        slope = (near + far) / (back - front)
        projection = np.diag([2 / camera.span / self._aspect, 2 / camera.span, slope, 1])
        projection[2, 3], projection[3, 2] = far - slope * back, -camera.convergence
        return np.asarray(projection)


def pixel(point: QPointF) -> Floats:
    return np.array([point.x(), point.y()])
