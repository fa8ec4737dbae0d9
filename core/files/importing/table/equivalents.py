"""Columns that several kinds of table share: a quantity, totals over it, and a rate beside its MTBF."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from reachbay.core.errors import short_list
from reachbay.core.files.importing.cells.numerals import numeral
from reachbay.core.files.importing.table.columns import ImportColumn, names, plain
from reachbay.core.files.importing.table.rows import Row, Rows

PER_MILLION = "per 10⁶ FH"
MTBF_NAMES = names("MTBF, MTTF, mean time between failures, mean time to failure")
MTBUR_NAMES = names("MTBUR, MTBR, mean time between unscheduled removals")
RATE_NAMES = names("failure rates, lambda, λ, failure rate λ, Ausfallrate")
QUANTITY = ImportColumn(
    "quantity",
    "Quantity",
    "integer",
    help="How many there are of it.",
    aliases=names(
        "qty, QPA, quantity per aircraft, qty per aircraft, qty per AC, qty/AC, qty per shipset, item "
        "qty, qty "
        "required, "
        "qty reqd, no off, number off, Anzahl, Menge, Stückzahl"
    ),
    loose=names("count, pcs, pieces, units, number of units, no of units, instances, Stück, Stk"),
    cues=r"\b(qty|qnty|quantity|quantities|qpa|menge|stückzahl)\b|^(amount|fitted|installed|occurrences?)$"
    r"|^(no|nr|number|count|units?|items?)\b.*\b(fitted|installed|used|req\w*|items|parts|pieces|per)\b",
)

_SMALLEST_USUAL_RATE = Decimal("0.01")
"""Per 10⁶ FH, a table with no larger rate would be odd; per FH, one with a larger rate would be."""
_AGREEMENT = 0.06
"""Between two columns that are each rounded."""
_EACH_OR_TOTAL = {"each": "for one piece", "total": "for the row's whole quantity"}
_SAYS_TOTAL = re.compile(
    r"[(\[](total|all)\b|\b(are|is|as|in|line|row) (the )?totals?\b"
    r"|\btotals? (for|per|of) (the |each |all )?(qty|quantit|line|row)"
    r"|\bper (line|row|shipset|aircraft)\b|\b(includes?|times|x|for the( whole| full)?) (the )?(qty|"
    r"quantity)",
    re.IGNORECASE,
)


def rate_unit(header: str, headers: Sequence[str], rates: Sequence[Decimal]) -> str | None:
    """The MATLAB tool's ``Failure_rate`` is per FH, ours per 10⁶ FH; the names differ by a capital."""
    among_matlab_names = "xdim" in map(plain, headers)
    largest = max(rates)
    if header == "Failure_rate" and among_matlab_names:
        return "per FH" if largest < 1 else None
    if largest == 0 or largest >= (1 if among_matlab_names else _SMALLEST_USUAL_RATE):
        return PER_MILLION
    if header == "Failure_rate" or (among_matlab_names and largest < _SMALLEST_USUAL_RATE):
        return "per FH"
    return None


def invert(rows: Rows, key: str, source: str, *, must_agree: bool = True) -> None:
    """A rate per 10⁶ FH from a mean time in FH, or the reverse, where a row has only the ``source``."""
    given = [(row, row.values.pop(source)) for row in rows if source in row.values]
    stated = [(row, value) for row, value in given if key in row.values and row.values[key] > 0 and value > 0]
    clashing = [row.number for row, value in stated if not _agree(row.values[key], 1e6 / value)]
    wins = False
    if clashing and must_agree and {key, source} <= rows.places.keys():
        options = {name: rows.column_name(rows.places[name]) for name in (key, source)}
        answer = rows.ask(f"prefer:{key}", "Where the rate and the MTBF disagree, take", options)
        wins = answer == source
        if answer is None:
            other = options[source]
            rows.fault(
                None,
                key,
                f"disagrees with {other} in row {short_list(clashing)}; check the units, or choose one",
            )
    for row, value in given:
        if wins or (key not in row.values and not rows.is_faulty(row, key)):
            if value <= 0:
                rows.fault(row, source, f"must be more than 0, not {value:g}")
                rows.excuse(row, key)
            else:
                rows.derive(row, key, source, 1e6 / value)
                rows.note(f"{rows.columns[key].label} is 10⁶ divided by {rows.columns[source].label}.")


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_AGREEMENT)


