"""Finding a sheet's header among titles and notes, and what each of its cells names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from reachbay.core.files.importing.cells.numerals import numeral
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.formats.sheet import Sheet
from reachbay.core.files.importing.table.columns import ImportColumn, plain, words

_ROWS_SEARCHED = 100
_SYMBOL = re.compile('[%‰"″$€£¥]')
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^}]*)\}|<([^>]*)>")
_PER = re.compile(r"(.*?)(?:/|\sper\s)(.*)")


class Match(NamedTuple):
    """The columns that a header may stand for, and the unit that it states."""

    keys: tuple[str, ...] = ()
    unit: str = ""
    loose: bool = False


class Header(NamedTuple):
    """``first`` and ``last`` are the rows that it takes up; both are -1 if the sheet has none."""

    first: int = -1
    last: int = -1
    texts: Sequence[str] = ()
    matches: Sequence[Match] = ()

    @property
    def keys(self) -> set[str]:
        return {key for match in self.matches for key in match.keys}

    @property
    def score(self) -> int:
        return len({match.keys for match in self.matches if match.keys})


class Vocabulary:
    """Every name by which an import's columns are known."""

    def __init__(self, columns: Sequence[ImportColumn]) -> None:
        self._columns = {column.key: column for column in columns}
        names: dict[str, dict[str, None]] = defaultdict(dict)
        self._loose = {plain(name): column.key for column in columns for name in column.loose}
        self._reworded: dict[frozenset[str], dict[str, None]] = defaultdict(dict)
        for column in columns:
            for name in (column.key, column.label, *column.aliases):
                names[plain(name)][column.key] = self._reworded[words(name)][column.key] = None
        self._reworded.pop(frozenset(), None)
        self.names = {name: tuple(keys) for name, keys in names.items()}
        self.names |= {plain(key): (key,) for key in self._columns}

    def match(self, header: str) -> Match:
        """It is loose if the header is no more than like a name, or has a remark where a unit would be."""
        readings = list(_readings(header[:200]))
        for name, unit in readings:
            if keys := self.names.get(plain(name)):
                column = self._columns[keys[0]]
                measures = (column.is_numeric or column.unit) and parse_unit(unit)
                return Match(keys, unit, loose=bool(unit) and not measures)
            if key := self._loose.get(plain(name)):
                return Match((key,), unit, loose=True)
        for name, unit in readings:
            if reworded := self._reworded.get(words(name)):
                return Match(tuple(reworded), unit, loose=True)
        return Match()

    def header(self, sheet: Sheet, row: int | None = None) -> Header:
        """The header in this row, or else in the row that names the most columns."""
        filled = islice((index for index, cells in enumerate(sheet.rows) if any(cells)), _ROWS_SEARCHED)
        found = (self._header(sheet, index) for index in (filled if row is None else [row]))
        best = max(found, key=lambda header: header.score, default=Header())
        if best.score == 0 and row is None:
            return Header()
        return self._with_units(sheet, self._with_groups(sheet, best))

    def _header(self, sheet: Sheet, row: int) -> Header:
        texts = [" ".join(str(cell).split()) for cell in sheet.rows[row]]
        if texts and texts[0].startswith(("#", "%")) and not self.match(texts[0].replace("%", "#")).keys:
            texts[0] = texts[0].lstrip("#% ")
        return Header(row, row, texts, [self.match(text) if text else Match() for text in texts])

    def _with_groups(self, sheet: Sheet, header: Header) -> Header:
        """A header of two rows, such as "Size [mm]" above "x", "y" and "z"."""
        options = [header]
        for top in (header.first - 1, header.first):
            if top < 0 or top + 1 >= len(sheet.rows) or any(map(numeral, sheet.rows[top + 1])):
                continue
            texts, matches, group = [], [], ""
            for index in range(max(len(sheet.rows[top]), len(sheet.rows[top + 1]))):
                upper, lower = str(sheet.cell(top, index)), str(sheet.cell(top + 1, index))
                group = upper or group
                tried = (f"{group} {lower}", lower, upper) if lower else (upper,)
                texts.append(next((text for text in tried if self.match(text).keys), lower or upper))
                matches.append(self.match(texts[-1]))
            options.append(Header(top, top + 1, texts, matches))
        return max(
            options, key=lambda h: (h.score, sum(bool(m.keys and m.unit) - m.loose for m in h.matches))
        )

    def _with_units(self, sheet: Sheet, header: Header) -> Header:
        """A row of units under the names."""
        row = header.last + 1
        if row >= len(sheet.rows):
            return header
        below = {
            index: str(sheet.cell(row, index)).strip("[]() ")
            for index, match in enumerate(header.matches)
            if match.keys and self._columns[match.keys[0]].is_numeric
        }
        units = {index: text for index, text in below.items() if text.strip("-–")}
        if not any(map(parse_unit, units.values())) or any(_is_number(text) for text in units.values()):
            return header
        matches = [m._replace(unit=units.get(index, m.unit)) for index, m in enumerate(header.matches)]
        return header._replace(last=row, matches=matches)


def _is_number(text: str) -> bool:
    found = numeral(text)
    return found is not None and not (found.unit and parse_unit(text))


def stated_unit(header: str) -> str:
    """The unit in a header whose name is not known."""
    return next((unit for _, unit in _readings(header[:200]) if unit and parse_unit(unit)), "")


def _readings(header: str) -> Iterator[tuple[str, str]]:
    """The ways to part a header into a name and a unit: ``Mass [kg]``, ``mass_kg``, ``Mass in kg``."""
    header = re.sub(r'^"(.*)"$', r"\1", header)
    has_symbol = _SYMBOL.search(header)  # which the comparison of names would drop unseen
    if not has_symbol:
        yield header, ""
    brackets = list(_BRACKETS.finditer(header))
    inside = [re.sub(r"^in\s+", "", "".join(filter(None, found.groups())).strip()) for found in brackets]
    for found, unit in zip(brackets, inside, strict=True):
        name = header[: found.start()] + header[found.end() :]
        yield name, unit
        if (per := _PER.fullmatch(name)) and parse_unit(rate := f"{unit}/{per[2]}"):  # Cost per FH (EUR)
            yield per[1], rate
    if len(brackets) > 1:
        yield _BRACKETS.sub("", header), next(filter(parse_unit, inside), inside[-1])
    for gap in reversed(list(re.finditer(r"[\s_,:/-]+|(?<=[a-z])(?=[A-Z])", header))):
        rest = header[gap.end() :]
        for unit in (rest, re.sub(r"^in[\s_]+", "", rest), f"/{rest}" if "/" in gap[0] else ""):
            if len(unit) > (unit in ("1", "x", "f")) and parse_unit(unit):
                yield header[: gap.start()], unit
    if has_symbol:
        yield header, has_symbol[0]
