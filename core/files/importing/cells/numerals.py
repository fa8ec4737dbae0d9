"""Numbers in a table's text cells, whose separators only the other cells can explain."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.formats.sheet import Cell, Numeric

_PARTS = re.compile(
    r"(?P<sign>[+-]?)\s*(?P<before>(?:US)?[$€£¥]|(?i:USD|EUR|GBP|CHF)|"
    r"[A-Z]{3}(?=\s))?\s*(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)"
    r"(?:[eEdD](?P<power>[+-]?[0-9]{1,4})|\s*[x×*·]\s*10\^(?P<tens>[+-]?[0-9]{1,4}))?\s*(?P<after>\D.*)?"
)
_WITH_DECIMAL = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(\2[0-9]{{3}})*)([{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
_TYPOGRAPHY = str.maketrans("−–‐‑’′⁄”", "----''/\"")
_INCHES = re.compile(
    r"(?P<sign>-?)(?:(?P<feet>[0-9]+) ?(?:'|ft)[ -]*)?(?:(?P<whole>[0-9]+(?:\.[0-9]+)?)(?![0-9/]))?"
    r"(?:[ -]*(?P<above>[0-9]+)/(?P<below>2|4|8|16|32|64)(?![0-9]))? ?(?P<unit>[^0-9/.,].*)?",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9]))? ?(\D*)")
_HOURS_AND_MINUTES = re.compile(r"([0-9]+) ?h(?:rs?)? ?([0-5]?[0-9]) ?(?:min|m)?", re.IGNORECASE)


class Numeral(NamedTuple):
    """What a cell says if the decimal mark is a point, and if it is a comma; None where that cannot be."""

    point: Decimal | None
    comma: Decimal | None
    unit: str = ""
    mark: str = ""
    """The one point or comma in a text that can be read both ways, such as 1,234."""
    grouped: bool = False
    form: Literal["", "fraction", "clock"] = ""
    """A fraction suits only inches, and 1:30 only a time."""

    def value(self, decimal_mark: str) -> Decimal:
        first, second = (self.comma, self.point) if decimal_mark == "," else (self.point, self.comma)
        return first if first is not None else second or Decimal(0)


def numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, Numeric):
        return Numeral(cell.value, cell.value, cell.unit) if cell.value.is_finite() else None
    return _written(cell) if isinstance(cell, str) and len(cell) <= 80 else None


@lru_cache(maxsize=50_000)
def _written(cell: str) -> Numeral | None:
    text = re.sub(r"(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]", r"^\g<0>", cell.lstrip("'"))
    if re.search("[0-9][⁰¹²³⁴⁵⁶⁷⁸⁹]", text):
        return None
    text = re.sub("(?<=[0-9])(?=[¼½¾⅛⅜⅝⅞])", " ", text.replace("″", '"'))
    text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    return _in_inches(text) or _on_the_clock(text) or _in_decimals(text)


def _in_inches(text: str) -> Numeral | None:
    """``8 1/2``, ``8-1/2"`` or ``2' 6"``."""
    parts = _INCHES.fullmatch(text)
    if parts is None or not (parts["above"] or parts["feet"]):
        return None
    whole, unit = Decimal(parts["whole"] or 0), (parts["unit"] or "").strip()
    fraction = Decimal(parts["above"] or 0) / int(parts["below"] or 1)
    if fraction >= 1 or (parts["feet"] and re.match("[0-9]{3}", parts["whole"] or "")):
        return None  # 11/2 has lost its space, and 1'200 is Swiss for 1200
    if parts["feet"] and unit.lower() not in ("", '"', "in", "''"):
        return None
    length = (12 * int(parts["feet"] or 0) + whole + fraction) * (-1 if parts["sign"] else 1)
    return Numeral(length, length, "in" if parts["feet"] else unit, form="fraction")


def _on_the_clock(text: str) -> Numeral | None:
    """``1:30`` is one and a half of the column's hours or minutes. With seconds as well, it is hours."""
    if parts := _HOURS_AND_MINUTES.fullmatch(text):
        text = f"{parts[1]}:{int(parts[2]):02} h"
    if (parts := _CLOCK.fullmatch(text)) is None:
        return None
    time = Decimal(f"{int(parts[1]) + int(parts[2]) / 60 + int(parts[3] or 0) / 3600:.15g}")
    return Numeral(time, time, parts[4] or ("h" if parts[3] else ""), form="clock")


def _in_decimals(text: str) -> Numeral | None:
    parts = _PARTS.fullmatch(text)
    if parts is None:
        return None
    digits, power = parts["digits"], parts["power"] or parts["tens"]
    readings: list[Decimal | None] = []
    for mark, pattern in _WITH_DECIMAL.items():
        found = pattern.fullmatch(digits)
        plain = re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")
        possible = found is not None and not (power and found[2])
        readings.append(Decimal(f"{parts['sign']}{plain}E{power or 0}") if possible else None)
    point, comma = readings
    if point is None and comma is None:
        return None
    either = "" if point is None or comma is None or point == comma else "," if "," in digits else "."
    unit = (parts["before"] or "") + (parts["after"] or "")
    return Numeral(point, comma, unit, either, digits.count(".") + digits.count(",") > 1)


def is_number(cell: Cell) -> bool:
    """With or without a unit, but not "1000 FH" or "1/h", which may be a unit itself, nor "1) Note"."""
    number = numeral(cell)
    return number is not None and (
        not number.unit or bool(parse_unit(number.unit) and not parse_unit(str(cell)))
    )


def marks_shown(numerals: Iterable[Numeral]) -> set[str]:
    """The decimal marks that these numbers leave no doubt about."""
    return {"," if n.point is None else "." for n in numerals if n.point is None or n.comma is None}


def decimal_mark(column: list[Numeral], in_table: set[str], separator: str) -> str | None:
    """The decimal mark for a column's numbers of the form 1,234 or 1.234. None if it cannot be known."""
    doubtful = {n.mark for n in column if n.mark}
    in_column = marks_shown(column)
    shown = in_column or in_table or ({"."} if separator == "," and doubtful == {"."} else set())
    if not doubtful:
        return "."
    if len(shown) != 1:
        return None
    # Among 6.66 and 9.2, a lone 7,304 is as likely a slip of the hand as seven thousand.
    slip = in_column and doubtful != in_column and not any(n.grouped for n in column)
    return None if slip else next(iter(shown))
