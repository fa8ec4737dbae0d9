"""Units as people write them in headers and cells, and exact factors between them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    """``multiple`` times ``top``, per ``per``: each in the first unit of its dimension.

    ``currency`` is set if one is named.
    """

    dimension: tuple[str, str]
    top: Fraction
    multiple: Fraction = Fraction(1)
    per: Fraction = Fraction(1)
    currency: str = ""

    @property
    def size(self) -> Fraction:
        return self.multiple * self.top / self.per


ANY_BASIS = "number"
"""The dimension of the 1000 in "per 1000", which does not say of what."""

_HOURS = (
    "h hr hrs hour hours std stunde stunden fh fhs fhr fhrs flighthour flighthours flighthr flighthrs "
    "flyinghour flyinghours flthr flthrs flugstunde flugstunden operatinghour operatinghours h:mm hh:mm "
    "h:mm:ss "
    "hh:mm:ss"
)
_SIZES = {
    "": {
        "1 - x factor ratio count number pcs pc piece pieces ea each off stuck stk qty failure failures f "
        "ausfalle removals": "1",
        "% percent": "1/100",
    },
    "length": {
        "cm centimetre centimetres centimeter centimeters zentimeter zentimetern": "1",
        "mm millimetre millimetres millimeter millimeters millimetern": "1/10",
        "dm decimetre decimetres decimeter decimeters": "10",
        "m metre metres meter meters metern": "100",
        'in ins inch inches zoll "': "2.54",
        "ft foot feet": "30.48",
        "yd yard yards": "91.44",
        "μm micron microns": "1/10000",
    },
    "mass": {
        "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes": "1",
        "g gram grams gramm gramme grammes": "1/1000",
        "mg milligram milligrams": "1/1000000",
        "t tonne tonnes": "1000",
        "lb lbs lbm lbmass pound pounds": "0.45359237",
        "oz ounce ounces": "0.028349523125",
    },
    "time": {
        f"{_HOURS} mh mhs mhr mhrs mmh manhour manhours manhr manhrs mannstunden": "1",
        "min mins minute minutes minuten manmin manminutes mm:ss": "1/60",
        "s sec secs second seconds sekunden": "1/3600",
    },
    "calendar": {"d dy day days tage tagen calendardays": "1", "wk wks week weeks wochen": "7"},
    "years": {
        "y ye yr yrs year years jahr jahre jahren annum calendaryears": "1",
        "mo mos mth mths month months monat monate monaten calendarmonths": "1/12",
    },
    "cycles": {
        "fc cy cyc cycle cycles flight flights flightcycle flightcycles ldg landing landings zyklen": "1"
    },
    "money": {"currency money": "1", "cent cents": "1/100"},
}
_ATOMS = {
    word: (dimension, Fraction(size))
    for dimension, sizes in _SIZES.items()
    for words, size in sizes.items()
    for word in words.split()
}
_CURRENCIES = {
    word: code
    for code, words in {
        "USD": "$ us$ dollar dollars usdollars",
        "EUR": "€ euro euros",
        "GBP": "£",
        "JPY": "¥",
    }.items()
    for word in words.split()
} | {
    code.lower(): code
    for code in ("USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "CNY", "BRL", "SEK", "INR")
}
_SHORTHANDS = dict.fromkeys(("fpmh", "fpmfh", "1/mfh", "permfh"), "1/1e6h") | dict.fromkeys(
    ("fit", "fits", "failuresintime"), "1/1e9h"
)
_POWERS = {"hundred": 2, "thousand": 3, "tausend": 3, "tsd": 3, "k": 3, "million": 6, "mio": 6, "billion": 9}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_MULTIPLE = re.compile(
    r"[x*×]?(?:(?:10\^|10(?=-)|1?e)\+?(?P<power>-?0?\d)|(?P<zeros>1(?:[.,']?000)+|100|'?000)'?s?"
    rf"|1?(?P<word>{'|'.join(_POWERS)})(?:s|en)?\.?|1(?P<mega>m)(?=f))(?:of)?[x*×·]?(?P<rest>.*)"
)
_MONEY_MULTIPLE = re.compile(r"([ktm])(usd|eur|gbp|chf|[$€£])|([$€£]|usd|eur)([km])")
_OFFERED = (
    *("mm", "cm", "m", "in", "ft", "g", "kg", "lb", "s", "min", "h", "days", "weeks", "months", "years"),
    *("per FH", "per 1000 FH", "per 10⁶ FH", "per 10⁹ FH", "MH/1000 FH", "min/FH", "currency/1000 FH"),
)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """``mm``, ``per 10⁶ FH``, ``1e-6/h``, ``MH/1000 FH``, ``k€``, ``thousands of hours``.

    None if it is no unit.
    """
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    for fancy, simple in (("−", "-"), ("**", "^"), ("″", '"'), ("”", '"'), ("''", '"'), ("’", "'")):
        text = text.replace(fancy, simple)
    text = unicodedata.normalize("NFKD", text).lower()
    text = re.sub(r"^\s*(±|\+/?-)|(?<=\d)\s+1(?=\s*/)", "", text)  # as in ± mm, and in 10^-6 1/h
    text = re.sub(r"(?<=\S)(\s*/\s*|\s+per\s+)(unit|item|piece|event|task)$|(?<=\S)\s+each$", "", text)
    text = re.sub(r"[\s_()\[\]\u0300-\u036f]|(?<=[a-z])-(?=[a-z])|\.$", "", text)
    text = re.sub(r"(fh|h)\^?-1$", r"/\1", _SHORTHANDS.get(text, text))
    above, *below = [text] if text in _ATOMS else re.split("/|(?<!o)per|pro|je", text)
    top, bottom = _term(above), _term(below[0] if below else "")
    if top is None or bottom is None or len(below) > 1 or below == [""]:
        return None
    basis = bottom.dimension[0] or (ANY_BASIS if bottom.size != 1 else "")
    return top._replace(dimension=(top.dimension[0], basis), per=bottom.size)


def _term(text: str) -> Unit | None:
    if text in _ATOMS or not text:
        dimension, size = _ATOMS[text or "1"]
        return Unit((dimension, ""), size)
    if text in _CURRENCIES:
        return Unit(("money", ""), Fraction(1), currency=_CURRENCIES[text])
    if found := _MONEY_MULTIPLE.fullmatch(text):
        power, rest = 6 if "m" in (found[1], found[4]) else 3, found[2] or found[3]
    elif found := _MULTIPLE.fullmatch(text):
        rest, zeros = found["rest"], (found["zeros"] or "").count("0")
        power = int(found["power"] or zeros or _POWERS.get(found["word"], 6))
    elif found := re.fullmatch(r"(\D+?)([x*×](?:10|1e).*|'?000s?|thousands?|millions?)", text):  # h × 1000
        return _term(found[2] + found[1]) if found[1] in _ATOMS or found[1] in _CURRENCIES else None
    else:
        return None
    unit = _term(rest) if rest in _ATOMS or rest in _CURRENCIES or not rest else None
    if unit is None or (found[0].startswith("k") and unit.dimension[0] in ("calendar", "years")):
        return None
    return unit._replace(multiple=Fraction(10) ** power)


def offered(wanted: str) -> list[str]:
    """The units to offer for a column, that of its field first."""
    target = parse_unit(wanted)
    if not wanted or target is None:
        return [wanted]
    units = {unit: parse_unit(unit) for unit in _OFFERED}
    same = [
        name for name, u in units.items() if u and u.size != target.size and u.dimension == target.dimension
    ]
    return [wanted, "1000 FH"] if wanted == "FH" else [wanted, *same]
