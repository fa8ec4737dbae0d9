"""A4 pages that are filled from the top with pieces of HTML, and printed once all is placed."""

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QMarginsF, QRect, QRectF, QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)
from PySide6.QtWidgets import QApplication

from reachbay.app.theme import LIGHT

BODY_PIXELS, SMALL_PIXELS = 14, 11
GAP = 14
"""Under each piece."""
SPACER = '<p style="font-size:5px; margin:0">&nbsp;</p>'

_DOTS_PER_INCH = 118
_FOOTER = 30
_LONGEST_ON_END = 104
_STYLE = f"""
body {{color:{LIGHT.text}}}
h1 {{margin:0}} h2 {{color:{LIGHT.accent}; margin:0 0 8px 0}} h3, h4 {{margin:0 0 4px 0}}
p {{margin:0 0 6px 0}}
td, th {{font-size:{SMALL_PIXELS}px}}
.text {{font-size:{BODY_PIXELS}px}}
.card {{font-size:{BODY_PIXELS - 1}px}}
.note {{color:{LIGHT.muted}; font-size:{SMALL_PIXELS}px; margin:3px 0 0 0}}
"""


def font_of(pixels: int, bold: bool = False) -> QFont:
    font = QFont(QApplication.font())
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def paragraph(text: str, kind: str = "text") -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if text else ""


class Paper:
    """Each piece is laid out by itself, so that a heading or caption never parts from what it names."""

    def __init__(self, writer: QPdfWriter) -> None:
        writer.setResolution(_DOTS_PER_INCH)
        a4, margins = QPageSize(QPageSize.PageSizeId.A4), QMarginsF(16, 15, 16, 10)
        writer.setPageLayout(
            QPageLayout(a4, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)
        )
        self.width, self.height = writer.width(), writer.height() - _FOOTER
        self._writer = writer
        self._pages: list[list[tuple[QTextDocument, float]]] = [[]]
        self._used = 0.0
        self._images: dict[str, QImage] = {}
        self._on_end: dict[str, str] = {}

    @property
    def page_number(self) -> int:
        return len(self._pages)

    @property
    def room(self) -> float:
        """The height that is free on this page."""
        return self.height - self._used

    def new_page(self) -> None:
        if self._used:
            self._pages.append([])
            self._used = 0.0

    def image(self, image: QImage, width: float, tallest: float) -> str:
        """The tag that shows an image as large as fits."""
        name = f"image{len(self._images)}"
        self._images[name] = image
        scale = min(width / image.width(), tallest / image.height())
        return (
            f'<img src="{name}" width="{int(scale * image.width())}" height="{int(scale * image.height())}">'
        )

    def on_end_size(self, text: str) -> QSize:
        room, metrics = QRect(0, 0, _LONGEST_ON_END, 0), QFontMetrics(font_of(SMALL_PIXELS, bold=True))
        return metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).size().transposed() + QSize(0, 3)

    def on_end(self, text: str) -> str:
        """The tag for a header that reads upwards. Qt's HTML cannot turn text, so a blank keeps its place."""
        size = self.on_end_size(text)
        blank = QImage(size, QImage.Format.Format_RGB32)
        blank.fill(QColor(LIGHT.window))
        self._on_end[f"image{len(self._images)}"] = text
        return self.image(blank, size.width(), size.height())

    def height_of(self, html: str) -> float:
        """With the gap under it."""
        return self._laid_out(html).size().height() + GAP

    def place(self, html: str) -> Callable[[str], None]:
        """Gives a way to rewrite the piece later, at the same height, once page numbers are known."""
        text = self._laid_out(html)
        if text.size().height() > self.room:
            self.new_page()
        self._pages[-1].append((text, self._used))
        self._used += text.size().height() + GAP
        return lambda new: text.setHtml(f"<body>{new}</body>")

    def _laid_out(self, html: str) -> QTextDocument:
        text = QTextDocument()
        text.setDefaultFont(font_of(BODY_PIXELS))
        text.setDocumentMargin(0)
        text.setDefaultStyleSheet(_STYLE)
        for name, image in self._images.items():
            if f'src="{name}"' in html:
                text.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        text.setHtml(f"<body>{html}</body>")
        text.setTextWidth(self.width)
        return text

    def print_pages(self, footer: str, advance: Callable[[float], None]) -> None:
        with QPainter(self._writer) as painter:
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
            for number, page in enumerate(self._pages, 1):
                advance(number / len(self._pages))
                if number > 1:
                    self._writer.newPage()
                for text, top in page:
                    size = text.size()  # a piece that is larger than a page shrinks rather than being cut
                    fit = min(1.0, self.height / max(size.height(), 1), self.width / size.width())
                    painter.save()
                    painter.translate(0, top)
                    painter.scale(fit, fit)
                    text.drawContents(painter)
                    self._print_on_end(painter, text)
                    painter.restore()
                self._print_footer(painter, footer, f"{number} of {len(self._pages)}")

    def _print_on_end(self, painter: QPainter, text: QTextDocument) -> None:
        painter.setFont(font_of(SMALL_PIXELS, bold=True))
        painter.setPen(QColor(LIGHT.text))
        cursor = text.find("\ufffc")
        while not cursor.isNull():
            if header := self._on_end.get(cursor.charFormat().toImageFormat().name()):
                cell, size = text.documentLayout().blockBoundingRect(cursor.block()), self.on_end_size(header)
                painter.save()
                painter.translate(cell.center().x() - size.width() / 2, cell.top() + size.height())
                painter.rotate(-90)
                flags = Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextDontClip
                painter.drawText(QRectF(0, 0, size.height(), size.width()), flags, header)
                painter.restore()
            cursor = text.find("\ufffc", cursor)

    def _print_footer(self, painter: QPainter, left: str, right: str) -> None:
        font, area = font_of(SMALL_PIXELS), QRectF(0, self.height, self.width, _FOOTER)
        left = QFontMetrics(font).elidedText(
            " ".join(left.split()), Qt.TextElideMode.ElideMiddle, self.width - 100
        )
        painter.setFont(font)
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(area, Qt.AlignmentFlag.AlignBottom, left)
        painter.drawText(area, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, right)
