"""The tabs of inputs."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from reachbay.app.pages.lifecycle.input_tables import (
    InputForm,
    InputTable,
    give_lines,
    import_button,
    import_table,
)
from reachbay.app.pages.lifecycle.runs import Runs
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.layout import MARGIN, Item, Scrolling, Tabs, column, row, stacked
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Label, button
from reachbay.core.errors import Fault
from reachbay.core.lifecycle.importers import failure_time_importer, subsystem_importer, task_importer
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.lifecycle.operation import Operation, Route
from reachbay.core.model.lifecycle.prices import Prices
from reachbay.core.model.lifecycle.programme import Check, Location, MaturityPoint, Programme, Task
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Spares, Subsystem
from reachbay.core.model.record import Record
from reachbay.core.worth.repairs import BayRepairs, bay_repairs
from reachbay.core.worth.subsystems import with_components

_ASSUMED = "Amber cells are assumed, not published; those struck out are not used."
_CAPTIONS = {
    "checks": "Each is due by the first of its intervals. Cells that are struck out are not used.",
    "tasks": f"Used by the task-based programme. {_ASSUMED}",
    "subsystems": f"{_ASSUMED} The example's two mean lives, labour, repair time, spread, deferrable share "
    "and warning time, with Cancel after, are eight values fitted to four published figures.",
    "observed_failures": "Lifetimes seen in service, for subsystems with an empirical distribution.",
}
_PRICE_GROUPS = {
    "Tickets": "economy_ticket business_ticket ticket_year",
    "Capital": "aircraft aircraft_year inflation discount_rate tax_rate",
    "Maintenance": "labour_rate labour_year material_year delay delay_year",
    "Flying": "fuel fuel_year fuel_trend fuel_density crew fees",
}


class InputTabs(Tabs):
    def __init__(self, runs: Runs) -> None:
        super().__init__("Inputs")
        self._runs, self._document = runs, runs.document
        self.tables = _tables(runs)
        for table in self.tables.values():
            give_lines(table, 8)
        self.addTab(self._operation(), "Operation")
        self.addTab(self._programme(), "Programme")
        for name, caption in _CAPTIONS.items():
            more = [_bay_adder(runs)] if name == "subsystems" else []
            page = stacked(Label(caption, "muted", wrap=True), (self.tables[name], 1), *more, margin=MARGIN)
            self.addTab(page, describe(LifecycleInputs)[name].label)
        self.addTab(self._prices(), "Prices")
        hint = "Put all lifecycle inputs back to the A320-type case. Undo brings yours back."
        self.setCornerWidget(button("Reset", self._reset, hint))

    def point_at(self, fault: Fault) -> None:
        name, index, field = fault.path
        table = self.tables[str(name)]
        pages = (self.widget(number) for number in range(self.count()))
        self.setCurrentIndex(
            next(number for number, page in enumerate(pages) if page and page.isAncestorOf(table))
        )
        table.point_at(int(index), str(field))

    def take_table(self, path: Path) -> None:
        """A dropped file could be any of the three tables that are imported."""
        kinds = {
            "Tasks": task_importer,
            "Subsystems": subsystem_importer,
            "Failure times": failure_time_importer,
        }
        if kind := dialogs.ask(self, "Import", f"What does {path.name} list?", *kinds):
            import_table(self, self._document, kinds[kind], path)

    def _reset(self) -> None:
        self._document.attempt(
            "Reset the lifecycle inputs", lambda project: project.changed(lifecycle=a320_case())
        )

    def _form(self, record: type[Record], part: str, fields: Sequence[str] | None = None) -> InputForm:
        return InputForm(self._runs, record, part, fields=fields)

    def _operation(self) -> QWidget:
        cabin = ["economy_seats", "business_seats", "load_factor"]
        flying = [name for name in Operation.model_fields if name not in (*cabin, "operating_days")]
        forms = row(
            (_titled("Timetable", self._form(Operation, "operation", flying), None), 1),
            (_titled("Cabin", self._form(Operation, "operation", cabin), None), 1),
        )
        forms.setSpacing(3 * MARGIN)
        routes = _titled("Routes of one rotation, flown in this order", (self.tables["routes"], 1))
        return Scrolling(forms, self._form(Operation, "operation", ["operating_days"]), (routes, 100))

    def _programme(self) -> QWidget:
        upper = row(
            (_titled("Planning", self._form(Programme, "programme"), None), 1),
            (_titled("Maturity curve", (self.tables["maturity"], 1)), 1),
        )
        upper.setSpacing(3 * MARGIN)
        locations = _titled("Locations", Label(_ASSUMED, "muted"), (self.tables["locations"], 1))
        return Scrolling(upper, (locations, 100))

    def _prices(self) -> QWidget:
        tickets, capital, upkeep, flying = (
            _titled(title, self._form(Prices, "prices", names.split()))
            for title, names in _PRICE_GROUPS.items()
        )
        spares = _titled("Spares", self._form(Spares, "spares"))
        columns = row((column(tickets, capital, flying, None), 1), (column(upkeep, spares, None), 1))
        columns.setSpacing(3 * MARGIN)
        return Scrolling(columns)


def _titled(title: str, *items: Item) -> QWidget:
    return stacked(Label(title, bold=True), *items)


def _bay_adder(runs: Runs) -> RunBar[BayRepairs]:
    """Planning the repairs of a large bay takes a while."""
    name = "Add the bay's components"
    bar: RunBar[BayRepairs] = RunBar(
        runs.document,
        runs.jobs,
        name,
        lambda project: partial(bay_repairs, project, project, project.name),
        lambda project: project.model_copy(update={"lifecycle": None}),
    )
    bar.run_button.setToolTip("One subsystem a component, with its failure rate and its planned repair time.")

    def add() -> None:
        if (bay := bar.current) and not bar.running:
            bar.clear()
            runs.document.attempt(
                name,
                lambda project: project.changed(lifecycle=with_components(project.lifecycle, bay.repairs)),
            )

    bar.changed.connect(add)
    return bar


def _tables(runs: Runs) -> dict[str, InputTable]:
    return {
        "routes": InputTable(
            runs, "routes", Route, "route", lambda _: {"flight_time": 0.5, "block_fuel": 2000}, ""
        ),
        "checks": InputTable(
            runs,
            "checks",
            Check,
            "check",
            lambda _: {"interval_months": 12, "man_hours": 100},
            "There are no checks. Add one, or paste rows from a spreadsheet.",
            options={
                "replaces": lambda project: {check.name: check.name for check in project.lifecycle.checks}
            },
        ),
        "tasks": InputTable(
            runs,
            "tasks",
            Task,
            "task",
            lambda _: {"interval_hours": 1000, "man_hours": 1},
            "There are no tasks. Add one, or import a table.",
            [import_button(runs, task_importer)],
        ),
        "locations": InputTable(
            runs,
            "locations",
            Location,
            "location",
            lambda _: {},
            "Add a location, so that tasks can be planned.",
        ),
        "maturity": InputTable(
            runs,
            "maturity",
            MaturityPoint,
            "point",
            lambda inputs: {"age": max((point.age + 5 for point in inputs.maturity), default=0)},
            "The effort is the same at every age. Add points to make it grow as the aircraft ages.",
        ),
        "subsystems": InputTable(
            runs,
            "subsystems",
            Subsystem,
            "subsystem",
            lambda _: {"mean_life": 1000},
            "Nothing fails. Add a subsystem, or import a table.",
            [import_button(runs, subsystem_importer)],
        ),
        "observed_failures": InputTable(
            runs,
            "observed_failures",
            ObservedFailure,
            "failure",
            lambda inputs: {
                "subsystem": inputs.subsystems[0].name if inputs.subsystems else "?",
                "hours": 1000,
            },
            "Import a list of times to failure, and its subsystem draws its lifetimes from them.",
            [import_button(runs, failure_time_importer)],
            {"subsystem": lambda project: {part.name: part.name for part in project.lifecycle.subsystems}},
        ),
    }
