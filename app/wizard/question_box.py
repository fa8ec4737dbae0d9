"""One question with its answers. A digit chooses an answer and moves on; Delete takes it back."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from reachbay.app.theme import colors, tint
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.text import Label
from reachbay.app.wizard.draft import Draft
from reachbay.core.model.answers import Question


class QuestionBox(QWidget):
    keyed = Signal()
    """Answered from the keyboard, so the next question is wanted."""

    def __init__(self, draft: Draft, question: Question) -> None:
        super().__init__()
        self._draft, self.key = draft, question.key
        self._group = QButtonGroup(self, exclusive=False)
        self.options: dict[str, QRadioButton] = {}
        for number, option in enumerate(question.options.values(), 1):
            radio = self.options[option.key] = QRadioButton(
                f"{number}   {option.text} (scores {option.score})"
            )
            radio.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            radio.clicked.connect(lambda _checked, key=option.key: self._choose(key))
            self._group.addButton(radio)
        self.state = Label(tone="note")
        hints = [Label(question.hint, "muted", wrap=True)] if question.hint else []
        title = row(Label(f"{question.key}  {question.title}", bold=True), None, self.state)
        column(
            title, Label(question.text, wrap=True), *hints, *self.options.values(), on=self, margin=8
        ).setSpacing(2)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(f"{question.key}: {question.text}")

    def refresh(self) -> None:
        given = {self._draft.answers(key).choices.get(self.key) for key in self._draft.active}
        for key, radio in self.options.items():
            radio.setChecked(given == {key})
        open_for = "unanswered" if len(given) == 1 else "unanswered for some"
        self.state.setText(open_for if None in given else "answers differ" if len(given) > 1 else "")

    def _choose(self, key: str | None) -> None:
        self.setFocus()
        self._draft.answer(self.key, key)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        by_digit = {str(number): key for number, key in enumerate(self.options, 1)}
        if event.text() in by_digit:
            self._choose(by_digit[event.text()])
            self.keyed.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._choose(None)
        elif event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            self.focusNextPrevChild(event.key() == Qt.Key.Key_Down)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.hasFocus():
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), tint(colors().accent, 0.1))
                painter.fillRect(0, 0, 3, self.height(), tint(colors().accent, 1))
