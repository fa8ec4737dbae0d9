"""The tables of a web page, as many programs export them under the name ``.xls``."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.sheet import (
    MOST_CELLS,
    TOO_LARGE,
    Aside,
    Place,
    Sheet,
    indent,
    trimmed,
)

_START = re.compile(
    r"[\s\ufeff]*<(\?xml|!doctype|!--|html|head|body|meta|table|style|div|h\d|p\b)", re.IGNORECASE
)
_CHARSET = re.compile(rb"<meta[^>]*charset\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_BREAKS = ("br", "p", "div", "li", "caption", "title", "h1", "h2", "h3", "h4", "table")


def is_markup(text: str) -> bool:
    return _START.match(text) is not None


def declared_encoding(content: bytes) -> str | None:
    """The encoding that a page names, unless it has since been saved as UTF-8."""
    found = _CHARSET.search(content[:4000])
    if found and content.decode(errors="ignore").encode() != content:
        with suppress(LookupError):
            name = codecs.lookup(found[1].decode()).name
            return None if name.startswith("utf") else {"iso8859-1": "cp1252"}.get(name, name)
    return None


def markup_sheets(text: str) -> list[Sheet]:
    if "urn:schemas-microsoft-com:office:spreadsheet" in text[:2000] and "<Workbook" in text[:2000]:
        raise InputError("is an XML Spreadsheet 2003, which cannot be read; save it as XLSX or CSV")
    page = _Page()
    page.feed(text)
    page.close()
    if page.open:
        raise InputError("is cut off: a table in it never ends")
    tables = [table for table in page.tables if table.cells]
    if not tables:
        raise InputError("is a web page or XML with no table in it; save the table as XLSX or CSV")
    around = "".join(page.around).strip()
    if len(tables) == 1:
        return [tables[0].sheet("Table 1", [Aside(around)])]
    lines = [[trimmed(line)] for line in around.splitlines() if line.strip()]  # it may be about any of them
    text_sheet = Sheet("Text", lines, range(1, len(lines) + 1), hidden=True)
    return [*(table.sheet(f"Table {number}", []) for number, table in enumerate(tables, 1)), text_sheet]


@dataclass
class _Table:
    """A cell that spans rows is the same list of texts in each."""

    cells: dict[Place, list[str]] = field(default_factory=dict)
    spans: dict[Place, int] = field(default_factory=dict)
    row: int = -1
    column: int = 0
    current: list[str] | None = None

    def begin_cell(self, down: int, across: int) -> None:
        self.row, self.current = max(self.row, 0), []
        while (self.row, self.column) in self.cells:
            self.column += 1
        for row in range(self.row, self.row + down):
            self.cells |= {(row, self.column + step): [] for step in range(1, across)}
            self.cells[row, self.column], self.spans[row, self.column] = self.current, across
        if max(len(self.cells), self.row * self.column) > MOST_CELLS:
            raise InputError(TOO_LARGE)

    def sheet(self, name: str, asides: list[Aside]) -> Sheet:
        width = max(column for _, column in self.cells) + 1
        if width * self.row > MOST_CELLS:
            raise InputError(TOO_LARGE)
        texts = {place: "".join(parts).strip(" ") for place, parts in self.cells.items()}
        rows = [[trimmed(texts.get((r, c), "")) for c in range(width)] for r in range(self.row + 1)]
        spans = {place: across for place, across in self.spans.items() if across > 1}
        indents = {place: depth for place, text in texts.items() if (depth := indent(text))}
        return Sheet(name, rows, range(1, len(rows) + 1), spans=spans, indents=indents, asides=asides)


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open: list[_Table] = []
        self.around: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _BREAKS or tag == "sup":
            self._write("^" if tag == "sup" else "\n")
        if tag == "table":
            self.open.append(_Table())
            self.tables.append(self.open[-1])
        elif tag == "tr" and self.open:
            table = self.open[-1]
            table.row, table.column, table.current = table.row + 1, 0, None
        elif tag in ("td", "th") and self.open:
            spans = [dict(attrs).get(name) or "" for name in ("rowspan", "colspan")]
            self.open[-1].begin_cell(*(min(int(s[:9]), 1000) or 1 if s.isdecimal() else 1 for s in spans))

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and self.open:
            self.open.pop()
        elif tag in ("td", "th") and self.open:
            self.open[-1].current = None
        if tag in _BREAKS:
            self._write("\n")

    def handle_data(self, data: str) -> None:
        if self.cdata_elem is None or self.cdata_elem == "title":  # and not a script or a style
            self._write(re.sub(r"[ \t\r\n]+", " ", data))

    def _write(self, text: str) -> None:
        cell = self.open[-1].current if self.open else None
        (self.around if cell is None else cell).append(text)
