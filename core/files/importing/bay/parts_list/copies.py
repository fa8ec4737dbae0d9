"""A row with a quantity becomes that many components."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from reachbay.core.errors import short_list
from reachbay.core.files.importing.bay.parts_list.levels import is_for_this_program
from reachbay.core.files.importing.table.equivalents import quantities
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.bay import MOST_COMPONENTS

_IN_A_NAME = re.compile(
    r"^(\d{1,3}) ?(?:[x×]|off|pcs) +(?=\D)|[ ,]+\(?(\d{1,3}) ?(?:[x×]|off|pcs)\)?$", re.IGNORECASE
)
_PLACE = ("position", "home_position", "home_size")


def read_counts_in_names(rows: Rows) -> None:
    """A list with no column of quantities may say "2x Pump" or "Pump (2 off)"."""
    found = [(row, count) for row in rows if (count := _IN_A_NAME.search(row.values.get("name", "")))]
    if not found or "quantity" in rows.places or is_for_this_program(rows):
        return
    options = {"quantity": "a quantity", "name": "part of the name"}
    answer = rows.ask("counts", f"'{found[0][1][0].strip()}' in a name is", options)
    for row, count in found:
        if answer is None:
            rows.fault(row, "name", f"'{count[0].strip()}' may be a quantity; say whether it is")
        elif answer == "quantity":
            row.values["quantity"] = int(count[1] or count[2])
            row.values["name"] = _IN_A_NAME.sub("", row.values["name"], count=1)


def multiplied(
    rows: Rows, single: Sequence[Row], taken: Collection[str]
) -> tuple[list[Row], dict[str, list[str]]]:
    """A row for each piece, and the pieces' ids for the id of each row that became several.

    A part's quantity is for one module. Only the first piece can be where the row says.
    """
    counts = dict(zip((row.number for row in single), quantities(rows, single), strict=True))
    if all(count == 1 for count in counts.values()):
        return list(single), {}
    parts: dict[str, list[Row]] = defaultdict(list)
    for row in single:
        parts[row.values.get("module", "")].append(row)
    used = {*taken, *(row.values.get("id") for row in single)}
    heads = {row.values.get("id") for row in single}
    pieces: dict[str, list[str]] = defaultdict(list)
    made: list[Row] = []
    crowded = {row.values["module"] for row in single if "module" in row.values and counts[row.number] > 1}
    for row in (row for module in crowded for row in parts[module]):  # they are arranged anew
        for key in [key for key in row.values if key[:-2] in _PLACE]:
            del row.values[key]

    def add(row: Row, suffix: str = "", module: str | None = None) -> None:
        count, old = counts[row.number], row.values.get("id", "")
        for number in range(1, count + 1):
            if len(made) > 5 * MOST_COMPONENTS:
                rows.fault(row, "quantity", f"makes too many: a bay may have {MOST_COMPONENTS:,} components")
                break
            ending = suffix + (f"-{number}" if count > 1 else "")
            values = row.values | {"id": old + ending} | ({"module": module} if module else {})
            if ending and values["id"] in used:
                rows.fault(row, "id", f"its piece {values['id']} would take the id of another component")
            if count > 1 and "name" in values:
                values["name"] += f" {number}"
            if set(ending.split("-")) - {"", "1"}:
                values = {k: v for k, v in values.items() if k[:-2] not in _PLACE}
            pieces[old].append(values["id"])
            made.append(Row(row.number, values))
            for part in parts[old] if old else ():
                add(part, ending, values["id"])

    for row in single:
        if row.values.get("module", "") not in heads - {None} or "module" not in row.values:
            add(row)
    _tell(rows, single, counts)
    ids = (row.values.get("id", "") for row in single)
    return made, {old: pieces[old] for old in ids if pieces[old] != [old]}


def _tell(rows: Rows, single: Sequence[Row], counts: dict[int, int]) -> None:
    if none := [number for number, count in counts.items() if count == 0]:
        rows.note(f"Left out for a quantity of 0: row {short_list(none)}.")
        rows.drop([row for row in single if row.number in none])
    several = [row for row in single if counts[row.number] > 1]
    if several:
        shown = [
            f"{row.values.get('name') or row.values.get('id')} ({counts[row.number]})" for row in several
        ]
        rows.note(f"Made a component of each piece: {short_list(shown, most=6)}.")
    if placed := [row.number for row in several if "position_x" in row.values]:
        rows.note(f"A row has one position, which goes to its first piece: row {short_list(placed)}.")
