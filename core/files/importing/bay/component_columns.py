"""The columns of a component table, with the names that spreadsheets and the MATLAB tool give them."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from reachbay.core.files.importing.bay.parts_list.boxes import POINTS
from reachbay.core.files.importing.bay.suggestions import suggested_system, suggested_type
from reachbay.core.files.importing.table.columns import ImportColumn, columns_of, names, plain, vector_columns
from reachbay.core.files.importing.table.equivalents import (
    MTBF_NAMES,
    MTBUR_NAMES,
    PER_MILLION,
    QUANTITY,
    RATE_NAMES,
    rate_unit,
)
from reachbay.core.model.component import BASIC_FIELDS, RULE_FIELDS, Component
from reachbay.core.model.component_types import MODULE
from reachbay.core.model.project import Project

_ALIASES = {
    "id": "Nr, Nummer, component id, component nr, component no, component number, identifier",
    "name": "component name, part name, Bezeichnung, Benennung",
    "type": "component type, part type, Typ, Komponententyp",
    "system": "system type, Systemtyp",
    "size": "dim, dimension, dimensions, Abmessung, Abmessungen, Größe, Groesse, bounding box, bbox, "
    "envelope, extent",
    "position": "pos, location, coordinate, coord, Koordinate, installation position, origin, corner, min",
    "allowed_movement": "movement, move, allowed move, max movement, movement limit, pos changeable, "
    "position changeable, Verschiebung, Bewegung",
    "mass": "weight, Masse, Gewicht",
    "failure_rate": ", ".join(RATE_NAMES),
    "connection_count": "nr connections, nr of connections, no of connections, number of connections, "
    "num connections, n connections, nb connections, Anschlüsse, Anzahl Anschlüsse, Anzahl Verbindungen",
    "kj1": "kj1 override, k_j1",
}
_SIDES = {
    "x": "length, len, L, Länge, width, W, B, Breite",
    "y": "width, W, B, Breite, depth, D, Tiefe, thickness, T, Dicke",
    "z": "height, H, Höhe, Hoehe, depth, D, Tiefe, thickness, T, Dicke",
}
"""A word that is under two axes takes the first that the table leaves free."""
_OF_THE_BOX = (
    "",
    "size",
    "dimension",
    "dimensions",
    "box",
    "bounding box",
    "3D bounding box",
    "envelope",
    "part",
    "max",
)
_LOOSE = {
    "id": "no, number, item, item no, item number, item id, part no, part number, part id, P/N, ref, tag, "
    "FIN, pos, pos no",
    "name": "component, part, description, designation, nomenclature, equipment, LRU, item name, item "
    "description, "
    "part description, equipment name, Komponente, Bauteil, part no, part number, P/N",
    "mass": "m, wt, part mass, part weight, dry mass, dry weight, net weight",
    "failure_rate": "FR",
    **{f"position_{axis}": f"{axis}, p{axis}" for axis in "xyz"},
    **{
        f"size_{axis}": ", ".join(
            [f"d{axis}", *(f"{of} {side}".strip() for of in _OF_THE_BOX for side in names(sides))]
        )
        for axis, sides in _SIDES.items()
    },
}
_SYSTEMS = {
    "hydraulic": "H, hyd, hydraulics, Hydraulik, hydraulisch",
    "pneumatic": "P, pneu, pneumatics, Pneumatik, pneumatisch",
    "electronic": "E, electronics, electric, electrical, elec, avionics, Elektronik, elektronisch, "
    "elektrisch",
}
_WALLS = {
    "x_min": "left",
    "x_max": "right",
    "y_min": "front",
    "y_max": "back",
    "z_min": "floor",
    "z_max": "top",
}
_HEAVIEST_USUAL = 500
"""In kg."""
_OPTIONAL = ("id", "name", "position", "allowed_movement", "connection_count")


def _field_columns() -> list[ImportColumn]:
    more: dict[str, dict[str, Any]] = {key: {"loose": names(text)} for key, text in _LOOSE.items()}
    more["system"] = {
        "synonyms": {w: system for system, words in _SYSTEMS.items() for w in words.split(", ")}
    }
    more["mounted_on"] = {
        "synonyms": {w: face for face, name in _WALLS.items() for w in (name, f"{name} wall")}
    }
    more["failure_rate"] |= {"unit_rule": rate_unit}
    more |= {f"allowed_movement_{axis}": {"either_way": True} for axis in "xyz"}
    aliases = {key: names(text) for key, text in _ALIASES.items()}
    columns = columns_of(Component, aliases, only=(*BASIC_FIELDS, *RULE_FIELDS), optional=_OPTIONAL)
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

EXPORTED_COLUMNS = (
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


def _instead_of(field: str, whole: ImportColumn) -> list[ImportColumn]:
    return [replace(c, stands_for=(f"{field}_{c.key[-1]}",)) for c in vector_columns(whole)]


def _in_one_cell(field: str, label: str, aliases: str) -> ImportColumn:
    keys = tuple(f"{field}_{axis}" for axis in "xyz")
    key = f"{field}_xyz"
    return ImportColumn(
        key,
        label,
        "vector",
        "cm",
        "x, y and z in one cell.",
        loose=names(aliases),
        stands_for=keys,
        family=field,
    )


def _of_a_quantity(key: str, unit: str, *nouns: str) -> list[ImportColumn]:
    """The value for one piece, and that for the row's whole quantity."""
    forms = {
        "each": (
            "{} each",
            "unit {}",
            "{} per unit",
            "{}/unit",
            "{} per piece",
            "{} per item",
            "{} ea",
            "piece {}",
            "Einzel{}",
            "Stück{}",
        ),
        "total": (
            "total {}",
            "{} total",
            "extended {}",
            "ext {}",
            "line {}",
            "{} per aircraft",
            "{} per shipset",
            "Gesamt{}",
        ),
    }
    return [
        ImportColumn(
            f"{key}_{name}",
            patterns[0].format(nouns[0]).capitalize(),
            unit=unit,
            aliases=[pattern.format(noun) for pattern in patterns for noun in nouns],
            stands_for=(key,),
            unit_rule=rate_unit if unit == PER_MILLION else None,
        )
        for name, patterns in forms.items()
    ]


