"""What one layout is worth against another: the answer and its working, in a tab or a dialog."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.pages.lifecycle.input_tables import give_lines
from reachbay.app.pages.lifecycle.inspector import ExampleNotice
from reachbay.app.pages.lifecycle.runs import OPEN_BAY, Runs, valued_with, valuing
from reachbay.app.widgets.forms.binding import at
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import MARGIN, Scrolling, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.widgets.text import Choice, Label, Message, button
from reachbay.core.model.bay import Bay
from reachbay.core.model.lifecycle.reliability import Spares
from reachbay.core.present.lifecycle.worth import (
    lives_table,
    money_table,
    repairs_table,
    worth_headline,
    worth_reasons,
)
from reachbay.core.results.table import Table
from reachbay.core.worth.layouts import LayoutWorth

_WORKINGS: dict[str, Callable[[LayoutWorth], Table]] = {
    "where it comes from": money_table,
    "each repair": lambda worth: repairs_table(worth.before, worth.after),
    "both lives": lives_table,
}


class WorthView(Scrolling):
    def __init__(self, bar: RunBar[LayoutWorth], why_not: Callable[[], str]) -> None:
        self.headline, self.reasons = Label(wrap=True, bold=True), Message(tone="text")
        self.shown = Choice("Show", {name: name for name in _WORKINGS}, 18)
        self.table = TableView(None, Label("Show"), self.shown)
        give_lines(self.table, 13)
        super().__init__(self.headline, self.reasons, (self.table, 100))
        self._bar, self._why_not = bar, why_not
        bar.changed.connect(self.draw)
        self.shown.activated.connect(self.draw)
        self.draw()

    def draw(self) -> None:
        worth = self._bar.result
        self.headline.setText(worth_headline(worth) if worth else "")
        self.reasons.say("\n".join(worth_reasons(worth)) if worth else "")
        if worth is not None:
            self.table.show_table(_WORKINGS[self.shown.value](worth))
        else:
            running = "Planning each repair, and flying both layouts through the same failures…"
            self.table.show_nothing(running if self._bar.running else self._why_not())


class LayoutsView(Panel):
    def __init__(self, runs: Runs) -> None:
        super().__init__(runs.document)
        self._runs = runs
        self.view = WorthView(runs.layouts, self._why_not)
        choices = row(Label("Value"), (runs.candidate, 1), Label("against"), (runs.reference, 1))
        column(column(choices, runs.layouts, margin=MARGIN), (self.view, 1), on=self).setSpacing(0)
        for choice in (runs.reference, runs.candidate):
            choice.activated.connect(runs.layouts.clear)

    def _why_not(self) -> str:
        if self.document.project.layouts:
            return "Choose two layouts to see what their repair times are worth over the aircraft's life."
        return "Save the open bay as a layout in Assess, change the bay, and compare the two here."

    def refresh(self) -> None:
        runs = self._runs
        saved: dict[str | None, str] = {layout.name: layout.name for layout in self.document.project.layouts}
        runs.reference.offer(saved)
        runs.candidate.offer({None: OPEN_BAY} | saved)
        for widget in (runs.reference, runs.candidate, runs.layouts.run_button):
            widget.setEnabled(bool(saved))
        self.view.draw()


class WorthDialog(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, jobs: Jobs, before: Bay, after: Bay, names: tuple[str, str]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("What is this layout worth?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.bar: RunBar[LayoutWorth] = RunBar(
            document,
            jobs,
            "Work it out",
            lambda project: valuing(project, before, after, names),
            valued_with,
            automatic=True,
        )
        self.view = WorthView(self.bar, lambda: "")
        self.fleet = RecordForm(document, Spares, at("lifecycle", "spares"), ["fleet_size"])
        foot = row(self.fleet, (self.bar, 1), button("Close", self.close), margin=MARGIN)
        column((self.view, 1), ExampleNotice(document), foot, on=self).setSpacing(0)
        for pressable in self.findChildren(QPushButton):
            pressable.setAutoDefault(False)  # Enter ends the typing of the fleet's size, and no more
        self.resize(760, 490)
        document.opened.connect(self.close)
        self.finished.connect(self.bar.clear)


def show_worth(
    parent: QWidget, document: Document, jobs: Jobs, before: Bay, after: Bay, names: tuple[str, str]
) -> WorthDialog:
    """Opens beside the window and starts at once. A bay that is a project counts with its own settings."""
    dialog = WorthDialog(parent, document, jobs, before, after, names)
    dialog.show()
    dialog.bar.start()
    return dialog
