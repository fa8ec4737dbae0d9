"""A component table's rows as components: types looked up, gaps filled, and parts joined into modules."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, get_args

from reachbay.core.errors import Fault, InputError, short_list
from reachbay.core.files.importing.bay.parts_list.assembly import packed
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.rows import Row, Rows
from reachbay.core.model.component import Assumable, Component
from reachbay.core.model.component_types import MODULE, ComponentType
from reachbay.core.model.editing.edits import DEFAULT_MOVEMENT
from reachbay.core.model.editing.modules import make_module
from reachbay.core.model.editing.placement import free_spots
from reachbay.core.model.geometry import Vector, centimetres, corners, ticks
from reachbay.core.model.numbers import format_number
from reachbay.core.model.project import Project

_NEW_TYPE_COLOR = "#999999"
_ORIGIN = (0.0, 0.0, 0.0)
_FROM_PARTS = ("type", "system", "size", "allowed_movement", "mass", "failure_rate")


def with_types(project: Project, rows: Rows) -> Project:
    """Add the types that the table defines, and put each row's type into the library's spelling."""
    types = {kind.name: kind for kind in project.types}
    library = project.type_library()
    for row in rows:
        name = row.values.get("type", MODULE)
        if "type_kj1" in row.values and name != MODULE:
            color = row.values.get("type_color", library[name].color if name in library else _NEW_TYPE_COLOR)
            try:
                kind = ComponentType.checked({"name": name, "color": color, "kj1": row.values["type_kj1"]})
            except InputError as error:
                key = f"type_{error.faults[0].path[0]}".removesuffix("_name")
                rows.fault(row, key, error.faults[0].cause)
                continue
            if name in library and kind != library[name]:
                rows.note(f"The type '{name}' now has the table's colour and k_j1.")
            types[name] = library[name] = kind
    names = {name: name.replace("_", " ") for name in (*library, MODULE)}
    for row in rows:
        if "type" in row.values:
            row.values["type"] = rows.pick(row, "type", row.values["type"], names)
            rows.stored |= {(row.number, "type"): names[row.values["type"]]} if row.values["type"] else {}
    return project.changed(types=tuple(types.values()))


def given_fields(rows: Rows, row: Row) -> dict[str, Any]:
    """The fields of a Component that a row gives. What the table itself does not is marked as assumed."""
    fields = rows.fields(row)
    given = {name: value for name, value in fields.items() if name in Component.model_fields}
    given.pop("part_connections", None)
    if "home_position" in fields:
        given["home"] = {
            "position": fields["home_position"],
            "size": fields.get("home_size", given.get("size")),
        }
    supplied = {rows.columns[key].field_name for key in row.values if (row.number, key) in rows.supplied}
    marks = [name for name in get_args(Assumable) if name in supplied]
    return given | ({"assumed": marks} if marks else {})


class Assembler:
    """Makes each row's component. ``unplaced`` gathers the ids of those that have no position yet."""

    def __init__(self, rows: Rows, room: Vector, connection_counts: Mapping[str, int]) -> None:
        self._rows, self._room, self._counts = rows, room, connection_counts
        self._filled: dict[str, list[str]] = defaultdict(list)
        self.unplaced: set[str] = set()

    def component(self, row: Row) -> Component | None:
        return self._rows.record(row, Component, self._completed(given_fields(self._rows, row)))

    def assembly(self, head: Row, part_rows: Sequence[Row], kj1: float | None) -> Component | None:
        """An assembly with its parts: a module if their figures allow, else its row alone."""
        supplied = [key for key in head.values if (head.number, key) in self._rows.supplied]
        values = {key: value for key, value in head.values.items() if key not in (*supplied, "type")}
        as_module = Row(head.number, ({} if kj1 is None or "type" in supplied else {"kj1": kj1}) | values)
        first, second = (Assembler(self._rows.scratch(), self._room, self._counts) for _ in range(2))
        if first.module(values.get("id", ""), as_module, part_rows) or second.component(head) is None:
            return self.module(values.get("id", ""), as_module, part_rows)
        self._rows.drop(part_rows)
        self._filled[
            "Its parts lack figures, or do not fit its box, mass or rate, so they are left out of"
        ].append(values["id"])
        return self.component(head)

    def module(self, key: str, head: Row | None, part_rows: Sequence[Row]) -> Component | None:
        """What the module's row, ``head``, leaves out, if it has one, follows from its parts."""
        made = [self.component(row) for row in part_rows]
        parts = [part for part in made if part is not None]
        given = given_fields(self._rows, head) if head else {"id": key}
        if len(parts) < len(made) or any(None in v for v in given.values() if isinstance(v, tuple)):
            return None
        row = head or part_rows[0]
        try:
            parts = self._arranged(key, parts, given, part_rows)
            housing = 0.0 if "mass" in given else self._housing_mass(key, [row, *part_rows])
            derived = make_module(key, parts, housing, 0)
            corner = given.get("position", derived.position)
            inside = [p.changed(position=centimetres(ticks(p.position) - ticks(corner))) for p in parts]
        except InputError as error:
            self._rows.blame(row, error)
            return None
        data = {name: getattr(derived, name) for name in _FROM_PARTS} | {"parts": inside}
        data["size"] = centimetres(corners(inside)[1].max(axis=0))
        data["assumed"] = [
            n for n in ("mass", "failure_rate") if n not in given and any(n in p.assumed for p in parts)
        ]
        data["name"] = "" if head else derived.name
        if key not in self.unplaced:
            data["position"] = corner
        return self._rows.record(row, Component, self._completed(data | given))

    def _arranged(
        self, key: str, parts: list[Component], given: Mapping[str, Any], part_rows: Sequence[Row]
    ) -> list[Component]:
        """The parts where they are installed."""
        loose = [row for row, part in zip(part_rows, parts, strict=True) if part.id in self.unplaced]
        if not loose:
            return parts
        if len(loose) < len(parts):
            for row in loose:
                self._rows.fault(row, "position_x", f"is empty, though other parts of {key} have a position")
        sizes, room = [part.size for part in parts], given.get("size", self._room)
        spots = packed(sizes, room)
        if (ticks(spots) + ticks(sizes) > ticks(room)).any():
            fitted = [spot for spot in free_spots(room, (), sizes) if spot is not None]
            spots = fitted if len(fitted) == len(spots) else spots
        self._filled["Arranged the parts side by side in module"].append(key)
        if "position" not in given:
            self.unplaced.add(key)
        corner = ticks(given.get("position", _ORIGIN))
        return [p.changed(position=centimetres(ticks(s) + corner)) for p, s in zip(parts, spots, strict=True)]

    def _housing_mass(self, key: str, rows: Sequence[Row]) -> float:
        stated = {row.values["housing_mass"] for row in rows if "housing_mass" in row.values}
        if len(stated) > 1 or min(stated, default=0) < 0:
            raise InputError(
                [Fault("", f"module {key} needs one housing mass of 0 or more", ("housing_mass",))]
            )
        if stated:
            return float(stated.pop())
        mass = self._rows.ask_number("housing_mass", "Each module's housing weighs, in kg", "kg", "0") or 0.0
        self._filled[f"Added a housing of {format_number(mass)} kg to the parts' mass for module"].append(key)
        return mass

    def _completed(self, given: dict[str, Any]) -> dict[str, Any]:
        key = given.get("id", "")
        if "position" not in given:
            self.unplaced.add(key)
        if "allowed_movement" not in given:
            self._filled[
                f"Set the allowed movement to {DEFAULT_MOVEMENT[0]:g} cm along each axis for"
            ].append(key)
        if "connection_count" not in given:
            self._filled["Set the number of connections to those listed, and at least 1, for"].append(key)
        count = max(self._counts.get(key, 0), 1)
        return {
            "name": "",
            "position": _ORIGIN,
            "allowed_movement": DEFAULT_MOVEMENT,
            "connection_count": count,
        } | given

    def tell(self) -> None:
        """Note what was filled in."""
        for what, ids in self._filled.items():
            self._rows.note(f"{what} {short_list(ids)}.")


def is_no_module(text: str) -> bool:
    return plain(text) in ("", "0", "00", "na", "nan", "none", "no")
