"""The wizard's side panel: whom the answers are for, how many are unanswered, and each MCT as it stands."""

from PySide6.QtWidgets import QHeaderView, QWidget

from reachbay.app.widgets.layout import column
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.widgets.text import Choice, Label, button, tooltip
from reachbay.app.wizard.draft import Draft
from reachbay.core.present.access.tables import MCT
from reachbay.core.results.table import Column, Marked, marked_table


class Roster(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._labels = draft.start.labels()
        self.view = TableView()
        self.view.copy_button.hide()
        self.view.export_button.hide()
        self.view.rows_chosen.connect(lambda rows: draft.activate([draft.chosen[row] for row in rows]))
        self.source = Choice("Copy from", {None: "Copy all answers from…"} | self._labels)
        self.source.setToolTip(tooltip("Give the selected components every answer that this one has."))
        self.source.activated.connect(self._copy)
        self.all_button = button("Answer for all at once", lambda: draft.activate(draft.chosen))
        hint = Label(
            "An answer goes to every selected component. Ctrl or Shift selects several.", "muted", wrap=True
        )
        column(hint, (self.view, 1), self.all_button, self.source, on=self, margin=8)
        self.setFixedWidth(self.fontMetrics().averageCharWidth() * 56)
        draft.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        draft, assessment = self._draft, self._draft.appraisal.assessment
        times = (
            {key: score.mct for key, score in assessment.procedure3.components.items()} if assessment else {}
        )
        left = {key: len(draft.answers(key).unanswered) for key in draft.chosen}
        rows = [(self._labels[k], Marked(n, "note" if n else "good"), times.get(k)) for k, n in left.items()]
        columns = [Column("Component"), Column("Unanswered", help="Questions still to answer."), MCT]
        self.view.show_table(marked_table("Components", columns, rows))
        self.view.grid.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.view.choose_rows([row for row, key in enumerate(draft.chosen) if key in draft.active])

    def _copy(self) -> None:
        if self.source.value is not None:
            self._draft.copy_from(self.source.value)
            self.source.choose(None)
