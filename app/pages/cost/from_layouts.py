"""Filling in a chapter's factors from two saved layouts, with the working."""

from reachbay.app.pages.cost.case import CostCase
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.table_view import TableView
from reachbay.app.widgets.text import Choice, Label, Line, button
from reachbay.core.cost.chapters import system_label
from reachbay.core.cost.layouts import filled, layout_factors, staleness
from reachbay.core.errors import InputError
from reachbay.core.model.cost import FromLayouts
from reachbay.core.present.cost.layouts import ratio_table, working_table

_VIEWS = {"ratios": "the five factors", "known": "working: known", "project": "working: project"}
_NO_LAYOUTS = (
    "Under Assess > Layouts, keep the bay as the known aircraft has it and as the project will. "
    "Their counts, masses, failure rates and access then give five of a chapter's factors."
)


class FromLayoutsPanel(Panel):
    def __init__(self, case: CostCase) -> None:
        super().__init__(case.document)
        self._case = case
        self._compared: FromLayouts | None = None
        self._followed: FromLayouts | None = None
        self.chapter, self.shown = Choice("Chapter", width=16), Choice("Show", _VIEWS, 14)
        self.known, self.planned = Choice("Known aircraft's layout"), Choice("Project's layout")
        self.chapter.activated.connect(case.choose)
        for choice in (self.known, self.planned, self.shown):
            choice.activated.connect(self.invalidate)
        self.fill_button = button("Fill in", self._fill, "Replace D1, R2, M2, M4 and S1 of this chapter.")
        self.remove_button = button(
            "Unlink", self._remove, "Stop taking this chapter's factors from layouts."
        )
        self.status, self.view = Line(), TableView(None, Label("Show"), self.shown)
        sides = Label("Known"), (self.known, 1), Label("Project"), (self.planned, 1)
        bar = row(self.chapter, *sides, self.fill_button, self.remove_button)
        column(bar, self.status, (self.view, 1), on=self).setSpacing(4)
        case.moved.connect(self.invalidate)

    def refresh(self) -> None:
        project, system = self.document.project, self._case.system
        stored = system.from_layouts if system else None
        self.chapter.offer(dict(enumerate(map(system_label, project.cost.systems))))
        self.chapter.choose(self._case.row)
        self._offer_layouts(stored)
        self._compared = self._show_working()
        stale = staleness(project, system) if system else ""
        self.fill_button.setEnabled(system is not None and self._compared is not None)
        self.remove_button.setEnabled(stored is not None)
        self.status.set_tone("bad" if stale else "muted")
        if stored is None:
            self.status.setText("Not filled in yet." if system else "Add the bay's ATA chapter first.")
        else:
            names = f"Filled in from '{stored.known.layout}' and '{stored.project.layout}'"
            self.status.setText(f"{stale} Fill them in again." if stale else f"{names}, and up to date.")

    def _offer_layouts(self, stored: FromLayouts | None) -> None:
        names = {layout.name: layout.name for layout in self.document.project.layouts}
        had_a_choice = self.planned.count() > 1
        self.known.offer(names)
        self.planned.offer(names)
        if not had_a_choice:
            self.planned.setCurrentIndex(len(names) - 1)
        if stored is not None and stored != self._followed:
            for choice, name in ((self.known, stored.known.layout), (self.planned, stored.project.layout)):
                choice.choose(name if name in names else choice.value)
        self._followed = stored

    def _show_working(self) -> FromLayouts | None:
        project, names = self.document.project, {"known": self.known.value, "project": self.planned.value}
        if len(project.layouts) < 2:
            self.view.show_nothing(_NO_LAYOUTS)
            return None
        try:
            compared = layout_factors(project, *names.values())
        except InputError as error:
            self.view.show_nothing(f"These layouts cannot be compared: {error.faults[0]}")
            return None
        side = self.shown.value
        self.view.show_table(working_table(project, names[side]) if side in names else ratio_table(compared))
        return compared

    def _fill(self) -> None:
        if (system := self._case.system) is not None and self._compared is not None:
            project = self._case.with_system(self.document.project, filled(system, self._compared))
            self.document.edit(f"Fill in ATA {system.ata} from layouts", project)

    def _remove(self) -> None:
        if (system := self._case.system) is not None:
            project = self._case.with_system(self.document.project, system.changed(from_layouts=None))
            self.document.edit(f"Unlink layouts from ATA {system.ata}", project)
