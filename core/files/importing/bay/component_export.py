"""The components as a table that imports again unchanged."""

from collections.abc import Iterable, Iterator

from reachbay.core.files.importing.bay.component_columns import EXPORTED_COLUMNS
from reachbay.core.files.importing.bay.references import word
from reachbay.core.files.importing.table.values import quoted
from reachbay.core.model.component import Component
from reachbay.core.model.editing.modules import installed_parts
from reachbay.core.model.geometry import AXES, Vector
from reachbay.core.model.numbers import format_number
from reachbay.core.model.project import Project
from reachbay.core.results.table import Cell, Column, Table


def component_table(project: Project) -> Table:
    """Each module is followed by its parts. Columns for rules that no component has are left out.

    The headers are ASCII, so that they survive a spreadsheet that saves in a code page.
    """
    rows = list(_rows(project))
    last = [column.key for column in EXPORTED_COLUMNS].index("kj1")
    used = {"connected", *(key for row in rows for key, cell in row.items() if cell not in (None, ""))}
    columns = [column for index, column in enumerate(EXPORTED_COLUMNS) if index <= last or column.key in used]
    return Table(
        "Components",
        [Column(column.key, column.unit.replace("⁶", "^6"), help=column.help) for column in columns],
        [[_safe(row.get(column.key)) for column in columns] for row in rows],
        keys=[component.id for component in project.with_parts()],
    )


def _safe(cell: Cell) -> Cell:
    return quoted(cell) if isinstance(cell, str) else cell


def _rows(project: Project) -> Iterator[dict[str, Cell]]:
    connected: dict[str, list[str]] = {component.id: [] for component in project.components}
    for first, second in project.connections:
        connected[first].append(word(second))
        connected[second].append(word(first))
    for component in project.components:
        gaps = [(r.second, format_number(r.distance)) for r in project.separations if r.first == component.id]
        links: dict[str, Cell] = {"connected": " ".join(connected[component.id]), "keep_apart": _pairs(gaps)}
        yield _row(project, component) | links
        for part in installed_parts(component):
            yield _row(project, part) | {"module": component.id}


def _row(project: Project, component: Component) -> dict[str, Cell]:
    row: dict[str, Cell] = {}
    for column in EXPORTED_COLUMNS:
        if column.field_name in Component.model_fields:
            value = getattr(component, column.field_name)
            row[column.key] = value[column.entry[1]] if column.entry else value
    row["locked"] = "yes" if component.locked else None
    row["turns"] = " ".join(component.turns)
    row["part_connections"] = _pairs(component.part_connections)
    if component.home is not None:
        row |= _vector("home_position", component.home.position) | _vector("home_size", component.home.size)
    for kind in project.types:
        if kind.name == component.type:
            row |= {"type_kj1": kind.kj1, "type_color": kind.color}
    return row


def _vector(name: str, vector: Vector) -> dict[str, Cell]:
    return {f"{name}_{axis}": length for axis, length in zip(AXES, vector, strict=True)}


def _pairs(pairs: Iterable[tuple[str, str]]) -> str:
    return " ".join(f"{word(first)}:{word(second)}" for first, second in pairs)
