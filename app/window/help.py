"""The manual in a window, and About."""

from pathlib import Path

from PySide6.QtCore import QMargins, QSize, Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from reachbay import resources
from reachbay.app.storage import to_qt
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.layout import row
from reachbay.app.widgets.text import named
from reachbay.core import __version__

_FIRST_PAGES = "first-bay import cad methods removal reach optimizing report cost lifecycle files"
_PICTURE_WIDTH = 640


def manual_folder() -> Path:
    """An installation holds the pages among its resources; a checkout has them at its top."""
    installed = resources.FOLDER / "manual"
    return installed if installed.is_dir() else resources.FOLDER.parent / "docs"


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reachbay manual")
        order = {name: place for place, name in enumerate(_FIRST_PAGES.split())}
        self._pages = sorted(
            manual_folder().glob("*.md"), key=lambda page: (order.get(page.stem, len(order)), page.stem)
        )
        self.contents, self.browser = (
            named(QListWidget(), "Pages"),
            named(QTextBrowser(), "Manual"),
        )
        self.contents.addItems(
            [page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for page in self._pages]
        )
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.contents.currentRowChanged.connect(self._turn_to)
        self.browser.sourceChanged.connect(self._present)
        row(self.contents, (self.browser, 1), on=self, margin=6)
        room = self.screen().availableSize().shrunkBy(QMargins(10, 30, 10, 10))
        self.resize(room.boundedTo(QSize(self.contents.width() + _PICTURE_WIDTH + 80, 660)))
        self.contents.setCurrentRow(0)

    def _turn_to(self, place: int) -> None:
        if place >= 0 and self.browser.source().fileName() != self._pages[place].name:
            self.browser.setSource(QUrl.fromLocalFile(to_qt(self._pages[place])))

    def _present(self, source: QUrl) -> None:
        names = [page.name for page in self._pages]
        self.contents.setCurrentRow(names.index(source.fileName()) if source.fileName() in names else -1)
        text = self.browser.document()
        text.setDocumentMargin(14)
        cursor = text.find("\ufffc")
        while not cursor.isNull():
            self._shrink_picture(cursor)
            cursor = text.find("\ufffc", cursor)

    def _shrink_picture(self, cursor: QTextCursor) -> None:
        """Markdown gives a picture no size, and Qt's own scaling is coarse."""
        picture, text = cursor.charFormat().toImageFormat(), self.browser.document()
        image = QImage(to_qt(manual_folder() / picture.name()))
        if image.width() > _PICTURE_WIDTH:
            width = round(_PICTURE_WIDTH * self.devicePixelRatioF())
            scaled = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            text.addResource(text.ResourceType.ImageResource, QUrl(picture.name()), scaled)
            picture.setWidth(_PICTURE_WIDTH)
            cursor.setCharFormat(picture)


def show_about(parent: QWidget) -> None:
    dialogs.ask(
        parent,
        "About Reachbay",
        f"Reachbay {__version__}\nAccessibility, layout and maintenance cost of aircraft equipment bays.\n\n"
        "The methods are those of J. Ortmann (RWTH Aachen, 2021), "
        "MIL-HDBK-472, K. B. Brink and G. Rieck, and "
        "N. B. Hölzel, T. Schilling and V. Gollnick (DLR). The Boeing 777 bays are from Ortmann's thesis.\n\n"
        "Built on Qt through PySide6.",
    )
