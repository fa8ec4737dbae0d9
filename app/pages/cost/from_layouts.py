"""Filling in a chapter's factors from two saved layouts, with the working."""

from functools import partial

from reachbay.app.jobs import Jobs, Work
from reachbay.app.pages.cost.case import CostCase
from reachbay.app.widgets.forms.binding import following
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import Scrolling, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.widgets.text import Choice, Label, Message, button
from reachbay.core.cost.chapters import system_label
from reachbay.core.cost.layouts import digest, filled, staleness
from reachbay.core.errors import InputError
from reachbay.core.model.cost import CostSystem, FromLayouts
from reachbay.core.model.project import Project
from reachbay.core.present.cost.layouts import ratio_table
from reachbay.core.present.lifecycle.worth import repairs_table
from reachbay.core.worth.repairs import BayRepairs, both_repairs, layout_factors

_VIEWS = {"ratios": "the five factors", "repairs": "each repair"}
_NO_LAYOUTS = (
    "In Assess, save the bay as the known aircraft has it and as the project will. "
    "Their counts, masses, failure rates and planned repairs then give five of a chapter's factors."
)


class FromLayoutsPanel(Panel):
    def __init__(self, case: CostCase, jobs: Jobs) -> None:
        super().__init__(case.document)
        self._case, self._jobs = case, jobs
        self._compared: FromLayouts | None = None
        self._followed: FromLayouts | None = None
        self.chapter, self.shown = Choice("Chapter", width=14), Choice("Show", _VIEWS, 12)
        self.known, self.planned = Choice("Known aircraft's layout"), Choice("Project's layout")
        self.bar: RunBar[tuple[BayRepairs, BayRepairs]] = RunBar(
            self.document, jobs, "Plan the repairs", self._planning, self._planned_from, automatic=True
        )
        self.chapter.activated.connect(case.choose)
        for signal in (self.known.activated, self.planned.activated):
            signal.connect(self.bar.invalidate)
        self.fill_button = button("Fill in", self._fill, "Replace D1, R2, M2, M4 and S1 of this chapter.")
        self.remove_button = button(
            "Unlink", self._remove, "Stop taking this chapter's factors from layouts."
        )
        self.worth_button = button("What is it worth?", self._value, "Over the aircraft's life, with delays.")
        self.share = RecordForm(self.document, CostSystem, following(case.path), ["bay_share"])
        self.status, self.view = Message(), TableView(None, Label("Show"), self.shown)
        self.view.setMinimumHeight(12 * self.fontMetrics().height())
        sides = row((self.chapter, 1), Label("Known"), (self.known, 1), Label("Project"), (self.planned, 1))
        actions = row((self.share, 1), self.fill_button, self.remove_button, self.worth_button)
        column(Scrolling(sides, actions, self.status, (self.view, 100), self.bar), on=self)
        for changed in (case.moved, self.bar.changed, self.shown.activated):
            changed.connect(self.invalidate)
        case.moved.connect(self.share.invalidate)

    @property
    def _names(self) -> tuple[str, str]:
        return self.known.value, self.planned.value

    def _planned_from(self, project: Project) -> object:
        return self._names, [digest(project, bay) for bay in project.layouts if bay.name in self._names]

    def _planning(self, project: Project) -> Work[tuple[BayRepairs, BayRepairs]]:
        if len(project.layouts) < 2:
            raise InputError("")
        return partial(both_repairs, project, [project.layout(name) for name in self._names], self._names)

    def refresh(self) -> None:
        project, system = self.document.project, self._case.system
        stored = system.from_layouts if system else None
        self.chapter.offer(dict(enumerate(map(system_label, project.cost.systems))))
        self.chapter.choose(self._case.row)
        self._offer_layouts(stored)
        self.bar.refresh()
        self._compared = self._show_working(system)
        stale = staleness(project, system) if system else ""
        self.fill_button.setEnabled(self._compared is not None)
        self.remove_button.setEnabled(stored is not None)
        self.worth_button.setEnabled(len(project.layouts) > 1)
        if stored is None:
            self.status.say("Not filled in yet, so the bay's share is not used." if system else "", "muted")
        elif stale:
            self.status.say(f"{stale} Fill them in again.", "bad")
        else:
            names = f"'{stored.known.layout}' and '{stored.project.layout}'"
            self.status.say(f"Filled in from {names}, and up to date.", "muted")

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

    def _show_working(self, system: CostSystem | None) -> FromLayouts | None:
        sides = self.bar.current
        if len(self.document.project.layouts) < 2:
            self.view.show_nothing(_NO_LAYOUTS)
        elif system is None:
            self.view.show_nothing("Add the bay's ATA chapter first.")
        elif sides is None:
            self.view.show_nothing(self.bar.message.text() or "Planning the repairs of both layouts…")
        else:
            try:
                compared = layout_factors(*sides)
            except InputError as error:
                self.view.show_nothing(f"These layouts cannot be compared: {error.faults[0]}")
                return None
            self.view.show_table(
                ratio_table(system, compared) if self.shown.value == "ratios" else repairs_table(*sides)
            )
            return compared
        return None

    def _value(self) -> None:
        from reachbay.app.pages.lifecycle.worth import show_worth

        before, after = map(self.document.project.layout, self._names)
        show_worth(self, self.document, self._jobs, before, after, self._names)

    def _fill(self) -> None:
        if (system := self._case.system) is not None and self._compared is not None:
            project = self._case.with_system(self.document.project, filled(system, self._compared))
            self.document.edit(f"Fill in ATA {system.ata} from layouts", project)

    def _remove(self) -> None:
        if (system := self._case.system) is not None:
            project = self._case.with_system(self.document.project, system.changed(from_layouts=None))
            self.document.edit(f"Unlink layouts from ATA {system.ata}", project)
