"""The levels of a bill of materials: which rows are parts of which."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from math import prod

from reachbay.core.errors import short_list
from reachbay.core.files.importing.table.rows import Row, Rows

Parents = dict[int, Row]
"""For the number of a row, the row of the assembly that it is in."""

FLAT = "flat"
_OF_ITEMS = re.compile(r"item|^pos|wbs|outline|index|^(no|nr|#)\W*$", re.IGNORECASE)
_OUTLINE = re.compile(r"\d+([.,]\d+)+")


def nest(rows: Rows) -> Parents:
    """Keep the rows of one level as components, and return their parts. What lies deeper is within those."""
    parents, evidence, certain = _tree(rows)
    if not parents:
        return {}
    depths = {row.number: len(_ancestors(row, parents)) for row in rows}
    counts = Counter(depths.values())
    first = next((depth for depth in sorted(counts) if counts[depth] > 1), 0)
    options = {
        str(d + 1): f"the rows of level {d + 1} ({counts[d]}), with their parts" for d in sorted(counts)
    }
    options[FLAT] = "all rows: there are no levels"
    answer = rows.ask("level", "The components are", options, str(first + 1) if certain else None)
    if answer is None:
        rows.fault(
            None, None, f"by {evidence}, some rows may be parts of others; say which are the components"
        )
    if answer in (None, FLAT):
        return {}
    level, assemblies = int(answer or 1) - 1, {parent.number for parent in parents.values()}
    above = [row for row in rows if depths[row.number] < level and row.number in assemblies]
    below = [row for row in rows if depths[row.number] > level + 1]
    for row in rows:  # two racks with three boxes each are six boxes
        if depths[row.number] == level or (depths[row.number] < level and row.number not in assemblies):
            count = prod(assembly.values.get("quantity", 1) for assembly in _ancestors(row, parents))
            row.values.update({"quantity": count * row.values.get("quantity", 1)} if count != 1 else {})
    for left_out, why in ((above, "assemblies of the components"), (below, "within the components' parts")):
        if left_out:
            rows.note(f"Left out as {why}: row {short_list([row.number for row in left_out])}.")
    rows.drop([*above, *below])
    parts = {row.number: parents[row.number] for row in rows if depths[row.number] == level + 1}
    if parts:
        rows.note(f"By {evidence}, these are parts of the row above them: row {short_list(list(parts))}.")
    return parts


def is_for_this_program(rows: Rows) -> bool:
    """Whether it has the columns of an export, in which ids and names mean nothing more."""
    return {"kj1", "connection_count"} <= rows.places.keys()


def _ancestors(row: Row, parents: Parents) -> list[Row]:
    found: list[Row] = []
    while row.number in parents and len(found) <= len(parents):
        found.append(row := parents[row.number])
    return found


def _tree(rows: Rows) -> tuple[Parents, str, bool]:
    """The rows' parents, what shows them, and whether that leaves no doubt."""
    levels = [_without_zeros(row.values.pop("level", "")) for row in rows]
    named = [row.values.pop("parent", None) for row in rows]
    if "level" in rows.places and any(levels):
        is_outline = any(_OUTLINE.fullmatch(text) for text in levels)
        depths = [_depth(text, is_outline) for text in levels]
        for row, text, depth in zip(rows, levels, depths, strict=True):
            if depth is None:
                rows.fault(row, "level", f"must be a level such as 2 or 1.2, not '{text}'")
        steps = [depth or 0 for depth in depths]
        orderly = steps[0] == min(steps) and all(deeper - depth <= 1 for depth, deeper in pairwise(steps))
        return _by_depth(rows, steps), rows.column_name(rows.places["level"]), orderly
    if "parent" in rows.places:
        return _by_name(rows, named), rows.column_name(rows.places["parent"]), True
    if "module" in rows.places or is_for_this_program(rows):
        return {}, "", True
    index = {line: index for index, line in enumerate(rows.sheet.lines)}
    for place, header in enumerate(rows.headers):
        if place == rows.places.get("id") or (place not in rows.used_columns and _OF_ITEMS.search(header)):
            numbers = [_without_zeros(str(rows.sheet.cell(index[row.number], place))) for row in rows]
            known = dict(zip(numbers, rows, strict=True))
            above = {
                row.number: known.get(n.rpartition(".")[0])
                for row, n in zip(rows, numbers, strict=True)
                if re.fullmatch(r"\w+(\.\d+)+", n)
            }
            if parents := {number: parent for number, parent in above.items() if parent is not None}:
                return parents, rows.column_name(place), True
    for key in ("name", "id") if rows.sheet.indents else ():
        indents = [rows.sheet.indents.get((index[row.number], rows.places.get(key, -1)), 0) for row in rows]
        ends = {depth + len(row.values.get(key, "")) for row, depth in zip(rows, indents, strict=True)}
        is_deliberate = len(ends) > 1 and all(i == indents[0] or i > indents[0] + 1 for i in indents)
        if is_deliberate and (parents := _by_depth(rows, indents)):
            return parents, "their indentation", False
    return {}, "", True


def _without_zeros(outline: str) -> str:
    """Item 2.0 is item 2."""
    return re.sub(r"(?<=\w)(\.0+)+$", "", outline.replace(",", "."))


def _depth(text: str, is_outline: bool) -> int | None:
    """``2``, ``..2``, ``L2``, ``1.4`` and ``**`` are all the second level."""
    if is_outline and (text.isdigit() or _OUTLINE.fullmatch(text)):
        return len(re.split("[.,]", text))
    if number := re.fullmatch(r"(?:\W*|l|level ?)(\d{1,2})\W*", text, re.IGNORECASE):
        return int(number[1])
    return len(text) if re.fullmatch(r"[.*+>-]+", text) else None


def _by_depth(rows: Rows, depths: Sequence[int]) -> Parents:
    parents: Parents = {}
    path: list[tuple[int, Row]] = []
    for row, depth in zip(rows, depths, strict=True):
        path = [step for step in path if step[0] < depth]
        if path:
            parents[row.number] = path[-1][1]
        path.append((depth, row))
    return parents


def _by_name(rows: Rows, names: Sequence[str | None]) -> Parents:
    """A parent that has no row is the bay itself."""
    known = {row.values[key]: row for key in ("name", "id") for row in rows if key in row.values}
    found = ((row, known.get(name)) for row, name in zip(rows, names, strict=True))
    parents = {row.number: parent for row, parent in found if parent is not None and parent is not row}
    for row in rows:
        if len(_ancestors(row, parents)) > len(parents):
            rows.fault(row, "parent", "makes the row a part of itself")
            return {}
    return parents
