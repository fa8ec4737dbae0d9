"""The 19 questions of Procedure III that the bay cannot answer, and one component's answers to them."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Annotated, NamedTuple, Self

from pydantic import AfterValidator, model_validator

from reachbay import resources
from reachbay.core.model.fields import Id, declare
from reachbay.core.model.record import FieldError, FrozenDict, Record
from reachbay.core.model.settings import Steps


class Option(NamedTuple):
    key: str
    text: str
    score: int


class Question(NamedTuple):
    key: str
    title: str
    text: str
    hint: str
    options: Mapping[str, Option]

    @property
    def checklist(self) -> str:
        return self.key[0]


@cache
def questions() -> Mapping[str, Question]:
    entries = json.loads((resources.FOLDER / "questions.json").read_bytes())
    return {
        entry["key"]: Question(
            entry["key"],
            entry["title"],
            entry["text"],
            entry.get("hint", ""),
            {option[0]: Option(*option) for option in entry["options"]},
        )
        for entry in entries
    }


class Answers(Record):
    """What has been answered so far. Answers hold for the component with this id in every layout."""

    id: Id = declare("Component")
    removal_steps: Steps | None = declare("Removal steps", "Steps to take this component out.", default=None)
    choices: Annotated[dict[str, str], AfterValidator(FrozenDict)] = declare(
        "Choices", "The key of the chosen answer, by question.", default_factory=FrozenDict
    )

    @model_validator(mode="after")
    def _choices_exist(self) -> Self:
        for key, choice in self.choices.items():
            if key not in questions():
                raise FieldError(f"unknown question; there are {', '.join(questions())}", "choices", key)
            options = questions()[key].options
            if choice not in options:
                raise FieldError(f"must be one of {', '.join(options)}, not '{choice}'", "choices", key)
        return self

    @property
    def unanswered(self) -> tuple[str, ...]:
        """The keys of the open questions, with ``steps`` for the removal steps."""
        missing = tuple(key for key in questions() if key not in self.choices)
        return missing if self.removal_steps is not None else (*missing, "steps")
