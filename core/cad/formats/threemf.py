"""3MF: a ZIP archive of XML models, which name their unit and have z up."""

import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from reachbay.core.cad.assembly import DEEPEST, IDENTITY, Contents, Product, require_few_enough
from reachbay.core.cad.formats import LARGEST_FILE
from reachbay.core.cad.formats.surfaces import used_only
from reachbay.core.cad.formats.text import parsed_xml
from reachbay.core.errors import InputError
from reachbay.core.model.geometry import Floats

_UNITS = {"micron": 1e-4, "millimeter": 0.1, "centimeter": 1, "meter": 100, "inch": 2.54, "foot": 30.48}
_PRODUCTION = "http://schemas.microsoft.com/3dmanufacturing/production/2015/06"


def read(file: Path) -> Contents:
    try:
        with zipfile.ZipFile(file) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST_FILE:
                raise InputError(f"unpacks to more than the limit of {LARGEST_FILE // 10**6} MB")
            return _Package(archive).contents(file.stem)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(f"is cut off, damaged or no 3MF file: {error}") from None
    except (ValueError, TypeError, OverflowError):
        raise InputError("is damaged: a vertex, a triangle or a transform is not made of numbers") from None


class _Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._entries = {name.lower(): name for name in archive.namelist()}
        self._objects: dict[str, dict[str, Any]] = {}
        self._products: dict[tuple[str, str], Product] = {}

    def _xml(self, entry: str) -> Any:
        if (name := self._entries.get(entry.lower().lstrip("/"))) is None:
            raise InputError(f"is damaged: {entry} is missing from it")
        return parsed_xml(self._archive.read(name))

    def _model(self, entry: str) -> Any:
        model = self._xml(entry)
        required = [model.nsmap.get(prefix, prefix) for prefix in model.get("requiredextensions", "").split()]
        if unknown := [name for name in required if name != _PRODUCTION and "/material/" not in name]:
            raise InputError(f"needs a 3MF extension that is not read: {unknown[0]}")
        self._objects[entry] = {found.get("id"): found for found in model.iterfind("{*}resources/{*}object")}
        return model

    def contents(self, name: str) -> Contents:
        links = self._xml("_rels/.rels") if "_rels/.rels" in self._entries else ()
        targets = [link.get("Target") for link in links if link.get("Type", "").endswith("/3dmodel")]
        entry = targets[0] if targets else "/3D/3dmodel.model"
        model = self._model(entry)
        if (unit := model.get("unit", "millimeter")) not in _UNITS:
            raise InputError(f"has the unknown unit '{unit}'")
        items = [self._use(entry, item, 0) for item in model.iterfind("{*}build/{*}item")]
        return Contents(Product(name, uses=items), unit=_UNITS[unit], up="+z")

    def _use(self, entry: str, reference: Any, depth: int) -> tuple[Product, Floats]:
        entry, key = reference.get(f"{{{_PRODUCTION}}}path", entry), reference.get("objectid")
        if entry not in self._objects:
            self._model(entry)
        if key not in self._objects[entry] or depth > DEEPEST:
            raise InputError(f"is damaged: its object {key} is missing, or lies too deep")
        if (entry, key) not in self._products:
            found = self._objects[entry][key]
            product = self._products[entry, key] = _mesh(found)
            product.uses = [
                self._use(entry, c, depth + 1) for c in found.iterfind("{*}components/{*}component")
            ]
            product.unread = "" if product.uses or product.surface else "it has no faces"
        matrix = IDENTITY.copy()
        if (given := reference.get("transform")) is not None:
            matrix[:3] = np.array(given.split(), float).reshape(4, 3).T
        return self._products[entry, key], matrix


def _mesh(found: Any) -> Product:
    name = found.get("name") or f"Object {found.get('id')}"
    points = [(float(v.get("x")), float(v.get("y")), float(v.get("z"))) for v in found.iter("{*}vertex")]
    corners = [(int(t.get("v1")), int(t.get("v2")), int(t.get("v3"))) for t in found.iter("{*}triangle")]
    require_few_enough(triangles=len(corners))
    if not corners:
        return Product(name)
    triangles = np.array(corners, np.int64)
    if triangles.min() < 0 or triangles.max() >= len(points):
        raise InputError(f"is damaged: a triangle of '{name}' refers to a vertex that it does not have")
    return Product(name, used_only(np.array(points), triangles))
