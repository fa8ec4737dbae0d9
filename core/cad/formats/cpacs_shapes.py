"""The transformations and primitives of CPACS 3.5, in the released dialect and in TiGL's. Metres, degrees."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from reachbay.core.cad.assembly import IDENTITY, volume
from reachbay.core.cad.formats.surfaces import BOX_CORNERS, hexahedron
from reachbay.core.errors import Fault, InputError
from reachbay.core.model.geometry import Floats
from reachbay.core.model.shapes import Surface

_DRAWN, _MEASURED = 32, 512
"""Steps round a circle: for the mesh, and for the box, which is then true to 0.004 % of the radius."""


class Primitive(NamedTuple):
    surface: Surface
    outline: Floats
    volume: float


def fault(element: Any, cause: str) -> InputError:
    return InputError([Fault(f"line {element.sourceline}, {element.tag}", cause)])


def text_of(element: Any, path: str) -> str:
    found = element.find(path)
    return "" if found is None else "".join(found.xpath("text()")).strip()


def number(element: Any, path: str, default: float | None = None, least: float = -1e9) -> float:
    found, text = element.find(path), text_of(element, path)
    if found is None:
        if default is None:
            raise fault(element, f"has no {path}")
        return default
    try:
        value = float(text)
    except ValueError:
        raise fault(found, f"'{text[:40]}' is not a number") from None
    if not least <= value <= 1e9:
        raise fault(found, f"{text[:40]} is out of range")
    return value


def point(element: Any, path: str, default: float = 0) -> Floats:
    return np.array([number(element, f"{path}/{axis}", default) for axis in "xyz"])


def rotation(degrees: Floats) -> Floats:
    """Rx · Ry · Rz."""
    (cx, cy, cz), (sx, sy, sz) = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    about_x, about_y = [[1, 0, 0], [0, cx, -sx], [0, sx, cx]], [[cy, 0, sy], [0, 1, 0], [-sy, 0, cy]]
    return np.asarray(np.array(about_x) @ about_y @ [[cz, -sz, 0], [sz, cz, 0], [0, 0, 1]])


def angles(matrix: Floats) -> Floats:
    """The inverse of ``rotation``."""
    level = math.hypot(matrix[0, 0], matrix[0, 1])
    if level < 1e-9:  # x and z then turn about the same line
        x, z = math.atan2(matrix[2, 1], matrix[1, 1]), 0.0
    else:
        x, z = math.atan2(-matrix[1, 2], matrix[2, 2]), math.atan2(-matrix[0, 1], matrix[0, 0])
    return np.degrees([x, math.atan2(matrix[0, 2], level), z])


def transformation(element: Any) -> Floats:
    """Of the element itself, without its parent's translation."""
    matrix = IDENTITY.copy()
    matrix[:3, :3] = rotation(point(element, "transformation/rotation")) * point(
        element, "transformation/scaling", 1
    )
    matrix[:3, 3] = point(element, "transformation/translation")
    return matrix


def _length(element: Any, name: str, default: float | None = None) -> float:
    return number(element, name, default, least=0)


def _flat_sided(corners: Floats) -> Primitive:
    return Primitive(hexahedron(corners), corners, abs(volume(hexahedron(corners))))


def _parallelepiped(element: Any) -> Primitive:
    alpha, beta, gamma = np.cos(
        np.radians([number(element, name, 90) for name in ("alpha", "beta", "gamma")])
    )
    try:
        edges = np.linalg.cholesky([[1, gamma, beta], [gamma, 1, alpha], [beta, alpha, 1]])
    except np.linalg.LinAlgError:
        raise fault(element, "its three angles give no solid") from None
    return _flat_sided((BOX_CORNERS - 0.5) * [_length(element, name) for name in "abc"] @ edges)


def _cuboid(element: Any) -> Primitive:
    size = [_length(element, name) for name in ("lengthX", "depthY", "heightZ")]
    corners = BOX_CORNERS * size
    for axis, name in enumerate("XY"):
        ends = number(element, f"upperFace{name}min", 0), number(element, f"upperFace{name}max", size[axis])
        corners[1::2, axis] = np.where(BOX_CORNERS[1::2, axis], ends[1], ends[0])
    return _flat_sided(corners)


def _bounding_box(element: Any) -> Primitive:
    return _flat_sided(
        BOX_CORNERS * [_length(element, f"delta{a}") for a in "XYZ"] + point(element, "origin")
    )


def _revolved(profile: Callable[[int], Floats], sweep: float, scale: Floats, content: float) -> Primitive:
    """About z. ``profile(steps)`` gives (radius, height) upwards, beginning and ending on the axis."""

    def rings(steps: int) -> Floats:
        (radius, height), turn = profile(steps).T[:, :, None], np.linspace(0, sweep, steps + 1)
        return np.asarray(
            np.stack([radius * np.cos(turn), radius * np.sin(turn), height + 0 * turn], -1) * scale
        )

    points = rings(_DRAWN)
    if sweep < 2 * math.pi - 1e-6:
        axis = points[:, :1] * [0, 0, 1]
        points = np.concatenate([axis, points, axis], axis=1)
    at = np.arange(points[..., 0].size, dtype=np.int32).reshape(points.shape[:2])
    a, b, c, d = (corner.ravel() for corner in (at[:-1, :-1], at[:-1, 1:], at[1:, 1:], at[1:, :-1]))
    triangles = np.concatenate([np.stack([a, b, c], 1), np.stack([a, c, d], 1)])
    return Primitive(Surface(points.reshape(-1, 3), triangles), rings(_MEASURED).reshape(-1, 3), content)


def _cone(element: Any) -> Primitive:
    lower = _length(element, "radius" if element.tag == "cylinder" else "lowerRadius")
    upper, height = _length(element, "upperRadius", lower), _length(element, "height")
    base = -height / 2 if element.tag == "frustum" else 0
    profile = np.array([(0, base), (lower, base), (upper, base + height), (0, base + height)])
    content = math.pi * height * (lower**2 + lower * upper + upper**2) / 3
    return _revolved(lambda _: profile, 2 * math.pi, np.ones(3), content)


def _ellipsoid(element: Any) -> Primitive:
    first = _length(element, "radius" if element.tag == "sphere" else "radiusX")
    radii = np.array([first, _length(element, "radiusY", first), _length(element, "radiusZ", first)])
    sweep = min(_length(element, "diskAngle", 2 * math.pi), 2 * math.pi)

    def meridian(steps: int) -> Floats:
        latitude = np.linspace(-math.pi / 2, math.pi / 2, steps // 2 + 1)
        return np.stack([np.cos(latitude), np.sin(latitude)], axis=1)

    return _revolved(meridian, sweep, radii, 2 / 3 * sweep * float(radii.prod()))


PRIMITIVES: dict[str, Callable[[Any], Primitive]] = {
    "parallelepiped": _parallelepiped,
    "boundingBox": _bounding_box,
    "frustum": _cone,
    "sphere": _ellipsoid,
    "cuboid": _cuboid,
    "cylinder": _cone,
    "cone": _cone,
    "ellipsoid": _ellipsoid,
}
TIGL_LISTS = ("cuboids", "cylinders", "cones", "ellipsoids", "externals", "multiSegmentShapes")
