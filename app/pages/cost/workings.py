"""The small forms in which a factor is worked out from its real inputs."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHeaderView, QWidget

from reachbay.app.pages.cost.case import CostCase
from reachbay.app.widgets.forms.binding import Binding, Changes, following
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.record_table import Look, RecordTable, Rows
from reachbay.app.widgets.text import Label
from reachbay.core.cost.factors import WORKINGS, factor_label, working
from reachbay.core.model.cost import CostSystem, FactorKey
from reachbay.core.model.cost_factors import KNOWN, PROJECT, Effort, Inspection, Material, Materials
from reachbay.core.model.paths import value_at, with_value
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record


class WorkingForm(QWidget):
    """A factor with no inputs yet shows ones that give 1, and keeps them from the first change on."""

    def __init__(self, case: CostCase, key: FactorKey) -> None:
        super().__init__()
        self._case, self._key = case, key
        self._layout = column(on=self)
        self.forms: list[RecordForm] = []
        self.table: RecordTable | None = None
        if key == "D4":
            self._add_form(CostSystem, following(case.path), ["time_share"])
        elif key == "M4":
            for side, title in (("known", KNOWN), ("project", PROJECT)):
                self._layout.addWidget(Label(title, "muted"))
                self._add_form(Effort, self._binding(side))
        elif key == "R1":
            self._add_list(
                Inspection, "inspections", ("name", "known", "project"), ("second_known", "second_project")
            )
        elif key == "S2":
            self._add_list(Material, "materials", ("name", "share"), ("known", "project"))
        elif key in WORKINGS:
            self._add_form(WORKINGS[key][1], self._binding())

    def _inputs(self, project: Project) -> Record:
        return working(project.cost.systems[self._case.row], self._key) or WORKINGS[self._key][1].checked({})

    def _with(self, project: Project, path: Sequence[str], value: object) -> Project:
        inputs = None if value == [] else with_value(self._inputs(project), path, value)
        system = project.cost.systems[self._case.row].changed(**{WORKINGS[self._key][0]: inputs})
        return self._case.with_system(project, system)

    def _binding(self, *path: str) -> Binding:
        def read(project: Project) -> Sequence[Record]:
            found = value_at(self._inputs(project), path) if project.cost.systems else ()
            return found if isinstance(found, tuple) else (found,)

        def write(project: Project, changes: Sequence[Changes]) -> Project:
            records = [
                record.changed(**change) for record, change in zip(read(project), changes, strict=True)
            ]
            is_list = isinstance(value_at(self._inputs(project), path), tuple)
            return self._with(project, path, records if is_list else records[0])

        return Binding(read, write)

    def _add(self, panel: Panel) -> None:
        self._case.moved.connect(panel.invalidate)
        self._layout.addWidget(panel)

    def _add_form(self, record: type[Record], binding: Binding, fields: Sequence[str] | None = None) -> None:
        self.forms.append(
            RecordForm(self._case.document, record, binding, fields, subject=factor_label(self._key))
        )
        self._add(self.forms[-1])

    def _add_list(self, record: type[Record], name: str, columns: Sequence[str], rest: Sequence[str]) -> None:
        """A narrow table, and under it a form for the other fields of its current row."""
        whole = self._binding(name)
        rows = Rows(
            "row",
            lambda project: self._with(project, [name], [*whole.read(project), self._new(project, record)]),
            lambda project, gone: self._with(
                project, [name], [entry for row, entry in enumerate(whole.read(project)) if row not in gone]
            ),
        )
        empty = f"Add a row for each {'material' if record is Material else 'kind of inspection'}."
        table = RecordTable(
            self._case.document, record, whole, columns, rows=rows, look=self._look, empty=empty
        )
        table.grid.setFixedHeight(8 * self.fontMetrics().height())
        table.grid.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

        def current() -> int:
            return max(table.grid.currentIndex().row(), 0)

        def write(project: Project, changes: Sequence[Changes]) -> Project:
            count = len(whole.read(project))
            return whole.write(project, [changes[0] if row == current() else {} for row in range(count)])

        self.table = table
        self._add(table)
        self._layout.addWidget(Label("Of the chosen row", "muted"))
        self._add_form(record, Binding(lambda project: whole.read(project)[current() :][:1], write), rest)
        table.grid.selectionModel().currentChanged.connect(self.forms[-1].invalidate)

    def _new(self, project: Project, record: type[Record]) -> Record:
        """A new material takes the share that is left."""
        inputs = self._inputs(project)
        if isinstance(inputs, Materials):
            return Material(share=max(round(1 - sum(material.share for material in inputs.materials), 9), 0))
        return record.checked({})

    def _look(self, row: int, field: str) -> Look | None:
        prices = self._case.system and self._case.system.material_prices
        return Look("bad", prices.share_fault) if field == "share" and prices and prices.share_fault else None
