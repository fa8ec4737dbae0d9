"""A file or pasted text, opened as sheets. Its content decides its kind, never its name."""

from collections.abc import Sequence
from dataclasses import dataclass

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.markup import declared_encoding, is_markup, markup_sheets
from reachbay.core.files.importing.formats.sheet import Sheet
from reachbay.core.files.importing.formats.text import Decoded, decode, splittings
from reachbay.core.files.storage import PathLike, read_bytes

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".htm", ".html", ".mat")

_OTHER_FORMATS = {
    b"%PDF": "a PDF file",
    b"\x1f\x8b": "compressed",
}


@dataclass(frozen=True)
class Source:
    """A text has one nameless sheet for each separator that it may have, and ``decoded`` tells of it."""

    name: str
    sheets: Sequence[Sheet]
    decoded: Decoded | None = None
    is_matlab: bool = False

    def sheet(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.name.casefold() == name.casefold()), None)


def open_source(path: PathLike, encoding: str | None = None) -> Source:
    """Read text, a workbook, a web page or a MATLAB file. ``encoding`` is for text that marks none."""
    try:
        return _source(str(path), read_bytes(path), encoding)
    except InputError as error:
        raise error.within(path) from None


def pasted(text: str) -> Source:
    return _text_source("Pasted text", Decoded(text))


def _source(name: str, content: bytes, encoding: str | None) -> Source:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from reachbay.core.files.importing.formats.spreadsheet import workbook_sheets

        return Source(name, workbook_sheets(content))
    if content.startswith(b"MATLAB") and content[126:128] in (b"IM", b"MI"):
        from reachbay.core.files.importing.formats.matlab import matlab_sheets

        return Source(name, matlab_sheets(content), is_matlab=True)
    for start, kind in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"is {kind}, which cannot be read; save the table as XLSX or CSV")
    return _text_source(name, decode(content, encoding or declared_encoding(content)))


def _text_source(name: str, decoded: Decoded) -> Source:
    if not decoded.text.strip("\ufeff \t\r\n"):
        raise InputError("is empty", name)
    return Source(name, (markup_sheets if is_markup(decoded.text) else splittings)(decoded.text), decoded)
