"""The one guard: a unit that a file mentions is applied, or gives way to a closer one, or is asked about."""

from collections.abc import Mapping, Sequence

from reachbay.core.files.importing.cells.scale import Scale, scale_of
from reachbay.core.files.importing.cells.units import offered
from reachbay.core.files.importing.table.rows import ASSUMED, Rows, UnitInUse, brief
from reachbay.core.files.importing.table.units.doubts import OF_A_ROW, ColumnUnit, Numbers
from reachbay.core.files.importing.table.units.mentions import IN_HEADER
from reachbay.core.files.importing.table.units.subjects import Mention, Weight

CHOSEN = "your choice"
_BY_SIZE = "values"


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
    columns = [ColumnUnit(rows, key, found, ranked) for key, found in numbers.items()]
    sentences = (mention for mention in ranked if Weight.NAMED <= mention.weight <= Weight.UNCLEAR)
    heeded = [m for m in sentences if m.weight != Weight.LOCAL and any(column.heeds(m) for column in columns)]
    return {c.key: _verdict(c, list(c.doubts(heeded)), chosen.get(c.key, "")) for c in columns}


def _verdict(found: ColumnUnit, doubts: Sequence[Mention], chosen: str) -> Scale | None:
    rows, key, column = found.rows, found.key, found.column
    unit, origin, cause = _as_told(found, doubts)
    options, question = _options(found, doubts), f"unit:{key if column.measures else column.family_name}"
    if chosen and found.scale_of(chosen) is None:
        chosen, cause = "", _not_a_unit(found, chosen)
    follows_its_family = origin == ASSUMED and question in rows.answers
    if not chosen and (cause or follows_its_family):
        text = f"The unit of {column.field_label.lower()} is"
        answer = rows.ask(question, text, {option: option or "no unit" for option in options})
        if answer is None and cause:
            rows.units[key] = UnitInUse("", "", options)
            rows.fault(None, key, f"{cause}; say which unit it is in")
            return None
        chosen = "" if answer is None else answer or "1"
    if chosen and (found.unsaid or origin not in OF_A_ROW):
        unit, origin = chosen, CHOSEN
    elif (
        unit
        and origin not in (IN_HEADER, *OF_A_ROW)
        and not (found.is_documented and found.scale_of(unit) == found.scale_of(column.unit))
    ):
        rows.note(f"Read {rows.column_name(rows.places[key])} as {unit}, by {_place(origin)}.")
    rows.units[key] = UnitInUse(unit or column.unit, origin, options)
    if origin in (CHOSEN, _BY_SIZE):
        return (found.scale_of(unit) or Scale()).over(Scale(currency=found.scale.currency))
    return found.scale


def _as_told(found: ColumnUnit, doubts: Sequence[Mention]) -> tuple[str, str, str]:
    """The column's unit in words, where that comes from, and why it is in doubt, if it is."""
    column, numbers, unit = found.column, found.numbers, _in_words(found)
    if doubts:
        return "", "", _cause(found, doubts[0])
    if unit and found.unsaid & found.scale.said:
        is_whole = "top" not in found.unsaid - found.scale.said or bool(column.unit)
        origin = ", ".join(dict.fromkeys(mention.origin for mention in found.applied))
        return (unit, origin, "") if is_whole else ("", "", f"needs a unit: {', '.join(column.measures)}")
    bare = [value for value, given in zip(numbers.values, numbers.units, strict=True) if not given]
    if numbers.units and not bare:
        return ", ".join(sorted(set(numbers.units))[:3]), numbers.origin, ""
    if bare and column.measures and not column.unit:
        return "", "", f"needs a unit: {', '.join(column.measures)}"
    if bare and column.unit_rule:
        guess = column.unit_rule(found.header, found.rows.headers, bare)
        if guess is None:
            return "", "", f"it has no unit, and its values (up to {max(bare):g}) leave the unit in doubt"
        if guess:
            return guess, _BY_SIZE, ""
    return "", f"{numbers.origin}, else {ASSUMED}" if any(numbers.units) else ASSUMED, ""


def _options(found: ColumnUnit, doubts: Sequence[Mention]) -> list[str]:
    """The usual units and those that the file mentions, each meaning once."""
    column = found.column
    usual = [*column.measures, "weeks", "years"] if column.measures else offered(column.unit)
    by_meaning: dict[Scale | None, str] = {}
    for unit in (*usual, *filter(None, [_in_words(found), *(doubt.unit for doubt in doubts)])):
        by_meaning.setdefault(found.scale_of(unit), unit)
    return [unit for scale, unit in by_meaning.items() if scale is not None]


def _in_words(found: ColumnUnit) -> str:
    """Such as "thousands", "USD" and "per FH" in their order, without what another one repeats."""
    parts = {m.unit: scale.said for m in found.applied if (scale := found.scale_of(m.unit))}
    needed = [unit for unit, said in parts.items() if not any(said < other for other in parts.values())]
    needed.sort(key=lambda unit: ("multiple" not in parts[unit], "top" not in parts[unit]))
    return " ".join(needed)


def _not_a_unit(found: ColumnUnit, text: str) -> str:
    return f"'{brief(text)}' is not a known unit of {found.column.label.lower()}"


def _cause(found: ColumnUnit, doubt: Mention) -> str:
    rows, unit, is_of_it = found.rows, _in_words(found), found.key in doubt.keys
    if doubt.weight == Weight.ATTACHED and is_of_it and not found.scale_of(doubt.unit):
        return _not_a_unit(found, doubt.unit)
    if doubt.origin in OF_A_ROW and is_of_it:
        return f"some cells have no unit, but others are in {doubt.unit}"
    has = f"it is in {unit} by {_place(found.applied[0].origin)}" if unit else "it has no unit"
    if doubt.origin in (IN_HEADER, *OF_A_ROW) and not is_of_it:
        return f"{has}, but {rows.column_name(rows.places[next(iter(doubt.keys))])} is in {doubt.unit}"
    quote = f" ('{brief(doubt.quote)}')" if doubt.quote.lower() not in ("", doubt.unit.lower()) else ""
    return f"{has}, but {_place(doubt.origin)} speaks of {brief(doubt.unit)}{quote}"


def _place(origin: str) -> str:
    return origin if origin.startswith(("row", "column", "sheet")) else f"the {origin}"
