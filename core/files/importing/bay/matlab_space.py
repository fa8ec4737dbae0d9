"""The ``space`` of a MATLAB file, with its ``AccessHoles``."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from reachbay.core.files.importing.table.columns import ImportColumn, vector_columns
from reachbay.core.files.importing.table.reader import Choices, Importer, attempt
from reachbay.core.files.importing.table.rows import Row, Rows, brief
from reachbay.core.model.geometry import AXES, WALLS, Face, lateral_axes
from reachbay.core.model.space import Opening, Space

T = TypeVar("T")

_SIZE = vector_columns(ImportColumn("size", "Size", unit="cm", aliases=("dim",), required=True))
_SPACE = (*_SIZE, ImportColumn("working_height", "Working height", unit="cm"))
_HOLES = (
    ImportColumn("id", "Nr", "text"),
    ImportColumn("face", "Plane", "text", required=True),
    *(
        replace(column, entry=None, required=False)
        for column in (*_SIZE, *vector_columns(ImportColumn("position", "Pos", unit="cm")))
    ),
)
_PLANE = re.compile(r"([xyz])\s*[=_]?\s*(max|min|0)\W*$")


def matlab_space(rows: Rows, old: Space) -> Space:
    """The file's space if it has one, with the old one's values for what the MATLAB tool does not keep."""
    if not rows.source.is_matlab or rows.source.sheet("space") is None:
        return old
    openings = _read(rows, "AccessHoles", _HOLES, _openings) or old.openings
    space = _read(rows, "space", _SPACE, partial(_space, old, openings))
    kept = "" if rows.source.sheet("AccessHoles") else " It has no access holes, so the openings stay."
    height = f"{(space or old).working_height:g} cm"
    rows.note(f"Took the space from the file. Check its working height of {height}.{kept}")
    return space or old


def _read(rows: Rows, name: str, columns: Sequence[ImportColumn], build: Callable[[Rows], T]) -> T | None:
    if rows.source.sheet(name) is None:
        return None
    tried = attempt(Importer(name, columns, build), rows.source, Choices(sheet=name))
    rows.faults += [fault._replace(place=fault.place or name, path=()) for fault in tried.rows.faults]
    return tried.value


def _space(old: Space, openings: Sequence[Opening], rows: Rows) -> Space:
    kept = {"working_height": old.working_height, "openings": openings, "keep_outs": old.keep_outs}
    return rows.records(Space, kept)[0]


def _openings(rows: Rows) -> list[Opening]:
    rows.require_unique("id")
    made = [_opening(rows, row) for row in rows]
    return [opening for opening in made if opening is not None]


def _opening(rows: Rows, row: Row) -> Opening | None:
    plane = row.values.get("face", "")
    face = _face(plane)
    if face is None:
        rows.fault(row, "face", f"must name a wall as in 'xy z = max' or 'yz x = 0', not '{brief(plane)}'")
        return None
    data: dict[str, Any] = {"id": row.values.get("id", str(row.number)), "face": face}
    for name in ("position", "size"):
        data[name] = [row.values.get(f"{name}_{AXES[axis]}") for axis in lateral_axes(face)]
    return rows.record(row, Opening, data)


def _face(plane: str) -> Face | None:
    found = _PLANE.search(plane.lower())
    if found is None or found[1] in plane.lower()[: found.start()]:
        return None
    return next(face for face in WALLS if face == f"{found[1]}_{'max' if found[2] == 'max' else 'min'}")
