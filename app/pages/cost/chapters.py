"""One row for each ATA chapter: the known aircraft's data, and the fifteen factors."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHeaderView

from reachbay.app.importing.dialog import run_import
from reachbay.app.pages.cost.case import SYSTEMS, CostCase
from reachbay.app.widgets.forms.binding import at
from reachbay.app.widgets.layout import MARGIN, Item, Tabs, column, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.record_table import Look, RecordTable, rows_at
from reachbay.app.widgets.text import Line, Message, button
from reachbay.core.cost.chapters import chapter_of, unused_chapter
from reachbay.core.cost.factors import FACTORS, factor_label
from reachbay.core.cost.importing import cost_importer
from reachbay.core.cost.review import review
from reachbay.core.model.cost import CostSystem
from reachbay.core.model.project import Project
from reachbay.core.present.cost.tables import headline

_NAMES = ("ata", "name")
_DATA = (*_NAMES, "on_aircraft_mh", "workshop_mh", "material_cost", "time_share")
_EMPTY = (
    "Each system is compared with that of an aircraft in service. Add an ATA chapter and type that "
    "aircraft's man-hours and material cost, or import or paste a table of them."
)
_LEGEND = "Green: below 1. Amber: above 1. Red: needs attention. Grey figures are not typed."


def _new_system(project: Project) -> CostSystem:
    return CostSystem(
        ata=unused_chapter(project.cost.systems), on_aircraft_mh=0, workshop_mh=0, material_cost=0
    )


class ChapterTables(Panel):
    def __init__(self, case: CostCase, show_layouts: Callable[[], None]) -> None:
        super().__init__(case.document)
        self._case = case
        self.import_button = button(
            "Import…", self.import_table, "Read chapters from a CSV, TSV or XLSX file."
        )
        self.clipboard_button = button(
            "Import clipboard…",
            lambda: self.import_table(text=QGuiApplication.clipboard().text()),
            "Paste a table with its header, and match its columns by name.",
        )
        layouts = button(
            "From layouts", show_layouts, "Fill in five factors from two saved layouts of the bay."
        )
        self.data = self._table(_DATA, self.import_button, self.clipboard_button)
        self.factors = self._table((*_NAMES, *FACTORS), layouts, (Line(_LEGEND, "muted"), 100))
        header = self.factors.grid.horizontalHeader()
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0.000") + 14)
        self.tabs = Tabs("Chapters")
        self.tabs.addTab(stacked(self.data, margin=4), "Known aircraft")
        self.tabs.addTab(stacked(self.factors, margin=4), "Factors")
        self.headline, self.remark = Line(bold=True), Message(tone="note")
        column(self.headline, self.remark, (self.tabs, 1), on=self, margin=MARGIN)
        self.tabs.currentChanged.connect(self._follow)
        case.moved.connect(self._follow)

    def _table(self, fields: Sequence[str], *tools: Item) -> RecordTable:
        rows = rows_at("chapter", SYSTEMS, _new_system)
        table = RecordTable(
            self.document,
            CostSystem,
            at(*SYSTEMS),
            fields,
            rows=rows,
            look=self._look,
            empty=_EMPTY,
            tools=tools,
        )
        table.grid.horizontalHeader().setSectionResizeMode(
            fields.index("name"), QHeaderView.ResizeMode.Stretch
        )

        def moved(index: QModelIndex) -> None:
            if index.isValid():
                self._case.choose(
                    index.row(), next((k for k in FACTORS if k == fields[index.column()]), None)
                )

        table.grid.selectionModel().currentChanged.connect(moved)
        return table

    def refresh(self) -> None:
        estimate = self._case.estimate
        if isinstance(estimate, str):
            self.headline.setText("Direct maintenance cost")
            self.remark.say(estimate if self.document.project.cost.systems else "", "bad")
        else:
            self.headline.setText(headline(estimate))
            warnings = estimate.warnings
            more = [f"And {len(warnings) - 1} more."] if len(warnings) > 1 else []
            self.remark.say(
                " ".join([estimate.inputs.data_source[:200], *warnings[:1], *more]).strip(), "note"
            )

    def _follow(self) -> None:
        """Put the cursor on the chosen chapter and factor, unless the user has just put it there."""
        row, factor_column = self._case.row, self.factors.column_of(self._case.factor)
        for table in (self.data, self.factors):
            current = table.grid.currentIndex()
            on_factor = table is self.factors and (current.column() >= len(_NAMES) or not current.isValid())
            wanted = table.grid.model().index(row, factor_column if on_factor else max(current.column(), 0))
            if wanted.isValid() and wanted != current:
                table.grid.setCurrentIndex(wanted)

    def _look(self, row: int, field: str) -> Look | None:
        project = self.document.project
        if row >= len(project.cost.systems):
            return None
        system = project.cost.systems[row]
        if field == "name":
            return Look(text=chapter_of(system).name)
        if field == "time_share":
            usual = chapter_of(system).time_share
            if usual is None and system.time_share is None:
                return Look("bad", "No time share is known for this chapter. Type one from 0 to 1.", "needed")
            return Look(text="" if usual is None else f"{usual:g}")
        key = next((key for key in FACTORS if key == field), None)
        if key is None:
            return None
        factor, fault, warning, unused = review(project, system, key)
        told = (
            f"{factor_label(key)}: {factor.value:.6g}, {factor.origin}.",
            fault,
            warning,
            unused and f"Not used: {unused}.",
            system.notes.get(key, ""),
        )
        text = "?" if math.isnan(factor.value) else f"{factor.value:.3f}" if factor.differs else "1"
        return Look(
            "bad" if fault or warning else factor.mark,
            "\n".join(filter(None, told)),
            text,
            unused=bool(unused) and factor.differs,
        )

    def import_table(self, path: Path | None = None, text: str | None = None) -> None:
        project = run_import(self, cost_importer(self.document.project), path, text)
        if project is not None:
            self.document.edit("Import ATA chapters", project)
