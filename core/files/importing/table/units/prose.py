"""The units that a title, a footnote or a remark mentions, and what it says them of."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.table.columns import plain

_TOKEN = re.compile(r"[^\W\d_]+|\d+(?:[.,' ]\d{3}(?!\d))*|\S")
_LONGEST_UNIT = 9
"""In tokens."""
_BASES = ("", "time", "calendar", "years", "cycles", "number")
_ALSO_WORDS = re.compile(
    r"[a-z\"]|in|ins|min|fits?|foot|feet|cad|dm|mo|cy|dy|ye|sec|second|std|flights?|landings?|cycles?|money"
    r"|currency|days?|years?|months?|weeks?|hours?|cents?|kilos?|annum|ks|kh"
)
"""Units that count only where one is expected, unlike the G of "Rev G"."""
_DECLARES = re.compile(r"(\bin|\bunits?( of)?|\bmultiples of|\beinheit(en)?)\W*$")
_BOUNDARY = re.compile(r"[;|]|\.\s|\s[-–—]\s")
_SEGMENT = re.compile(r"[,()\[\]]")
_RESERVED = re.compile(
    r"\b(except|but|not|only|außer|nicht|nur|was|were|formerly|previously|converted|some)\b|^\s*[*†‡¹²³]|"
    r"^\s*\(?\w\)"
)
_UNLESS = re.compile(r"[,(]?\s*(unless|if not|except where|sofern|wenn nicht)\b[^.;)]*\)?")
_UNKNOWN = re.compile(
    r"(?:(?:\b[ie]n\s+|[(\[])(?P<word>[^\W\d]+)|\b(?P<basis>per\s+(?:\d[\d,.^ ]*[^\W\d]|block|engine|apu|"
    r"depart|sector|trip)[\w -]*))\s*(?=$|[;,.)\]])"
)
_NO_UNITS = re.compile(
    r"review|progress|work|total|bold|red|italics?|brackets|service|general|dry|wet|net|each|max|draft|est\w*"
    r"|approx\w*|prelim\w*|predicted|nominal|typical|actual|measured"
)
_IMPLIED = {
    r"imperial|us customary|\bips\b": ("in", "lb"),
    r"\bsi\b.{0,12}(units?|einheit|system)|\b(in|units?:?) si\b|\bmks\b": ("m",),
    r"\bmmgs\b": ("mm", "g"),
    r"\bcgs\b": ("g",),
    r"\b(annual|yearly|jährlich)\w* (figure|value|cost|man|labo|material|total|wert|kosten)": ("per year",),
}
_FIRST_WORDS = {"per", "pro", "je", "man", "flying", "flt", "operating", "calendar", "us", "e", "k", "t", "m"}
"""Those that begin a unit without being one."""
_ODD_MULTIPLE = re.compile(
    r"\b(?:in|of)\s+(\d[\d.,/]*\s*|(?:tenths|hundredths|thousandths|tens|dozens)\b.*)$"
)
_ROUND_NUMBER = re.compile(r"(?<![\d.,])1([., ]?000|00)+\s*$")


class Phrase(NamedTuple):
    """``subject`` has the words before the unit, in parts, nearest first: what the unit may be said of.

    It is ``declared`` as in "masses in g", or else an ``amount`` as in "up to 25 kg", or just there. It is
    ``plain`` if nothing before or after it takes it back, and it ``yields`` "unless otherwise stated".
    """

    unit: str
    subject: tuple[tuple[str, ...], ...] = ()
    declared: bool = False
    amount: bool = False
    plain: bool = False
    yields: bool = False


def stem(word: str) -> str:
    """Singular and plural are one word."""
    return re.sub(r"(?<=ss)es$|(?<=[^s]{2})s$|(?<=..[es])n$", "", plain(word))


def stems(text: str) -> tuple[str, ...]:
    return tuple(map(stem, re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text))))


@lru_cache(maxsize=4096)
def phrases(text: str) -> list[Phrase]:
    found = []
    for line in text[:2000].splitlines():
        line, yields = _UNLESS.subn(" ", line.lower())
        reserved = _RESERVED.search(line) is not None
        for clause in _BOUNDARY.split(line):
            found += [
                p._replace(plain=p.plain and not reserved, yields=bool(yields)) for p in _clause(clause)
            ]
        found += [
            Phrase(unit) for words, units in _IMPLIED.items() if re.search(words, line) for unit in units
        ]
    return found


def _clause(clause: str) -> Iterator[Phrase]:
    spans = list(_spans(clause))
    start, subject = 0, ()  # type: tuple[int, tuple[tuple[str, ...], ...]]
    for number, (left, right) in enumerate(spans):
        before, unit = clause[start:left], clause[left:right]
        after = clause[right : spans[number + 1][0]] if number + 1 < len(spans) else clause[right:]
        bracketed = before.rstrip().endswith(("(", "[")) and after.lstrip().startswith((")", "]"))
        in_a_list = bool(subject) and re.fullmatch(r"[\s,/&]*(and|und)?\s*", before) is not None
        closes = re.match(r"\s*($|[,.:/&)\]]|and\b|und\b)", after) is not None
        is_word = _ALSO_WORDS.fullmatch(unit) is not None
        odd, scaled = _ODD_MULTIPLE.search(before), re.match(r"\s*[/x×*]\s*\d+\b(?!\s*[^\W\d])", after)
        if (odd and closes) or (scaled and _DECLARES.search(before)):  # in 10 g, in kg/10
            whole = (odd[1] if odd else "") + unit + (scaled[0] if scaled else "")
            yield Phrase(whole, (stems(before[: odd.start()] if odd else before),), declared=True)
        if re.search(r"\d\s*$", before) and not re.match(r"per|pro|je", unit):
            if (basis := _ROUND_NUMBER.search(before)) and unit[0] in "fh":  # Basis: 1000 FH
                yield Phrase(f"per {basis[0]}{unit}")
                if before[: basis.start()].rstrip().endswith((":", "=", ",")):  # MTBF: 1000 h
                    yield Phrase(basis[0] + unit, (stems(before[: basis.start()]),), declared=True)
            if not is_word or closes or re.match(r"\s*[x×]", after):
                yield Phrase(unit, (stems(before),), amount=True)
            continue
        says_per = (
            re.search(r"\b(per|pro|je)\b|/|^[x×*]|10\^|10⁻|e-|thousand|million|tausend", unit) is not None
        )
        declared = bracketed or in_a_list or says_per or _DECLARES.search(before) is not None
        labelled = closes and re.search(r"[:=,]\s*$|^\W*$", clause[:left]) is not None
        if not (declared or labelled):
            if not is_word:
                yield Phrase(unit, (stems(before),))
            continue
        if not in_a_list:
            subject = tuple(stems(part) for part in reversed(_SEGMENT.split(before)))
        start = right
        yield Phrase(unit, subject, declared=declared or not is_word or not any(subject), plain=closes)
    for unknown in _UNKNOWN.finditer(clause):
        word = unknown["word"] or unknown["basis"].strip()
        is_read = any(left <= unknown.start() < right for left, right in spans) or (spans and unknown["word"])
        if not is_read and not _NO_UNITS.fullmatch(word):
            yield Phrase(word, (stems(clause[: unknown.start()]),), declared=True)


def _spans(clause: str) -> Iterator[tuple[int, int]]:
    """Where the units are, each as long as it can be."""
    tokens = list(_TOKEN.finditer(clause))
    first = 0
    while first < len(tokens):
        lasts = range(min(first + _LONGEST_UNIT, len(tokens)) - 1, first - 1, -1)
        word = tokens[first][0]
        lasts = lasts if not word.isalpha() or word in _FIRST_WORDS or parse_unit(word) else range(0)
        last = next((last for last in lasts if _is_unit(clause, tokens[first], tokens[last])), None)
        if last is not None:
            yield tokens[first].start(), tokens[last].end()
        first = (first if last is None else last) + 1


def _is_unit(clause: str, first: re.Match[str], last: re.Match[str]) -> bool:
    text, before = clause[first.start() : last.end()], clause[: first.start()]
    if re.search(r"[()\[\]]|^[-/_.]|[-_. ]$|^in\s|\sof$|^e\W?\d", text) and not text.startswith("e-"):
        return False
    unit = parse_unit(text)
    if unit is None or unit.dimension[1] not in _BASES or not (any(unit.dimension) or unit.multiple != 1):
        return False
    if unit.dimension[1] and not re.search(r"\b(per|pro|je)\b|/|\bfits?\b|fpmf?h|-1|⁻¹|in time", text):
        return False  # "jet" is not "je t"
    if text == "in":
        return (
            re.search(r"\bin\s+$", before) is not None
            or re.match(r"\s*($|[,.;/)\]]|[x×]\s|and\b)", clause[last.end() :]) is not None
        )
    if text in ("k", "t$") or (text[0] in "x×*" and re.search(r"\d\s*\w{0,2}\s*$", before)):
        return False  # a side of 1500 x 1000 mm
    is_round_number = re.match(r"(?!10\s*[\^⁻⁶⁹³]|1e|1\s*/)\d", text) is not None
    return (
        not is_round_number or re.search(r"(\bin|\bunits? of|\bmultiples of)\s*$|[(\[]$", before) is not None
    )
