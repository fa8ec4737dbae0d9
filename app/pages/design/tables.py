"""The editable tables of components, types and least distances."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtWidgets import QColorDialog, QWidget

from reachbay.app.document import Document
from reachbay.app.pages.design.component_form import TYPE_OPTIONS, component_binding
from reachbay.app.widgets.forms.binding import Binding, Changes, at
from reachbay.app.widgets.tables.record_table import Look, RecordTable, Rows, rows_at
from reachbay.app.widgets.tables.table_view import export_dialog
from reachbay.app.widgets.text import button
from reachbay.core.errors import InputError
from reachbay.core.model.bay import Separation
from reachbay.core.model.component import BASIC_FIELDS, Component
from reachbay.core.model.component_types import ComponentType
from reachbay.core.model.editing import edits, type_edits
from reachbay.core.model.project import Project


class ComponentTable(RecordTable):
    def __init__(self, document: Document) -> None:
        self._misplaced: set[str] = set()
        super().__init__(
            document,
            Component,
            component_binding(lambda project: project.components),
            (*BASIC_FIELDS, "allowed_movement"),
            rows=Rows("component", edits.new_component, _remove_components),
            options=TYPE_OPTIONS,
            look=self._look,
            empty="No components yet. Add one, paste rows from a spreadsheet, or import a table.",
            tools=[
                button("Import…", self._import, "Read components from a table in a file."),
                button(
                    "Import clipboard…",
                    lambda: self._import(QGuiApplication.clipboard().text()),
                    "Read a copied table by the names in its header row.",
                ),
                (QWidget(), 100),
                button(
                    "Export…",
                    lambda: export_components(self, document.project),
                    "In a form that imports again.",
                ),
            ],
        )
        self.grid.rows_chosen.connect(self._select)
        document.selection_changed.connect(self._follow_selection)

    def refresh(self) -> None:
        self._misplaced = {key for problem in self.document.appraisal.problems for key in problem.components}
        super().refresh()
        self._follow_selection()

    def _look(self, row: int, field: str) -> Look | None:
        components = self.document.project.components
        if row >= len(components):
            return None
        if field == "position" and components[row].id in self._misplaced:
            return Look("bad", "See Problems.")
        return Look("note", "Assumed, until you type a value.") if field in components[row].assumed else None

    def _select(self) -> None:
        components = self.document.project.components
        self.document.select(
            "component", [components[row].id for row in self.grid.chosen_rows() if row < len(components)]
        )

    def _follow_selection(self) -> None:
        if self.isVisible():
            ids = set(self.document.selected_ids)
            self.choose_rows([row for row, c in enumerate(self.document.project.components) if c.id in ids])
        else:
            self.invalidate()

    def _import(self, text: str | None = None) -> None:
        from reachbay.app.importing.dialog import run_bay_import

        if (project := run_bay_import(self, self.document.project, text=text)) is not None:
            self.document.edit("Import components", project)


def export_components(parent: QWidget, project: Project) -> None:
    from reachbay.core.files.importing.bay.component_export import component_table

    export_dialog(parent, component_table(project))


def _remove_components(project: Project, rows: Sequence[int]) -> Project:
    return edits.delete_components(project, {project.components[row].id for row in rows})


def type_table(document: Document) -> RecordTable:
    def read(project: Project) -> list[ComponentType]:
        return list(project.type_library().values())

    def write(project: Project, changes: Sequence[Changes]) -> Project:
        for kind, fields in zip(read(project), changes, strict=True):
            project = type_edits.update_type(project, kind.name, fields) if fields else project
        return project

    def remove(project: Project, rows: Sequence[int]) -> Project:
        return type_edits.delete_types(project, [read(project)[row].name for row in rows])

    def look(row: int, field: str) -> Look | None:
        kinds = read(document.project) if field == "color" else []
        return Look(swatch=kinds[row].color) if row < len(kinds) else None

    def pick_color() -> None:
        kind = read(document.project)[max(table.grid.currentIndex().row(), 0)]
        if (color := QColorDialog.getColor(QColor(kind.color), table, f"Colour of {kind.name}")).isValid():
            changes = {"color": color.name()}
            document.attempt(
                "Change colour", lambda project: type_edits.update_type(project, kind.name, changes)
            )

    rows, picker = (
        Rows("type", type_edits.add_type, remove),
        button("Colour…", pick_color, "Choose the selected type's colour."),
    )
    table = RecordTable(document, ComponentType, Binding(read, write), rows=rows, look=look, tools=[picker])
    return table


def separation_table(document: Document) -> RecordTable:
    def new(project: Project) -> Separation:
        ids = list(dict.fromkeys([*document.selected_ids, *project.labels()]))
        if len(ids) < 2:
            raise InputError("A least distance needs two components.")
        return Separation(first=ids[0], second=ids[1], distance=10)

    return RecordTable(
        document,
        Separation,
        at("separations"),
        rows=rows_at("least distance", ["separations"], new),
        options={"first": Project.labels, "second": Project.labels},
        empty=(
            "To keep two components apart, such as a hot one and a hose, "
            "select both and add a least distance."
        ),
    )
