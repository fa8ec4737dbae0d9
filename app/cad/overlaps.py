"""The overlaps that remain, each with its remedies."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.text import button, named, tooltip
from reachbay.core.cad.importing.overlaps import Overlap, Trim
from reachbay.core.present.cad.tables import trim_text


class OverlapList(QWidget):
    """It hides itself while there is nothing to settle or to take back."""

    remedy_chosen = Signal(object)
    all_suggested = Signal()
    taken_back = Signal()
    pointed_at = Signal(list)
    """The two components of the selected overlap."""

    def __init__(self) -> None:
        super().__init__()
        self._overlaps: Sequence[Overlap] = ()
        self.list = named(QTreeWidget(), "Overlaps")
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setHeaderLabels(["Overlapping boxes", "Suggested"])
        self.list.setColumnWidth(0, 38 * self.fontMetrics().averageCharWidth())
        self.list.currentItemChanged.connect(self._offer)
        self.list.itemClicked.connect(self._point)
        self.list.itemActivated.connect(self._point)
        self._merge = button(
            "Merge", self._choose_merge, "Join the two into a module, which is replaced as one."
        )
        self._trims = [
            button("Trim first", lambda: self._choose_trim(0)),
            button("Trim second", lambda: self._choose_trim(1)),
        ]
        self._all = button("All as suggested", self.all_suggested.emit, "And any that the new modules make.")
        self._undo = button("Undo", self.taken_back.emit, "Take back the last merge or trim.")
        column(self.list, row(self._merge, *self._trims, self._all, None, self._undo), on=self)
        self.hide()

    def show_overlaps(self, overlaps: Sequence[Overlap], can_undo: bool) -> None:
        at, self._overlaps = max(self.list.currentIndex().row(), 0), ()
        self.list.clear()
        self._overlaps = overlaps
        for overlap in overlaps:
            merges = overlap.suggested == overlap.merge
            texts = [
                " and ".join(overlap.names),
                "merge into a module" if merges else f"trim {trim_text(overlap.trims[0])}",
            ]
            item = QTreeWidgetItem(self.list, texts)
            for number in range(len(texts)):
                item.setToolTip(number, tooltip(*texts))
        self.list.setCurrentIndex(self.list.model().index(min(at, len(overlaps) - 1), 0))
        rows = min(len(overlaps), 4) * self.list.sizeHintForRow(0)
        self.list.setFixedHeight(self.list.header().sizeHint().height() + rows + 2 * self.list.frameWidth())
        for widget in (self.list, self._merge, *self._trims, self._all):
            widget.setVisible(bool(overlaps))
        self._undo.setEnabled(can_undo)
        self._undo.setText("Undo" if overlaps else "Undo the last merge or trim")
        self.setVisible(bool(overlaps) or can_undo)
        self._offer()

    @property
    def _current(self) -> Overlap | None:
        at = self.list.currentIndex().row()
        return self._overlaps[at] if 0 <= at < len(self._overlaps) else None

    def _trim_of(self, side: int) -> Trim | None:
        overlap = self._current
        return overlap and next((t for t in overlap.trims if t.remedy.first == overlap.merge[1 + side]), None)

    def _offer(self) -> None:
        for side, trim_button in enumerate(self._trims):
            trim = self._trim_of(side)
            trim_button.setEnabled(trim is not None)
            said = (
                f"Cut {trim_text(trim)}. The shape stays whole."
                if trim
                else "No trim of this box parts them."
            )
            trim_button.setToolTip(tooltip(said))

    def _point(self) -> None:
        if self._current:
            self.pointed_at.emit(list(self._current.merge[1:]))

    def _choose_merge(self) -> None:
        if self._current:
            self.remedy_chosen.emit(self._current.merge)

    def _choose_trim(self, side: int) -> None:
        if trim := self._trim_of(side):
            self.remedy_chosen.emit(trim.remedy)
