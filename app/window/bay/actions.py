"""The commands that add to the bay or act on the selection, shared by the menu and the outline."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence

from reachbay.app.document import Document, Kind
from reachbay.app.widgets.icons import icon
from reachbay.app.widgets.text import action
from reachbay.core.errors import short_list
from reachbay.core.model.editing import edits, modules, space_edits
from reachbay.core.model.project import Project


class BayActions(QObject):
    added = Signal()
    """Something new is selected, and waits to be filled in."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.add_component = self._adder("Add &component", "component", edits.new_component, "Ctrl+K")
        self.add_opening = self._adder("Add &opening", "opening", space_edits.add_opening, "Ctrl+Shift+K")
        self.add_keep_out = self._adder("Add &keep-out box", "keep_out", space_edits.add_keep_out)
        self.duplicate = action(self, "D&uplicate", self._duplicate, "Ctrl+D")
        self.delete = action(self, "&Delete", self._delete)
        self.delete.setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])  # a Mac's delete key
        # Only in the outline and the views: in a table or list, the key means what is selected there.
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.group = action(self, "&Group into a module", self._group, "Ctrl+G")
        self.dissolve = action(self, "Dissolve &module", self._dissolve, "Ctrl+Shift+G")
        for command, symbol in ((self.add_component, "plus"), (self.delete, "delete-outline")):
            command.setIcon(icon(f"mdi6.{symbol}"))
        self.adding = [self.add_component, self.add_opening, self.add_keep_out]
        self.on_selection = [self.duplicate, self.delete, self.group, self.dissolve]
        self._active = True
        document.changed.connect(self._enable)
        document.selection_changed.connect(self._enable)
        self._enable()

    def set_active(self, active: bool) -> None:
        """Off while the bay is out of sight, where Delete would remove something unseen."""
        self._active = active
        self._enable()

    def _enable(self) -> None:
        chosen = self._document.selected_components if self._active else []
        for adder in self.adding:
            adder.setEnabled(self._active)
        self.duplicate.setEnabled(bool(chosen))
        self.delete.setEnabled(self._active and bool(self._document.selection.ids))
        self.group.setEnabled(len(chosen) > 1)
        self.dissolve.setEnabled(len(chosen) == 1 and bool(chosen[0].parts))

    def _adder(self, text: str, kind: Kind, change: Callable[[Project], Project], keys: str = "") -> QAction:
        return action(self, text, lambda: self._create(text.replace("&", ""), kind, change), keys)

    def _create(self, name: str, kind: Kind, change: Callable[[Project], Project]) -> None:
        known = set(self._document.ids_of(kind))
        if self._document.attempt(name, change):
            self._document.select(kind, [key for key in self._document.ids_of(kind) if key not in known])
            self.added.emit()

    def _duplicate(self) -> None:
        ids, name = self._document.selected_ids, f"Duplicate {self._document.selection_name}"
        self._create(name, "component", lambda project: edits.duplicate_components(project, ids))

    def _group(self) -> None:
        ids = set(self._document.selected_ids)
        outside = sum(len(ids & {*pair}) == 1 for pair in self._document.project.connections)
        name = f"Group {self._document.selection_name}"
        self._create(name, "component", lambda project: modules.group(project, ids, 0, outside))

    def _dissolve(self) -> None:
        key, name = self._document.selected_ids[0], f"Dissolve {self._document.selection_name}"
        self._create(name, "component", lambda project: modules.dissolve(project, key))

    def _delete(self) -> None:
        kind, ids = self._document.selection
        name, delete = {
            "component": (self._document.selection_name, edits.delete_components),
            "opening": (f"opening {', '.join(ids)}", space_edits.delete_openings),
            "keep_out": (f"keep-out box {short_list(ids)}", space_edits.delete_keep_outs),
        }[kind]
        self._document.attempt(f"Delete {name}", lambda project: delete(project, ids))