_CENTRES = (
    "center, CG, CoG, CoM, centre of gravity, center of gravity, centre of mass, center of mass, centroid, "
)
_CENTRES += (
    "centre position, center position, position centre, position center, midpoint, Schwerpunkt, Mittelpunkt"
)
_WORKED_OUT = (
    QUANTITY,
    *_of_a_quantity("mass", "kg", "mass", "weight", "wt", "Masse", "Gewicht"),
    *_of_a_quantity("failure_rate", PER_MILLION, "failure rate"),
    ImportColumn("mtbf", "MTBF", unit="FH", aliases=MTBF_NAMES, stands_for=("failure_rate",)),
    ImportColumn("mtbur", "MTBUR", unit="FH", aliases=MTBUR_NAMES, stands_for=("failure_rate",)),
    _in_one_cell("size", "Size in one cell", f"size, {_ALIASES['size']}, box, overall size, Maße"),
    _in_one_cell("position", "Position in one cell", "position, location, coordinates, origin, xyz"),
    _in_one_cell("centre", "Centre in one cell", f"centre, {_CENTRES}"),
    ImportColumn(
        "diameter",
        "Diameter",
        unit="cm",
        help="With a length or a height, it gives the box around a cylinder.",
        aliases=names("dia, diam, outer diameter, OD, Ø, Durchmesser"),
        stands_for=("size_x", "size_y", "size_z"),
        family="size",
    ),
    ImportColumn("radius", "Radius", unit="cm", stands_for=("size_x", "size_y", "size_z"), family="size"),
    *_instead_of("position", ImportColumn("centre", "Centre", unit="cm", aliases=names(_CENTRES))),
    *_instead_of(
        "size", ImportColumn("far_corner", "Far corner", unit="cm", aliases=("max",), family="position")
    ),
    ImportColumn(
        "point",
        "Corner or centre",
        "choice",
        loose=names(
            "reference, reference point, position type, position of, anchor, datum, origin, Bezugspunkt"
        ),
        choices=POINTS,
        synonyms=dict.fromkeys(names(_CENTRES), "centre") | {"min": "corner", "Ecke": "corner"},
        cues=".",
        suits="corner|cent(re|er)( of .*)?",
    ),
    ImportColumn(
        "level",
        "Level",
        "text",
        help="In a bill of materials: a row is a part of the last one with a lower level.",
        aliases=names("BOM level, indenture, indenture level, indent level, assembly level, Baustufe"),
        loose=names("level, lvl, lev, indent, Stufe, Ebene"),
        cues=r"\b(bom|structure|tree|hierarchy|explosion) (level|lvl|depth)|hierarchy",
        suits=r"\W*(l|level ?)?[\d.,]+\W*|[.*+>]+",
    ),
    ImportColumn(
        "parent",
        "Parent",
        "text",
        help="In a bill of materials: the id or name of the row that this one is a part of.",
        aliases=names(
            "parent id, parent item, parent part, parent assembly, next higher assembly, NHA, used on"
        ),
        loose=names("assembly, Baugruppe"),
        cues=r"\bparent\b",
    ),
)
COMPONENT_COLUMNS = (*EXPORTED_COLUMNS, *_WORKED_OUT)


def columns_for(project: Project) -> list[ImportColumn]:
    """With the project's types to choose from, and suggestions."""
    library = project.type_library()
    more: dict[str, dict[str, Any]] = {
        "type": {
            "choices": {name: name.replace("_", " ") for name in (*library, MODULE)},
            "suggest": lambda values: suggested_type(values.get("name") or values.get("id", ""), library),
        },
        "system": {"suggest": lambda values: suggested_system(values.get("name", ""), values.get("type"))},
    }
    more["mass"] = {"unit_rule": partial(_if_within, 0, _HEAVIEST_USUAL)}
    more |= {
        f"size_{end}": {"unit_rule": partial(_if_within, 1, max(project.space.size))}
        for end in ("x", "y", "z", "xyz")
    }
    return [replace(column, **more.get(column.key, {})) for column in COMPONENT_COLUMNS]


def _if_within(
    least: float, most: float, header: str, headers: Sequence[str], numbers: Sequence[Decimal]
) -> str | None:
    """CAD programs leave out the mm, m and g.

    A table with our headers, or the MATLAB tool's, means cm and kg.
    """
    return "" if least <= max(numbers) <= most or {"sizex", "xdim"} & set(map(plain, headers)) else None
