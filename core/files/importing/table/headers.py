"""Finding a sheet's header among titles and notes, and what each of its cells names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from reachbay.core.files.importing.cells.compounds import SIDE_ORDER
from reachbay.core.files.importing.cells.numerals import is_number, numeral
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.formats.sheet import Sheet, is_ruling
from reachbay.core.files.importing.table.columns import ImportColumn, plain, words

UNIT_LABEL = re.compile(
    r"\W*(units?|uom|u/m|units? of measure(ment)?|einheit(en)?|text|string)?\W*", re.IGNORECASE
)
"""What stands in a row or above a column of units, where there is no unit."""

_ROWS_SEARCHED = 100
_SYMBOL = re.compile('[%‰"″$€£¥]')
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^}]*)\}|<([^>]*)>")
_PER = re.compile(r"(.*?)(?:/|\sper\s)(.*)", re.IGNORECASE)
_HARMLESS = re.compile(
    r"\W*(dry|wet|net|max|approx|est|estimated|nominal|typical|predicted)\W*", re.IGNORECASE
)
_AXES = {"x", "y", "z"}


class Match(NamedTuple):
    """The columns that a header may stand for, and what it states where a unit would be."""

    keys: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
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
        self._loose: dict[str, dict[str, None]] = defaultdict(dict)
        self._reworded: dict[frozenset[str], dict[str, None]] = defaultdict(dict)
        loosely_reworded: dict[frozenset[str], dict[str, None]] = defaultdict(dict)
        for column in columns:
            for name in (column.key, column.label, *column.aliases):
                if plain(name) not in map(plain, column.loose):
                    names[plain(name)][column.key] = self._reworded[words(name)][column.key] = None
            for name in column.loose:
                self._loose[plain(name)][column.key] = loosely_reworded[words(name)][column.key] = None
        self._reworded = loosely_reworded | self._reworded
        self._reworded.pop(frozenset(), None)
        self.names = {name: tuple(keys) for name, keys in names.items()}
        self.names |= {plain(c.key): (c.key,) for c in columns if c.key not in c.loose}

    def match(self, header: str) -> Match:
        """It is loose if the header is no more than like a name, or has a remark where a unit would be."""
        readings = list(_readings(header[:200]))
        for name, units in readings:
            if keys := self.names.get(plain(name)):
                column = self._columns[keys[0]]
                measures = (column.is_numeric or column.unit) and any(map(parse_unit, units))
                return Match(keys, units, loose=bool(units) and not measures)
            if loose := self._loose.get(plain(name)):
                return Match(tuple(loose), units, loose=True)
        for name, units in readings:
            if reworded := self._reworded.get(words(name)):
                return Match(tuple(reworded), units, loose=True)
            keys = self.names.get(re.sub(r"^(1st|2nd|3rd|second|third|other)|\d$", "", plain(name)), ())
            if keys and self._columns[keys[0]].repeats:
                return Match(keys, units)
        return Match()

    def header(self, sheet: Sheet, row: int | None = None) -> Header:
        """The header in this row, or else in the row that names the most columns."""
        filled = islice((index for index, cells in enumerate(sheet.rows) if any(cells)), _ROWS_SEARCHED)
        found = (self._header(sheet, index) for index in (filled if row is None else [row]))
        best = max(found, key=lambda header: header.score, default=Header())
        if best.score == 0 and row is None:
            return Header()
        options = [(best, 0), *filter(None, (self._grouped(sheet, best.first + up) for up in (-1, 0)))]
        return self._with_units(sheet, max(options, key=_merit)[0])

    def _header(self, sheet: Sheet, row: int) -> Header:
        texts = [" ".join(str(cell).split()) for cell in sheet.rows[row]]
        if texts and texts[0].startswith(("#", "%")) and not self.match(texts[0].replace("%", "#")).keys:
            texts[0] = texts[0].lstrip("#% ")
        named = [any(map(str.isalpha, text)) or "#" in text or "ø" in text for text in texts]
        return Header(
            row, row, texts, [self.match(t) if n else Match() for t, n in zip(texts, named, strict=True)]
        )

    def _grouped(self, sheet: Sheet, top: int) -> tuple[Header, int] | None:
        """A header of two rows, such as "Size [mm]" above "x", "y" and "z", and how many names need both."""
        if top < 0 or top + 1 >= len(sheet.rows) or any(is_number(str(cell)) for cell in sheet.rows[top + 1]):
            return None
        if is_ruling(sheet.rows[top]) or is_ruling(sheet.rows[top + 1]):
            return None
        texts, matches, joined = [], [], 0
        group, end, over_axes = "", 0, False
        for index in range(max(len(sheet.rows[top]), len(sheet.rows[top + 1]))):
            upper, lower = (" ".join(str(sheet.cell(row, index)).split()) for row in (top, top + 1))
            if upper:
                group, end = upper, index + sheet.spans.get((top, index), len(sheet.rows[top + 1]))
                over_axes = _is_axis(lower) and not parse_unit(re.sub(r"(?i)^\W*in\s", "", upper))
            group, lower = group if index < end else "", "" if lower == upper else lower
            both = f"{group} {lower}".strip()
            alone, together = self.match(lower), self.match(both).keys
            if group and lower and (together not in ((), alone.keys) or (over_axes and _is_axis(lower))):
                text, joined = both, joined + 1  # "Datum" above "x" is not the position that a bare "x" is
            elif upper and alone.loose and parse_unit(lower) and not together:
                text = upper  # the m below a name is metres, not a mass
            else:
                text = next((text for text in (lower, upper) if self.match(text).keys), lower or upper)
            match = self.match(text)
            if text == upper and not UNIT_LABEL.fullmatch(lower) and self._is_numeric(match):
                match = match._replace(units=(*match.units, unit_text(lower)))
            texts.append(text)
            matches.append(match)
        header = Header(top, top + 1, texts, matches)
        return header, joined

    def _is_numeric(self, match: Match) -> bool:
        return bool(match.keys) and self._columns[match.keys[0]].is_numeric

    def _with_units(self, sheet: Sheet, header: Header) -> Header:
        """A row of units under the names."""
        later = range(header.last + 1, min(header.last + 4, len(sheet.rows)))
        row = next((row for row in later if not is_ruling(sheet.rows[row])), None)
        if row is None:
            return header
        cells = {
            index: str(sheet.cell(row, index)) for index, match in enumerate(header.matches) if match.keys
        }
        filled = {
            index: unit_text(text)
            for index, text in cells.items()
            if not UNIT_LABEL.fullmatch(text) or _SYMBOL.search(text)
        }
        units = {index: text for index, text in filled.items() if self._is_numeric(header.matches[index])}
        if not any(map(parse_unit, units.values())) or any(map(is_number, units.values())):
            return header
        if all(map(numeral, units.values())) and not any("/" in text for text in units.values()):
            following = [numeral(sheet.cell(row + 1, i)) for i in units] if row + 1 < len(sheet.rows) else []
            if len(units) < len(filled) or not any(number and not number.unit for number in following):
                return header  # "100 g" beside a name is a mass, not a unit
        matches = [
            m._replace(units=(*m.units, units[i])) if i in units else m for i, m in enumerate(header.matches)
        ]
        return header._replace(last=row, matches=matches)


def _merit(option: tuple[Header, int]) -> tuple[int, int]:
    header, joined = option
    axes = sum(
        not m.keys and bool(words(text) & _AXES) for text, m in zip(header.texts, header.matches, strict=True)
    )
    return sum(bool(match.keys) for match in header.matches) + axes, joined


def _is_axis(header: str) -> bool:
    return any(plain(name) in _AXES for name, _ in _readings(header))


def unit_text(text: str) -> str:
    """``[in mm]`` is ``mm``."""
    return re.sub(r"(?i)^in[\s_]+(?=\S)", "", re.sub(r"^[\[({](.*)[\])}]$", r"\1", text.strip()).strip())


def stated_units(header: str) -> tuple[str, ...]:
    """The units in a header whose name is not known."""
    found = (tuple(filter(parse_unit, units)) for _, units in _readings(header[:200]))
    return max(found, key=lambda units: len("".join(units)), default=())


def _readings(header: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    """The ways to part a header into a name and its units: ``Mass [kg]``, ``mass_kg``, ``Mass in kg``."""
    header = re.sub(r'^"(.*)"$', r"\1", header)
    if SIDE_ORDER.search(header):
        header = re.sub(r"[(\[]\s*[)\]]|(?<=[(\[])[\s,;]+|[\s,;]+(?=[)\]])", "", SIDE_ORDER.sub("", header))
        header = header if words(header) & {"size", "dimension", "dimensions"} else f"Size {header}"
    has_symbol = _SYMBOL.search(header)  # which the comparison of names would drop unseen
    if not has_symbol:
        yield header, ()
    brackets = list(_BRACKETS.finditer(header))
    inside = [unit_text("".join(filter(None, found.groups()))) for found in brackets]
    said = [(text,) if text and not _HARMLESS.fullmatch(text) else () for text in inside]
    for found, units in zip(brackets, said, strict=True):
        name = header[: found.start()] + header[found.end() :]
        yield name, units
        if (per := _PER.fullmatch(name)) and parse_unit(f"/{per[2]}"):  # Cost per FH (EUR)
            yield per[1], (*units, f"per {per[2].strip()}")
    if len(brackets) > 1:
        every = tuple(text for units in said for text in units)
        yield _BRACKETS.sub("", header), tuple(filter(parse_unit, every)) or every[-1:]
    for gap in reversed(list(re.finditer(r"[\s_,:/-]+|(?<=[a-z])(?=[A-Z])", header))):
        rest = header[gap.end() :]
        for unit in (f"/{rest}" if "/" in gap[0] else "", rest, unit_text(rest)):
            parsed = parse_unit(unit) if unit.lower() not in ("", "y") else None
            if parsed and (any(parsed.dimension) or parsed.size != 1):
                yield header[: gap.start()], (unit,)
    if has_symbol:
        yield header, (has_symbol[0],)
