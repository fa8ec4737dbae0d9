"""A file's tree, in which each closed branch or part has a role."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelection,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QMenu, QTreeView, QWidget

from reachbay.app.theme import colors
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.text import Label, action, button, named, tooltip
from reachbay.core.cad.assembly import Node
from reachbay.core.cad.importing.choices import Branches, Role, Roles, keys_above
from reachbay.core.cad.importing.suggestions import Suggestion
from reachbay.core.present.cad.tables import counted

ROLES: dict[Role, tuple[str, str]] = {
    "component": ("Component", "Replaced as one unit. It is scored, and may be moved."),
    "structure": ("Structure", "It stays, and is in the way wherever it is solid."),
    "ignored": ("Ignored", "Left out of the bay. It stays in the CAD file."),
}
_HEADINGS = _PART, _ROLE, _WHY = "Part", "Role", "Why"
_Index = QModelIndex | QPersistentModelIndex
_Data = Qt.ItemDataRole
_TOP = QModelIndex()


class _Model(QAbstractItemModel):
    """A chain of single children is one row."""

    def __init__(self, top: Node) -> None:
        super().__init__()
        self.roles: Roles = {}
        self.suggestions: Mapping[str, Suggestion] = {}
        self.faulty: Collection[str] = ()
        self._top = top
        self._places: dict[Node, tuple[Node | None, int]] = {top: (None, 0)}
        self._rows: dict[str, Node] = {}
        waiting = [top]
        while waiting:
            last = (node := waiting.pop()).descended()
            self._rows |= {
                key: node for key in (last.key, *keys_above(last.key)) if len(key) >= len(node.key)
            }
            self._places |= {child: (node, number) for number, child in enumerate(last.children)}
            waiting += last.children

    def index_of(self, key: str) -> QModelIndex:
        node = self._rows.get(key)
        return QModelIndex() if node is None else self.createIndex(self._places[node][1], 0, node)

    def index(self, row: int, column: int, parent: _Index = _TOP) -> QModelIndex:
        siblings = node_at(parent).descended().children if parent.isValid() else [self._top]
        return self.createIndex(row, column, siblings[row]) if 0 <= row < len(siblings) else QModelIndex()

    def parent(self, index: _Index = _TOP) -> QModelIndex:  # type: ignore[override]
        above = self._places[node_at(index)][0] if index.isValid() else None
        return QModelIndex() if above is None else self.index_of(above.key)

    def rowCount(self, parent: _Index = _TOP) -> int:
        return len(node_at(parent).descended().children) * (parent.column() == 0) if parent.isValid() else 1

    def columnCount(self, parent: _Index = _TOP) -> int:
        return len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Data.DisplayRole) -> Any:
        return _HEADINGS[section] if role == _Data.DisplayRole else None

    def end_of(self, node: Node) -> str | None:
        """The key that has the row's role, unless the row is open."""
        last = node.descended().key
        return next(
            (k for k in (last, *keys_above(last)) if k in self.roles and len(k) >= len(node.key)), None
        )

    def data(self, index: _Index, role: int = _Data.DisplayRole) -> Any:
        if role not in (_Data.DisplayRole, _Data.ToolTipRole, _Data.ForegroundRole):
            return None
        node, heading = node_at(index), _HEADINGS[index.column()]
        key = self.end_of(node)
        given = None if key is None else self.roles[key]
        if role == _Data.ForegroundRole:
            muted = given == "ignored" or heading == _WHY
            return QColor(colors().muted) if muted else QColor(colors().bad) if key in self.faulty else None
        texts = {_PART: node.name, _ROLE: f"{ROLES[given][0]} ▾" if given else "", _WHY: self._why(node, key)}
        return texts[heading] if role == _Data.DisplayRole else tooltip(node.name, texts[_WHY])

    def _why(self, node: Node, key: str | None) -> str:
        children = node.descended().children
        holds = (
            f"{len(children)} bodies" if node.descended().product.bodies else counted(len(children), "part")
        )
        if key is None:
            return holds if children else ""
        suggested = self.suggestions[key]
        if suggested.role != self.roles[key]:
            return f"your choice; suggested: {suggested.role}"
        return suggested.reason or (f"{holds} as one" if children else "")