def quantities(rows: Rows, counted: Sequence[Row]) -> list[int]:
    """Take each row's quantity out of it."""
    empty = [
        row.number for row in counted if "quantity" not in row.values and not rows.is_faulty(row, "quantity")
    ]
    if empty and "quantity" in rows.places:
        rows.note(f"Took an empty quantity as 1: row {short_list(empty)}.")
    counts = [row.values.pop("quantity", 1) for row in counted]
    for place, (row, count) in enumerate(zip(counted, counts, strict=True)):
        if not isinstance(count, int) or count < 0:
            rows.fault(row, "quantity", f"must be a whole number of 0 or more, not {count:g}")
            counts[place] = 1
    return counts


def per_piece(rows: Rows, key: str) -> None:
    """Make ``key`` the value for one piece, from columns ``key_each`` and ``key_total`` or by asking."""
    label, doubtful = rows.columns[key].label.lower(), []
    for row in rows:
        count = row.values.get("quantity") or 1
        each, total = (row.values.pop(f"{key}_{name}", None) for name in ("each", "total"))
        stated = row.values.get(key)
        if each is None and total is None:
            doubtful += [row] * (count != 1 and stated is not None and (row.number, key) not in rows.supplied)
            continue
        source, value = ("total", (total or 0) / count) if each is None else ("each", each)
        if stated is not None and each is None and _agree(stated, value):
            continue
        if (total is not None and not _agree(total, value * count)) or (
            stated is not None and not (_agree(stated, value) or _agree(stated, value * count))
        ):
            rows.fault(
                row, f"{key}_{source}", f"does not fit the row's other {label} and its quantity of {count}"
            )
        rows.derive(row, key, f"{key}_{source}", value)
    if not doubtful or key not in rows.places:
        return
    texts = (*rows.around, rows.header(rows.places[key]))
    in_doubt = any(map(_SAYS_TOTAL.search, texts)) or _is_summed_as_it_stands(rows, key)
    answer = rows.ask(f"each:{key}", f"The {label} is", _EACH_OR_TOTAL, None if in_doubt else "each")
    if answer is None:
        rows.fault(None, key, "may be for one piece or for the row's whole quantity; say which")
    elif answer == "each":
        rows.note(f"Took the {label} to be for one piece.")
    for row in doubtful if answer == "total" else ():
        rows.derive(row, key, key, row.values[key] / row.values["quantity"])


def _is_summed_as_it_stands(rows: Rows, key: str) -> bool:
    """A total under the column that takes no heed of the quantities suggests that they are in it already."""
    place, imported = rows.places[key], {row.number for row in rows}
    body = [index for index, line in enumerate(rows.sheet.lines) if line in imported]
    totals, terms = (
        [n for index in part if (n := numeral(rows.sheet.cell(index, place)))]
        for part in (rows.remarks, body)
    )
    return any(
        math.isclose(t.value(mark), sum(n.value(mark) for n in terms), rel_tol=0.005)
        for t in totals
        for mark in ".,"
    )


def for_all_pieces(rows: Rows, keys: Sequence[str]) -> None:
    """Where a row stands for all its pieces, as a task does: multiply by the quantity, if need be."""
    counts = list(zip(rows, quantities(rows, rows.rows), strict=True))
    if all(count == 1 for _, count in counts):
        return
    labels = " and ".join(rows.columns[key].label.lower() for key in keys if key in rows.places)
    answer = rows.ask("each:quantity", f"The figures ({labels}) are", _EACH_OR_TOTAL)
    if answer is None:
        rows.fault(None, "quantity", f"the figures ({labels}) may be for one piece or for all; say which")
    for row, count in counts if answer == "each" else ():
        for key in set(keys) & row.values.keys():
            rows.derive(row, key, key, row.values[key] * count)
