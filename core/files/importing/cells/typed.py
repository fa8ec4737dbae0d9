"""A number that is typed into a field, with or without a unit."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from reachbay.core.errors import InputError
from reachbay.core.files.importing.cells.numerals import Numeral, numeral
from reachbay.core.files.importing.cells.scale import scale_of
from reachbay.core.files.importing.cells.units import offered, parse_unit
from reachbay.core.model.fields import LONGEST
from reachbay.core.model.numbers import parse_number

_SPREADSHEET_DIGITS = Context(prec=15)
_FORMS = {"fraction": ("in", "ft"), "clock": ("h", "min")}


def parse_quantity(text: str, unit: str, decimal_comma: bool = False) -> float:
    """The number in ``unit``: for cm, ``31``, ``310 mm`` and ``12 1/4 in`` will all do."""
    number = numeral(text.strip())
    if number is None or not (number.unit or number.form):
        return parse_number(text, decimal_comma)
    scale = scale_of(number.unit, unit)
    if scale is None or not suits_form(number, scale.factor, unit):
        raise InputError(f"'{text.strip()}' is not a number{in_units(unit)}")
    field = parse_unit(unit)
    if scale.currency and field and scale.currency != field.currency:
        raise InputError("leave out the currency, since none is converted")
    if number.form:
        amount = number.value(".")
    else:
        digits = text.strip().strip("$€£¥")
        amount = Decimal(repr(parse_number(digits[: _end_of_number(digits)], decimal_comma)))
    value = converted(amount, scale.factor, unit)
    if not math.isfinite(value):
        raise InputError(f"'{text.strip()}' is too large")
    return value


def _end_of_number(text: str) -> int:
    """Where the longest start of the text ends that is a number with no unit."""
    ends = (end for end in range(len(text), 0, -1) if (n := numeral(text[:end].strip())) and not n.unit)
    return next(ends, len(text))


def suits_form(number: Numeral, factor: Fraction, measure: str) -> bool:
    """Whether a fraction is of inches or feet, and a time of day's form of hours or minutes."""
    if not number.form:
        return True
    return any((scale := scale_of(unit, measure)) and scale.factor == factor for unit in _FORMS[number.form])


def in_units(*measures: str) -> str:
    """For a message: the units that would do."""
    names = [name for name in (offered(measures[0]) if len(measures) == 1 else measures) if name]
    return f" in {' or '.join(names)}" if names else ""


def converted(number: Decimal, factor: Fraction, measure: str) -> float:
    """In decimal arithmetic, so that 1.5e-5 per FH is exactly 15 per 10⁶ FH."""
    if factor != 1:
        number = _SPREADSHEET_DIGITS.plus(number * factor.numerator / factor.denominator)
        if measure == "cm" and abs(number) < LONGEST and abs(number) * 1000 % 10 == 5:  # 4¾ in is 12.07 cm
            number = number.quantize(Decimal("0.01"), ROUND_HALF_UP)
    return float(number) + 0.0
