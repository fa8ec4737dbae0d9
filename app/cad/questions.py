"""What the file leaves open: its unit and up axis, the space, and the values that CAD does not have."""

from collections.abc import Sequence
from pathlib import PureWindowsPath
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.text import Choice, Label, named, tooltip
from reachbay.core.cad.assembly import UNITS, Assembly
from reachbay.core.cad.formats import format_of
from reachbay.core.cad.importing.choices import ASSUMED_VALUES, KEEP_SPACE, ROUND_PARTS, likely_unit
from reachbay.core.cad.upright import RAISING
from reachbay.core.files.importing.bay.supplied import supplied_fields
from reachbay.core.model.component import Component
from reachbay.core.model.fields import describe
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Source
from reachbay.core.present.cad.tables import size_text


class Questions(QWidget):
    """Only those that this file and this project raise."""

    changed = Signal()

    def __init__(self, project: Project, assembly: Assembly, earlier: Source | None) -> None:
        super().__init__()
        self._project, self._assembly, self.fit_chosen = project, assembly, False
        contents, is_gltf = assembly.contents, format_of(assembly.path) == "gltf"
        assert assembly.root.box is not None
        span = float((assembly.root.box[1] - assembly.root.box[0]).max())
        self.unit = Choice(
            "Unit",
            {unit: f"{unit}: {size_text([span * cm])} cm long" for unit, cm in UNITS.items()},
        )
        self.unit.choose(None if contents.unit else (earlier and earlier.unit) or likely_unit(assembly))
        self.up = Choice("Up", {up: f"{up.replace('-', '−').lstrip('+')} points up" for up in RAISING})
        by_the_book = is_gltf and self.unit.value == "m"
        self.up.choose(contents.up or (earlier.up if earlier else "+y" if by_the_book else "+z"))
        self.model = Choice("Model", {key: key for key in contents.models})
        self.model.choose(contents.model)
        self.fit = Choice("Space")
        ways = {"update": "update its parts"} if earlier else {}
        ways |= {"add": "add to its components"} if project.components else {}
        self.existing = Choice("Bay", ways | {"replace": "replace its components"})
        if earlier:
            self.existing.setToolTip(tooltip(f"This is a revision of {PureWindowsPath(earlier.file).name}."))
        asked: list[tuple[str, QWidget, bool]] = [
            ("Model", self.model, len(contents.models) > 1),
            ("Unit?", self.unit, contents.unit is None),
            ("Up axis", self.up, contents.up is None),
            ("Space", self.fit, True),
            ("Open bay", self.existing, bool(ways)),
        ]
        grid, specs = QGridLayout(), describe(Component)
        for number, (label, widget, _) in enumerate(entry for entry in asked if entry[2]):
            line, place = divmod(2 * number, 4)
            grid.addWidget(Label(label, "note" if widget is self.unit else "text"), line, place)
            grid.addWidget(widget, line, place + 1)
            grid.setColumnStretch(place + 1, 1)
        self.unit.setToolTip(tooltip("The file names no unit. Choose the one that gives the right length."))
        self.entries: dict[str, QLineEdit] = {}
        cells: list[QWidget | None] = []
        for name, value in ASSUMED_VALUES.items():
            entry = self.entries[name] = named(QLineEdit(f"{value:g}"), specs[name].label)
            entry.setFixedWidth(6 * self.fontMetrics().averageCharWidth() + 10)
            entry.setToolTip(tooltip(specs[name].help))
            entry.textEdited.connect(self.changed)
            cells += [Label(specs[name].label), entry, Label(specs[name].unit, "muted"), None]
        assumed = Label(
            "For all components that lack them, and marked as assumed until edited:", "muted", wrap=True
        )
        column(grid, assumed, row(*cells[:-2]), on=self)
        self.fit.activated.connect(lambda: setattr(self, "fit_chosen", True))
        for choice in (self.unit, self.up, self.fit, self.existing):
            choice.activated.connect(self.changed)

    def offer_spaces(self, enclosures: Sequence[str], chosen: str) -> None:
        inside = {key: f"inside {self._assembly.nodes[key].name}" for key in enclosures}
        self.fit.offer(inside | {ROUND_PARTS: "round the parts", KEEP_SPACE: "keep as it is"})
        self.fit.choose(chosen)

    def values(self) -> dict[str, Any]:
        """Raises InputError for text that gives none."""
        return supplied_fields(self._project, {name: entry.text() for name, entry in self.entries.items()})
