"""A widget that shows the document, and does no work while it cannot be seen."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from reachbay.app.document import Document


class Panel(QWidget):
    """``refresh`` is called after each change while the panel shows, and else when it is next shown."""

    def __init__(self, document: Document, *, follows_selection: bool = False) -> None:
        super().__init__()
        self.document = document
        self._outdated = True
        document.changed.connect(self.invalidate)
        if follows_selection:
            document.selection_changed.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._outdated:
            self._outdated = False
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()
