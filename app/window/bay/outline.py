"""The tree of the bay: its space, openings, keep-out boxes and components, with their scores."""

from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QMenu,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
)

from reachbay.app.document import Document, Selection
from reachbay.app.theme import colors
from reachbay.app.views.stage import Stage
from reachbay.app.widgets.icons import icon
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import named, tooltip
from reachbay.app.window.bay.actions import BayActions
from reachbay.core.model.space import KeepOut
from reachbay.core.present.access.tables import total_column


class _Entry(NamedTuple):
    text: str
    score: str = ""
    swatch: str = ""
    ink: str = ""
    hidden: bool = False


@cache
def _swatch(color: str) -> QIcon:
    """With a white rim, and not tinted when selected, so that it shows on the highlight."""
    square, made = QPixmap(22, 22), QIcon()
    square.fill(Qt.GlobalColor.white)
    with QPainter(square) as painter:
        painter.fillRect(2, 2, 18, 18, QColor(color))
    for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):
        made.addPixmap(square, mode)
    return made


class Outline(Panel):
    def __init__(self, document: Document, actions: BayActions, stage: Stage) -> None:
        super().__init__(document, follows_selection=True)
        self._items: dict[Selection, QTreeWidgetItem] = {}
        self._shown: dict[Selection, _Entry] = {}
        self._shape: object = None
        self._updating, self._visibility = False, stage.visibility
        stage.visibility.changed.connect(self.invalidate)
        document.checked.connect(self.invalidate)
        self.tree = named(QTreeWidget(columnCount=2), "Bay")
        self.tree.setIndentation(12)
        self.tree.setUniformRowHeights(True)
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.tree.setHeaderHidden(True)
        self.tree.setIconSize(QSize(11, 11))
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setMinimumSectionSize(10)
        self.tree.setColumnWidth(1, self.fontMetrics().horizontalAdvance("100.00") + 6)
        self.tree.itemSelectionChanged.connect(self._select)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for group in (stage.commands.hiding, actions.on_selection, actions.adding):
            separator = QAction(self)
            separator.setSeparator(True)
            self.tree.addActions([*group, separator])
        add, menu = QToolButton(), QMenu(self)
        menu.addActions(actions.adding)
        add.setDefaultAction(actions.add_component)
        add.setMenu(menu)
        add.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        add.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        delete = QToolButton(autoRaise=True)
        delete.setDefaultAction(actions.delete)
        self.search = named(QLineEdit(clearButtonEnabled=True, placeholderText="Find…"), "Find")
        self.search.setToolTip(tooltip("By id, name, type or system. Enter selects it all (Ctrl+F)."))
        self.search.textChanged.connect(lambda: self._filter() if self._items else None)
        document.opened.connect(self.search.clear)
        actions.added.connect(self.search.clear)
        self.search.returnPressed.connect(self._select_found)
        column(row(add, None, delete), self.search, self.tree, on=self, margin=4).setSpacing(4)

    def item(self, thing: Selection) -> QTreeWidgetItem:
        return self._items[thing]

    def refresh(self) -> None:
        self._updating = True
        entries = self._entries()
        shape = (list(entries), [[part.label for part in c.parts] for c in self.document.project.components])
        if shape != self._shape:
            self._shape = shape
            self._rebuild(entries)
        for thing, entry in entries.items():
            if (old := self._shown.get(thing)) != entry:
                self._show(self._items[thing], entry, old)
        self._shown = entries
        self._follow_selection()
        self._updating = False
        if self.search.text():
            self._filter()

    def _found(self) -> list[Selection]:
        """A module is also found by its parts."""
        words = self.search.text().casefold().split()
        texts = {thing: entry.text for thing, entry in self._shown.items() if thing.ids}
        for c in self.document.project.components:
            known_as = (f"{part.label} {part.type.replace('_', ' ')} {part.system}" for part in (c, *c.parts))
            texts[Selection("component", (c.id,))] = " ".join(known_as)
        return [thing for thing, text in texts.items() if all(word in text.casefold() for word in words)]

    def _filter(self) -> None:
        found = set(self._found())
        for thing, item in self._items.items():
            if thing.ids:
                item.setHidden(thing not in found)
        count, total = (
            sum(thing.kind == "component" for thing in found),
            len(self.document.project.components),
        )
        self._items[Selection("component")].setText(
            0, f"Components ({f'{count} of ' * (count < total)}{total})"
        )

    def _select_found(self) -> None:
        self.document.select("component", [t.ids[0] for t in self._found() if t.kind == "component"])
        self.tree.setFocus()

    def _entries(self) -> dict[Selection, _Entry]:
        appraisal, theme = self.document.appraisal, colors()
        project, assessment = appraisal.project, appraisal.assessment
        scores = assessment.component_scores if assessment else {}
        text, by_type = total_column(project.settings.method).text, project.colors()
        inks = {
            key: theme.bad if p.blocking else theme.note
            for p in reversed(self.document.problems)
            for key in p.components
        }
        faulty = {problem.opening for problem in appraisal.problems}
        entries = {Selection(): _Entry(f"Space {' × '.join(f'{side:g}' for side in project.space.size)} cm")}
        for opening in project.space.openings:
            ink = theme.bad if opening.id in faulty else ""
            entries[Selection("opening", (opening.id,))] = _Entry(f"Opening {opening.label}", ink=ink)
        fitted: dict[str, list[KeepOut]] = {}
        for box in project.space.keep_outs:
            if box.fitted_to is None:
                entries[Selection("keep_out", (box.id,))] = _Entry(f"Keep out {box.label}")
            else:
                fitted.setdefault(box.name, []).append(box)
        for name, boxes in fitted.items():
            entries[Selection("keep_out", tuple(box.id for box in boxes))] = _Entry(f"Structure {name}")
        total = text(assessment.score) if assessment else ""
        entries[Selection("component")] = _Entry(f"Components ({len(project.components)})", total)
        for c in project.components:
            entry = _Entry(
                c.label,
                text(scores.get(c.id)),
                by_type[c.type],
                inks.get(c.id, ""),
                c.id in self._visibility.hidden,
            )
            entries[Selection("component", (c.id,))] = entry
        return entries

    def _rebuild(self, entries: dict[Selection, _Entry]) -> None:
        scrolled = self.tree.verticalScrollBar().value()
        self.tree.clear()
        self._items, self._shown = {}, {}
        for thing in entries:
            parent = (
                self._items[Selection("component" if thing.kind == "component" else "space")]
                if thing.ids
                else None
            )
            item = self._items[thing] = QTreeWidgetItem(parent or self.tree.invisibleRootItem())
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            item.setSizeHint(0, QSize(1, self.fontMetrics().height() + 5))
            if thing.kind != "component":  # each call lays out the whole tree
                item.setFirstColumnSpanned(True)
            if not thing.ids:
                font = self.font()
                font.setBold(True)
                item.setFont(0, font)
                item.setFont(1, font)
                item.setExpanded(True)
        for component in self.document.project.components:
            for part in component.parts:
                QTreeWidgetItem(
                    self._items[Selection("component", (component.id,))], [part.label]
                ).setDisabled(True)
        self.tree.doItemsLayout()
        self.tree.verticalScrollBar().setValue(scrolled)

    def _show(self, item: QTreeWidgetItem, entry: _Entry, old: _Entry | None) -> None:
        item.setText(1, entry.score)
        if old is None or old._replace(score=entry.score) != entry:
            item.setText(0, " ".join(entry.text.split()))
            item.setToolTip(0, tooltip(entry.text))
            swatch = _swatch(entry.swatch) if entry.swatch else None
            ink = entry.ink or colors().muted * entry.hidden
            item.setData(0, Qt.ItemDataRole.DecorationRole, icon("mdi6.eye-off") if entry.hidden else swatch)
            item.setData(0, Qt.ItemDataRole.ForegroundRole, QColor(ink) if ink else None)

    def _follow_selection(self) -> None:
        kind, ids = self.document.selection
        chosen = set(ids)
        things = [thing for thing in self._items if thing.kind == kind and chosen.intersection(thing.ids)]
        wanted = [self._items[thing] for thing in things or [Selection()]]
        if set(map(id, wanted)) != set(map(id, self.tree.selectedItems())):
            indices, selection = [self.tree.indexFromItem(item) for item in wanted], QItemSelection()
            for index in indices:
                selection.select(index, index.siblingAtColumn(1))
            self.tree.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            if self.tree.currentItem() is not self._items[Selection("component")] or not self.tree.hasFocus():
                self.tree.selectionModel().setCurrentIndex(
                    indices[-1], QItemSelectionModel.SelectionFlag.NoUpdate
                )

    def _select(self) -> None:
        if self._updating:
            return
        things = [thing for thing, item in self._items.items() if item.isSelected()]
        current = next((thing for thing in things if self._items[thing] is self.tree.currentItem()), None)
        kind = (current or things[0]).kind if things else "space"
        if current == Selection("component"):
            self._select_found()
        else:
            self.document.select(kind, [key for thing in things if thing.kind == kind for key in thing.ids])
