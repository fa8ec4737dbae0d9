"""Named layouts: keep the open bay, go back to a kept one, and compare any two."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import row, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Choice, Label, button, icon_button, named, tooltip
from reachbay.core.model.editing import layout_edits
from reachbay.core.model.project import Project
from reachbay.core.present.access.comparison import (
    Names,
    changes_by_component,
    changes_by_criterion,
    comparison_charts,
    comparison_section,
)
from reachbay.core.results.section import Section

_OPEN_BAY = "Open bay"


def build(context: Context) -> Workspace:
    panel = LayoutPanel(context)
    return Workspace(results=[("Layouts", panel)], sections=panel.sections)


class LayoutPanel(Panel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._stage, self._jobs = context.stage, context.jobs
        self._names: list[str] = []
        self.list = named(QListWidget(), "Saved layouts")
        self.list.setToolTip(tooltip("Double-click a layout, or press F2, to rename it."))
        self.list.itemChanged.connect(
            lambda: QTimer.singleShot(0, self, self._rename)
        )  # it rebuilds the list
        self.list.currentRowChanged.connect(self._compare_with_chosen)
        self._on_chosen = [
            icon_button(
                "Open",
                "folder-open-outline",
                self._open,
                "Make the chosen layout the open bay. Undo goes back.",
            ),
            icon_button(
                "Update", "content-save-outline", self._update, "Replace the chosen layout by the open bay."
            ),
            icon_button("Delete", "delete-outline", self._delete, "Delete the chosen layout."),
        ]
        keep = button("Keep the open bay", self._keep, "Save a named copy of the whole bay in the project.")
        self.first, self.second = Choice("First layout", width=11), Choice("Second layout", width=11)
        for choice in (self.first, self.second):
            choice.activated.connect(self.invalidate)
        self.view = ChartView(self.first, Label("→"), self.second)
        self.worth_button = button(
            "What is it worth?",
            self._show_worth,
            "What the second layout saves or costs over the aircraft's life.",
        )
        side = stacked(keep, self.list, row(*self._on_chosen, None), self.worth_button)
        side.setMaximumWidth(side.minimumSizeHint().width())
        row(side, (self.view, 1), on=self)

    def refresh(self) -> None:
        self._list_layouts()
        for control in (*self._on_chosen, self.worth_button, self.first, self.second):
            control.setEnabled(bool(self._names))
        compared = self._compared()
        if compared is None:
            self.view.show_nothing("Keep the open bay as a layout, change the bay, and compare the two here.")
            self._stage.present(self, None)
            return
        before, after, names = compared
        tables = [changes(before, after, names) for changes in (changes_by_component, changes_by_criterion)]
        self.view.show_charts(*comparison_charts(before, after, names), tables=tables)
        shown = None if after is self.document.project else after
        self._stage.present(self, Overlay(project=shown, before=before, names=names))

    def sections(self) -> list[Section]:
        """The two that are compared, or the first layout and the open bay."""
        self._list_layouts()
        compared = self._compared()
        return [comparison_section("Layouts compared", *compared)] if compared else []

    def _list_layouts(self) -> None:
        names = [layout.name for layout in self.document.project.layouts]
        if names == self._names and [self.list.item(row).text() for row in range(self.list.count())] == names:
            return
        first_ones, chosen = not self._names, self.list.currentRow()
        self._names = names
        self.list.blockSignals(True)
        self.list.clear()
        for name in names:
            item = QListWidgetItem(name, self.list)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        self.list.setCurrentRow(min(max(chosen, 0), len(names) - 1))
        self.list.blockSignals(False)
        saved: dict[str | None, str] = {name: name for name in names}
        self.first.offer(saved | {None: _OPEN_BAY})
        self.second.offer({None: _OPEN_BAY} | saved)
        if first_ones:
            self.first.setCurrentIndex(0)

    def _compared(self) -> tuple[Project, Project, Names] | None:
        project, keys = self.document.project, (self.first.value, self.second.value)
        if not self._names:
            return None
        before, after = (project if key is None else project.with_bay(project.layout(key)) for key in keys)
        return before, after, (keys[0] or _OPEN_BAY, keys[1] or _OPEN_BAY)

    @property
    def _chosen(self) -> str:
        return self._names[max(self.list.currentRow(), 0)]

    def _compare_with_chosen(self) -> None:
        self.first.choose(self._chosen)
        self.invalidate()

    def _show_worth(self) -> None:
        from reachbay.app.pages.lifecycle.worth import show_worth

        if (compared := self._compared()) is not None:
            show_worth(self, self.document, self._jobs, *compared)

    def _keep(self) -> None:
        name = layout_edits.unused_layout_name(self.document.project)
        if self.document.attempt("Keep layout", lambda project: layout_edits.save_layout(project, name)):
            self.list.setCurrentRow(self.list.count() - 1)
            self.list.editItem(self.list.currentItem())

    def _rename(self) -> None:
        for place, old in enumerate(self._names):
            if (new := self.list.item(place).text()) != old:
                self.document.attempt("Rename layout", partial(layout_edits.rename_layout, old=old, new=new))
                self._list_layouts()
                self._compare_with_chosen()
                return

    def _open(self) -> None:
        self.document.attempt(
            f"Open {self._chosen}", lambda project: project.with_bay(project.layout(self._chosen))
        )

    def _update(self) -> None:
        self.document.attempt(f"Update {self._chosen}", partial(layout_edits.save_layout, name=self._chosen))

    def _delete(self) -> None:
        self.document.attempt(
            f"Delete {self._chosen}", partial(layout_edits.delete_layout, name=self._chosen)
        )
