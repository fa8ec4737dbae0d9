"""Sections as a PDF report. It needs no display: the bay is shown in projections."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from html import escape

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import QColor, QFont, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from reachbay.app.application import application
from reachbay.app.report.html_table import table_html
from reachbay.app.theme import LIGHT
from reachbay.core import __version__
from reachbay.core.files.storage import PathLike, write_bytes
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Block, Picture, Section
from reachbay.core.results.table import Table
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported

_DOTS_PER_INCH = 118
_FOOTER = 24
_BODY_PIXELS, _TABLE_PIXELS = 14, 11


def export_pdf(
    title: str,
    sections: Sequence[Section],
    path: PathLike,
    cover: QImage | None = None,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
) -> None:
    """``cover`` is a picture for the first page, such as the 3D view."""
    application(headless=True)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"Reachbay {__version__}")
    writer.setResolution(_DOTS_PER_INCH)
    a4, margins = QPageSize(QPageSize.PageSizeId.A4), QMarginsF(14, 15, 14, 10)
    writer.setPageLayout(
        QPageLayout(a4, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)
    )

    def advance(fraction: float) -> None:
        check(stop)
        on_progress(Progress(fraction, "Writing the report"))

    report = _Report(writer, advance, sum(len(section.blocks) for section in sections))
    report.add_cover(title or "Reachbay report", sections, cover)
    for number, section in enumerate(sections, 1):
        report.add_section(number, section)
    report.number_contents(sections)
    report.print_pages(title)
    write_bytes(path, bytes(buffer.data().data()))


def _contents(sections: Sequence[Section], pages: Sequence[int]) -> str:
    cell = f'<td style="font-size:{_BODY_PIXELS}px"'
    lines = (
        f'<tr>{cell} width="30">{number}</td>{cell} width="420">{escape(section.title)}</td>'
        f'{cell} align="right">{page}</td></tr>'
        for number, (section, page) in enumerate(zip(sections, pages, strict=True), 1)
    )
    return f"<table>{''.join(lines)}</table>"


class _Report:
    """Each block is laid out by itself, so that a heading or caption never parts from what it names."""

    def __init__(self, writer: QPdfWriter, advance: Callable[[float], None], block_count: int) -> None:
        self._writer, self._advance = writer, advance
        self._blocks_done, self._block_count = 0, block_count
        self._size = QSizeF(writer.width(), writer.height() - _FOOTER)
        self._pages: list[list[tuple[QTextDocument, float]]] = []
        self._used = 0.0
        self._first_pages: dict[int, int] = {}
        self._images: dict[str, QImage] = {}

    def add_cover(self, title: str, sections: Sequence[Section], cover: QImage | None) -> None:
        self._new_page()
        origin = f'<p style="color:{LIGHT.muted}">Reachbay {__version__}, {date.today()}</p>'
        self._place(f"<h1>{escape(title)}</h1>{origin}")
        self._contents = self._place(_contents(sections, [1] * len(sections)))
        if cover is not None:
            self._place(self._image(cover, "", 440))

    def add_section(self, number: int, section: Section) -> None:
        heading = f'<h2 style="color:{LIGHT.accent}">{number}  {escape(section.title)}</h2>'
        if self._used > 0.7 * self._size.height():
            self._new_page()
        tabled = {id(block) for block in section.blocks if isinstance(block, Table)}
        for block in section.blocks:
            for html in self._html(block, tabled):
                self._place(heading + html)
                self._first_pages.setdefault(number, len(self._pages))
                heading = ""
                self._advance(self._blocks_done / self._block_count / 2)
            self._blocks_done += 1

    def number_contents(self, sections: Sequence[Section]) -> None:
        pages = [self._first_pages.get(number, len(self._pages)) for number in range(1, len(sections) + 1)]
        self._contents.setHtml(f"<body>{_contents(sections, pages)}</body>")

    def _html(self, block: Block, tabled: set[int]) -> Iterable[str]:
        from reachbay.app.views.pictures import picture_image
        from reachbay.app.widgets.chart_drawing import chart_image

        if isinstance(block, Picture):
            return [self._image(picture_image(block, 1100), block.caption)]
        if isinstance(block, Chart):
            notes = "" if id(block.table) in tabled else " ".join(block.table.notes)
            image = chart_image(block, 1150, 400, titled=False)
            return [
                self._image(image, block.title) + (f'<p class="note">{escape(notes)}</p>' if notes else "")
            ]
        if isinstance(block, Table):
            font = QFont(application().font())
            font.setPixelSize(_TABLE_PIXELS)
            width, height = self._size.width(), self._size.height()
            return table_html(block, font, width, height, lambda: height - self._used)
        return [f"<p>{escape(str(block))}</p>"]

    def _image(self, image: QImage, caption: str, tallest: float = 520) -> str:
        name = f"image{len(self._images)}"
        self._images[name] = image
        width = min(self._size.width() - 2, tallest * image.width() / image.height())
        size = f'width="{width:.0f}" height="{width * image.height() / image.width():.0f}"'
        return f'<h4>{escape(caption)}</h4><p align="center" style="margin:0"><img src="{name}" {size}></p>'

    def _place(self, html: str) -> QTextDocument:
        text, font = QTextDocument(), QFont(application().font())
        font.setPixelSize(_BODY_PIXELS)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        text.setDefaultFont(font)
        text.setDocumentMargin(0)
        text.setDefaultStyleSheet(
            f"body {{color:{LIGHT.text}}} h4 {{margin:0 0 4px 0}} td, th {{font-size:{_TABLE_PIXELS}px}} "
            f".note {{color:{LIGHT.muted}; font-size:{_TABLE_PIXELS}px; margin:3px 0 0 0}}"
        )
        for name, image in self._images.items():
            text.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        text.setHtml(f"<body>{html}</body>")
        text.setTextWidth(self._size.width())
        if self._used and self._used + text.size().height() > self._size.height():
            self._new_page()
        self._pages[-1].append((text, self._used))
        self._used += text.size().height() + 16
        return text

    def _new_page(self) -> None:
        self._pages.append([])
        self._used = 0.0

    def print_pages(self, title: str) -> None:
        with QPainter(self._writer) as painter:
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
            for number, page in enumerate(self._pages, 1):
                self._advance(0.5 + number / len(self._pages) / 2)
                if number > 1:
                    self._writer.newPage()
                for text, top in page:
                    painter.save()
                    painter.translate(0, top)
                    fit = min(
                        1.0,
                        self._size.height() / max(text.size().height(), 1),
                        self._size.width() / text.size().width(),
                    )
                    painter.scale(
                        fit, fit
                    )  # a block that is larger than a page shrinks rather than being cut
                    text.drawContents(painter)
                    painter.restore()
                self._print_footer(painter, title, f"{number} of {len(self._pages)}")

    def _print_footer(self, painter: QPainter, left: str, right: str) -> None:
        font, area = painter.font(), QRectF(0, self._size.height(), self._size.width(), _FOOTER)
        font.setPixelSize(_TABLE_PIXELS)
        painter.setFont(font)
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(area, Qt.AlignmentFlag.AlignBottom, " ".join(left.split())[:120])
        painter.drawText(area, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, right)
