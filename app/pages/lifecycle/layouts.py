"""The lifecycle value of one layout of the bay against another."""

from reachbay.app.pages.lifecycle.runs import Runs
from reachbay.app.widgets.layout import MARGIN, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.table_view import TableView
from reachbay.app.widgets.text import Label, Message
from reachbay.core.lifecycle.layouts import OPEN_BAY
from reachbay.core.present.lifecycle.report import layout_headline
from reachbay.core.present.lifecycle.tables import layout_table


class LayoutsView(Panel):
    def __init__(self, runs: Runs) -> None:
        super().__init__(runs.document)
        self._runs = runs
        self.table, self.headline = TableView(), Message(tone="text")
        choices = row(Label("Value"), runs.candidate, Label("against"), runs.reference, None)
        column(choices, runs.layouts, self.headline, (self.table, 1), on=self, margin=MARGIN)
        runs.layouts.changed.connect(self.invalidate)
        for choice in (runs.reference, runs.candidate):
            choice.activated.connect(runs.layouts.clear)

    def refresh(self) -> None:
        runs, value = self._runs, self._runs.layouts.result
        saved: dict[str | None, str] = {layout.name: layout.name for layout in self.document.project.layouts}
        runs.reference.offer(saved)
        runs.candidate.offer({None: OPEN_BAY} | saved)
        for widget in (runs.reference, runs.candidate, runs.layouts.run_button):
            widget.setEnabled(bool(saved))
        self.headline.say(layout_headline(value) if value else "")
        if value is not None:
            self.table.show_table(layout_table(value))
        elif saved:
            self.table.show_nothing(
                "Compare flies both layouts through the same failures, each with its own repair times."
            )
        else:
            self.table.show_nothing(
                "Keep the open bay under Assess > Layouts, change the bay, and compare the two here."
            )
