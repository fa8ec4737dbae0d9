"""glTF 2 and GLB, read node by node so that the file's tree and names are kept."""

import base64
import json
import struct
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reachbay.core.cad.assembly import DEEPEST, IDENTITY, UNITS, Contents, Product, require_few_enough
from reachbay.core.cad.formats import size_of
from reachbay.core.cad.formats.surfaces import joined, used_only
from reachbay.core.cad.formats.text import decoded, linked_file
from reachbay.core.errors import InputError
from reachbay.core.model.geometry import Floats
from reachbay.core.model.shapes import Surface

_NUMBERS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_HARMLESS = ("KHR_materials_", "KHR_texture_", "EXT_texture_", "KHR_lights_", "KHR_mesh_quantization")
_SPELLED = {"millimeters": "mm", "centimeters": "cm", "meters": "m", "inches": "in", "feet": "ft"}
_TRIANGLES, _STRIP, _FAN = 4, 5, 6


def read(file: Path) -> Contents:
    try:
        return _Model(file).contents()
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"is cut off, damaged or no glTF file (line {error.lineno}: {error.msg})") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError, struct.error):
        raise InputError("is damaged: it refers to data that it does not hold") from None


class _Model:
    def __init__(self, file: Path) -> None:
        content, self._file = file.read_bytes(), file
        self._buffers: dict[int, bytes] = {}
        if content.startswith(b"glTF"):
            _, length, text_length = struct.unpack_from("<III", content, 4)
            if len(content) < length:
                raise InputError(f"is cut off: it has {len(content):,} of its {length:,} bytes")
            content, self._buffers[0] = content[20 : 20 + text_length], content[28 + text_length :]
        self._json: dict[str, Any] = json.loads(decoded(content).rstrip("\0"))
        if not str(self._json.get("asset", {}).get("version")).startswith("2"):
            raise InputError("is not glTF of version 2")
        if any("uri" in buffer for buffer in self._json.get("buffers", [])[:1]):
            self._buffers.clear()
        self._surfaces: dict[int, Surface | None] = {}
        self._products: dict[int, Product] = {}
        self._triangles = 0

    def contents(self) -> Contents:
        needed = [name for name in self._json.get("extensionsRequired", []) if not name.startswith(_HARMLESS)]
        if needed:
            raise InputError(f"is compressed or extended with {', '.join(needed)}; export it without")
        nodes = self._json.get("nodes", [])
        require_few_enough(nodes=len(nodes))
        if self._json.get("scenes"):
            tops = self._json["scenes"][self._json.get("scene", 0)].get("nodes", [])
        else:
            tops = sorted(
                {*range(len(nodes))} - {child for node in nodes for child in node.get("children", [])}
            )
        root = Product(self._file.stem, uses=[self._use(index) for index in tops])
        extras = [entry.get("extras") for entry in (self._json["asset"], *self._json.get("meshes", []))]
        said = [extra for extra in extras if isinstance(extra, dict)]
        units = {_SPELLED.get(str(extra["units"]), str(extra["units"])) for extra in said if "units" in extra}
        unit = next((length for name, length in UNITS.items() if units == {name}), None)
        return Contents(root, unit, "+y" if any(extra.get("up") == "+y" for extra in said) else None)

    def _use(self, index: int, above: tuple[int, ...] = ()) -> tuple[Product, Floats]:
        node = self._json["nodes"][index]
        if index in above or len(above) > DEEPEST:
            raise InputError(f"has a node that holds itself, or more than the limit of {DEEPEST} levels")
        if index not in self._products:
            product = self._products[index] = Product(str(node.get("name", "")))
            below = [self._use(child, (*above, index)) for child in node.get("children", [])]
            product.uses = [use for use in below if use[0].uses or use[0].surface or use[0].unread]
            if "mesh" in node:
                product.name = product.name or str(self._json["meshes"][node["mesh"]].get("name", ""))
                part = Product(product.name) if product.uses else product
                if "EXT_mesh_gpu_instancing" in node.get("extensions", {}):
                    raise InputError("is extended with EXT_mesh_gpu_instancing; export it without")
                part.surface = self._surface(node["mesh"])
                part.unread = "" if part.surface else "it has no faces"
                product.uses[:0] = [] if part is product else [(part, IDENTITY)]
        return self._products[index], _matrix(node)

    def _surface(self, index: int) -> Surface | None:
        if index not in self._surfaces:
            primitives = self._json["meshes"][index]["primitives"]
            faced = [self._primitive(p) for p in primitives if p.get("mode", _TRIANGLES) >= _TRIANGLES]
            self._surfaces[index] = joined(faced) if faced else None
        return self._surfaces[index]

    def _primitive(self, primitive: dict[str, Any]) -> Surface:
        points = self._accessor(primitive["attributes"]["POSITION"], 3).astype(float)
        given = self._accessor(primitive["indices"], 1) if "indices" in primitive else np.arange(len(points))
        order, mode = given.ravel().astype(np.int64), primitive.get("mode", _TRIANGLES)
        if mode == _TRIANGLES:
            triangles = order.reshape(-1, 3)
        else:
            first = order[:-2] if mode == _STRIP else order[:1].repeat(len(order) - 2)
            triangles = np.stack([first, order[1:-1], order[2:]], axis=1)
            if mode == _STRIP:
                triangles[1::2] = triangles[1::2, ::-1].copy()
        self._triangles += len(triangles)
        require_few_enough(triangles=self._triangles)
        if triangles.min() < 0:
            raise IndexError
        return used_only(points, triangles)

    def _accessor(self, index: int, width: int) -> NDArray[Any]:
        accessor = self._json["accessors"][index]
        if "sparse" in accessor or "bufferView" not in accessor:
            raise InputError("is compressed, or has sparse data; export it without")
        view, kind = (
            self._json["bufferViews"][accessor["bufferView"]],
            np.dtype(_NUMBERS[accessor["componentType"]]),
        )
        start = view.get("byteOffset", 0)
        data = memoryview(self._buffer(view["buffer"]))[start : start + view["byteLength"]]
        strides = (max(view.get("byteStride", 0), width * kind.itemsize), kind.itemsize)
        values = np.ndarray((accessor["count"], width), kind, data, accessor.get("byteOffset", 0), strides)
        return values / np.iinfo(kind).max if accessor.get("normalized") else values

    def _buffer(self, index: int) -> bytes:
        if index not in self._buffers:
            link = self._json["buffers"][index]["uri"]
            if link.startswith("data:"):
                self._buffers[index] = base64.b64decode(link.partition(",")[2])
                return self._buffers[index]
            linked = linked_file(self._file, link)
            try:
                if size_of(linked) < self._json["buffers"][index]["byteLength"]:
                    raise InputError("is cut off")
            except InputError as error:
                raise InputError(f"links to {link}, which {error}") from None
            self._buffers[index] = linked.read_bytes()
        return self._buffers[index]


def _matrix(node: dict[str, Any]) -> Floats:
    if "matrix" in node:
        return np.array(node["matrix"], float).reshape(4, 4).T
    x, y, z, w = map(float, node.get("rotation", (0, 0, 0, 1)))
    cross, matrix = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]), IDENTITY.copy()
    rotation = np.eye(3) + 2 * (w * cross + cross @ cross) / ((x * x + y * y + z * z + w * w) or 1)
    matrix[:3, :3], matrix[:3, 3] = (
        rotation * np.array(node.get("scale", 1), float),
        node.get("translation", 0),
    )
    return matrix
