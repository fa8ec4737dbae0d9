"""A result table as pieces of HTML that each fit on a page."""

import math
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import accumulate

from PySide6.QtGui import QColor, QFont, QFontMetricsF

from reachbay.app.theme import LIGHT, cell_color
from reachbay.core.results.table import Table, column_blocks

_PADDING = 3
_WIDEST_TEXT = 260
_MOST_ROWS = 2500
_HEADINGS_AND_NOTES = 170


def table_html(
    table: Table, font: QFont, width: float, height: float, room_left: Callable[[], float]
) -> Iterator[str]:
    """A long table is cut into pages, and a wide one into blocks that each repeat its first column.

    ``room_left`` tells the height that is free on the page, once the piece before has been placed.
    """
    metrics, texts = QFontMetricsF(font), table.texts()
    bold = QFont(font)
    bold.setBold(True)
    needed = [[metrics.horizontalAdvance(text) for text in row] for row in texts[:_MOST_ROWS]]
    widths = [
        max(
            min(1.1 * max((row[index] for row in needed), default=0), _WIDEST_TEXT),
            *(QFontMetricsF(bold).horizontalAdvance(word) for word in column.header.split() or [""]),
        )
        + 2 * _PADDING
        + 6
        for index, column in enumerate(table.columns)
    ]
    cut = [f"The first {_MOST_ROWS} rows; the workbook has all."] if len(texts) > _MOST_ROWS else []
    notes = "".join(f'<p class="note">{escape(note)}</p>' for note in (*table.notes, *cut))
    title, blocks = escape(table.title), _even_blocks(widths, width)
    for columns in blocks:
        lines = [max(1 + int(row[index] / widths[index]) for index in columns) for row in needed]
        heights = [count * math.ceil(metrics.height()) + 2 * _PADDING + 1 for count in lines]
        for rows in _row_blocks(heights, height, room_left):
            grid = _grid(table, texts, rows, {index: widths[index] for index in columns})
            last = columns is blocks[-1] and rows.stop == len(heights)
            yield f"<h4>{title}</h4>{grid}{notes * last}"
            title = f"{escape(table.title)} (continued)"


def _even_blocks(widths: Sequence[float], room: float) -> list[list[int]]:
    """Blocks of about equal width, rather than a full one and a sliver."""
    count = int(sum(widths[1:]) // max(room - widths[0], 1)) + 1
    return column_blocks(widths, min(room, widths[0] + 1.15 * sum(widths[1:]) / count))


def _row_blocks(heights: Sequence[float], page: float, room_left: Callable[[], float]) -> Iterator[range]:
    """A short table stays whole. A long one begins on this page, if a fair part of that is free."""
    start = 0
    while True:
        begins_here = not start and sum(heights) > page / 2 and room_left() > page / 3
        room = (room_left() if begins_here else page) - _HEADINGS_AND_NOTES
        stop = min(start + max(bisect(list(accumulate(heights[start:])), room), 1), len(heights))
        yield range(start, stop)
        if (start := stop) == len(heights):
            return


def _on_paper(tint: QColor) -> str:
    """Opaque, since Qt paints a cell's colour a second time behind its text."""
    mixed = (1 - tint.alphaF() * (1 - part) for part in (tint.redF(), tint.greenF(), tint.blueF()))
    return QColor.fromRgbF(*mixed).name()


def _grid(table: Table, texts: list[list[str]], rows: range, columns: dict[int, float]) -> str:
    """``columns`` gives each one's width."""
    sides = {index: "right" if table.is_numeric(index) else "left" for index in columns}
    cells = table.all_rows

    def cell(row: int, index: int) -> str:
        fill = cell_color(table, cells[row][index], (row, index), LIGHT)
        shade = f' bgcolor="{_on_paper(fill)}"' if fill else ""
        text = escape(texts[row][index])
        text = f"<b>{text}</b>" if row == len(table.rows) else text
        return f'<td align="{sides[index]}"{shade}>{text}</td>'

    def header(index: int) -> str:
        looks = f'align="{sides[index]}" width="{columns[index]:.0f}" valign="bottom"'
        return f'<th {looks} bgcolor="{LIGHT.window}">{escape(table.columns[index].header)}</th>'

    lines = [list(map(header, columns)), *([cell(row, index) for index in columns] for row in rows)]
    body = "".join(f"<tr>{''.join(line)}</tr>" for line in lines)
    style = f"border-collapse:collapse; border-style:solid; border-color:{LIGHT.line}"
    return f'<table border="1" cellspacing="0" cellpadding="{_PADDING}" style="{style}">{body}</table>'
