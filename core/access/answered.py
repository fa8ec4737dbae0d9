"""The user's side of Procedure III: the 19 questions that the bay does not answer, and the removal steps."""

from collections import Counter
from typing import NamedTuple

from reachbay.core.model.answers import Answers, questions
from reachbay.core.model.project import Project


class Answered(NamedTuple):
    """The user's side of one component's checklists."""

    sums: tuple[float, float, float]
    removal_steps: int
    unanswered: tuple[str, ...]


def answered(project: Project) -> list[Answered]:
    """For each component. An open question counts as its even share of the simple approach's sum."""
    settings = project.settings
    simple = (settings.sum_a, settings.sum_b, settings.sum_c)
    if settings.approach == "simple":
        return [Answered(simple, settings.removal_steps, ())] * len(project.components)
    asked = questions()
    lengths = Counter(question.checklist for question in asked.values())

    def tally(answers: Answers) -> Answered:
        points, still_open = dict.fromkeys("ABC", 0), dict(lengths)
        for key, choice in answers.choices.items():
            points[key[0]] += asked[key].options[choice].score
            still_open[key[0]] -= 1
        a, b, c = (
            points[name] + total * still_open[name] / lengths[name]
            for name, total in zip("ABC", simple, strict=True)
        )
        steps = settings.removal_steps if answers.removal_steps is None else answers.removal_steps
        return Answered((a, b, c), steps, answers.unanswered)

    given = {answers.id: tally(answers) for answers in project.answers}
    blank = tally(Answers(id="-"))
    return [given.get(component.id, blank) for component in project.components]
