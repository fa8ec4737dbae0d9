"""The one guard: a unit that a file mentions is applied, or gives way to a closer one, or is asked about."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from reachbay.core.files.importing.cells.scale import PARTS, Scale, scale_of
from reachbay.core.files.importing.cells.units import offered, parse_unit
from reachbay.core.files.importing.table.columns import ImportColumn
from reachbay.core.files.importing.table.rows import ASSUMED, Rows, UnitInUse, brief
from reachbay.core.files.importing.table.units.mentions import IN_HEADER
from reachbay.core.files.importing.table.units.subjects import Mention, Weight

IN_CELLS, IN_FORMAT, IN_COLUMN = OF_A_ROW = "cells", "number format", "column of units"
CHOSEN = "your choice"
_OUR_SPELLING = re.compile(r"[a-z0-9]+(_[a-z0-9]+)+", re.IGNORECASE)
_NEVER = Fraction(0)
"""As a factor, it agrees with none."""


class Numbers(NamedTuple):
    """A column's numbers, and for each the unit that its cell or its row gives, if any."""

    values: Sequence[Decimal]
    units: Sequence[str]
    origin: str
    """Where those stand."""


class _Reading(NamedTuple):
    scale: Scale
    applied: list[Mention]


def settle_units(
    rows: Rows, mentions: Sequence[Mention], numbers: Mapping[str, Numbers], chosen: Mapping[str, str]
) -> dict[str, Scale | None]:
    """The scale of each column's bare numbers, or None while it is in doubt. Fills ``rows.units``."""
    in_cells = [
        Mention(unit, Weight.PASSING, column.origin, [key])
        for key, column in numbers.items()
        for unit in dict.fromkeys(column.units)
        if unit and scale_of(unit, *rows.columns[key].all_measures)
    ]
    ranked = sorted([*mentions, *in_cells], key=lambda mention: mention.weight)
    readings = {key: _reading(rows.columns[key], ranked) for key in numbers}
    heeded = {
        id(m) for m in ranked for key, r in readings.items() if _agrees(rows, key, m, r.scale, in_cells)
    }
    scales = {}
    for key, reading in readings.items():
        column = rows.columns[key]
        unsaid = _unsaid(column, numbers[key].units)
        doubts = list(_doubts(rows, key, reading, ranked, heeded, unsaid, numbers[key]))
        scales[key] = _verdict(rows, key, reading, doubts, unsaid, numbers[key], chosen.get(key, ""))
    return scales


def _reading(column: ImportColumn, ranked: Sequence[Mention]) -> _Reading:
    scale, applied = Scale(), []
    for mention in ranked:
        said = scale_of(mention.unit, *column.all_measures)
        if (
            said is None
            or not _has_dimension(column, mention)
            or column.key not in (mention.keys or [column.key])
        ):
            continue
        if mention.weight > Weight.GENERAL:  # a currency is never converted, so it need only be passed on
            said = Scale(currency=said.currency)
        if not scale.contradicts(said) and scale.over(said) != scale:
            applied += [mention] * bool(said.said - scale.said)
            scale = scale.over(said)
    return _Reading(scale, applied)


def _has_dimension(column: ImportColumn, mention: Mention) -> bool:
    """A count or a factor takes a multiplier only if that is said of it."""
    return any(column.all_measures) or column.key in mention.keys


def _bearing(column: ImportColumn, mention: Mention) -> Scale | None:
    """What the mention would do to the column's numbers, or None if it has nothing to do with them."""
    if not _has_dimension(column, mention):
        return None
    if (scale := scale_of(mention.unit, *column.all_measures)) is not None:
        return scale
    if column.key in mention.keys and mention.weight != Weight.PASSING:
        return Scale(column.unit, _NEVER, None, _NEVER)
    unit, wanted = parse_unit(mention.unit), parse_unit(column.unit)
    if unit is None or wanted is None or not wanted.dimension[1]:
        return None
    if unit.dimension[1] and (wanted.dimension[0] or not unit.dimension[0]):  # it has the basis in common
        return Scale(per=wanted.per / unit.per if unit.dimension[1] == wanted.dimension[1] else _NEVER)
    is_multiplier = not any(unit.dimension) and unit.multiple != 1
    return Scale(per=_NEVER) if is_multiplier and not mention.keys else None


