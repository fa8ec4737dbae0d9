"""A result table as pieces of HTML that each fit on a page."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import escape
from itertools import pairwise

from PySide6.QtGui import QColor, QFontMetricsF

from reachbay.app.report.paper import SMALL_PIXELS, Paper, font_of, paragraph
from reachbay.app.theme import LIGHT, cell_color
from reachbay.core.results.table import Table, column_blocks

_PADDING = 3
_INSET = 6
_SLACK = 2 * _PADDING + _INSET + 2
_NARROWEST_TEXT, _WIDEST_TEXT = 70, 260
_MOST_LINES = 5
_FEW_ROWS, _MOST_ROWS = 10, 2500
_LEAST_ROW = SMALL_PIXELS + 2 * _PADDING + 3
_HEADING = 50
"""Kept free for the heading of a section that begins with the table."""


def table_html(table: Table, paper: Paper, titled: bool = True) -> Iterator[str]:
    """A long table is cut into pages, and a wide one into blocks that each repeat its first column.

    Each piece is to be placed before the next is asked for.
    """
    grid = _Grid(table, paper, paper.width)
    cut = [f"The first {_MOST_ROWS} rows; the workbook has all."] if grid.length < len(table.all_rows) else []
    notes = "".join(paragraph(note, "note") for note in (*table.notes, *cut))
    title, blocks = f"<h4>{escape(table.title)}</h4>" * titled, grid.blocks()

    def piece(rows: range, columns: list[int]) -> str:
        return (
            f"{title}{grid.html(rows, columns)}{notes * (columns is blocks[-1] and rows.stop == grid.length)}"
        )

    for columns in blocks:
        for rows in _row_blocks(grid.length, partial(piece, columns=columns), paper):
            yield piece(rows, columns)
            title = f"<h4>{escape(table.title)} (continued)</h4>"


def whole_table_html(table: Table, paper: Paper, room: float) -> str:
    """A short table in one piece, without its title."""
    grid = _Grid(table, paper, room)
    grid.squeeze()
    return grid.html(range(grid.length), grid.columns) + paragraph(" ".join(table.notes), "note")


class _Grid:
    """To stay in one block, text columns wrap, and then the headers of numbers stand on end."""

    def __init__(self, table: Table, paper: Paper, room: float) -> None:
        self._table, self._paper, self._room = table, paper, room
        self._texts, self._cells = table.texts()[:_MOST_ROWS], table.all_rows
        plain, bold = (QFontMetricsF(font_of(SMALL_PIXELS, bold)) for bold in (False, True))
        self.length = len(self._texts)
        needed = [
            [(bold if place == len(table.rows) else plain).horizontalAdvance(text) for text in row]
            for place, row in enumerate(self._texts)
        ]
        every = range(len(table.columns))
        self.columns = [index for index in every if any(row[index] for row in self._texts)] or list(every)
        self._numeric = {index for index in every if table.is_numeric(index)}
        self._after_numbers = {right for left, right in pairwise(self.columns) if left in self._numeric}
        longest = [max((row[index] for row in needed), default=0) for index in every]
        words = [max(map(bold.horizontalAdvance, column.header.split() or [""])) for column in table.columns]
        self._whole_headers = [bold.horizontalAdvance(column.header) + _SLACK for column in table.columns]

        def width(index: int, widest_text: float, on_end: bool) -> float:
            if on_end:
                header = paper.on_end_size(table.columns[index].header).width()
                return max(longest[index], header) + 2 * _PADDING + 2
            readable = min(longest[index] / _MOST_LINES, _WIDEST_TEXT)
            return max(min(longest[index], widest_text), readable, words[index]) + _SLACK

        def widths(widest_text: float, on_end: set[int]) -> dict[int, float]:
            return {index: width(index, widest_text, index in on_end) for index in self.columns}

        limits, upright = range(int(room), _NARROWEST_TEXT, -10), set[int]()
        tries = ((widths(limit, on_end), on_end) for on_end in (upright, self._numeric) for limit in limits)
        fitting = (tried for tried in tries if sum(tried[0].values()) <= room)
        self._widths, self._on_end = next(fitting, (widths(_WIDEST_TEXT, upright), upright))

    def squeeze(self) -> None:
        """Into the room, however many lines that takes."""
        share = min(self._room / sum(self._widths.values()), 1)
        self._widths = {index: share * width for index, width in self._widths.items()}

    def blocks(self) -> list[list[int]]:
        """As few as can be, and of about equal width rather than full ones and a sliver."""
        widths = list(self._widths.values())
        count = len(column_blocks(widths, self._room))
        cuts = (column_blocks(widths, self._room * share / 20) for share in range(10, 21))
        return [
            [self.columns[place] for place in block] for block in next(c for c in cuts if len(c) == count)
        ]

    def _spread(self, columns: Sequence[int]) -> dict[int, float]:
        """Room that is left over lets the headers stay on one line."""
        wishes = {
            i: 0 if i in self._on_end else max(self._whole_headers[i] - self._widths[i], 0) + 8
            for i in columns
        }
        spare = max(self._room - 2 - sum(self._widths[index] for index in columns), 0)
        share = min(spare / max(sum(wishes.values()), 1), 1)
        return {index: self._widths[index] + share * wishes[index] for index in columns}

    def html(self, rows: range, columns: Sequence[int]) -> str:
        headers = [self._header(index, width) for index, width in self._spread(columns).items()]
        lines = [headers, *([self._cell(row, index) for index in columns] for row in rows)]
        body = "".join(f"<tr>{''.join(line)}</tr>" for line in lines)
        return (
            f'<table cellspacing="0" cellpadding="{_PADDING}" style="border-collapse:collapse">{body}</table>'
        )

    def _looks(self, index: int, style: str = "") -> str:
        """Text keeps its distance from the numbers at its left."""
        side = "center" if index in self._on_end else "right" if index in self._numeric else "left"
        inset = f"padding-left:{_PADDING + _INSET}px; " * (side == "left" and index in self._after_numbers)
        return f'align="{side}" style="{inset}{style}"'

    def _header(self, index: int, width: float) -> str:
        header = self._table.columns[index].header
        text = self._paper.on_end(header) if index in self._on_end else escape(header)
        looks = f'{self._looks(index)} width="{int(width)}" valign="bottom" bgcolor="{LIGHT.window}"'
        return f"<th {looks}>{text}</th>"

    def _cell(self, row: int, index: int) -> str:
        fill = cell_color(self._table, self._cells[row][index], (row, index), LIGHT)
        shade = f' bgcolor="{_on_paper(fill)}"' if fill else ""
        text = escape(self._texts[row][index])
        text = f"<b>{text}</b>" if row == len(self._table.rows) else text
        looks = self._looks(index, f"border-bottom:1px solid {LIGHT.line}")
        return f"<td {looks}{shade}>{text}</td>"


def _row_blocks(count: int, piece: Callable[[range], str], paper: Paper) -> Iterator[range]:
    """A short table stays whole. A long one begins on this page, if a fair part of that is free."""

    def fitting(start: int, room: float) -> int:
        """Laying out is slow, so this drops as many rows at a time as the excess suggests."""
        stop = min(start + int(max(room, 0) / _LEAST_ROW), count)
        while stop > start and (height := paper.height_of(piece(range(start, stop)))) > room:
            stop -= max(int((stop - start) * (1 - room / height)), 1)
        return stop

    start = 0
    while True:
        heading = 0 if start else _HEADING
        stop = start if start else fitting(start, paper.room - heading)
        if stop < count and (stop - start < _FEW_ROWS or count <= 2 * _FEW_ROWS):
            stop = max(fitting(start, paper.height - heading), start + 1)
        yield range(start, stop)
        if (start := stop) == count:
            return


def _on_paper(tint: QColor) -> str:
    """Opaque, since Qt paints a cell's colour a second time behind its text."""
    mixed = (1 - tint.alphaF() * (1 - part) for part in (tint.redF(), tint.greenF(), tint.blueF()))
    return QColor.fromRgbF(*mixed).name()
