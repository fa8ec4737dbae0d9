"""Numbers as people type them, in any locale."""

import math
import re

from reachbay.core.errors import InputError

_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def parse_number(text: str, decimal_comma: bool = False) -> float:
    """Read one typed number, with a point or a comma before its decimals.

    ``1,500`` means 1.5 to some and 1500 to others, so it is refused unless the writer is known to use a
    ``decimal_comma``. ``1.500`` is how the program itself writes numbers, so it is 1.5.
    """
    typed = text.strip().replace("−", "-")
    if not _NUMBER.fullmatch(typed):
        grouped = typed.count(",") + typed.count(".") + typed.count(" ") > 1 and typed[0].isdigit()
        hint = "; leave out thousands separators" if grouped else ""
        raise InputError(f"'{text.strip()}' is not a number{hint}" if typed else "needs a number")
    if _MAYBE_THOUSANDS.fullmatch(typed) and not decimal_comma:
        raise InputError(
            f"'{typed}' is ambiguous: type {typed.replace(',', '.')} or {typed.replace(',', '')}"
        )
    number = float(typed.replace(",", "."))
    if not math.isfinite(number):
        raise InputError(f"'{typed}' is too large")
    return number


def format_number(number: float) -> str:
    """The shortest text that shows an input as it was typed."""
    return f"{number + 0.0:.12g}"


def without_noise(number: float) -> float:
    """7.7 for the 7.699999999999999 that binary arithmetic leaves. A third keeps all its digits."""
    short = float(f"{number:.10g}")
    return short if isinstance(number, float) and math.isclose(short, number, rel_tol=1e-13) else number
