"""The wizard's pages: components, the three checklists, removal steps and the summary."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget, QWizardPage

from reachbay.app.widgets.forms.cells import Cell, cause_of
from reachbay.app.widgets.layout import Scrolling, column, row, stacked
from reachbay.app.widgets.tables.table_view import TableView, export_dialog
from reachbay.app.widgets.text import Label, Line, Message, button, named
from reachbay.app.wizard.draft import STEPS, Draft
from reachbay.app.wizard.question_box import QuestionBox
from reachbay.core.access.procedure3 import AUTOMATIC, PROCEDURE3
from reachbay.core.access.scoring.criterion import Question as Automatic
from reachbay.core.errors import InputError
from reachbay.core.files.answer_table import answer_importer, answer_table
from reachbay.core.model.answers import Answers, questions
from reachbay.core.model.fields import describe
from reachbay.core.present.access.explain import explain
from reachbay.core.present.access.tables import checklist_table

_CHECKLISTS = {"A": "design", "B": "facilities", "C": "human factors"}


class Page(QWizardPage):
    """``refresh`` is called when it is shown and, while it is, after each change of the draft."""

    keyed = Signal(str)
    """This question was answered from the keyboard."""

    def __init__(self, draft: Draft, title: str, guidance: str) -> None:
        super().__init__()
        self.draft = draft
        self.setTitle(title)
        self.guidance = Label(guidance, "muted", wrap=True)
        self.setFinalPage(True)
        draft.changed.connect(lambda: self.refresh() if self.isVisible() else None)

    def refresh(self) -> None:
        raise NotImplementedError

    def go_to(self, question: str) -> None:
        """Put the cursor on a question of this page."""

    def isComplete(self) -> bool:
        return bool(self.draft.chosen)

    def whom(self) -> str:
        active = self.draft.active
        return "For " + (
            self.draft.start.component(active[0]).label
            if len(active) == 1
            else f"{len(active)} components at once"
        )

    def table_buttons(self) -> list[QWidget]:
        return [
            button("Import answers…", self._import, "Read answers from a table, one row a component."),
            button("Export answers…", lambda: export_dialog(self, answer_table(self.draft.project))),
        ]

    def _import(self) -> None:
        from reachbay.app.importing.dialog import run_import

        if (imported := run_import(self, answer_importer(self.draft.project))) is not None:
            self.draft.take(imported)


class ComponentsPage(Page):
    def __init__(self, draft: Draft) -> None:
        guidance = (
            "Tick the components to answer for. Each takes 19 answers and "
            "its removal steps; 13 more questions "
            "are answered from the bay. You can finish at any time and resume later."
        )
        super().__init__(draft, "Choose components", guidance)
        self.list = named(QListWidget(), "Components")
        self._items = {c.id: QListWidgetItem(c.label, self.list) for c in draft.start.components}
        self.list.itemChanged.connect(self._read)
        everything = button("All", lambda: draft.choose(list(self._items)))
        tools = row(everything, button("None", lambda: draft.choose([])), None, *self.table_buttons())
        column(self.guidance, self.list, tools, on=self)

    def refresh(self) -> None:
        chosen = set(self.draft.chosen)
        self.list.blockSignals(True)
        for key, item in self._items.items():
            item.setCheckState(Qt.CheckState.Checked if key in chosen else Qt.CheckState.Unchecked)
        self.list.blockSignals(False)
        self.completeChanged.emit()

    def _read(self) -> None:
        self.draft.choose(
            [key for key, item in self._items.items() if item.checkState() == Qt.CheckState.Checked]
        )


class ChecklistPage(Page):
    def __init__(self, draft: Draft, name: str) -> None:
        guidance = "Type an answer's number to choose it and move on. Delete takes an answer back."
        super().__init__(draft, f"Checklist {name}: {_CHECKLISTS[name]}", guidance)
        self.boxes = {
            key: QuestionBox(draft, question) for key, question in questions().items() if key[0] == name
        }
        self.automatic = {
            score: Label(tone="muted", wrap=True) for score in AUTOMATIC if score.questions[0][0] == name
        }
        entries: list[tuple[str, QWidget]] = [*self.boxes.items()]
        for score, label in self.automatic.items():
            title = Label(
                f"{', '.join(score.questions)}  {score.label}: answered from the bay",
                "muted",
                bold=True,
                wrap=True,
            )
            entries.append((score.questions[0], stacked(title, label, margin=8)))
        self._whom = Line(tone="accent", bold=True)
        self._scrolling = Scrolling(
            *(widget for _, widget in sorted(entries, key=lambda entry: int(entry[0][1:])))
        )
        column(self._whom, self.guidance, (self._scrolling, 1), on=self)
        for key, box in self.boxes.items():
            box.keyed.connect(lambda key=key: self.keyed.emit(key))

    def refresh(self) -> None:
        self._whom.setText(self.whom())
        for box in self.boxes.values():
            box.refresh()
        for score, label in self.automatic.items():
            label.setText(_automatic_text(self.draft, score))

    def go_to(self, question: str) -> None:
        box = self.boxes.get(question) or next(iter(self.boxes.values()))
        box.setFocus()
        self._scrolling.ensureWidgetVisible(box, 0, 60)


def _automatic_text(draft: Draft, score: Automatic) -> str:
    assessment = draft.appraisal.assessment
    if assessment is None:
        return f"{score.help} {draft.appraisal.why_unscored}"
    if len(draft.active) == 1:
        reason = explain(assessment, draft.active[0], PROCEDURE3)[AUTOMATIC.index(score)]
        return f"Scores {reason.score}: {reason.measure}. {score.help}"
    scores = sorted({assessment.procedure3.components[key].scores[score.key] for key in draft.active})
    span = f"{scores[0]} to {scores[-1]}" if len(scores) > 1 else scores[0]
    return f"Scores {span}; select one component for its reason. {score.help}"


class StepsPage(Page):
    def __init__(self, draft: Draft) -> None:
        guidance = (
            "How many steps does it take to get the component itself out: "
            "undoing lines, loosening fasteners, "
            "lifting? The steps of its blockers are added for you."
        )
        super().__init__(draft, "Removal steps", guidance)
        self._cell = Cell(describe(Answers)["removal_steps"])
        self.entry, self.message = named(QLineEdit(), "Removal steps"), Message()
        self.entry.setMaximumWidth(16 * self.fontMetrics().averageCharWidth())
        self.entry.textEdited.connect(self._read)
        self._typing = False
        self._whom, self._effect = Line(tone="accent", bold=True), Label(tone="muted", wrap=True)
        field = row(Label("Removal steps"), self.entry, None)
        column(self._whom, self.guidance, field, self.message, self._effect, None, on=self)

    def refresh(self) -> None:
        self._whom.setText(self.whom())
        self._effect.setText(_automatic_text(self.draft, AUTOMATIC[-1]))
        if not self._typing:
            given = {self.draft.answers(key).removal_steps for key in self.draft.active}
            self.entry.setPlaceholderText("mixed" if len(given) > 1 else "unanswered")
            self.entry.setText(self._cell.text(given.pop()) if len(given) == 1 else "")
            self.message.say("")

    def go_to(self, question: str) -> None:
        self.entry.setFocus(Qt.FocusReason.TabFocusReason)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.entry.text():
            self.keyed.emit(STEPS)
        else:
            super().keyPressEvent(event)

    def _read(self, text: str) -> None:
        self._typing = True
        try:
            self.draft.set_steps(self._cell.parse(text))
            self.message.say("")
        except InputError as error:
            self.draft.set_steps(None)
            self.message.say(cause_of(error))
        finally:
            self._typing = False


class SummaryPage(Page):
    def __init__(self, draft: Draft) -> None:
        super().__init__(
            draft, "Summary", "Finish keeps the answers, as one undo step, and uses the complete approach."
        )
        self.view = TableView()
        column(self.guidance, (self.view, 1), row(*self.table_buttons(), None), on=self)

    def refresh(self) -> None:
        if (assessment := self.draft.appraisal.assessment) is None:
            self.view.show_nothing(f"{self.draft.appraisal.why_unscored} The answers are kept all the same.")
        else:
            self.view.show_table(checklist_table(assessment))
