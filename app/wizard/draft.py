"""The answers as they stand in the wizard. The project is not touched until Finish."""

from collections.abc import Iterable, Iterator, Sequence

from PySide6.QtCore import QObject, Signal

from reachbay.app.document import Appraisal
from reachbay.core.model.answers import Answers, questions
from reachbay.core.model.project import Project

STEPS = "steps"


def page_of(key: str) -> str:
    """The checklist that holds a question, or ``STEPS``."""
    return STEPS if key == STEPS else key[0]


class Draft(QObject):
    """``chosen`` are the components that the wizard goes through; ``active`` those being answered for now."""

    changed = Signal()

    def __init__(self, project: Project, selected: Sequence[str]) -> None:
        super().__init__()
        self.start = project
        self._answers = {answers.id: answers for answers in project.answers}
        ids = [component.id for component in project.components]
        begun = [key for key in ids if key in self._answers]
        self.resumed = any(self._answers[key].unanswered for key in begun)
        several = [key for key in ids if key in selected] if len(selected) > 1 else []
        self.chosen = (
            [key for key in ids if key in several or key in begun] if several or self.resumed else ids
        )
        self.active = self._first_group(several or self.chosen, alike=not several)
        self.appraisal = Appraisal(self.project)

    @property
    def project(self) -> Project:
        """Every chosen component gets an entry, answered or not, so that the wizard can be resumed."""
        answers = self._answers | {key: self.answers(key) for key in self.chosen}
        return self.start.changed(answers=tuple(answers.values())).with_settings(approach="complete")

    @property
    def modified(self) -> bool:
        before = {answers.id: answers for answers in self.start.answers}
        return any(given != before.get(key, Answers(id=key)) for key, given in self._answers.items())

    def answers(self, key: str) -> Answers:
        return self._answers.get(key) or Answers(id=key)

    def _first_group(self, ids: Sequence[str], alike: bool = True) -> list[str]:
        """Whom to answer for at first. Finished work is never among several, where one answer would undo it.

        ``alike`` keeps to those that were answered together so far.
        """
        unfinished = [self.answers(key) for key in ids if self.answers(key).unanswered]
        return [
            answers.id for answers in unfinished if not alike or answers.choices == unfinished[0].choices
        ] or [*ids[:1]]

    def choose(self, ids: Sequence[str]) -> None:
        self.chosen = list(ids)
        self.active = self._first_group(self.chosen)
        self._rescore()

    def activate(self, ids: Sequence[str]) -> None:
        if ids and list(ids) != self.active:
            self.active = list(ids)
            self.changed.emit()

    def answer(self, question: str, choice: str | None) -> None:
        """For all active components; None takes the answer back."""
        for answers in map(self.answers, self.active):
            choices = {**answers.choices, question: choice}
            self._answers[answers.id] = answers.changed(
                choices={k: choices[k] for k in questions() if choices.get(k)}
            )
        self._rescore()

    def set_steps(self, steps: float | None) -> None:
        self._answers |= {key: self.answers(key).changed(removal_steps=steps) for key in self.active}
        self._rescore()

    def copy_from(self, source: str) -> None:
        """What the source has answered, on every page, goes to the active components."""
        given = self.answers(source)
        for answers in map(self.answers, self.active):
            steps = answers.removal_steps if given.removal_steps is None else given.removal_steps
            self._answers[answers.id] = answers.changed(
                choices=answers.choices | given.choices, removal_steps=steps
            )
        self._rescore()

    def take(self, imported: Iterable[Answers]) -> None:
        fresh = {answers.id: answers for answers in imported}
        self._answers |= fresh
        self.choose([c.id for c in self.start.components if c.id in fresh or c.id in self.chosen])

    def open_questions(self, after: str = "") -> Iterator[tuple[str, list[str]]]:
        """Each question that is still open, with the components that it is open for.

        The active components come first, going round from the question ``after``; then the next group.
        """
        order = [*questions(), STEPS]
        start = order.index(after) + 1 if after else 0
        missing = {key: set(self.answers(key).unanswered) for key in self.chosen}
        for question in (*order[start:], *order[:start]):
            if lacking := [key for key in self.active if question in missing[key]]:
                yield question, lacking
        group = self._first_group([key for key in self.chosen if key not in self.active])
        for question in order:
            if lacking := [key for key in group if question in missing[key]]:
                yield question, lacking

    def _rescore(self) -> None:
        self.appraisal = Appraisal(self.project)
        self.changed.emit()
