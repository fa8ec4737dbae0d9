"""Cells as a file holds them, before any column has a meaning."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

MOST_CELLS = 2_000_000
TOO_LARGE = f"has more than {MOST_CELLS:,} cells, which is too many to import"
_RULE = re.compile(r"[-–—=_:*+~|\u2500-\u257f ]*|```\w*")


class Numeric(NamedTuple):
    """A number that the file marks as one, so that no separator is in doubt.

    ``unit`` is what its number format shows beside it: 50 % is 50 with the unit %.
    """

    value: Decimal
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.value:f}".removesuffix(".0") + f" {self.unit}".rstrip()


class Unreadable(NamedTuple):
    """A cell that gives no usable value, such as a date or a formula that was never calculated."""

    shown: str
    cause: str

    def __str__(self) -> str:
        return self.shown


Cell = str | Numeric | Unreadable
Place = tuple[int, int]
"""A row and a column, from 0."""


class Aside(NamedTuple):
    """Text that is in no cell: a comment on the cell at ``place``, a text box, a page's footer."""

    text: str
    place: Place | None = None


@dataclass(frozen=True)
class Sheet:
    """Text is trimmed, and an empty cell is "". Rows may differ in length.

    ``lines`` numbers the rows as the user sees them. ``separator`` is that of a text file. ``damage`` says
    why the rows end early. ``spans`` has the width of each cell that is merged sideways, and ``indents`` how
    far the text of a cell is set in.
    """

    name: str
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    separator: str = ""
    hidden: bool = False
    damage: str = ""
    spans: Mapping[Place, int] = field(default_factory=dict)
    indents: Mapping[Place, int] = field(default_factory=dict)
    asides: Sequence[Aside] = ()
    hidden_rows: Collection[int] = ()

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


def trimmed(text: str) -> str:
    """Without the white space and the invisible marks that copying leaves around a value."""
    return text.strip().strip("\ufeff\u200b\u200e\u200f\u2060").strip()


def is_ruling(cells: Sequence[Cell]) -> bool:
    """Whether a row is empty, or no more than a line that is drawn across the table."""
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in cells)


def indent(text: str) -> int:
    return len(text) - len(text.lstrip(" \xa0")) if text.strip() else 0


def column_letter(index: int) -> str:
    """A spreadsheet's name for a column: A for 0, AA for 26."""
    above, last = divmod(index, 26)
    return (column_letter(above - 1) if above else "") + chr(ord("A") + last)
