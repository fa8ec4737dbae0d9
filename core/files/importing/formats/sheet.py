"""Cells as a file holds them, before any column has a meaning."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

MOST_CELLS = 2_000_000
TOO_LARGE = f"has more than {MOST_CELLS:,} cells, which is too many to import"


class Numeric(NamedTuple):
    """A number that the file marks as one, so that no separator is in doubt. 50 % is 50 with the unit %."""

    value: Decimal
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.value:f}".removesuffix(".0") + self.unit


class Unreadable(NamedTuple):
    """A cell that gives no usable value, such as a date or a formula that was never calculated."""

    shown: str
    cause: str

    def __str__(self) -> str:
        return self.shown


Cell = str | Numeric | Unreadable


@dataclass(frozen=True)
class Sheet:
    """Text is trimmed, and an empty cell is "". Rows may differ in length.

    ``lines`` numbers the rows as the user sees them. ``separator`` is that of a text file. ``damage`` says
    why the rows end early.
    """

    name: str
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    separator: str = ""
    hidden: bool = False
    damage: str = ""

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


def trimmed(text: str) -> str:
    """Without the white space and the invisible marks that copying leaves around a value."""
    return text.strip().strip("\ufeff\u200b\u200e\u200f\u2060").strip()


def column_letter(index: int) -> str:
    """A spreadsheet's name for a column: A for 0, AA for 26."""
    above, last = divmod(index, 26)
    return (column_letter(above - 1) if above else "") + chr(ord("A") + last)
