"""Text files: their encoding, and the ways in which their lines may split into cells."""

import codecs
import csv
import io
import re
import unicodedata
from contextlib import suppress
from statistics import mode
from typing import NamedTuple

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.sheet import MOST_CELLS, TOO_LARGE, Sheet, indent, trimmed

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB 18030)",
    "cp949": "Korean (Windows)",
    "utf-8": "Unicode (UTF-8)",
}
_WESTERN = ("cp1252", "cp850", "mac_roman")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;,|"
_SEP_LINE = re.compile(r'\s*"?sep=(\\t|[^\r\n])"?[^\w\r\n]*(?=[\r\n])', re.IGNORECASE)
_UNCOMMON = re.compile(r"[^\x00-\x7fäöüßÄÖÜéèêàçÉñáíóúØø°µ²³]")
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÖØ-öø-ÿŒœß°ºªµ€£§±×·²³½¼¾®©™–—‘’‚“”„«»…•´\xa0]|[ÐðÞþ]"  # rare in any table
    r"|[^\W\d_][°€£§±·²³½¼¾®©™‚„…•][a-z]|[a-z][À-ÖØ-ÞŒ]|[À-ÿ]{2}\S?[À-ÿ]|[À-ÿ]\S[À-ÿ]{2}"
    r"|[a-z]{2}[‘“”][a-z]{2}"  # out of place
)


class Decoded(NamedTuple):
    """``code_page`` is set if the file does not mark its encoding; ``doubtful``, if none fits well."""

    text: str
    code_page: str = ""
    doubtful: bool = False


def decode(content: bytes, encoding: str | None = None) -> Decoded:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _wide(content)
    if marked is None and b"\0" in content.rstrip(b"\0"):
        line = content.count(b"\n", 0, content.index(0)) + 1
        raise InputError(f"is not a table: line {line} holds a zero byte, which text never does")
    if known := marked or encoding:
        try:
            return Decoded(content.decode(known), "" if marked else known)
        except UnicodeError:
            raise InputError(f"is not valid {known} text; save it again as CSV UTF-8") from None
        except LookupError:
            raise InputError(f"there is no encoding '{known}' (try {', '.join(CODE_PAGES)})") from None
    try:
        return Decoded(content.decode())
    except UnicodeDecodeError:
        readings = {name: content.decode(name, errors="replace") for name in _WESTERN}
    oddities = {name: len(_NOT_WESTERN.findall(text)) for name, text in readings.items()}
    best = min(oddities, key=oddities.__getitem__)
    partly_utf8 = re.search(rb"[\xc2\xc3][\x80-\xbf]", content) is not None
    far_fetched = best != _WESTERN[0] and _UNCOMMON.search(readings[best]) is not None
    return Decoded(readings[best], best, doubtful=oddities[best] > 0 or partly_utf8 or far_fetched)


def _wide(content: bytes) -> str | None:
    """UTF-16 or UTF-32 with no byte-order mark shows in where its zero bytes are."""
    start = content[:4000]
    zeros = tuple(start[place::4].count(0) > len(start) / 8 for place in range(4))
    patterns: dict[tuple[int, ...], str] = {
        (0, 1, 0, 1): "utf-16-le",
        (1, 0, 1, 0): "utf-16-be",
        (0, 1, 1, 1): "utf-32-le",
        (1, 1, 1, 0): "utf-32-be",
    }
    return patterns.get(zeros)


def splittings(text: str) -> list[Sheet]:
    """The text split at each separator that it may have, likeliest first. Its header then decides."""
    text = unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a\0"))
    if text.count("│") + text.count("║") > 5:  # a report that is ruled with box characters
        text = text.replace("│", "|").replace("║", "|")
    if max(map(text.count, _SEPARATORS + "\r\n")) > MOST_CELLS:
        raise InputError(TOO_LARGE)
    if declared := _SEP_LINE.match(text):
        return [_split(text[declared.end() :], declared[1].replace("\\t", "\t"))]
    sheets = [_split(text, separator) for separator in _SEPARATORS if separator in text]
    if re.search(r"\S {2,}\S", text):
        sheets.append(_split(_tabbed(text), "\t"))
    return sheets if "\t" in text else [*sheets, _split(text, "\t")]


def _tabbed(text: str) -> str:
    """Columns that are set apart by spaces. A line with gaps is laid against the first of the fullest."""
    lines = [list(re.finditer(r"\S+(?: \S+)*", line)) for line in re.split(r"\r\n?|\n", text)]
    fullest = max(lines, key=len)

    def cells(line: list[re.Match[str]]) -> list[str]:
        if 2 < len(line) < len(fullest):
            under = [
                [c[0] for c in line if c.start() < top.end() and top.start() < c.end()] for top in fullest
            ]
            if [cell for column in under for cell in column] == [c[0] for c in line] and max(
                map(len, under)
            ) == 1:
                return ["".join(column) for column in under]
        return [cell[0] for cell in line]

    return "\n".join("\t".join(cells(line)) for line in lines)


def _split(text: str, separator: str) -> Sheet:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        rows.extend(reader)
        damage = _open_quote(rows, separator)
        rows = rows if damage else _unwrapped(rows, separator)
    except csv.Error:
        damage = f"row {len(rows) + 1}: a quotation mark is never closed, or a cell is far too long"
    cells = [[trimmed(cell) for cell in row] for row in rows]
    indents = {} if damage or separator == "|" else _indents(text, separator, cells)
    return Sheet("", cells, range(1, len(rows) + 1), separator, damage=damage, indents=indents)


def _indents(text: str, separator: str, cells: list[list[str]]) -> dict[tuple[int, int], int]:
    if "  " not in text:
        return {}
    with suppress(csv.Error):
        rows = zip(csv.reader(io.StringIO(text, newline=""), delimiter=separator), cells, strict=False)
        return {
            (row, column): depth
            for row, (untrimmed, clean) in enumerate(rows)
            for column, cell in enumerate(untrimmed)
            if len(untrimmed) == len(clean) and (depth := indent(cell))
        }
    return {}


def _unwrapped(rows: list[list[str]], separator: str) -> list[list[str]]:
    """A spreadsheet that expects another separator takes a line for one cell, and may save it in quotes."""
    split = [
        next(csv.reader(row, delimiter=separator, skipinitialspace=True))
        if len(row) == 1 and separator in row[0] and len(row[0].splitlines()) == 1
        else row
        for row in rows
    ]
    width = mode([len(row) for row in split if len(row) > 1] or [0])
    return [inner if len(inner) == width > 3 else row for row, inner in zip(rows, split, strict=True)]


def _open_quote(rows: list[list[str]], separator: str) -> str:
    """A stray quotation mark swallows whole rows into one cell, which would otherwise go unnoticed."""
    width = max(map(len, rows[:50]), default=0)
    for number, row in enumerate(rows, 1):
        for cell in row:
            if ("\n" in cell or "\r" in cell) and cell.count(separator) >= max(width - 1, 2):
                return f"row {number}: a quotation mark is not closed, so that later rows run into this one"
    return ""
