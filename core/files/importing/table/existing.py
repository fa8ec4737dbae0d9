"""What an import does to the rows that a project has already, and saying so."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from reachbay.core.errors import short_list
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.rows import R, Row, Rows, brief
from reachbay.core.files.importing.table.supplied import require_columns
from reachbay.core.model.fields import describe
from reachbay.core.model.record import Record

EXISTING = "existing"
MODES = {"update": "Update those that match, add the rest", "add": "Add", "replace": "Replace all"}


def choose_mode(
    rows: Rows,
    what: str,
    *,
    present: bool,
    matching: bool,
    modes: Iterable[str] = MODES,
    usual: str = "replace",
) -> str:
    """A command takes the ``usual`` mode.

    Where the user sees a preview, it starts on the mode that loses nothing.
    """
    if not present:
        return "replace"
    options = {mode: MODES[mode] for mode in modes}
    harmless = "update" if "update" in options and (matching or "add" not in options) else "add"
    return rows.ask(EXISTING, f"The project's {what}", options, harmless if rows.previewed else usual) or ""


def counted(count: int, what: str) -> str:
    """``what`` is in the plural."""
    return f"{count:,} {what.removesuffix('s') if count == 1 else what}"


def announce(rows: Rows, what: str, added: int, updated: int = 0) -> None:
    parts = [f"{verb} {counted(n, what)}" for verb, n in (("adds", added), ("updates", updated)) if n]
    text = " and ".join(parts) or f"changes no {what.removesuffix('s')}"
    rows.outcome = f"{text[0].upper()}{text[1:]}."


def remove(rows: Rows, what: str, names: Sequence[str]) -> None:
    if names:
        rows.removed.append(f"{counted(len(names), what)} ({short_list([brief(n) for n in names], most=6)})")


def tell_changes(rows: Rows, pairs: Iterable[tuple[str, Record, Record]]) -> int:
    """Note which values are overwritten, given each record's name, and it before and after. Counts them."""
    changed: dict[str, list[str]] = defaultdict(list)
    count = 0
    for name, old, new in pairs:
        count += old != new
        for field, spec in describe(type(old)).items() if old != new else ():
            if getattr(old, field) != getattr(new, field) and field != "assumed":
                changed[spec.label.lower()].append(brief(name))
    if changed:
        told = (f"the {label} of {short_list(names, most=4)}" for label, names in changed.items())
        rows.note(f"Changes {'; '.join(told)}.")
    return count


def drop_shared_values(rows: Rows, row: Row, assumed: Collection[str] = ()) -> None:
    """A value for all rows does not overwrite what the project knows, unless the table has a gap for it."""
    for key in [key for key in row.values if (row.number, key) in rows.supplied]:
        is_guess = rows.suggested.pop((row.number, key), None) is not None
        if is_guess or not (key in rows.provided or rows.columns[key].field_name in assumed):
            del row.values[key]
            rows.stored.pop((row.number, key), None)
            rows.supplied.remove((row.number, key))
            if not is_guess:
                rows.note("What is given for all rows leaves the values that the project has as they are.")


def merged_by_name(
    rows: Rows,
    what: str,
    kind: type[R],
    old: Sequence[R],
    data: Callable[[Row, Mapping[str, Any]], Mapping[str, Any]],
) -> list[R]:
    """The records after the import. ``data`` gives a row's fields, from the row and those that it updates."""
    rows.require_unique("name")
    names = [record.model_dump(include={"name"})["name"] for record in old]
    by_name = dict(zip(names, old, strict=True))
    spelt = {plain(name): name for name in names} | {name: name for name in names}
    found = {
        row.number: spelt.get(n := row.values.get("name", "")) or spelt.get(plain(n) or n) for row in rows
    }
    mode = choose_mode(rows, what, present=bool(old), matching=any(found.values()))
    updating = {number: name for number, name in found.items() if name and mode == "update"}
    require_columns(rows, [row for row in rows if row.number not in updating], bool(updating))
    made: dict[str, R] = {}
    for row in rows:
        if row.number in updating:
            row.values["name"] = updating[row.number]
            drop_shared_values(rows, row)
        elif mode == "add" and row.values.get("name") in by_name:
            rows.fault(
                row, "name", f"the project has '{brief(row.values['name'])}' already; update or replace"
            )
        kept = dict(by_name[updating[row.number]]) if row.number in updating else {}
        if (record := rows.record(row, kind, data(row, kept))) is not None:
            made[row.values["name"]] = record
    rows.require_unique("name")
    rows.require_sound()
    updated = tell_changes(
        rows, ((name, by_name[name], new) for name, new in made.items() if name in by_name)
    )
    announce(rows, what, len(made.keys() - by_name.keys()), updated)
    if mode != "replace":
        return list((by_name | made).values())
    remove(rows, what, [name for name in names if name not in made])
    return list(made.values())
