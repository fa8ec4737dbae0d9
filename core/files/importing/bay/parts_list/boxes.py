"""A box from what a row says of it: a diameter, two corners, or its centre."""

import re
from collections.abc import Mapping

from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.geometry import AXES, Vector

POINTS = {"corner": "the corner nearest the origin", "centre": "the centre"}

_CENTRE = r"cent(?:re|er|roid)s?|mid-?points?|middle|mittelpunkte?"
_PLACE = (
    r"positions?|coordinates?|locations?|koordinaten|origin|datum|reference points?|"
    r"x\W{1,3}y\W{1,6}(?:and )?z"
)
_SAYS_CENTRE = re.compile(
    rf"\b({_PLACE})\b.*\b({_CENTRE}|c\.?o?\.?g|schwerpunkte?)\b|\b({_CENTRE}|c\.?o?\.?g)\b.*\b({_PLACE})\b"
    r"|\bcent(re|er)s? of (gravity|mass|the|each)\b",
    re.IGNORECASE,
)


def settle_sizes(rows: Rows) -> None:
    for row in rows:
        for axis in AXES:
            far = row.values.pop(f"far_corner_{axis}", None)
            if far is not None and f"size_{axis}" not in row.values and f"position_{axis}" in row.values:
                rows.derive(row, f"size_{axis}", f"far_corner_{axis}", far - row.values[f"position_{axis}"])
        source = "diameter" if "diameter" in row.values else "radius"
        radius = row.values.pop("radius", None)
        diameter = row.values.pop("diameter", radius and 2 * radius)
        open_sides = [
            key for key in rows.keys_of("size") if key not in row.values and not rows.is_faulty(row, key)
        ]
        if diameter is not None and len(open_sides) == 2:
            for key in open_sides:
                rows.derive(row, key, source, diameter)
            rows.note("A row with a diameter gets the box around its cylinder.")


def settle_positions(rows: Rows, known_sizes: Mapping[int, Vector]) -> None:
    """``known_sizes`` is by row number, for rows that update a component and need give none."""
    of_centres = _positions_are_centres(rows)
    for row in rows:
        centred = row.values.pop("point", "centre" if of_centres else "corner") == "centre"
        for place, axis in enumerate(AXES):
            key, source = f"position_{axis}", f"centre_{axis}"
            centre = row.values.pop(source, None)
            if key in row.values:
                centre, source = row.values[key] if centred else None, key
            size = row.values.get(
                f"size_{axis}", known_sizes[row.number][place] if row.number in known_sizes else None
            )
            if centre is not None and size is None:
                _lacks_size(rows, row, key, source)
            elif centre is not None and size is not None:
                rows.derive(row, key, source, centre - size / 2)
                rows.note("Each box is put with its middle at the centre that the table gives.")


def _lacks_size(rows: Rows, row: Row, key: str, source: str) -> None:
    if not any(rows.is_faulty(row, side) for side in rows.keys_of("size")):
        rows.fault(row, source, "is a centre, so the row needs its size as well")
    rows.excuse(row, key)


def _positions_are_centres(rows: Rows) -> bool:
    """The header "X" does not say. That is asked about if any text speaks of centres."""
    key = next((key for key in rows.places if key.startswith("position")), None)
    if key is None or "point" in rows.places:
        return False
    header = rows.header(rows.places[key])
    if re.search(rf"\b({_CENTRE}|c\.?o?\.?g)\b", header, re.IGNORECASE):
        return True
    said = next(filter(_SAYS_CENTRE.search, rows.around), None)
    if said is None and "point" not in rows.answers and header.lower() == key:
        return False
    answer = rows.ask("point", "A position is", POINTS, None if said else "corner")
    if answer is None:
        rows.fault(
            None, key, f"may be a corner or a centre, since the table says '{(said or '')[:80]}'; say which"
        )
    return answer == "centre"
