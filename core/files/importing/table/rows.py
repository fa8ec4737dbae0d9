"""A table's rows as typed values, and all that there is to say about them: faults, questions and notes."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from reachbay.core.errors import Fault, InputError, short_list
from reachbay.core.files.importing.cells.typed import parse_quantity
from reachbay.core.files.importing.formats.sheet import Sheet, column_letter
from reachbay.core.files.importing.formats.source import Source
from reachbay.core.files.importing.table.columns import ImportColumn, plain
from reachbay.core.model.numbers import format_number
from reachbay.core.model.record import Record

R = TypeVar("R", bound=Record)

EMPTY = "is empty"
SUGGEST = "suggest"
ASSUMED = "assumed"
"""The origin of a unit of which the file says nothing."""


class Question(NamedTuple):
    """``options`` labels the possible answers; with none, one is typed. ``answer`` is the one in use."""

    key: str
    text: str
    options: Mapping[str, str]
    answer: str | None


class UnitInUse(NamedTuple):
    """The unit of a column's bare numbers, and where the file says so. With no ``origin`` it is in doubt."""

    unit: str
    origin: str
    options: Sequence[str] = ()


class Row(NamedTuple):
    """``values`` is by column key, in each column's own unit. Empty and faulty cells are left out."""

    number: int
    values: dict[str, Any]


