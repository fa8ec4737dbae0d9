"""The one table reader: from a source and the user's choices to a result, or to what stands in its way."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from reachbay.core.errors import Fault, InputError, short_list
from reachbay.core.files.importing.formats.sheet import Sheet
from reachbay.core.files.importing.formats.source import Source
from reachbay.core.files.importing.formats.text import CODE_PAGES
from reachbay.core.files.importing.table.columns import ImportColumn
from reachbay.core.files.importing.table.headers import Header, Vocabulary
from reachbay.core.files.importing.table.mapping import place_columns
from reachbay.core.files.importing.table.remarks import split_body
from reachbay.core.files.importing.table.rows import Question, Row, Rows, brief
from reachbay.core.files.importing.table.supplied import (
    offer_values,
    require_columns,
    supply,
    tell_suggestions,
)
from reachbay.core.files.importing.table.units.by_row import UnitColumns
from reachbay.core.files.importing.table.units.mentions import Mentions
from reachbay.core.files.importing.table.units.subjects import Mention, Subjects, Weight
from reachbay.core.files.importing.table.values import Edits, read_values, require_unit_of_text

T = TypeVar("T", covariant=True)


@dataclass(frozen=True)
class Importer(Generic[T]):
    """One kind of import. ``what`` names its rows in the plural, and ``hint`` says what the table must hold.

    ``build`` is called even if cells are faulty, so that it can add its own faults; its result is then
    dropped. A table may come without a header if it holds the ``positional`` columns in their order. One that
    ``updates`` needs the required columns only for new rows, so ``build`` calls ``require_columns`` itself.
    """

    what: str
    columns: Sequence[ImportColumn]
    build: Callable[[Rows], T]
    hint: str = ""
    positional: Sequence[str] = ()
    updates: bool = False
    most_rows: int = 100_000


@dataclass(frozen=True)
class Choices:
    """What the user has decided. ``header_row`` counts from 1, and 0 says that there is no header.

    ``columns`` and ``units`` are by the sheet's column, from 0. ``answers`` is by a question's key.
    ``remembered`` units were chosen for an earlier file, and are asked about if this one says otherwise.
    ``skipped`` has the numbers of rows to leave out.
    """

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[int, str] = field(default_factory=dict)
    units: Mapping[int, str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    remembered: Mapping[int, str] = field(default_factory=dict)
    edits: Edits = field(default_factory=dict)
    skipped: Collection[int] = ()
    previewed: bool = False


@dataclass(frozen=True)
class Attempt(Generic[T]):
    """``value`` is None while ``rows`` has faults."""

    rows: Rows
    header: Header
    value: T | None

    @property
    def notes(self) -> list[str]:
        """What is removed has the last word."""
        return [*self.rows.notes, *(f"Removes {what}." for what in self.rows.removed)]

    def result(self) -> T:
        if self.value is None:
            rows = self.rows
            named = rows.sheet.name and len(rows.source.sheets) > 1 and not rows.source.is_matlab
            raise InputError(
                rows.faults, rows.source.name + (f", sheet '{rows.sheet.name}'" if named else "")
            )
        return self.value


def attempt(importer: Importer[T], source: Source, choices: Choices | None = None) -> Attempt[T]:
    """Read as far as the table and the choices allow."""
    choices = choices or Choices()
    vocabulary = Vocabulary(importer.columns)
    sheet, header, rivals = _find_table(importer, vocabulary, source, choices)
    rows = Rows(
        source, sheet, {c.key: c for c in importer.columns}, choices.answers, header.texts, choices.previewed
    )
    _check_source(rows, rivals)
    value = None
    try:
        if _read(importer, vocabulary, rows, header, choices):
            value = importer.build(rows)
    except InputError as error:
        rows.faults = rows.faults or [Fault(fault.place, fault.cause) for fault in error.faults]
    tell_suggestions(rows)
    offer_values(rows)
    rows.faults.sort(key=lambda fault: fault.path)
    return Attempt(rows, header, None if rows.faults else value)


def _find_table(
    importer: Importer[object], vocabulary: Vocabulary, source: Source, choices: Choices
) -> tuple[Sheet, Header, list[str]]:
    """The sheet whose header fits best, and the names of all that would do."""
    sheets = [sheet for sheet in source.sheets if not sheet.hidden and any(map(any, sheet.rows))]
    if choices.sheet is not None:
        if (chosen := source.sheet(choices.sheet)) is None:
            known = ", ".join(sheet.name for sheet in source.sheets if sheet.name) or "none"
            raise InputError(f"there is no sheet '{choices.sheet}' (sheets: {known})", source.name)
        sheets = [chosen]
    if not sheets:
        raise InputError("is empty", source.name)
    if len(importer.columns) == 1 and source.decoded:  # a comma is then more likely a decimal mark
        sheets.sort(key=lambda sheet: sheet.separator == ",")
    found = [(sheet, _header(vocabulary, sheet, choices.header_row)) for sheet in sheets]
    complete = [(sheet, header) for sheet, header in found if _is_complete(importer, header)]
    sheet, header = max(complete or found, key=lambda pair: pair[1].score)
    alike = [pair for pair in found if pair[1].score == header.score > 1]
    rivals = complete or (found if importer.positional else alike)
    return (
        sheet,
        header,
        [sheet.name for sheet, head in rivals if sheet.name and head.last + 1 < len(sheet.rows)],
    )


def _is_complete(importer: Importer[object], header: Header) -> bool:
    named = {key for c in importer.columns if c.key in header.keys for key in (c.key, *c.stands_for)}
    return header.score > 0 and all(column.key in named for column in importer.columns if column.required)


def _header(vocabulary: Vocabulary, sheet: Sheet, number: int | None) -> Header:
    if number is None:
        return vocabulary.header(sheet)
    return vocabulary.header(sheet, sheet.lines.index(number)) if number in sheet.lines else Header()


def _check_source(rows: Rows, rivals: list[str]) -> None:
    if len(rivals) > 1:
        rows.questions["sheet"] = Question("sheet", "Sheet", {name: name for name in rivals}, None)
        rows.fault(None, None, f"the sheets {short_list(rivals)} all hold such a table; choose one")
    others = [s.name for s in rows.source.sheets if s is not rows.sheet and s.name and any(map(any, s.rows))]
    if others and not rows.source.is_matlab:
        rows.note(f"Read the sheet {rows.sheet.name}, and not {short_list(others)}.")
    if rows.sheet.damage:
        rows.fault(None, None, rows.sheet.damage)
    decoded = rows.source.decoded
    if decoded is not None and decoded.code_page:
        sample = next(iter(re.findall(r"\w*[^\x00-\x7f]\w*", decoded.text)), "")
        reading = f"read as {CODE_PAGES.get(decoded.code_page, decoded.code_page)}, it has '{brief(sample)}'"
        chosen = None if decoded.doubtful else decoded.code_page
        rows.questions["encoding"] = Question("encoding", "The file's encoding is", CODE_PAGES, chosen)
        if decoded.doubtful:
            rows.fault(None, None, f"its encoding is unclear: {reading}; choose one, or save it as UTF-8")
        elif sample:
            rows.note(f"The file does not mark its encoding: {reading}.")


def _read(
    importer: Importer[object], vocabulary: Vocabulary, rows: Rows, header: Header, choices: Choices
) -> bool:
    """Fill ``rows``, and say whether there is enough to build from."""
    sheet = rows.sheet
    filled = [index for index in range(header.last + 1, len(sheet.rows)) if any(sheet.rows[index])]
    chosen = dict(choices.columns)
    if importer.positional and not _is_complete(importer, header):
        chosen = chosen or _in_order(rows, importer.positional, filled, header)
    place_columns(rows, vocabulary, header, filled, chosen)
    required = [column.key for column in importer.columns if column.required]
    if len(rows.places) < 2 and not rows.provided.issuperset(required):
        missing = ", ".join(key for key in required if key not in rows.provided)
        found = rows.provided & set(required)
        cause = "there is no column for" if found else "no header row was found; it must name the columns"
        rows.fault(None, None, f"{cause} {missing}")
        return False
    body, remarks = split_body(rows, header, filled)
    if skipped := [sheet.lines[index] for index in body if sheet.lines[index] in choices.skipped]:
        rows.note(f"Skipped as you asked: row {short_list(skipped)}.")
    body = [index for index in body if sheet.lines[index] not in choices.skipped]
    if not 0 < len(body) <= importer.most_rows:
        many = f"has {len(body):,} rows, and at most {importer.most_rows:,} can be imported"
        rows.fault(None, None, many if body else f"there are no {importer.what} under the header")
        return False
    if hidden := [sheet.lines[index] for index in body if index in sheet.hidden_rows]:
        rows.note(f"Rows that the workbook hides are imported too: {short_list(hidden)}.")
    rows.remarks = remarks
    rows.rows = [Row(sheet.lines[index], {}) for index in body]
    _check_widths(rows, header, body)
    _fill(rows, header, body, remarks, choices)
    supply(rows, choices.edits)
    if not importer.updates:
        require_columns(rows, rows.rows)
    return True


def _fill(rows: Rows, header: Header, body: list[int], remarks: list[int], choices: Choices) -> None:
    subjects = Subjects(rows)
    mentions = Mentions(rows, header, subjects).gathered(body, remarks)
    for key, index in rows.places.items():
        if key not in subjects.columns:
            require_unit_of_text(
                rows, key, header.matches[index].units if index < len(header.matches) else ()
            )
        elif index in choices.remembered:
            mentions.append(Mention(choices.remembered[index], Weight.ATTACHED, "last import", [key]))
    units = {key: choices.units[index] for key, index in rows.places.items() if index in choices.units}
    read_values(rows, body, mentions, UnitColumns(rows, subjects, body), units, choices.edits)


def _in_order(rows: Rows, keys: Sequence[str], filled: list[int], header: Header) -> dict[int, str]:
    cells = rows.sheet.rows
    start = min((next(i for i, cell in enumerate(cells[row]) if cell) for row in filled), default=0)
    width = max((len(cells[row]) for row in filled), default=0)
    spare = any(any(cells[row][start + len(keys) :]) for row in filled)
    if spare and not any(column.spreads for column in rows.columns.values()):
        return {}
    return dict(zip(range(start, max(width, len(header.texts), start + 2)), keys, strict=False))


def _check_widths(rows: Rows, header: Header, body: list[int]) -> None:
    """In a text file, a row that is longer than its header has slipped, mostly over a decimal comma."""
    if not rows.sheet.separator or not header.texts or any(c.spreads for c in rows.columns.values()):
        return
    width = len(header.texts)
    usual = min(len(rows.sheet.rows[index]) for index in body)
    last = max(rows.places.values(), default=0)
    if short := [row for row, i in zip(rows, body, strict=True) if len(rows.sheet.rows[i]) <= last]:
        numbers = short_list([row.number for row in short])
        rows.note(f"Row {numbers} has fewer cells than the header; the last ones were taken as empty.")
    for row, index in zip(rows, body, strict=True):
        cells = rows.sheet.rows[index]
        if any(cells[width:]) or len(cells) > width == usual:
            cause = f"has {len(cells)} cells, but the header has {width}"
            rows.fault(
                row, None, f"{cause}; put a value that holds {rows.sheet.separator!r} in quotation marks"
            )
