"""A section's paragraphs, tables, charts, pictures and cards as pieces of HTML."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from reachbay.app.report.html_table import table_html, whole_table_html
from reachbay.app.report.paper import SPACER, Paper, paragraph
from reachbay.app.theme import LIGHT
from reachbay.app.views.pictures import picture_image
from reachbay.app.widgets.charts.drawing import chart_image
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Block, Card, Picture, Section
from reachbay.core.results.table import Table

_DRAWN_LARGER = 1.3
"""Drawings are made for a screen, whose lettering would be too large beside the report's."""
_CHART_HEIGHT, _PICTURE_HEIGHT, _LEAST_HEIGHT = 270, 380, 170
_CARD_PICTURE = (410, 310)

_Piece = Block | list[Picture]


def section_html(paper: Paper, section: Section, heading: str) -> Iterator[str]:
    """Place each piece before asking for the next. A lone paragraph stays with its drawing."""
    pieces = _in_pairs(section.blocks)
    shrink = _shrink_to_one_page(paper, section, pieces, heading) if section.one_page else 1.0
    lead = heading
    for previous, piece, following in zip([None, *pieces], pieces, [*pieces[1:], ""], strict=False):
        for html in _html(paper, section, piece, shrink):
            if isinstance(piece, str) and not isinstance(previous, str) and _drawing_height(following):
                lead += html + SPACER
            else:
                yield lead + html
                lead = ""


def picture_html(paper: Paper, picture: Picture, width: float, height: float) -> str:
    """A view from aslant fills the height; projections take only what the bay's shape needs."""
    drawn_height = round(height * _DRAWN_LARGER) if picture.view == "3d" else None
    image = picture_image(picture, round(width * _DRAWN_LARGER), height=drawn_height)
    return f'<p align="center" style="margin:0">{paper.image(image, width, height)}</p>'


def _in_pairs(blocks: Sequence[Block]) -> list[_Piece]:
    """Single views that follow each other stand side by side."""
    pieces: list[_Piece] = []
    for single, run in groupby(blocks, lambda block: isinstance(block, Picture) and block.view == "3d"):
        if single:
            pictures = [block for block in run if isinstance(block, Picture)]
            pieces += [pictures[start : start + 2] for start in range(0, len(pictures), 2)]
        else:
            pieces += run
    return pieces


def _drawing_height(piece: _Piece) -> int:
    return (
        _CHART_HEIGHT
        if isinstance(piece, Chart)
        else _PICTURE_HEIGHT
        if isinstance(piece, Picture | list)
        else 0
    )


def _shrink_to_one_page(paper: Paper, section: Section, pieces: Sequence[_Piece], heading: str) -> float:
    """The factor on the drawings' heights that leaves room for all the text."""
    words = paper.height_of(heading)
    for piece in pieces:
        if _drawing_height(piece):
            notes = _notes(section, piece) if isinstance(piece, Chart) else ""
            words += paper.height_of(f"<h4>Caption</h4>{notes}") + 8
        else:
            words += sum(map(paper.height_of, _html(paper, section, piece, 1.0)))
    drawings = sum(map(_drawing_height, pieces))
    return min(max((paper.height - words) / max(drawings, 1), _LEAST_HEIGHT / _CHART_HEIGHT), 1.0)


def _html(paper: Paper, section: Section, piece: _Piece, shrink: float) -> Iterator[str]:
    width, height = paper.width - 2, shrink * _drawing_height(piece)
    if isinstance(piece, str):
        yield paragraph(piece)
    elif isinstance(piece, Table):
        yield from table_html(piece, paper, titled=piece.title != section.title)
    elif isinstance(piece, Card):
        yield _card(paper, piece)
    elif isinstance(piece, Chart):
        image = chart_image(piece, round(width * _DRAWN_LARGER), round(height * _DRAWN_LARGER), titled=False)
        yield f"<h4>{escape(piece.title)}</h4>{paper.image(image, width, height)}{_notes(section, piece)}"
    else:
        pictures = piece if isinstance(piece, list) else [piece]
        each = width / len(pictures) - 6
        cells = (
            f'<td width="{each:.0f}"><h4 class="text">{escape(picture.caption)}</h4>'
            f"{picture_html(paper, picture, each, height)}</td>"
            for picture in pictures
        )
        yield f'<table cellspacing="0" width="100%"><tr>{"".join(cells)}</tr></table>'


def _notes(section: Section, chart: Chart) -> str:
    """Unless its table is printed too, which then has them."""
    tabled = any(block is chart.table for block in section.blocks)
    return "" if tabled else paragraph(" ".join(chart.table.notes), "note")


def _card(paper: Paper, card: Card) -> str:
    pictures = [block for block in card.blocks if isinstance(block, Picture)]
    left = "".join(
        picture_html(paper, picture._replace(view="3d"), *_CARD_PICTURE) + paragraph(picture.caption, "note")
        for picture in pictures
    )
    room = paper.width - bool(pictures) * _CARD_PICTURE[0] - 40
    right = "".join(
        whole_table_html(block, paper, room) if isinstance(block, Table) else paragraph(block, "card")
        for block in card.blocks
        if not isinstance(block, Picture)
    )
    cells = (f'<td width="{_CARD_PICTURE[0]}">{left}</td>' if pictures else "") + f"<td>{right}</td>"
    looks = f'colspan="{1 + bool(pictures)}" bgcolor="{LIGHT.window}"'
    rows = f'<tr><td {looks}><span class="text"><b>{escape(card.title)}</b></span></td></tr><tr>{cells}</tr>'
    frame = f"border-collapse:collapse; border:1px solid {LIGHT.line}"
    return f'<table width="100%" cellspacing="0" cellpadding="7" style="{frame}">{rows}</table>'
