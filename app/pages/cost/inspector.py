"""The case's settings, and the chosen factor of the chosen chapter: typed, worked out and explained."""

import math
from collections.abc import Sequence

from reachbay.app.pages.cost.case import CostCase
from reachbay.app.pages.cost.workings import WorkingForm
from reachbay.app.widgets.forms.binding import Binding, Changes, at, following
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import Group, Scrolling, column, row, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Choice, Label, Message, button
from reachbay.core.cost.chapters import system_label
from reachbay.core.cost.factors import FACTORS, WORKINGS, derived, factor_label, working
from reachbay.core.cost.review import review, unused_settings
from reachbay.core.model.cost import CostInputs, CostSystem, FactorKey
from reachbay.core.model.fields import Text, declare, describe
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record


class _Note(Record):
    note: Text = declare("Note", "Why the factor is what it is. It is printed in the report.", default="")


class FactorEditor(Panel):
    """One factor of whichever chapter is chosen."""

    def __init__(self, case: CostCase, key: FactorKey) -> None:
        super().__init__(case.document)
        self._case, self._key = case, key
        self.typed = RecordForm(self.document, CostSystem, following(case.path), [key])
        self.note = RecordForm(self.document, _Note, Binding(self._note, self._with_note), subject=key)
        self.working = WorkingForm(case, key)
        self.value, self.problem = Label(wrap=True, bold=True), Message()
        self.clear_button = button("Clear inputs", self._clear, "Forget what this factor is worked out from.")
        explanation = Label(describe(CostSystem)[key].help.partition(". ")[2], "muted", wrap=True)
        self._replaces = Message(tone="muted")
        inputs = Group("Work it out", self._replaces, self.working, row(self.clear_button, None))
        column(self.value, self.problem, explanation, self.typed, self.note, inputs, on=self)
        inputs.setVisible(bool(self.working.forms))
        for panel in (self, self.typed, self.note):
            case.moved.connect(panel.invalidate)

    def refresh(self) -> None:
        project, system, key = self.document.project, self._case.system, self._key
        if system is None:
            return
        factor, fault, warning, unused = review(project, system, key)
        value = (
            "has no value"
            if math.isnan(factor.value)
            else f"= {factor.value:.{4 if abs(factor.value - 1) > 0.001 else 6}g} ({factor.origin})"
        )
        self.value.setText(f"{key} {value}")
        self.problem.say(fault or warning or (unused and f"Not used: {unused}."), "bad" if fault else "note")
        other = derived(project.cost, system, key)
        hidden = factor.origin == "typed" and other.origin != "not set" and not math.isnan(other.value)
        self.typed.set_remark(key, f"Empty this to use {other.value:.4g} ({other.origin})." * hidden)
        replaces = "Changing these replaces the value from layouts." * (other.origin == "from layouts")
        self._replaces.say(
            "Not used: the typed value wins." if factor.origin == "typed" and key != "D4" else replaces
        )
        self.clear_button.setVisible(working(system, key) is not None)

    def _note(self, project: Project) -> Sequence[Record]:
        system = self._case.system
        return [] if system is None else [_Note(note=system.notes.get(self._key, ""))]

    def _with_note(self, project: Project, changes: Sequence[Changes]) -> Project:
        system = project.cost.systems[self._case.row]
        notes = {**system.notes, self._key: changes[0]["note"]}
        return self._case.with_system(project, system.changed(notes={k: v for k, v in notes.items() if v}))

    def _clear(self) -> None:
        if (system := self._case.system) is not None:
            cleared = system.changed(**{WORKINGS[self._key][0]: None})
            self.document.edit(
                f"Clear inputs of {self._key}", self._case.with_system(self.document.project, cleared)
            )


class CostInspector(Panel):
    def __init__(self, case: CostCase) -> None:
        super().__init__(case.document)
        self._case = case
        self._editors: dict[FactorKey, FactorEditor] = {}
        self.settings = RecordForm(self.document, CostInputs, at("cost"))
        self.chapter, self.factor = Choice("Chapter"), Choice("Factor", {k: factor_label(k) for k in FACTORS})
        self.chapter.activated.connect(case.choose)
        self.factor.activated.connect(lambda: case.choose(case.row, self.factor.value))
        self._shown = column()
        self._chosen = stacked(row(self.chapter, self.factor), self._shown)
        self._empty = Label("Add an ATA chapter to set its factors here.", "muted", wrap=True)
        groups = Group("Factor", self._empty, self._chosen), Group("Both aircraft", self.settings)
        column(Scrolling(*groups), on=self)
        case.moved.connect(self.invalidate)

    @property
    def editor(self) -> FactorEditor:
        """That of the chosen factor. Each is made when it is first needed."""
        key = self._case.factor
        if key not in self._editors:
            self._editors[key] = FactorEditor(self._case, key)
            self._shown.addWidget(self._editors[key])
        return self._editors[key]

    def refresh(self) -> None:
        systems, chosen = self.document.project.cost.systems, self.editor
        unused = unused_settings(self.document.project.cost)
        for name in ("labour_rate", "flight_time", "reference_flight_time"):
            self.settings.set_remark(name, f"Not used: {unused[name]}." if name in unused else "", "muted")
        self._empty.setVisible(not systems)
        self._chosen.setVisible(bool(systems))
        self.chapter.offer(dict(enumerate(map(system_label, systems))))
        self.chapter.choose(self._case.row)
        self.factor.choose(self._case.factor)
        for editor in self._editors.values():
            editor.setVisible(editor is chosen)
