"""The columns of a component table, with the names that spreadsheets and the MATLAB tool give them."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from reachbay.core.files.importing.table.columns import ImportColumn, columns_of, plain, vector_columns
from reachbay.core.model.component import Component

_PER_MILLION = "per 10⁶ FH"
_SMALLEST_USUAL_RATE = Decimal("0.01")
"""Per 10⁶ FH, a table with no larger rate would be odd; per FH, one with a larger rate would be."""

_ALIASES = {
    "id": "Nr, Nummer, component id, component nr, component no, component number, identifier",
    "name": "component name, part name, Bezeichnung, Benennung",
    "type": "component type, part type, Typ, Komponententyp",
    "system": "system type, Systemtyp",
    "size": "dim, dimension, dimensions, Abmessung, Größe, Groesse",
    "position": "pos, location, coordinate, coord, Koordinate, installation position, origin, corner",
    "allowed_movement": "movement, move, allowed move, max movement, movement limit, pos changeable, "
    "position changeable, Verschiebung, Bewegung",
    "mass": "weight, Masse, Gewicht",
    "failure_rate": "failure rates, lambda, λ, failure rate λ, Ausfallrate",
    "connection_count": "nr connections, nr of connections, no of connections, number of connections, "
    "num connections, n connections, nb connections, Anschlüsse, Anzahl Anschlüsse, Anzahl Verbindungen",
    "kj1": "kj1 override",
}
_LOOSE = {
    "id": "no, number, item, item no, part no, part number, part id, ref, tag",
    "name": "component, part, description, designation, Komponente, Bauteil",
    "mass": "m, wt, unit mass, unit weight",
    "size_x": "length, Länge, dx",
    "size_y": "width, depth, Breite, Tiefe, dy",
    "size_z": "height, Höhe, dz",
    "position_x": "x, px",
    "position_y": "y, py",
    "position_z": "z, pz",
}
_SYSTEMS = {
    "hydraulic": "H, hyd, hydraulics, Hydraulik, hydraulisch",
    "pneumatic": "P, pneu, pneumatics, Pneumatik, pneumatisch",
    "electronic": "E, electronics, electric, electrical, Elektronik, elektronisch, elektrisch",
}
_WALLS = {
    "x_min": "left",
    "x_max": "right",
    "y_min": "front",
    "y_max": "back",
    "z_min": "floor",
    "z_max": "top",
}
_OPTIONAL = ("id", "name", "position", "allowed_movement", "connection_count")


def _rate_unit(header: str, headers: Sequence[str], rates: Sequence[Decimal]) -> str | None:
    """The MATLAB tool's ``Failure_rate`` is per FH, ours per 10⁶ FH; the names differ by a capital."""
    among_matlab_names = "xdim" in map(plain, headers)
    largest = max(rates)
    if header == "Failure_rate" and among_matlab_names:
        return "per FH" if largest < 1 else None
    if largest == 0 or largest >= (1 if among_matlab_names else _SMALLEST_USUAL_RATE):
        return _PER_MILLION
    if header == "Failure_rate" or (among_matlab_names and largest < _SMALLEST_USUAL_RATE):
        return "per FH"
    return None


def _field_columns() -> list[ImportColumn]:
    more: dict[str, dict[str, Any]] = {key: {"loose": names.split(", ")} for key, names in _LOOSE.items()}
    more["system"] = {
        "synonyms": {w: system for system, words in _SYSTEMS.items() for w in words.split(", ")}
    }
    more["mounted_on"] = {
        "synonyms": {w: face for face, name in _WALLS.items() for w in (name, f"{name} wall")}
    }
    more["failure_rate"] = {"unit_rule": _rate_unit}
    more |= {f"allowed_movement_{axis}": {"either_way": True} for axis in "xyz"}
    aliases = {key: names.split(", ") for key, names in _ALIASES.items()}
    columns = columns_of(Component, aliases, optional=_OPTIONAL)
    return [replace(column, **more.get(column.key, {})) for column in columns]


CONNECTED = ImportColumn(
    "connected",
    "Connected to",
    "text",
    help="The ids of the components that it is connected to.",
    aliases=("connected components", "connected with", "connected ids", "connections", "verbunden mit"),
    loose=(
        *("connects to", "connections to", "links", "linked to", "neighbours", "neighbors", "Verbindungen"),
        *("connection 1", "connected 1", "connected to 1", "connected component 1"),
    ),
    continues=True,
)

COMPONENT_COLUMNS = (
    *_field_columns(),
    CONNECTED,
    ImportColumn(
        "module",
        "Part of module",
        "text",
        help="The id of the module that this row is a part of.",
        aliases=("module id", "module nr", "module no", "part of", "Modul"),
    ),
    ImportColumn("housing_mass", "Housing mass", unit="kg", help="What a module weighs beyond its parts."),
    ImportColumn("part_connections", "Connections of the parts", "text", help="On a module's row: 2:3 3:7."),
    ImportColumn(
        "keep_apart", "Least distances", "text", "cm", "Other components and the gap to each: 9:10."
    ),
    *vector_columns(ImportColumn("home_position", "Home position", unit="cm")),
    *vector_columns(ImportColumn("home_size", "Home size", unit="cm")),
    ImportColumn("type_kj1", "k_j1 of the type", help="Adds the row's type to the project's library."),
    ImportColumn("type_color", "Colour of the type", "text", help="As #rrggbb.", aliases=("type colour",)),
)
