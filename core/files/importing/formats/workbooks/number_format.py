"""A number as its format shows it: 600 in the format ``0" g"`` is 600 g."""

import operator
import re
from decimal import Decimal
from functools import lru_cache

from reachbay.core.files.importing.formats.sheet import Numeric

_TOKEN = re.compile(
    r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|Standard|(?<=[0#?.])E[+-]|.', re.IGNORECASE | re.DOTALL
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_PLACEHOLDERS = ("0", "#", "?", "general", "standard")
_ABBREVIATED = {1: "thousand", 2: "million"}


def formatted(number: Decimal, code: str) -> Numeric:
    sections = _sections(code)
    for tokens in sections:  # but for conditions, the sections differ in how they show the sign
        condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        if condition is None or _COMPARISONS[condition[1]](number, Decimal(condition[2])):
            power, unit = _shown(tokens)
            return Numeric(number.scaleb(power).normalize() if power else number, unit)
    return Numeric(number)


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[str, ...]]:
    sections: list[tuple[str, ...]] = [()]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append(())
        else:
            sections[-1] += (token,)
    return sections


@lru_cache(maxsize=256)
def _shown(tokens: tuple[str, ...]) -> tuple[int, str]:
    """The power of ten by which the number is shown, and the text beside it."""
    digits = [index for index, token in enumerate(tokens) if token.lower() in _PLACEHOLDERS]
    if not digits:
        return 0, ""
    after = "".join(tokens[digits[-1] + 1 :]).removeprefix(".")
    thousands = len(after) - len(after.lstrip(","))  # each comma after the digits divides by 1,000
    before, behind = (
        "".join(map(_literal, part)) for part in (tokens[: digits[0]], tokens[digits[-1] + 1 :])
    )
    behind += " change" * ("+" in before and "%" in tokens)  # +20 % is not 0.2
    before, behind = before.strip(" \xa0(+-±~"), behind.strip(" \xa0)-")
    if thousands and behind.lower() in ("", "k", "m"):
        before, behind = _ABBREVIATED.get(thousands, "billion"), before
    return 2 * ("%" in tokens) - 3 * thousands, f"{before} {behind}".strip()


def _literal(token: str) -> str:
    if token.startswith("[$"):  # a currency and its locale: [$€-407]
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*" or token in (",", "."):
        return ""
    return token[1:] if token[0] == "\\" else token.strip('"')
