"""Writing GLB from the project alone: in metres with y up, as glTF prescribes."""

import json
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from reachbay.core.cad.assembly import IDENTITY
from reachbay.core.cad.exporting.changes import Mark, mark
from reachbay.core.cad.exporting.moves import exported_parts
from reachbay.core.cad.formats.surfaces import BOX_CORNERS, hexahedron
from reachbay.core.cad.upright import RAISING, translation
from reachbay.core.model.geometry import Floats
from reachbay.core.model.orientation import matrix
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Surface, placed_meshes

_STRUCTURE_COLOR = "#999999"
_FROM_CAD = IDENTITY.copy()
_FROM_CAD[:3, :3] = matrix(RAISING["+y"]).T / 100
_METRES_TO_CM = np.diag([100, 100, 100, 1])

_Pieces = list[tuple[Surface, Floats]]


def _things(project: Project, boxes: bool) -> Iterator[tuple[str, str, _Pieces]]:
    """Each with its name and colour, in CAD coordinates."""
    colors, origin = project.colors(), project.space.origin
    for part in exported_parts(project):
        box = hexahedron(BOX_CORNERS * part.size), translation(np.add(part.position, origin))
        shape = [] if boxes else placed_meshes(project.cad, part, origin)
        yield part.name or part.id, colors[part.type], shape or [box]
    for structure in () if boxes else project.space.structure:
        yield structure.name, _STRUCTURE_COLOR, placed_meshes(project.cad, structure, origin)


def write(project: Project, boxes: bool, target: Path) -> list[Mark]:
    """Returns what a reader should find."""
    scene, expected = _Scene(), []
    nodes: list[dict[str, Any]] = [{"name": project.name or "Bay", "children": []}]
    for name, color, pieces in list(_things(project, boxes)):
        placed = [(surface, _FROM_CAD @ placement) for surface, placement in pieces]
        expected += [mark(name, [piece]) for piece in placed]
        made = [
            {
                "name": name,
                "mesh": scene.mesh(surface, color),
                "matrix": (into @ _METRES_TO_CM).T.ravel().tolist(),
            }
            for surface, into in placed
        ]
        nodes[0]["children"].append(len(nodes))
        if len(made) > 1:
            nodes.append({"name": name, "children": list(range(len(nodes) + 1, len(nodes) + 1 + len(made)))})
        nodes += made
    asset = {"version": "2.0", "generator": "Reachbay", "extras": {"units": "m", "up": "+y"}}
    top = {"asset": asset, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": nodes}
    text = json.dumps(top | scene.lists | {"buffers": [{"byteLength": len(scene.data)}]}).encode()
    text += b" " * (-len(text) % 4)
    head = struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(scene.data), len(text), b"JSON")
    target.write_bytes(head + text + struct.pack("<I4s", len(scene.data), b"BIN\0") + scene.data)
    return expected


class _Scene:
    def __init__(self) -> None:
        self.data = bytearray()
        self.lists: dict[str, list[Any]] = {"meshes": [], "materials": [], "accessors": [], "bufferViews": []}
        self._primitives: dict[int, dict[str, Any]] = {}
        self._numbers: dict[object, int] = {}

    def _number(self, kind: str, key: object, entry: dict[str, Any]) -> int:
        if (kind, key) not in self._numbers:
            self._numbers[kind, key] = len(self.lists[kind])
            self.lists[kind].append(entry)
        return self._numbers[kind, key]

    def _accessor(self, values: np.ndarray, **about: Any) -> int:
        start = len(self.data)
        self.data += values.tobytes()
        view = self._number(
            "bufferViews", start, {"buffer": 0, "byteOffset": start, "byteLength": values.nbytes}
        )
        return self._number("accessors", start, {"bufferView": view, "count": len(values), **about})

    def mesh(self, surface: Surface, color: str) -> int:
        if id(surface) not in self._primitives:
            points = (surface.vertices / 100).astype("<f4")
            limits = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
            self._primitives[id(surface)] = {
                "attributes": {"POSITION": self._accessor(points, componentType=5126, type="VEC3", **limits)},
                "indices": self._accessor(
                    surface.triangles.astype("<u4").ravel(), componentType=5125, type="SCALAR"
                ),
            }
        linear = [round((level / 255) ** 2.2, 4) for level in bytes.fromhex(color[1:])]
        look = {
            "pbrMetallicRoughness": {"baseColorFactor": [*linear, 1], "metallicFactor": 0},
            "doubleSided": True,
        }
        primitive = self._primitives[id(surface)] | {"material": self._number("materials", color, look)}
        return self._number("meshes", (id(surface), color), {"primitives": [primitive]})
