"""STL, binary or text. It has no unit and no tree, so its named solids or separate shells are the parts."""

import io
import re
from pathlib import Path

import numpy as np
from trimesh.exchange.stl import load_stl_ascii, load_stl_binary

from reachbay.core.cad.assembly import IDENTITY, Contents, Product, require_few_enough
from reachbay.core.cad.formats.surfaces import with_bodies
from reachbay.core.cad.formats.text import decoded
from reachbay.core.errors import InputError
from reachbay.core.model.shapes import Surface


def read(file: Path) -> Contents:
    content = file.read_bytes()
    count = int.from_bytes(content[80:84], "little")
    if count and len(content) == 84 + 50 * count:
        require_few_enough(triangles=count)
        parts = [_part(file.stem, load_stl_binary(io.BytesIO(content))["vertices"])]
    elif re.match(r"\s*solid.*\s+(facet|endsolid)", decoded(content[:2000]), re.IGNORECASE):
        parts = _solids(decoded(content), file.stem)
    else:
        held = max(len(content) - 84, 0) // 50
        raise InputError(f"is cut off, or is no STL file: it promises {count:,} triangles and holds {held:,}")
    return Contents(Product(file.stem, uses=[(part, IDENTITY) for part in parts]))


def _solids(text: str, unnamed: str) -> list[Product]:
    *solids, rest = re.split(r"(?i)endsolid.*", text)
    if rest.strip("\0\x1a \t\n"):
        raise InputError("is cut off: its last solid has no 'endsolid'")
    parts = []
    for solid in solids:
        heading, _, body = solid.strip().partition("\n")
        name, body = (
            heading[5:].strip() or unnamed,
            re.sub("facet +normal.*", "facet normal 0 0 0", body.lower()),
        )
        facets = body.count("endfacet")
        require_few_enough(len(solids), facets)
        if not body.strip():
            parts.append(Product(name, unread="it has no faces"))
            continue
        try:
            vertices = load_stl_ascii(io.BytesIO(f"solid s\n{body}\nendsolid".encode()))["vertices"]
        except (ValueError, KeyError, DeprecationWarning):
            vertices = ()
        if not facets or len(vertices) != 3 * facets or body.count("facet") != 2 * facets:
            raise InputError(f"is damaged: the solid '{name}' has a facet without three sound vertices")
        parts.append(_part(name, vertices))
    return parts


def _part(name: str, corners: object) -> Product:
    vertices = np.asarray(corners, float)
    if not np.isfinite(vertices).all():
        raise InputError(f"is damaged: '{name}' has coordinates that are not finite")
    return with_bodies(name, Surface(vertices, np.arange(len(vertices), dtype=np.int32).reshape(-1, 3)))