def _agrees(rows: Rows, key: str, mention: Mention, scale: Scale, in_cells: Sequence[Mention]) -> bool:
    said = _bearing(rows.columns[key], mention)
    if said is None or key not in (mention.keys or [key]):
        return False
    of_cells = (_bearing(rows.columns[key], other) for other in in_cells if key in other.keys)
    return any(s and s.said and not s.over(scale).differences(said) for s in (scale, *of_cells))


def _unsaid(column: ImportColumn, units: Sequence[str]) -> set[str]:
    """The parts of a unit that some cell leaves to its column."""
    scales = {scale_of(unit, *column.all_measures) for unit in set(units)}
    return {part for scale in scales if scale for part in _left_open(column, scale)}


def _left_open(column: ImportColumn, scale: Scale) -> set[str]:
    """A cell that says "h" is not in thousands of them, but one that says "$" may be."""
    wanted = parse_unit(column.unit)
    top, per = wanted.dimension if wanted else ("?", "")
    parts = {"per"} if per and not top else set(PARTS) - (set() if per else {"per"})
    return parts - scale.said - ({"multiple"} if scale.top is not None and not scale.currency else set())


def _doubts(
    rows: Rows,
    key: str,
    reading: _Reading,
    ranked: Sequence[Mention],
    heeded: set[int],
    unsaid: set[str],
    numbers: Numbers,
) -> Iterator[Mention]:
    column, scale = rows.columns[key], reading.scale
    attached = {
        p
        for m in reading.applied
        if m.weight == Weight.ATTACHED and (s := _bearing(column, m))
        for p in s.said
    }
    for mention in ranked:
        said = _bearing(column, mention)
        if said is None:
            continue
        differing = scale._replace(measure=scale.measure or column.unit).differences(said) & unsaid
        if column.unit_rule and scale.per is None:  # with no unit at all, its rule would guess one
            differing |= said.said & unsaid if said.per != 1 else set()
        is_about_it = key in (mention.keys or [key])
        still_open = (
            differing
            - scale.said
            - ({"multiple"} if scale.top and mention.weight == Weight.PASSING else set())
        )
        if mention.origin in OF_A_ROW or not is_about_it:
            if still_open and _carries_over(rows, key, mention, still_open, numbers):
                yield mention
        elif still_open or (differing and mention.weight in (Weight.ATTACHED, Weight.LOCAL)):
            yield mention
        elif differing and mention.weight != Weight.PASSING and not mention.yields:
            is_rival = mention.weight == Weight.NAMED or (mention.keys and mention.weight == Weight.UNCLEAR)
            overruled = differing <= attached and mention.weight == Weight.UNCLEAR and not mention.keys
            if (id(mention) not in heeded and not overruled) or (is_rival and not differing <= attached):
                yield mention


def _carries_over(rows: Rows, key: str, mention: Mention, parts: set[str], numbers: Numbers) -> bool:
    """Whether the unit of other cells or columns puts that of these bare numbers in doubt."""
    column, header = rows.columns[key], rows.header(rows.places[key])
    is_documented = header.lower() == column.key or _OUR_SPELLING.fullmatch(header) is not None
    if key in mention.keys:
        is_an_exception = is_documented and mention.origin == IN_CELLS
        return not is_an_exception or 2 * sum(map(bool, numbers.units)) >= len(numbers.units)
    unit = parse_unit(mention.unit)
    same_family = any(rows.columns[other].family_name == column.family_name for other in mention.keys)
    if (
        unit is None
        or column.measures
        or not (same_family or "per" in parts or unit.dimension[0] in ("length", "mass"))
    ):
        return False
    if is_documented and mention.origin in (IN_HEADER, IN_CELLS):
        rows.note(f"Columns that state no unit were read in {column.unit}, though others state another.")
        return False
    return True