@dataclass
class Rows:
    """What an import builds from. It records faults here and goes on, so that all are reported at once.

    A fault's path is the row's number and the sheet's column, as far as they are known. ``places`` gives the
    sheet's column for each key that the table has, ``continued`` any further ones that its list runs on in,
    and ``unit_columns`` those that hold units. ``supplied`` has the cells, by row number and key, whose
    values the table does not give, and ``stored`` what each value becomes, in words. ``outcome`` and
    ``removed`` say what the import does to the project. If it is ``previewed``, questions start on what loses
    nothing.
    """

    source: Source
    sheet: Sheet
    columns: dict[str, ImportColumn]
    answers: Mapping[str, str]
    headers: Sequence[str] = ()
    previewed: bool = False
    places: dict[str, int] = field(default_factory=dict)
    continued: dict[str, list[int]] = field(default_factory=dict)
    unit_columns: list[int] = field(default_factory=list)
    units: dict[str, UnitInUse] = field(default_factory=dict)
    currencies: set[str] = field(default_factory=set)
    remarks: list[int] = field(default_factory=list)
    around: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    supplied: set[tuple[int, str]] = field(default_factory=set)
    suggested: dict[tuple[int, str], str] = field(default_factory=dict)
    lacking: set[tuple[int, str]] = field(default_factory=set)
    stored: dict[tuple[int, str], str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    outcome: str = ""
    removed: list[str] = field(default_factory=list)
    _faulty: dict[tuple[int, str | None], Fault | None] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def used_columns(self) -> set[int]:
        return set(self.places.values()).union(self.unit_columns, *self.continued.values())

    @property
    def provided(self) -> set[str]:
        """The keys that the table has a column for, or one that stands for it."""
        return {key for placed in self.places for key in (placed, *self.columns[placed].stands_for)}

    def scratch(self) -> "Rows":
        """A copy to try something on, whose faults and notes go nowhere."""
        return replace(self, faults=[], notes=[], questions={}, lacking=set(), _faulty=dict(self._faulty))

    def header(self, index: int) -> str:
        return self.headers[index] if index < len(self.headers) else ""

    def column_name(self, index: int) -> str:
        header = self.header(index)
        if self.source.is_matlab:
            return f"field {header}"
        return f"column {column_letter(index)}" + (f" ({brief(header)})" if header else "")

    def fault(self, row: Row | None, key: str | None, cause: str) -> None:
        """Blame a cell, a row, a column or the table. A cell or row that is blamed already stays as it is."""
        if row is not None and self.is_faulty(row, key):
            return
        sources = (i for other, i in self.places.items() if key in self.columns[other].stands_for)
        index = None if key is None else self.places.get(key, next(sources, None))
        place = []
        if row is not None:
            place.append(f"{self.sheet.name}({row.number})" if self.source.is_matlab else f"row {row.number}")
        if key is not None:
            place.append(f"column {key}" if index is None else self.column_name(index))
        path = (-1 if row is None else row.number, -1 if index is None else index)
        self.faults.append(Fault(", ".join(place), cause, path))
        if row is not None:
            self._faulty[row.number, key] = self.faults[-1]
            if key is not None and cause.startswith(EMPTY):
                self.lacking.add((row.number, key))

    def is_faulty(self, row: Row, key: str | None) -> bool:
        return (row.number, key) in self._faulty or (row.number, None) in self._faulty

    def excuse(self, row: Row, key: str) -> None:
        """Say no more of this cell, since a fault elsewhere explains it."""
        self._faulty.setdefault((row.number, key), None)

    def forgive(self, cells: Collection[tuple[int, str]]) -> None:
        """Take back the faults of cells, by row number and key, that turn out not to be needed."""
        taken_back = {id(self._faulty.pop(cell, None)) for cell in cells}
        self.faults[:] = [fault for fault in self.faults if id(fault) not in taken_back]
        self.lacking.difference_update(cells)

    def drop(self, unwanted: Collection[Row]) -> None:
        """Go on without these rows, and without their faults."""
        numbers = {row.number for row in unwanted}
        self.forgive([(number, key) for number, key in self._faulty if number in numbers and key])
        self.rows = [row for row in self.rows if row.number not in numbers]

    def derive(self, row: Row, key: str, source: str, value: float) -> None:
        """Give a row a value that follows from its cell in the column ``source``."""
        row.values[key] = value = float(f"{value:.15g}")
        column = self.columns[key]
        label = column.label.lower() if key != source and column.unit == self.columns[source].unit else ""
        self.stored[row.number, source] = f"{label} {shortly(value)} {column.unit}".strip()
        if (row.number, source) in self.supplied:
            self.supplied.add((row.number, key))

    def note(self, text: str) -> None:
        """Tell the user what was filled in, left out or assumed."""
        if text not in self.notes:
            self.notes.append(text)

    def ask(self, key: str, text: str, options: Mapping[str, str], default: str | None = None) -> str | None:
        """The answer, if there is one yet. With none, the caller records a fault that says what is open."""
        answer = self.answers.get(key, default)
        if options and answer is not None and answer not in options:
            answer = next((option for option in options if plain(option) == plain(answer) != ""), default)
        self.questions[key] = Question(key, text, options, answer)
        return answer

    def ask_number(self, key: str, text: str, unit: str = "", default: str | None = None) -> float | None:
        """As ``ask``. An answer that is no number, or is negative, is a fault."""
        typed = self.ask(key, text, {}, default) or default
        try:
            if (number := parse_quantity(typed, unit) if typed else None) is None or number >= 0:
                return number
            fault = Fault(text, f"must be at least 0, not {number:g}")
        except InputError as error:
            fault = Fault(text, str(error))
        self.faults += [fault] * (fault not in self.faults)
        return None

    def suggests(self) -> bool:
        """Whether to fill in from the rows' names what the table does not give."""
        options = {"yes": "Suggest them from the names", "no": "Do not suggest"}
        default = "yes" if self.previewed else "no"
        return self.ask(SUGGEST, "Missing or unknown types and systems", options, default) == "yes"

    def pick(self, row: Row, key: str, text: str, choices: Mapping[Any, str]) -> Any:
        """The choice that a cell names. An unknown word is a fault, and a question that can settle it."""
        if text in choices:
            return text
        by_text = {str(value): value for value in choices}
        if text in by_text:
            return by_text[text]
        column, word = self.columns[key], plain(text)
        named = [v for v, label in choices.items() if word and word in (plain(str(v)), plain(label))]
        named = named or [value for name, value in column.synonyms.items() if plain(name) == word]
        if len(named) == 1:
            return named[0]
        options = {str(value): label for value, label in choices.items()}
        guess = column.suggest({"name": text}) if column.suggest else None
        default = guess if guess and self.suggests() else None
        answer = self.ask(f"{key}:{text}", f"{column.label} '{brief(text)}' stands for", options, default)
        if answer is not None and answer == default:
            self.note(f"Read the {column.label.lower()} '{brief(text)}' as {options[answer]}.")
        if answer is None:
            close = [guess] if guess else get_close_matches(text.lower(), options, n=1)
            hint = (
                f"did you mean '{close[0]}'?" if close else f"use one of {short_list(list(options), most=30)}"
            )
            self.fault(row, key, f"unknown {column.label.lower()} '{brief(text)}'; {hint}")
        return None if answer is None else by_text[answer]

    def fields(self, row: Row) -> dict[str, Any]:
        """The row's values by field, with the numbers of each vector gathered. Half a vector is a fault."""
        found = {key: value for key, value in row.values.items() if self.columns[key].entry is None}
        for name in {self.columns[key].field_name for key in row.values.keys() - found.keys()}:
            keys = self.keys_of(name)
            found[name] = tuple(row.values.get(key) for key in keys)
            for key in keys:
                if key not in row.values:
                    self.fault(row, key, EMPTY)
        return found

    def record(self, row: Row, kind: type[R], data: Mapping[str, Any]) -> R | None:
        """A validated record, or None with its faults laid on the cells that they come from."""
        try:
            return kind.checked(data)
        except InputError as error:
            self.blame(row, error)
            return None

    def records(self, kind: type[R], defaults: Mapping[str, Any] | None = None) -> list[R]:
        """One record a row. It stops the import if any cell or row is faulty."""
        made = [self.record(row, kind, {**(defaults or {}), **self.fields(row)}) for row in self]
        self.require_sound()
        return [record for record in made if record is not None]

    def blame(self, row: Row, error: InputError) -> None:
        for fault in error.faults:
            names = [step for step in fault.path if isinstance(step, str) and self.keys_of(step)]
            keys = self.keys_of(names[-1]) if names else []
            if len(keys) > 1 and isinstance(fault.path[-1], int):
                keys = [keys[fault.path[-1]]]
            if not keys:
                self.fault(row, None, str(fault))
            elif not any(self.is_faulty(row, key) for key in keys):
                self.fault(row, keys[0], EMPTY if fault.cause == "is missing" else fault.cause)
                if fault.cause == "is missing":
                    self.lacking.update((row.number, key) for key in keys)

    def require_unique(self, key: str) -> None:
        first: dict[Any, int] = {}
        for row in self:
            value = row.values.get(key)
            if value is not None and first.setdefault(value, row.number) != row.number:
                self.fault(row, key, f"repeated {key} '{brief(str(value))}', as in row {first[value]}")

    def require_sound(self) -> None:
        """Stop here if there is any fault."""
        if self.faults:
            raise InputError(self.faults)

    def keys_of(self, field_name: str) -> list[str]:
        if field_name in self.columns:
            return [field_name]
        return self._vectors.get(field_name, [])

    @cached_property
    def _vectors(self) -> dict[str, list[str]]:
        entries = [column for column in self.columns.values() if column.entry]
        return {c.field_name: [e.key for e in entries if e.field_name == c.field_name] for c in entries}


def shortly(number: float) -> str:
    return format_number(float(f"{number:.7g}"))


def brief(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 40 else text[:39] + "…"
