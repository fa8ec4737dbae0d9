"""What the table leaves open, as a small form."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.text import Choice, Label
from reachbay.core.files.importing.table.rows import Question

_MOST_SHOWN = 40


class QuestionForm(QWidget):
    """A question's widgets last as long as it is asked, so that answering it keeps the focus there."""

    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(on=self)
        self._layout.setSpacing(3)
        self._lines: dict[str, tuple[QWidget, Label]] = {}
        self.editors: dict[str, Choice | QLineEdit] = {}

    def show_questions(self, questions: Sequence[Question]) -> None:
        shown = {question.key: question for question in questions[:_MOST_SHOWN]}
        for key in self._lines.keys() - shown.keys():
            holder, _ = self._lines.pop(key)
            del self.editors[key]
            holder.hide()
            holder.deleteLater()
        for key, question in shown.items():
            if key not in self._lines:
                self._add(question)
            self._lines[key][1].setText(question.text)
            self._lines[key][1].set_tone("bad" if question.answer is None else "text")
            if isinstance(editor := self.editors[key], Choice):
                editor.offer(question.options)
                editor.choose(question.answer)

    def _add(self, question: Question) -> None:
        editor: Choice | QLineEdit
        if question.options:
            choice = editor = Choice(question.text)
            choice.activated.connect(lambda: self.answered.emit(question.key, choice.value))
        else:
            editor = QLineEdit(question.answer or "")
            editor.setAccessibleName(question.text)
            editor.textEdited.connect(lambda text: self.answered.emit(question.key, text))
        editor.setPlaceholderText("choose…" if question.options else "")
        label = Label(question.text, wrap=True)
        holder = QWidget()
        row((label, 1), (editor, 1), on=holder)
        settled = (
            self._layout.indexOf(line) for line, label in self._lines.values() if label.property("settled")
        )
        self._layout.insertWidget(min(settled, default=-1) if question.answer is None else -1, holder)
        holder.show()
        label.setProperty("settled", question.answer is not None)
        self._lines[question.key], self.editors[question.key] = (holder, label), editor