def _verdict(
    rows: Rows,
    key: str,
    reading: _Reading,
    doubts: list[Mention],
    unsaid: set[str],
    numbers: Numbers,
    chosen: str,
) -> Scale | None:
    column, scale = rows.columns[key], reading.scale
    said = _in_words(column, reading.applied)
    fitting = [
        unit for unit in (said, *(m.unit for m in doubts)) if unit and scale_of(unit, *column.all_measures)
    ]
    usual = [*column.measures, "weeks", "years"] if column.measures else offered(column.unit)
    options = list({scale_of(u, *column.all_measures): u for u in reversed([*usual, *fitting])}.values())[
        ::-1
    ]
    origin = ", ".join(dict.fromkeys(mention.origin for mention in reading.applied))
    cause = _cause(rows, column, doubts[0], reading) if doubts else ""
    if not cause and column.measures and not column.unit and "top" in unsaid - scale.said:
        cause = f"needs a unit: {', '.join(column.measures)}"
    if not cause and column.unit_rule and "per" in unsaid - scale.said:
        bare = [
            value for value, unit in zip(numbers.values, numbers.units, strict=True) if not unit
        ] or numbers.values
        header = rows.header(rows.places[key])
        said, origin = column.unit_rule(header, rows.headers, bare) or "", "size of the numbers"
        scale = scale_of(said, column.unit) or scale
        cause = (
            "" if said else f"it has no unit, and its values (up to {max(bare):g}) leave the unit in doubt"
        )
    answer_key = f"unit:{key if column.measures else column.family_name}"
    if chosen and scale_of(chosen, *column.all_measures) is None:
        chosen, cause = "", f"'{brief(chosen)}' is not a known unit of {column.label.lower()}"
    if cause and not chosen:
        subject = column.field_label.lower()
        answer = rows.ask(answer_key, f"The unit of {subject} is", {u: u or "no unit" for u in options})
        if answer is None:
            rows.units[key] = UnitInUse("", "", options)
            rows.fault(None, key, f"{cause}; say which unit it is in")
            return None
        chosen = answer or "1"
    if chosen:
        rows.units[key] = UnitInUse(chosen, CHOSEN, options)
        return (scale_of(chosen, *column.all_measures) or Scale()).over(Scale(currency=scale.currency))
    if not unsaid - {"multiple"} and any(numbers.units):
        said, origin = ", ".join(sorted(set(numbers.units))[:3]), numbers.origin
    elif any(numbers.units) and not said:
        origin = f"{numbers.origin}, else {ASSUMED}"
    elif said and origin != IN_HEADER and (scale.factor != 1 or rows.header(rows.places[key]).lower() != key):
        rows.note(
            f"Read {rows.column_name(rows.places[key])} as {said} (from the {origin}).".replace(
                "the row", "row"
            )
        )
    rows.units[key] = UnitInUse(said or column.unit, origin or ASSUMED, options)
    return scale


def _in_words(column: ImportColumn, applied: Sequence[Mention]) -> str:
    """ "thousands", "USD" and "per FH" in their order, without what another one repeats."""
    parts = {m.unit: scale.said for m in applied if (scale := scale_of(m.unit, *column.all_measures))}
    needed = [unit for unit, said in parts.items() if not any(said < other for other in parts.values())]
    return " ".join(
        sorted(needed, key=lambda unit: ("multiple" not in parts[unit], "top" not in parts[unit]))
    )


def _cause(rows: Rows, column: ImportColumn, doubt: Mention, reading: _Reading) -> str:
    if (
        doubt.weight == Weight.ATTACHED
        and column.key in doubt.keys
        and not scale_of(doubt.unit, *column.all_measures)
    ):
        return f"'{brief(doubt.unit)}' is not a known unit of {column.label.lower()}"
    said = _in_words(column, reading.applied)
    has = f"it is in {said} by {_place(reading.applied[0].origin)}" if said else "it has no unit"
    if doubt.origin in OF_A_ROW and column.key in doubt.keys:
        return f"some cells have no unit, but others are in {doubt.unit}"
    if doubt.origin in (IN_HEADER, *OF_A_ROW) and column.key not in doubt.keys:
        return f"{has}, but {rows.column_name(rows.places[next(iter(doubt.keys))])} is in {doubt.unit}"
    quote = f" ('{brief(doubt.quote)}')" if doubt.quote.lower() not in ("", doubt.unit.lower()) else ""
    return f"{has}, but {_place(doubt.origin)} speaks of {brief(doubt.unit)}{quote}"


def _place(origin: str) -> str:
    return origin if origin.startswith(("row", "column", "sheet")) else f"the {origin}"
