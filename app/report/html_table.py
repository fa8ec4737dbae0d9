"""A result table as pieces of HTML that each fit on a page."""

from collections.abc import Sequence
from html import escape

from PySide6.QtGui import QColor, QFont, QFontMetricsF

from reachbay.app.theme import LIGHT, cell_color
from reachbay.core.results.table import Table

_PADDING = 3
_WIDEST_TEXT = 260
_MOST_ROWS = 2500


def table_html(table: Table, font: QFont, width: float, height: float) -> list[str]:
    """A long table is cut into pages, and a wide one into blocks that each repeat its first column."""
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
    pieces: list[str] = []
    for columns in _column_blocks(widths, width):
        lines = [max(1 + int(row[index] / widths[index]) for index in columns) for row in needed]
        for rows in _row_blocks([count * metrics.height() + 2 * _PADDING + 1 for count in lines], height):
            title = escape(table.title) + (" (continued)" if pieces else "")
            pieces.append(
                f"<h4>{title}</h4>{_grid(table, texts, rows, {index: widths[index] for index in columns})}"
            )
    notes = [
        *table.notes,
        *([f"The first {_MOST_ROWS} rows; the workbook has all."] if len(texts) > _MOST_ROWS else []),
    ]
    pieces[-1] += "".join(f'<p class="note">{escape(note)}</p>' for note in notes)
    return pieces


def _column_blocks(widths: Sequence[float], room: float) -> list[list[int]]:
    """Blocks of about equal width, rather than a full one and a sliver."""
    count = int(sum(widths[1:]) // max(room - widths[0], 1)) + 1
    room = min(room, widths[0] + 1.15 * sum(widths[1:]) / count)
    blocks = [[0]]
    for index, width in enumerate(widths[1:], 1):
        if len(blocks[-1]) > 1 and sum(widths[shown] for shown in blocks[-1]) + width > room:
            blocks.append([0])
        blocks[-1].append(index)
    return blocks


def _row_blocks(heights: Sequence[float], room: float) -> list[list[int]]:
    blocks: list[list[int]] = [[]]
    used = 0.0
    for index, height in enumerate(heights):
        if blocks[-1] and used + height > room:
            blocks.append([])
            used = 0
        blocks[-1].append(index)
        used += height
    return blocks


def _on_paper(tint: QColor) -> str:
    """Opaque, since Qt paints a cell's colour a second time behind its text."""
    mixed = (1 - tint.alphaF() * (1 - part) for part in (tint.redF(), tint.greenF(), tint.blueF()))
    return QColor.fromRgbF(*mixed).name()


def _grid(table: Table, texts: list[list[str]], rows: list[int], columns: dict[int, float]) -> str:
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
