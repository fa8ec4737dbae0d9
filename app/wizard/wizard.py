"""The wizard itself: its pages in order, and jumping to the next open question."""

from PySide6.QtCore import QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget, QWizard

from reachbay.app.document import Document
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.text import tooltip
from reachbay.app.wizard.draft import STEPS, Draft, page_of
from reachbay.app.wizard.pages import ChecklistPage, ComponentsPage, Page, StepsPage, SummaryPage
from reachbay.app.wizard.roster import Roster
from reachbay.core.model.answers import questions

WIZARD_HELP = "Answer the 19 questions for each component, for the complete approach."
_JUMP = QWizard.WizardButton.CustomButton1


def run_wizard(parent: QWidget, document: Document) -> None:
    """Cancel changes nothing, and Finish is one undo step."""
    wizard = Wizard(parent, Draft(document.project, document.selected_ids))
    wizard.accepted.connect(lambda: document.edit("Answer Procedure III", wizard.draft.project))
    wizard.finished.connect(wizard.deleteLater)
    wizard.setModal(True)
    wizard.show()


class Wizard(QWizard):
    def __init__(self, parent: QWidget, draft: Draft) -> None:
        super().__init__(parent)
        self.draft, self.roster = draft, Roster(draft)
        self.pages: dict[str, Page] = {"components": ComponentsPage(draft)}
        self.pages |= {name: ChecklistPage(draft, name) for name in "ABC"}
        self.pages |= {STEPS: StepsPage(draft), "summary": SummaryPage(draft)}
        self.setWindowTitle("Procedure III, complete approach")
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        option, buttons = QWizard.WizardOption, QWizard.WizardButton
        self.setOptions(
            option.HaveCustomButton1 | option.HaveFinishButtonOnEarlyPages | option.IndependentPages
        )
        self.setButtonLayout(
            [
                _JUMP,
                buttons.Stretch,
                buttons.BackButton,
                buttons.NextButton,
                buttons.FinishButton,
                buttons.CancelButton,
            ]
        )
        self.button(_JUMP).setToolTip(tooltip("Jump to the next question that has no answer yet (F3)."))
        self.button(buttons.FinishButton).setToolTip(
            tooltip("Keep what is answered so far. The rest can wait.")
        )
        self.setSideWidget(self.roster)
        for number, page in enumerate(self.pages.values(), 1):
            page.setTitle(f"{page.title()}  ({number} of {len(self.pages)})")
            self.addPage(page)
            page.keyed.connect(self._move_on)
        self.customButtonClicked.connect(lambda: self.jump_to_open())
        QShortcut(QKeySequence("F3"), self).activated.connect(self.jump_to_open)
        self.currentIdChanged.connect(self._enter_page)
        draft.changed.connect(self._count_open)
        self._count_open()
        self.resize(
            self.screen().availableSize().shrunkBy(QMargins(30, 30, 30, 30)).boundedTo(QSize(1080, 690))
        )
        if draft.resumed:
            QTimer.singleShot(0, self, self.jump_to_open)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        """Unlike Cancel, Escape and the title bar's cross do not say that the answers are unwanted."""
        answer = "Discard"
        if self.isVisible() and self.draft.modified:
            answer = dialogs.ask(self, "Unsaved answers", "Keep the answers so far?", "Keep", "Discard") or ""
        if answer == "Keep":
            self.accept()
        elif answer:
            super().closeEvent(event)
        else:
            event.ignore()

    def jump_to_open(self) -> None:
        """From the question that has the cursor; to the summary when none is left."""
        after = getattr(self.focusWidget(), "key", "")
        question, lacking = next(self.draft.open_questions(after), ("", []))
        self.draft.activate(lacking)
        self._show(page_of(question) if question else "summary", question)

    def _move_on(self, answered: str) -> None:
        order = [*questions(), STEPS]
        if answered == STEPS:
            self.jump_to_open()
        else:
            following = order[order.index(answered) + 1]
            self._show(page_of(following), following)

    def _show(self, page: str, question: str) -> None:
        self.setCurrentId(list(self.pages).index(page))
        self.pages[page].go_to(question)

    def _enter_page(self) -> None:
        if isinstance(page := self.currentPage(), Page):
            page.refresh()
            page.go_to("")

    def _count_open(self) -> None:
        count = sum(len(self.draft.answers(key).unanswered) for key in self.draft.chosen)
        self.setButtonText(_JUMP, f"Next &unanswered ({count} left)" if count else "All answered")
        self.button(_JUMP).setEnabled(bool(count))
