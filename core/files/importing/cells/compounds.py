"""Cells that hold several numbers: ``220 x 140 x 120 mm``, ``750 FH or 4 MO``."""

import re

from reachbay.core.files.importing.cells.numerals import Numeral, numeral
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.formats.sheet import Cell

_SIDES = ("l|length|länge", "w|b|width|breite", "d|t|depth|tiefe", "h|height|höhe")
"""In the order in which three of them are x, y and z."""
_SIDE = "|".join(_SIDES)
SIDE_ORDER = re.compile(
    rf"(?<![^\W_])({_SIDE})\s*[x×*/]\s*({_SIDE})\s*[x×*/]\s*({_SIDE})(?![^\W_])", re.IGNORECASE
)
_SIDE_LABEL = re.compile(r"(?<![a-wyz])([lwbdh])[ :=]*(?=\d)|\s*\(([lwbdh])\)", re.IGNORECASE)
_DIAMETER = re.compile(r"[øØ⌀∅]|\bdia(?:meter)?\b\.?|\bd(?= ?\d)", re.IGNORECASE)
_SEPARATORS = (r"\s*[x×*]\s*|\s+by\s+", r"\s*[;|]\s*", r",\s+", r"\s+/\s+", ",", r"\s+(?=[-+\d])")
_FIRST_OF_THEM = re.compile(
    r"^every\s|[,(]?\s*(whichever (comes|occurs|is)? ?(first|earlier|sooner)|w[co]f)\.?\)?$", re.IGNORECASE
)
_BETWEEN_LIMITS = re.compile(
    r"(?<=[^\d\s])\s*(?:\b(?:or|oder|and)\b|[/,;|&\n]|\s)[\s,]*(?=\d)", re.IGNORECASE
)


def vector(cell: Cell, header: str = "") -> list[Numeral] | None:
    """The numbers for x, y and z.

    A header such as "H x W x D" gives their order, and Ø a cylinder along x.
    """
    text = str(cell)
    if len(labels := _SIDE_LABEL.findall(text)) == 3:  # L220 x W140 x H120
        text, header = _SIDE_LABEL.sub("", text), "x".join(map("".join, labels))
    text = text.strip("()[]{} ")
    for separator in _SEPARATORS:
        pieces = re.split(separator, text, flags=re.IGNORECASE)
        across = [piece for piece in pieces if _DIAMETER.search(piece)]
        is_cylinder = len(pieces) == 2 and len(across) == 1
        if len(pieces) != 3 and not is_cylinder:
            continue
        numbers = [numeral((_DIAMETER.sub("", piece) if is_cylinder else piece).strip()) for piece in pieces]
        found = [number for number in numbers if number is not None]
        if len(found) < len(numbers):
            return None
        if not any(number.unit for number in found[:-1]):  # the last one's unit is that of all
            found = [number._replace(unit=found[-1].unit) for number in found]
        elif not all(number.unit for number in found):
            return None
        round_side = pieces.index(across[0]) if is_cylinder else None
        order = _order(header) if round_side is None else [1 - round_side, round_side, round_side]
        return [found[index] for index in order]
    return None


def _order(header: str) -> list[int]:
    named = SIDE_ORDER.search(header)
    if named is None:
        return [0, 1, 2]
    ranks = [
        next(r for r, side in enumerate(_SIDES) if word.lower() in side.split("|")) for word in named.groups()
    ]
    return sorted(range(3), key=ranks.__getitem__)


def limits(cell: Cell) -> list[Numeral] | None:
    """One number, or several with their units of which the first to be reached counts."""
    if not isinstance(cell, str):
        return [number] if (number := numeral(cell)) else None
    text = re.sub(r"\s+(?:or|oder|and)\s+", " / ", _FIRST_OF_THEM.sub("", cell), flags=re.IGNORECASE)
    numbers = [numeral(piece.strip(" ,/")) for piece in _BETWEEN_LIMITS.split(text.strip())]
    found = [n._replace(unit="months") if n.unit.lower() == "m" else n for n in numbers if n is not None]
    sound = len(found) == len(numbers) and (len(found) == 1 or all(number.unit for number in found))
    measures = [unit.dimension for number in found if (unit := parse_unit(number.unit))]
    return found if sound and len(set(measures)) == len(measures) else None  # 1 YE 6 MO may be a sum
