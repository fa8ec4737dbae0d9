"""XLSX. Elements go by their local names, so that Strict and Transitional files read alike."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from reachbay.core.files.importing.formats.sheet import Aside, Place
from reachbay.core.files.importing.formats.workbooks.layer import UNCALCULATED, Layer, spreadsheet_error

_BUILT_IN = {"9": "0%", "10": "0%", "18": "h:mm", "20": "h:mm"} | dict.fromkeys(
    ("19", "21", "45", "46", "47"), "h:mm:ss"
)
_PAGE_CODES = re.compile(r'&"[^"]*"|&K\w{6}|&\d+|&\w')


class _Style(NamedTuple):
    code: str = ""
    indent: int = 0


def xlsx_layers(archive: ZipFile) -> dict[str, Layer]:
    """By sheet name."""
    book_path = next(path for _, kind, path in _related(archive, "") if kind == "officeDocument")
    book = fromstring(archive.read(book_path))
    related = list(_related(archive, book_path))
    styles = [style for _, kind, path in related if kind == "styles" for style in _styles(archive.read(path))]
    paths = {key: path for key, kind, path in related if kind == "worksheet"}
    keys = {
        sheet.attrib["name"]: next(key for name, key in sheet.attrib.items() if name.endswith("}id"))
        for sheet in book.iterfind("{*}sheets/{*}sheet")
    }
    calculated = _was_calculated(book.find("{*}calcPr"))
    return {
        name: _layer(archive, paths[key], styles, calculated) for name, key in keys.items() if key in paths
    }


def _was_calculated(settings: Element | None) -> bool:
    """Programs that write formulas but cannot calculate store 0, and ask the spreadsheet to do it."""
    return settings is not None and settings.get("fullCalcOnLoad") not in ("1", "true")


def _related(archive: ZipFile, path: str) -> Iterator[tuple[str, str, str]]:
    """The id, kind and path of each part that this one refers to."""
    folder, name = posixpath.split(path)
    stored = {entry.lower().replace("\\", "/"): entry for entry in archive.namelist()}
    if listing := stored.get(posixpath.join(folder, "_rels", f"{name}.rels").lower()):
        for link in fromstring(archive.read(listing)):
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/").lower()
            if target in stored:
                yield link.get("Id", ""), link.get("Type", "").rpartition("/")[2], stored[target]


def _styles(content: bytes) -> Iterator[_Style]:
    root = fromstring(content)
    custom = {f.get("numFmtId", ""): f.get("formatCode", "") for f in root.iterfind("{*}numFmts/{*}numFmt")}
    codes = _BUILT_IN | custom
    for style in root.iterfind("{*}cellXfs/{*}xf"):
        indent = sum(int(alignment.get("indent", 0)) for alignment in style.iterfind("{*}alignment"))
        yield _Style(codes.get(style.get("numFmtId", ""), ""), indent)


def _layer(archive: ZipFile, path: str, styles: list[_Style], calculated: bool) -> Layer:
    layer, row = Layer(), -1
    with archive.open(path) as file:
        for _, element in iterparse(file):
            tag = element.tag.rpartition("}")[2]
            if tag == "row":
                row = int(element.get("r", row + 2)) - 1
                _read_row(layer, row, element, styles, calculated)
                element.clear()
            elif tag == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                layer.merged.append((_place(first), _place(last or first)))
            elif tag in ("oddHeader", "oddFooter") and element.text:
                layer.asides.append(Aside(_PAGE_CODES.sub("\n", element.text)))
    for _, kind, part in _related(archive, path):
        if kind == "comments":
            comments = fromstring(archive.read(part)).iterfind(".//{*}comment")
            layer.asides += [Aside("".join(c.itertext()), _place(c.attrib["ref"])) for c in comments]
        elif kind == "drawing":
            paragraphs = fromstring(archive.read(part)).iterfind(".//{*}p")
            layer.asides += [Aside("".join(paragraph.itertext())) for paragraph in paragraphs]
    return layer


def _read_row(layer: Layer, row: int, element: Element, styles: list[_Style], calculated: bool) -> None:
    if element.get("hidden") in ("1", "true"):
        layer.hidden_rows.add(row)
    column = -1
    for cell in element:
        column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
        parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
        if not parts:
            continue
        layer.reach(row, column)
        index, stored = int(cell.get("s", 0)), parts.get("v", "")
        style = styles[index] if index < len(styles) else _Style()
        if style.code:
            layer.formats[row, column] = style.code
        if style.indent:
            layer.indents[row, column] = 2 * style.indent
        if cell.get("t") == "e":
            layer.spoilt[row, column] = spreadsheet_error(stored)
        elif "f" in parts:
            is_blank = not stored and cell.get("t") != "str"
            if is_blank or (not calculated and stored in ("", "0", "0.0")):
                layer.spoilt[row, column] = UNCALCULATED


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1
