"""Numbers in a table's text cells, whose separators only the other cells can explain."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from reachbay.core.files.importing.formats.sheet import Cell, Numeric

_PARTS = re.compile(
    r"(?P<sign>[+-]?)\s*(?P<before>[$€£¥]|[A-Z]{3}(?=\s))?\s*(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)"
    r"(?:[eEdD](?P<power>[+-]?[0-9]{1,4})|\s*[x×*·]\s*10\^(?P<tens>[+-]?[0-9]{1,4}))?\s*(?P<after>\D.*)?"
)
_WITH_DECIMAL = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(\2[0-9]{{3}})*)([{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
_TYPOGRAPHY = str.maketrans("−–‐‑’", "----'")


class Numeral(NamedTuple):
    """What a cell says if the decimal mark is a point, and if it is a comma; None where that cannot be."""

    point: Decimal | None
    comma: Decimal | None
    unit: str = ""
    mark: str = ""
    """The one point or comma in a text that can be read both ways, such as 1,234."""
    grouped: bool = False

    def value(self, decimal_mark: str) -> Decimal:
        first, second = (self.comma, self.point) if decimal_mark == "," else (self.point, self.comma)
        return first if first is not None else second or Decimal(0)


def numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, Numeric):
        return Numeral(cell.value, cell.value, cell.unit) if cell.value.is_finite() else None
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    text = re.sub(r"(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]", r"^\g<0>", cell.lstrip("'"))
    if re.search("[0-9][⁰¹²³⁴⁵⁶⁷⁸⁹¼½¾]", text):
        return None
    parts = _PARTS.fullmatch(unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY))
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