def node_at(index: _Index) -> Node:
    node: Node = index.internalPointer()
    return node


class PartTree(QWidget):
    """Opening a branch gives its parts roles of their own; closing it makes it one part again."""

    changed = Signal(object)
    """The new Branches."""
    selected = Signal(list)
    """The keys of the parts that have roles, at or below the selected rows."""

    def __init__(self, branches: Branches) -> None:
        super().__init__()
        self._branches, self._showing = branches, False
        self.model = _Model(branches.assembly.root.descended())
        self.view = view = named(QTreeView(), "Parts of the file")
        view.setUniformRowHeights(True)
        view.setSelectionMode(QTreeView.SelectionMode.ExtendedSelection)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.setIndentation(14)
        view.setModel(self.model)
        view.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        view.setColumnWidth(_HEADINGS.index(_PART), 38 * self.fontMetrics().averageCharWidth())
        view.setColumnWidth(_HEADINGS.index(_ROLE), self.fontMetrics().horizontalAdvance("Component ▾") + 16)
        self.menu, self._buttons = QMenu(self), []
        for role, (label, help) in ROLES.items():
            self.menu.addAction(action(self, label, partial(self._give, role)))
            self._buttons.append(button(label, partial(self._give, role), help))
        column((view, 1), row(Label("Make the selected:"), *self._buttons, None), on=self)
        self.show_branches(branches)
        view.expanded.connect(lambda index: self._change(lambda: self._branches.opened(node_at(index))))
        view.collapsed.connect(lambda index: self._change(lambda: self._branches.closed([node_at(index)])))
        view.clicked.connect(self._clicked)
        view.customContextMenuRequested.connect(self._offer_roles)
        view.selectionModel().selectionChanged.connect(self._tell_selection)
        self._tell_selection()

    def show_branches(self, branches: Branches) -> None:
        before, self._branches, self._showing = self._branches, branches, True
        for key in before.open - branches.open:
            self.view.collapse(self.model.index_of(key))
        for node in (branches.assembly.nodes[key] for key in branches.open):
            if len(node.children) > 1:
                self.view.expand(self.model.index_of(node.key))
        self._showing = False

    def show_roles(
        self, roles: Roles, suggestions: Mapping[str, Suggestion], faulty: Collection[str]
    ) -> None:
        self.model.roles, self.model.suggestions, self.model.faulty = roles, suggestions, faulty
        self.view.viewport().update()

    def select(self, keys: Collection[str]) -> None:
        indices = [index for index in map(self.model.index_of, keys) if index.isValid()]
        selection, chooser = QItemSelection(), self.view.selectionModel()
        for index in indices:
            selection.select(index, index)
        chooser.select(selection, chooser.SelectionFlag.ClearAndSelect | chooser.SelectionFlag.Rows)
        if indices:
            self.view.scrollTo(indices[0])

    def _nodes(self) -> list[Node]:
        return [
            node_at(index) for index in self.view.selectionModel().selection().indexes() if not index.column()
        ]

    def _change(self, changed: Callable[[], Branches]) -> None:
        if not self._showing:
            self.show_branches(changed())
            self.changed.emit(self._branches)

    def _give(self, role: Role) -> None:
        keys = {node.key for node in self._nodes()}
        innermost = keys - {above for key in keys for above in keys_above(key)}
        self._change(lambda: self._branches.closed([n for n in self._nodes() if n.key in innermost], role))

    def _clicked(self, index: QModelIndex) -> None:
        if _HEADINGS[index.column()] == _ROLE and index.data() and len(self._nodes()) == 1:
            self.menu.popup(self.view.viewport().mapToGlobal(self.view.visualRect(index).bottomLeft()))

    def _offer_roles(self, at: QPoint) -> None:
        if self._nodes():
            self.menu.popup(self.view.viewport().mapToGlobal(at))

    def _tell_selection(self) -> None:
        keys = {node.key for node in self._nodes()}
        for role_button in self._buttons:
            role_button.setEnabled(bool(keys))
        self.selected.emit([key for key in self.model.roles if not keys.isdisjoint([key, *keys_above(key)])])
