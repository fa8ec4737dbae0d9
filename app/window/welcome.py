"""What the first start shows: New, Open, the examples and recent files."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from reachbay.app.storage import to_qt
from reachbay.app.widgets.layout import column, row, stacked
from reachbay.app.widgets.text import Label, button, no_mnemonic
from reachbay.app.window.files.project_files import ProjectFiles, recent_files
from reachbay.app.window.files.transfers import Transfers
from reachbay.core.files.examples import EXAMPLES


def _shortened(name: str) -> str:
    return name if len(name) <= 32 else f"{name[:15]}…{name[-16:]}"


class Welcome(QWidget):
    def __init__(self, files: ProjectFiles, transfers: Transfers) -> None:
        super().__init__()
        icon, title = QLabel(), Label("Reachbay", bold=True)
        icon.setPixmap(QApplication.windowIcon().pixmap(64, 64))
        font = title.font()
        font.setPointSizeF(font.pointSizeF() * 2.4)
        title.setFont(font)
        about = Label(
            "Place components in an equipment bay. See whether a mechanic "
            "can reach and replace each one, find "
            "the best layout, and learn what it is worth over the aircraft's life.",
            "muted",
            wrap=True,
        )
        self.new_button = button("New bay", files.new, "Start with an empty space and one opening.")
        self.example_buttons = {
            name: button(label, partial(files.open_example, name)) for name, label in EXAMPLES.items()
        }
        recent = [
            button(no_mnemonic(_shortened(to_qt(path.name))), partial(files.open, path), to_qt(path))
            for path in recent_files()[:5]
        ]
        groups = {
            "Start": [
                self.new_button,
                button("Open…", files.open),
                button("Import CAD…", transfers.import_cad),
                button("Import a parts table…", transfers.import_bay),
            ],
            "Examples": list(self.example_buttons.values()),
            "Recent": recent,
        }
        lists = []
        for heading, buttons in groups.items():
            for each in buttons:
                each.setMinimumHeight(2 * self.fontMetrics().height() + 2)
                each.setAutoDefault(True)
                each.setCursor(Qt.CursorShape.PointingHandCursor)
            if buttons:
                label = Label(heading, bold=True)
                label.setContentsMargins(0, 12, 0, 0)
                lists.append((column(label, *buttons, None), 1))
        sides = row(*lists)
        sides.setSpacing(16)
        drop = Label("You can also drop a project, a CAD file or a parts table on this window.", "muted")
        drop.setContentsMargins(0, 12, 0, 0)
        card = stacked(row(icon, title, None), about, sides, drop)
        card.setFixedWidth(40 * len(lists) * self.fontMetrics().averageCharWidth())
        column(None, row(None, card, None), None, None, on=self)
        self.setFocusProxy(self.new_button)
