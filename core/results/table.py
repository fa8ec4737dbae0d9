"""The one result table, which feeds the screen, the terminal, the clipboard and every export."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from reachbay.core.model.numbers import format_number

Cell = str | int | float | None
Row = Sequence[Cell]
Mark = Literal["good", "bad", "note"]


class Marked(NamedTuple):
    """A cell that is highlighted, for ``marked_table``."""

    cell: Cell
    mark: Mark | None


class Column(NamedTuple):
    """``digits`` rounds for display only; None shows a number as it is.

    ``signed`` shows a plus sign, for changes. ``scale`` gives the worst and best value of a score, whose
    cells the window then tints.
    """

    label: str
    unit: str = ""
    digits: int | None = None
    help: str = ""
    signed: bool = False
    scale: tuple[float, float] | None = None

    @property
    def header(self) -> str:
        return f"{self.label} [{self.unit}]" if self.unit not in ("", self.label.lower()) else self.label

    def text(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        if self.digits is None:
            return ("+" if self.signed and cell > 0 else "") + format_number(cell)
        rounded = round(cell, self.digits) + 0.0
        text = f"{rounded:{'+' if self.signed and rounded else ''},.{self.digits}f}"
        return text.replace(",", "\u202f" if abs(rounded) >= 10_000 else "")


@dataclass(frozen=True)
class Table:
    """``keys`` says what each row stands for (a component's id), so that views can share a selection.

    ``marks`` highlights cells by (row, column). ``notes`` go under the table in every medium that has room.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    totals: Row | None = None
    notes: Sequence[str] = ()
    keys: Sequence[str] = ()
    marks: Mapping[tuple[int, int], Mark] = field(default_factory=dict)

    @property
    def all_rows(self) -> list[Row]:
        return [*self.rows] if self.totals is None else [*self.rows, self.totals]

    def texts(self) -> list[list[str]]:
        """Every row, totals last, as it is displayed."""
        return [
            [column.text(cell) for column, cell in zip(self.columns, row, strict=True)]
            for row in self.all_rows
        ]

    def index(self, column: Column) -> int:
        """Where a column stands. Of several alike, the very one that is given."""
        same = [place for place, other in enumerate(self.columns) if other is column]
        return same[0] if same else self.columns.index(column)

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float) for row in self.rows)


def marked_table(
    title: str,
    columns: Sequence[Column],
    rows: Sequence[Sequence[Cell | Marked]],
    totals: Row | None = None,
    notes: Sequence[str] = (),
    keys: Sequence[str] = (),
) -> Table:
    """A table from rows in which a mark travels with its cell."""
    marks = {
        (row, column): cell.mark
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, Marked) and cell.mark
    }
    plain = [tuple(cell.cell if isinstance(cell, Marked) else cell for cell in cells) for cells in rows]
    return Table(title, columns, plain, totals, notes, keys, marks)


def column_blocks(widths: Sequence[float], room: float) -> list[list[int]]:
    """The columns of a table that is too wide, cut into blocks that each repeat the first."""
    blocks = [[0]]
    for index, width in enumerate(widths[1:], 1):
        if len(blocks[-1]) > 1 and sum(widths[shown] for shown in blocks[-1]) + width > room:
            blocks.append([0])
        blocks[-1].append(index)
    return blocks
