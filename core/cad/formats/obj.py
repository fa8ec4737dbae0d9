"""Wavefront OBJ. Objects, and the groups in them, are the parts; it has no unit."""

from pathlib import Path

import numpy as np

from reachbay.core.cad.assembly import IDENTITY, Contents, Product, require_few_enough
from reachbay.core.cad.formats.surfaces import is_closed, used_only, with_bodies
from reachbay.core.cad.formats.text import decoded
from reachbay.core.errors import Fault, InputError

_Faces = dict[str, list[tuple[int, int, int]]]
"""An object's triangles, by group."""


def read(file: Path) -> Contents:
    text = decoded(file.read_bytes())
    require_few_enough(triangles=text.count("\nf "))
    vertices, objects, unfaced = _parsed(text, file.stem)
    require_few_enough(nodes=sum(len(groups) for _, groups in objects))
    if not np.isfinite(vertices).all():
        raise InputError("is damaged: it has coordinates that are not finite")
    faces = [np.array(triangles) for _, groups in objects for triangles in groups.values()]
    if faces and max(triangles.max() for triangles in faces) >= len(vertices):
        raise InputError("is cut off or damaged: a face refers to a vertex that it does not have")
    notes = ["Its lines, points and free-form surfaces are not read."] if unfaced else []
    if faces and not unfaced:
        notes += _doubts(vertices, faces, text.endswith("\n"))
    parts = []
    for name, groups in objects:
        inner = [with_bodies(group or name, used_only(vertices, np.array(f))) for group, f in groups.items()]
        if len(inner) == 1 and name != file.stem:
            inner[0].name = name
        if len(inner) > 1:
            inner = [Product(name, uses=[(group, IDENTITY) for group in inner])]
        parts += inner or ([Product(name, unread="it has no faces")] if name != file.stem else [])
    return Contents(Product(file.stem, uses=[(part, IDENTITY) for part in parts]), notes=notes)


def _parsed(text: str, unnamed: str) -> tuple[np.ndarray, list[tuple[str, _Faces]], bool]:
    points: list[tuple[float, float, float]] = []
    objects: list[tuple[str, _Faces]] = [(unnamed, {})]
    group, unfaced = "", False
    for number, line in enumerate(text.replace("\\\n", " ").split("\n"), 1):
        kind, *words = line.split() or [""]
        try:
            if kind == "v":
                points.append((float(words[0]), float(words[1]), float(words[2])))
            elif kind == "f":
                given = [int(word.partition("/")[0]) for word in " ".join(words).partition("#")[0].split()]
                ring = [index - 1 if index > 0 else len(points) + index for index in given]
                if len(ring) < 3 or min(ring) < 0 or 0 in given or max(ring) >= 2**31:
                    raise ValueError
                triangles = objects[-1][1].setdefault(group, [])
                triangles += [(ring[0], ring[i], ring[i + 1]) for i in range(1, len(ring) - 1)]
            elif kind == "o":
                objects.append((" ".join(words), {}))
                group = ""
            elif kind == "g":
                group = " ".join(words)
            elif kind in ("l", "p", "curv", "surf"):
                unfaced = True
        except (ValueError, IndexError):
            raise InputError([Fault(f"line {number}", f"is cut off or damaged: '{line[:60]}'")]) from None
    return np.array(points, float).reshape(-1, 3), objects, unfaced


def _doubts(vertices: np.ndarray, faces: list[np.ndarray], ends_its_line: bool) -> list[str]:
    """The format has no end mark, so a cut shows only in what is left over or left open."""
    everything = np.concatenate(faces)
    left_over = len(vertices) - 1 - int(everything.max())
    closed = is_closed(used_only(vertices, faces[-1])) or is_closed(used_only(vertices, everything))
    if left_over:
        raise InputError(f"seems cut off: its last {left_over:,} vertices belong to no face")
    if not closed and not ends_its_line:
        raise InputError("seems cut off: it ends within a line, and its last part is not closed")
    return [] if closed else ["Its last part is not a closed surface. Check that the file is not cut off."]
