"""The form for one component, or for several at once."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from reachbay.app.document import Document
from reachbay.app.pages.design.connections import ConnectionList
from reachbay.app.pages.design.work_faces import WorkFacesEditor
from reachbay.app.widgets.forms.binding import Binding, Changes, Options
from reachbay.app.widgets.forms.form import RecordForm, label_width
from reachbay.app.widgets.layout import Group, column, row, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, Line, Tone, button, small_button
from reachbay.core.model.component import BASIC_FIELDS, RULE_FIELDS, Component
from reachbay.core.model.editing.edits import turn_components, update_components
from reachbay.core.model.editing.modules import Housing
from reachbay.core.model.geometry import AXES
from reachbay.core.model.orientation import in_words
from reachbay.core.model.project import Project

TYPE_OPTIONS: Options = {"type": lambda project: {name: name.replace("_", " ") for name in project.colors()}}


def component_binding(read: Callable[[Project], Sequence[Component]]) -> Binding:
    def write(project: Project, changes: Sequence[Changes]) -> Project:
        pairs = zip(read(project), changes, strict=True)
        return update_components(project, {component.id: fields for component, fields in pairs if fields})

    return Binding(read, write)


class ComponentForm(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_selection=True)
        binding = component_binding(self._selected)
        options = {**TYPE_OPTIONS, "moves_with": self._others}
        self.main, self.rules = (
            RecordForm(document, Component, binding, names, options=options)
            for names in (BASIC_FIELDS, RULE_FIELDS)
        )
        self.housing = RecordForm(document, Housing, Binding(self._housings, self._write_housings))
        self.connections = ConnectionList(document)
        self._parts, self._home = Label(tone="muted", wrap=True), Label(tone="muted", wrap=True)
        self._module = stacked(self.housing, self._parts)
        self.home_button = button(
            "Set home here",
            lambda: self._set_home(True),
            "Measure its movement from where it is now, however it is moved later.",
        )
        self.forget_button = button(
            "Forget home", lambda: self._set_home(False), "Measure its movement from wherever it is."
        )
        self.rule_group = Group(
            "Rules for the optimizer",
            self.rules,
            self._home,
            row(self.home_button, self.forget_button, None),
            folded=True,
        )
        self._several = Label(
            "A value typed here goes to all of them. Edit > Group makes them one module.", "muted", wrap=True
        )
        self.turn_buttons = [
            small_button(name, partial(self._turn, axis), f"A quarter turn about {name}, through its centre.")
            for axis, name in enumerate(AXES)
        ]
        self._turned, turn = Line(tone="muted"), Label("Turn about")
        turn.setFixedWidth(label_width(self))
        faces = Group("Work faces", WorkFacesEditor(document), folded=True)
        turning = row(turn, *self.turn_buttons, (self._turned, 1))
        column(
            self._several, self.main, turning, self.connections, self._module, faces, self.rule_group, on=self
        )

    def first_editor(self) -> QWidget:
        chosen = self.document.selected_components
        return (
            self.housing.editor("mass") if len(chosen) == 1 and chosen[0].parts else self.main.editor("name")
        )

    def refresh(self) -> None:
        chosen = self.document.selected_components
        single = chosen[0] if len(chosen) == 1 else None
        for form in (self.main, self.rules, self.housing):
            form.subject = self.document.selection_name
        self.main.show_field("id", single is not None)
        modules = [component for component in chosen if component.parts]
        self.main.enable_field("type", not modules)
        for derived in ("mass", "failure_rate"):  # may be typed while it is only assumed for a part
            self.main.enable_field(derived, all(any(derived in p.assumed for p in m.parts) for m in modules))
        problems = [p for p in self.document.appraisal.problems if single and single.id in p.components]
        tone: Tone = "bad" if any(problem.blocking for problem in problems) else "note"
        self.main.set_remark("position", " ".join(problem.message for problem in problems[:2]), tone)
        linked = len(self.document.project.connected_to(single.id)) if single else 0
        too_few = single is not None and single.connection_count < linked
        remark = f"Fewer than the {linked} components that it is connected to, which flatters its score."
        self.main.set_remark("connection_count", remark * too_few)
        self._turned.setText(in_words(single.orientation) if single else "")
        self._several.setVisible(single is None)
        self.connections.setVisible(single is not None)
        self._module.setVisible(bool(single and single.parts))
        if single and single.parts:
            parts = ", ".join(part.label for part in single.parts[:12]) + ", …" * (len(single.parts) > 12)
            self._parts.setText(f"A module takes its mass and failure rate from its parts: {parts}.")
        home = single.home if single else None
        spot = (
            f"its home at {', '.join(f'{value:g}' for value in home.position)} cm"
            if home
            else "where it stands"
        )
        self._home.setText(f"Movement is measured from {spot}." if single else "")
        self.forget_button.setEnabled(any(component.home for component in chosen))

    def _selected(self, project: Project) -> list[Component]:
        ids = set(self.document.selected_ids)
        return [component for component in project.components if component.id in ids]

    def _others(self, project: Project) -> dict[str, str]:
        alone = self.document.selected_ids if len(self.document.selected_ids) == 1 else ()
        return project.labels(without=alone)

    def _housings(self, project: Project) -> list[Housing]:
        return [
            Housing(mass=component.housing_mass) for component in self._selected(project) if component.parts
        ]

    def _write_housings(self, project: Project, changes: Sequence[Changes]) -> Project:
        modules = [component for component in self._selected(project) if component.parts]
        masses = ({"housing_mass": Housing.checked(fields).mass} for fields in changes)
        return update_components(project, {m.id: mass for m, mass in zip(modules, masses, strict=True)})

    def _turn(self, axis: int) -> None:
        ids, name = self.document.selected_ids, f"Turn {self.document.selection_name}"
        self.document.attempt(name, lambda project: turn_components(project, ids, axis))

    def _set_home(self, here: bool) -> None:
        changes = {c.id: {"home": c.pose if here else None} for c in self.document.selected_components}
        name = f"{'Set' if here else 'Forget'} home of {self.document.selection_name}"
        self.document.attempt(name, lambda project: update_components(project, changes))
