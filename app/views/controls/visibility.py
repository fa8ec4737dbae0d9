"""Which components the user has hidden. It is neither saved nor undone, and changes no score."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from reachbay.app.document import Document


class Visibility(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.hidden: frozenset[str] = frozenset()
        document.opened.connect(self.show_all)
        document.changed.connect(self._forget_deleted)

    def hide(self, ids: Iterable[str]) -> None:
        self._set(self.hidden.union(ids))

    def show(self, ids: Iterable[str]) -> None:
        self._set(self.hidden.difference(ids))

    def isolate(self, ids: Iterable[str]) -> None:
        self._set(frozenset(self._document.ids_of("component")).difference(ids))

    def show_all(self) -> None:
        self._set(frozenset())

    def _forget_deleted(self) -> None:
        """Or a new component that takes the id would be hidden."""
        if self.hidden:
            self._set(self.hidden.intersection(self._document.ids_of("component")))

    def _set(self, hidden: frozenset[str]) -> None:
        if hidden != self.hidden:
            self.hidden = hidden
            self.changed.emit()
