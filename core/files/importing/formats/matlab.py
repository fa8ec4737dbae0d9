"""A ``.mat`` file of plain structs, as sheets: one for each array of structs, with its fields as headers."""

import io
import warnings
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
from scipy.io import loadmat
from scipy.io.matlab import MatlabObject, MatlabOpaque, mat_struct

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.sheet import Cell, Numeric, Sheet, trimmed

CONVERSION = (
    "system = arrayfun(@struct, system); "
    "for k = 1:numel(system), system(k).Component = struct(system(k).Component); end; "
    "space = struct(space); space.AccessHoles = arrayfun(@struct, space.AccessHoles); "
    "system = convertContainedStringsToChars(system); space = convertContainedStringsToChars(space); "
    "save('plain.mat', 'system', 'space', '-v7')"
)
STRING_CONVERSION = (
    "s = convertContainedStringsToChars(load('FILE.mat')); save('plain.mat', '-struct', 's', '-v7')"
)
_STRINGS = (
    'holds text in double quotes (MATLAB\'s "string" class), which only MATLAB can read. Convert it there '
    "with "
    f"this line, and import plain.mat:\n{STRING_CONVERSION}"
)
_OBJECTS = (
    "holds MATLAB class objects, which only MATLAB can read. Load it there, convert it with this line, "
    f"and import plain.mat:\n{CONVERSION}"
)


def matlab_sheets(content: bytes) -> list[Sheet]:
    if content.startswith(b"MATLAB 7.3"):
        raise InputError(
            "is in MATLAB's format 7.3, which cannot be read. Save it again with '-v7'; if it holds class "
            f"objects, with this line:\n{CONVERSION}"
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # each class object is a repeat of the variable "None"
            variables = loadmat(io.BytesIO(content), struct_as_record=False)
    except Exception:  # scipy passes on whatever its parsers raise
        raise InputError(_OBJECTS if b"MCOS" in content else "is a damaged MATLAB file") from None
    named = {name: value for name, value in variables.items() if not name.startswith("__")}
    wanted = {name: value for name, value in named.items() if name.lower() in ("system", "space")}
    if "system" not in map(str.lower, wanted):
        wanted = named
    sheets = [sheet for name, value in wanted.items() for sheet in _sheets(name, value)]
    if not sheets:
        raise InputError(f"holds no struct 'system' (variables: {', '.join(named) or 'none'})")
    return sheets


def _structs(value: Any) -> list[dict[str, Any]]:
    """The fields of each struct in a struct array or a cell array."""
    if isinstance(value, MatlabOpaque | MatlabObject):
        raise InputError(_STRINGS if _is_string(value) else _OBJECTS)
    if isinstance(value, mat_struct):
        return [{name: getattr(value, name) for name in value._fieldnames}]
    if isinstance(value, np.ndarray) and value.dtype == object:
        return [fields for entry in value.flat for fields in _structs(entry)]
    return []


def _is_string(value: Any) -> bool:
    """An opaque value names its class in one of its fields."""
    names = [name for name in value.item(0) if isinstance(name, str | bytes)] if value.dtype.names else []
    return isinstance(value, MatlabOpaque) and any(name in ("string", b"string") for name in names)


def _sheets(name: str, value: Any) -> Iterator[Sheet]:
    structs = _structs(value)
    if not structs:
        return
    records = [_flat(fields) for fields in structs]
    headers = list(dict.fromkeys(header for record in records for header in record))
    rows = [[record.get(header, "") for header in headers] for record in records]
    yield Sheet(name, [headers, *rows], range(len(rows) + 1))
    yield from _sheets("AccessHoles", structs[0].get("AccessHoles"))


def _flat(fields: Mapping[str, Any]) -> dict[str, Cell]:
    """An entry of ``system`` keeps most of its values one level down, in ``Component``."""
    cells = {name: _cell(value) for name, value in fields.items() if not _structs(value)}
    for inner in _structs(fields.get("Component"))[:1]:
        settled = {"Nr", "Name"} | ({"Type"} if str(cells.get("Type")).lower() == "module" else set())
        for name, cell in _flat(inner).items():
            if cells.get(name, "") == "" or (cell != "" and name not in settled):
                cells[name] = cell
    return cells


def _cell(value: Any) -> Cell:
    if isinstance(value, np.ndarray):
        entries = [_cell(entry) for entry in value.flat]
        return entries[0] if len(entries) == 1 else trimmed(" ".join(map(str, entries)))
    if isinstance(value, int | float | np.integer | np.floating):  # str gives a single its own few digits
        return "" if np.isnan(value) else Numeric(Decimal(f"{float(str(value)):.15g}"))
    return trimmed(str(value))
