"""The answers as they stand in the wizard. The project is not touched until Finish."""

from collections.abc import Iterable, Iterator, Sequence

from PySide6.QtCore import QObject, Signal

from reachbay.app.document import Findings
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
        self.chosen = (
            begun if self.resumed else [key for key in ids if key in selected] if len(selected) > 1 else ids
        )
        self.active = self.chosen[:1] if self.resumed else list(self.chosen)
        self.findings = Findings(self.project)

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

    def choose(self, ids: Sequence[str]) -> None:
        self.chosen = list(ids)
        self.active = [key for key in self.active if key in ids] or self.chosen[:1]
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

        The active components come first, going round from the question ``after``; then each of the others.
        """
        order = [*questions(), STEPS]
        start = order.index(after) + 1 if after else 0
        missing = {key: set(self.answers(key).unanswered) for key in self.chosen}
        for question in (*order[start:], *order[:start]):
            if lacking := [key for key in self.active if question in missing[key]]:
                yield question, lacking
        for key in self.chosen:
            yield from (
                (question, [key]) for question in order if question in missing[key] and key not in self.active
            )

    def _rescore(self) -> None:
        self.findings = Findings(self.project)
        self.changed.emit()
