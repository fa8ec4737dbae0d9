"""Every place in a file where a unit may be mentioned."""

import re
from collections.abc import Iterator, Sequence

from reachbay.core.files.importing.cells.numerals import is_number
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.formats.sheet import Sheet, column_letter
from reachbay.core.files.importing.table.headers import UNIT_LABEL, Header, stated_units, unit_text
from reachbay.core.files.importing.table.rows import Rows
from reachbay.core.files.importing.table.units.prose import phrases, stems
from reachbay.core.files.importing.table.units.subjects import EVERYTHING, Mention, Subjects, Weight

IN_HEADER = "header"

_ROWS_ABOVE = 3
_MOST_LINES = 300
_LONGEST_GROUP_HEADER = 60


class Mentions:
    """Gathers them, and leaves the texts around the table in ``rows.around``."""

    def __init__(self, rows: Rows, header: Header, subjects: Subjects) -> None:
        self._rows, self._sheet, self._header, self._subjects = rows, rows.sheet, header, subjects

    def gathered(self, body: Sequence[int], remarks: Sequence[int]) -> list[Mention]:
        return [
            *self._in_headers(),
            *self._in_rows(body, remarks),
            *self._in_remarks(body),
            *self._elsewhere(),
        ]

    def _in_headers(self) -> Iterator[Mention]:
        matches, fitting = self._header.matches, self._subjects.fitting
        for index, key in self._subjects.key_at.items():
            text = self._rows.header(index)
            is_known = index < len(matches) and matches[index].keys
            units = list(matches[index].units if is_known else stated_units(text))
            units = [unit if fitting(unit, [key]) else unit.removeprefix("/") for unit in units]  # Mass/kg
            if not any(self._subjects.columns[key].all_measures):  # "D1 (complexity)" is no unit
                units = list(filter(parse_unit, units))
            elif not units:  # the name itself may be one: "MO", "Task MH"
                units = [unit for unit in (text, *stated_units(text)) if fitting(unit, [key])][:1]
            yield from (Mention(unit, Weight.ATTACHED, IN_HEADER, [key]) for unit in units)
            declared = (
                p.unit for p in phrases(text) if p.declared and not p.amount and fitting(p.unit, [key])
            )
            yield from (
                Mention(unit, Weight.LOCAL, IN_HEADER, [key], text)
                for unit in declared
                if unit != text.lower()
            )
        for row in range(max(self._header.first, 0), self._header.last):
            self._rows.around.append(_line(self._sheet, row))
            yield from self._overhead(row)

    def _in_rows(self, body: Sequence[int], remarks: Sequence[int]) -> Iterator[Mention]:
        """Titles, headings and footnotes. A heading among the rows may hold for its section alone."""
        sheet, header = self._sheet, self._header
        has_sections = any(body[0] < row < body[-1] for row in remarks)
        for row in (*range(max(header.first, 0)), *remarks[:_MOST_LINES]):
            attached = list(self._overhead(row)) if 0 < header.first - row <= _ROWS_ABOVE else []
            start = next((index for index, cell in enumerate(sheet.rows[row]) if cell), 0)
            of_another_column = (
                start > min(self._rows.places.values()) and start not in self._rows.used_columns
            )
            if attached or (of_another_column and self._rows.header(start)):
                weight = Weight.PASSING
            else:
                weight = Weight.LOCAL if has_sections and header.last < row < body[-1] else Weight.ATTACHED
            yield from attached if row < header.first else self._over_numbers(row)
            yield from self._said(_line(sheet, row), f"row {sheet.lines[row]}", weight)

    def _over_numbers(self, row: int) -> Iterator[Mention]:
        """A second row of units, or the unknown header of a plain list, such as "Days to failure"."""
        for index, key in self._subjects.key_at.items():
            text = str(self._sheet.cell(row, index))
            words = [word for word in text.split() if len(word) > 2 and self._header.first < 0]
            for unit in filter(_is_unit, [unit_text(text), *words]):
                yield Mention(unit, Weight.LOCAL, f"row {self._sheet.lines[row]}", [key], text)

    def _said(self, text: str, origin: str, at_most: Weight = Weight.ATTACHED) -> Iterator[Mention]:
        self._rows.around.append(text)
        return self._subjects.mentions(text, origin, at_most)

    def _overhead(self, row: int) -> Iterator[Mention]:
        """A row of units above the names, or the headers of groups of columns."""
        cells, subjects = [str(cell) for cell in self._sheet.rows[row]], self._subjects
        units = {index: unit_text(text) for index, text in enumerate(cells) if _is_unit(unit_text(text))}
        others = [
            text for index, text in enumerate(cells) if index not in units and not UNIT_LABEL.fullmatch(text)
        ]
        in_header = row >= self._header.first
        is_of_units = in_header or not others or len(units) > 1
        is_of_groups = in_header or (row == self._header.first - 1 and not any(map(is_number, cells)))
        for index, key in subjects.key_at.items():
            text = str(self._sheet.cell(row, index))
            is_title = not in_header and not any(cells[:index]) and index == min(self._rows.places.values())
            if not text or " ".join(text.split()) == self._rows.header(index):
                continue
            if index in units and is_of_units:
                found = [units[index]]
            elif not in_header and len(units) > len(others) and text in others:
                found = [text]  # an unknown one among units
            elif is_of_groups and not is_title and len(text) <= _LONGEST_GROUP_HEADER:
                plain = (phrase for phrase in phrases(text) if phrase.declared and phrase.plain)
                of_it = (p.unit for p in plain if key in (subjects.named(sum(p.subject, ())) or [key]))
                found = [unit for unit in of_it if subjects.fitting(unit, [key])]
            else:
                found = []
            origin, keys = f"row {self._sheet.lines[row]}", self._under(row, index)
            yield from (Mention(unit, Weight.ATTACHED, origin, keys, text) for unit in found)
        if in_header:
            yield from subjects.mentions(
                ", ".join(cells[i] for i in subjects.key_at if i < len(cells)),
                f"row {self._sheet.lines[row]}",
                Weight.PASSING,
            )

    def _under(self, row: int, first: int) -> list[str]:
        """The columns under a cell: those that it is merged over, or else those of one family."""
        key_at = self._subjects.key_at
        if span := self._sheet.spans.get((row, first)):
            return [key_at[index] for index in range(first, first + span) if index in key_at]
        keys = [key_at[first]]
        while (key := key_at.get(first + len(keys))) and not self._sheet.cell(row, first + len(keys)):
            if len(self._subjects.families([key, *keys])) > 1:
                break
            keys.append(key)
        return keys

    def _in_remarks(self, body: Sequence[int]) -> Iterator[Mention]:
        """The columns that are left out: "mass in lb" beside one row, or a note in a header's place."""
        used, last = self._rows.used_columns, self._header.last
        texts = {
            cell: row
            for row in reversed([last, *body] if last >= 0 else body)
            for index, cell in enumerate(self._sheet.rows[row])
            if index not in used and isinstance(cell, str) and len(cell) > 1
            if row != last or EVERYTHING & set(stems(cell)) - {"unit", "number", "value"}
        }
        for text, row in texts.items():
            for mention in self._subjects.mentions(
                text, f"row {self._sheet.lines[row]}", Weight.LOCAL, amounts=False
            ):
                unit = parse_unit(mention.unit)
                if mention.keys:
                    self._rows.around.append(text)
                    yield mention._replace(weight=Weight.LOCAL)
                elif mention.unit == unit_text(text).lower() or (
                    unit and unit.dimension[0] in ("length", "mass") and len(mention.unit) > 1
                ):
                    yield mention._replace(weight=Weight.PASSING)

    def _elsewhere(self) -> Iterator[Mention]:
        """Comments, text boxes, the sheet's name, and the text on other sheets, such as a cover."""
        subjects, source = self._subjects, self._rows.source
        for text, place in self._sheet.asides[:_MOST_LINES]:
            if place is None:
                yield from self._said(text, "text beside the table")
                continue
            origin, key = f"comment on {column_letter(place[1])}{place[0] + 1}", subjects.key_at.get(place[1])
            if key is not None and place[0] >= self._header.first:
                self._rows.around.append(f"{self._rows.header(place[1])} {text}")
                found = (phrase.unit for phrase in phrases(text) if subjects.fitting(phrase.unit, [key]))
                yield from (Mention(unit, Weight.LOCAL, origin, [key], text) for unit in found)
            else:
                yield from self._said(
                    text, origin, Weight.LOCAL if place[0] >= self._header.first else Weight.ATTACHED
                )
        for sheet in source.sheets if self._sheet.name and not source.is_matlab else ():
            if sheet.name == self._sheet.name:
                yield from self._said(sheet.name.replace("_", " "), "name of the sheet", Weight.PASSING)
                continue
            for row in range(min(len(sheet.rows), _MOST_LINES)):
                if sum(map(bool, sheet.rows[row])) <= 3:
                    yield from subjects.mentions(
                        _line(sheet, row), f"sheet {sheet.name}", Weight.PASSING, amounts=False
                    )


def _is_unit(text: str) -> bool:
    unit = parse_unit(text)
    return unit is not None and not text.isdigit() and (any(unit.dimension) or unit.size != 1)


def _line(sheet: Sheet, row: int) -> str:
    """A sentence in a text file is split at its commas, which go back in."""
    text = ", ".join(str(cell) for cell in sheet.rows[row] if cell)
    return re.sub(r"(?<=\d), (?=000)", ",", text) if sheet.separator == "," else text
