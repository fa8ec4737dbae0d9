"""Procedure III answers as a table, one row a component, which imports again unchanged."""

from dataclasses import replace

from reachbay.core.errors import InputError
from reachbay.core.files.importing.table.columns import ImportColumn, columns_of
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.answers import Answers, Option, Question, questions
from reachbay.core.model.numbers import parse_number
from reachbay.core.model.project import Project
from reachbay.core.results.table import Cell, Column, Table


def answer_table(project: Project) -> Table:
    """An answer is written as its score or, where two answers score the same, in words."""
    given = {answers.id: answers for answers in project.answers}
    rows = []
    for component in project.components:
        answers = given.get(component.id, Answers(id=component.id))
        cells = (_cell(question, answers.choices.get(key)) for key, question in questions().items())
        rows.append((component.id, component.name, answers.removal_steps, *cells))
    asked = (
        Column(question.key, help=f"{question.title}: {question.text}") for question in questions().values()
    )
    columns = [Column("Id"), Column("Name"), Column("Removal steps"), *asked]
    return Table(
        "Procedure III answers", columns, rows, keys=[component.id for component in project.components]
    )


def _scoring(question: Question, score: float) -> list[Option]:
    return [option for option in question.options.values() if option.score == score]


def _cell(question: Question, choice: str | None) -> Cell:
    if choice is None:
        return None
    option = question.options[choice]
    return option.score if len(_scoring(question, option.score)) == 1 else option.text


def answer_importer(project: Project) -> Importer[tuple[Answers, ...]]:
    """Gives the answers in the table, laid over those that the project has for the columns it leaves out."""
    known = project.labels()
    given = {answers.id: answers for answers in project.answers}

    def build(rows: Rows) -> tuple[Answers, ...]:
        rows.require_unique("id")
        found = [read(rows, row) for row in rows]
        rows.require_sound()
        return tuple(filter(None, found))

    def read(rows: Rows, row: Row) -> Answers | None:
        key = row.values.get("id", "")
        if key not in known:
            rows.fault(row, "id", f"there is no component with the id '{key}'")
        old = given.get(key) or Answers(id="-")
        choices = {name: choice for name, choice in old.choices.items() if name not in rows.places}
        choices |= {name: choice for name in questions() if (choice := _choice(rows, row, name))}
        steps = row.values.get("removal_steps") if "removal_steps" in rows.places else old.removal_steps
        return rows.record(row, Answers, {"id": key, "removal_steps": steps, "choices": choices})

    columns = columns_of(Answers, {"id": ("Nr", "Number"), "removal_steps": ("Steps",)})
    columns[0] = replace(columns[0], label="Id", loose=("Component",))
    columns.append(ImportColumn("name", "Name", "text", help="Not read: components are matched by id."))
    for key, question in questions().items():
        columns.append(
            ImportColumn(
                key, f"{key} {question.title}", "text", help=question.text, aliases=(question.title,)
            )
        )
    hint = (
        "One row a component: its id, its removal steps, and for each "
        "question the score or the answer's words."
    )
    return Importer(what="answers", columns=columns, build=build, hint=hint)


def _choice(rows: Rows, row: Row, key: str) -> str | None:
    text, question = row.values.get(key), questions()[key]
    if text is None:
        return None
    try:
        alike = _scoring(question, parse_number(text))
    except InputError:
        picked: str | None = rows.pick(
            row, key, text, {option.key: option.text for option in question.options.values()}
        )
        return picked
    if not alike:
        scores = ", ".join(dict.fromkeys(str(option.score) for option in question.options.values()))
        rows.fault(row, key, f"{key} cannot score {text}; it scores {scores}")
    elif len(alike) > 1:
        rows.note(f"Two answers to {key} score {alike[0].score}; '{alike[0].text}' was taken.")
    return alike[0].key if alike else None
