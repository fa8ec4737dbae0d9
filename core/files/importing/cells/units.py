"""Units as people write them in headers and cells, and exact factors between them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    """``size`` is in the first unit of each dimension. ``currency`` is set if one is named."""

    dimension: tuple[str, str]
    size: Fraction
    currency: str = ""


_HOURS = (
    "h hr hrs hour hours std stunde stunden fh flighthour flighthours flighthr flighthrs flyinghour "
    "flyinghours flugstunde flugstunden"
)
_SIZES = {
    "": {"1 - x factor ratio count number pcs qty failure failures f ausfalle": "1", "% percent": "1/100"},
    "length": {
        "cm centimetre centimetres centimeter centimeters zentimeter": "1",
        "mm millimetre millimetres millimeter millimeters": "1/10",
        "dm": "10",
        "m metre metres meter meters": "100",
        'in inch inches zoll "': "2.54",
        "ft foot feet": "30.48",
    },
    "mass": {
        "kg kgs kilogram kilograms kilogramm": "1",
        "g gram grams gramm": "1/1000",
        "t tonne tonnes": "1000",
        "lb lbs lbm pound pounds": "0.45359237",
        "oz": "0.028349523125",
    },
    "time": {
        f"{_HOURS} mh mmh manhour manhours": "1",
        "min mins minute minutes minuten": "1/60",
        "s sec second seconds": "1/3600",
    },
    "calendar": {"d day days tage": "1", "week weeks": "7"},
    "years": {"year years yr": "1", "month months": "1/12"},
    "cycles": {"fc cycle cycles flight flights flightcycle flightcycles": "1"},
    "money": {"currency money": "1"},
}
_ATOMS = {
    word: (dimension, Fraction(size))
    for dimension, sizes in _SIZES.items()
    for words, size in sizes.items()
    for word in words.split()
}
_CURRENCIES = {"$": "USD", "us$": "USD", "€": "EUR", "euro": "EUR", "£": "GBP", "¥": "JPY"} | {
    code.lower(): code
    for code in ("USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "CNY", "BRL", "SEK", "DM")
}
_SHORTHANDS = {"fpmh": "1/1e6h", "fpmfh": "1/1e6h", "fit": "1/1e9h", "1/mfh": "1/1e6h", "permfh": "1/1e6h"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_MULTIPLE = re.compile(
    r"[x*×]?(?:(?:10\^|10(?=-)|1?e)\+?(-?0?\d)|1((?:[.,']?000)+|00)|(1?million|1?mio\.?|1m(?=f)))[x*×·]?(.*)"
)
_OFFERED = (
    *("mm", "cm", "m", "in", "ft", "g", "kg", "lb", "s", "min", "h", "days", "weeks", "months", "years"),
    *("per FH", "per 1000 FH", "per 10⁶ FH", "per 10⁹ FH"),
)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """``mm``, ``1/FH``, ``per 10⁶ FH``, ``1e-6/h``, ``MH/1000 FH``, ``€/FH``. None if it is no unit."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = unicodedata.normalize("NFKD", text.replace("−", "-").replace("**", "^").replace("″", '"')).lower()
    text = re.sub(r"^\s*(±|\+/?-)|(?<=\d)\s+1(?=\s*/)", "", text)  # as in ± mm, and in 10^-6 1/h
    text = re.sub(r"[\s_()\[\]\u0300-\u036f]|(?<=[a-z])-(?=[a-z])|\.$", "", text)
    text = re.sub(r"(fh|h)\^?-1$", r"/\1", _SHORTHANDS.get(text, text))
    above, *below = [text] if text in _ATOMS else re.split("/|per|pro|je", text)
    top, bottom = _term(above), _term(below[0] if below else "")
    if top is None or bottom is None or len(below) > 1 or below == [""]:
        return None
    return Unit((top.dimension[0], bottom.dimension[0]), top.size / bottom.size, top.currency)


def _term(text: str) -> Unit | None:
    multiple = Fraction(1)
    if found := _MULTIPLE.fullmatch(text):
        power, zeros, million, text = found.groups()
        multiple = Fraction(10) ** (6 if million else int(power) if power else zeros.count("0"))
    if text in _ATOMS or not text:
        dimension, size = _ATOMS[text or "1"]
        return Unit((dimension, ""), size * multiple)
    return Unit(("money", ""), multiple, _CURRENCIES[text]) if text in _CURRENCIES else None


def factor(given: str, wanted: str) -> Fraction | None:
    """What turns a number in the unit ``given`` into one in ``wanted``, if they measure the same thing.

    What a figure is counted per may go unsaid: ``MH`` will do for ``MH/FH``, and ``%`` for ``%/year``.
    """
    if given.casefold() == wanted.casefold():
        return Fraction(1)
    source, target = parse_unit(given), parse_unit(wanted)
    if source is None or target is None:
        return None
    if source.dimension == target.dimension:
        return source.size / target.size
    above, slash, _ = wanted.partition("/")
    if slash and not source.dimension[1] and above != "1":
        return factor(given, above)
    if source.dimension == ("", "time") and target.dimension[1] == "time" and slash:
        return factor(given, "1/" + wanted.partition("/")[2])
    return None


def offered(wanted: str) -> list[str]:
    """The units to offer for a column, its own first."""
    target = parse_unit(wanted)
    if not wanted or target is None:
        return [wanted]
    units = {unit: parse_unit(unit) for unit in _OFFERED}
    same = (name for name, unit in units.items() if unit and unit != target and unit[0] == target.dimension)
    return [wanted, *same]
