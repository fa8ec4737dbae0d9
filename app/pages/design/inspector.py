"""The form for whatever is selected."""

from collections.abc import Sequence

from PySide6.QtGui import QFocusEvent

from reachbay.app.document import Document
from reachbay.app.pages.design.component_form import ComponentForm
from reachbay.app.pages.workspace import Context
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.forms.binding import Binding, Changes, at, following
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import Scrolling, column, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, Line
from reachbay.core.model.editing.space_edits import update_opening
from reachbay.core.model.geometry import AXES, lateral_axes
from reachbay.core.model.project import Project
from reachbay.core.model.space import KeepOut, Opening, Space

_FIRST_STEPS = (
    "1. Give the space its size.\n\n"
    "2. Select the opening at the left, and put it on its wall.\n\n"
    "3. Click Add component for each part.\n\nOr drop a CAD file or a parts table on the window."
)
_NEXT_STEPS = (
    "Select a component or an opening to edit it here. Drag a component in the view, and the scores "
    "follow.\n\nThe arrow beside Add component adds openings and keep-out boxes."
)


class Inspector(Panel):
    """Giving it the focus puts the cursor where a new thing is first filled in."""

    def __init__(self, context: Context) -> None:
        document = context.document
        super().__init__(document, follows_selection=True)
        self.project_form = RecordForm(
            document, Project, at(), ["name", "author", "revision"], subject="the project"
        )
        self.space_form = RecordForm(
            document, Space, at("space"), ["size", "working_height"], subject="the space"
        )
        self.opening_form = RecordForm(document, Opening, _openings(document), subject="the opening")
        self.keep_out_form = RecordForm(
            document,
            KeepOut,
            following(self._keep_out_path),
            ["id", "name", "position", "size"],
            subject="the keep-out box",
        )
        self.component_form = ComponentForm(document)
        keep_out_hint = (
            "Components must stay clear of it, also on their way out. It does not change the scores."
        )
        self._heading, self._guide = Line(bold=True), Label(tone="muted", wrap=True)
        self._guide.setContentsMargins(0, 10, 0, 0)
        self._pages = {
            "space": stacked(self.project_form, self.space_form, self._guide),
            "opening": self.opening_form,
            "keep_out": stacked(self.keep_out_form, Label(keep_out_hint, "muted", wrap=True)),
            "component": self.component_form,
        }
        column(Scrolling(self._heading, *self._pages.values()), on=self)
        for page in self._pages.values():
            page.hide()
        context.stage.present(self.component_form.rules, Overlay(show_rules=True))

    def refresh(self) -> None:
        (kind, ids), space = self.document.selection, self.document.project.space
        for name, page in sorted(self._pages.items(), key=lambda entry: entry[0] == kind):
            page.setVisible(name == kind)
        headings = {
            "space": "Installation space",
            "opening": f"Opening {', '.join(ids)}",
            "keep_out": "Keep-out box" if len(ids) == 1 else f"{len(ids)} keep-out boxes",
        }
        self._heading.setText(headings.get(kind) or self.document.selection_name)
        self._guide.setText(_NEXT_STEPS if self.document.project.components else _FIRST_STEPS)
        self.keep_out_form.setVisible(len(ids) == 1)
        if kind == "opening":
            axes = {lateral_axes(space.opening(key).face) for key in ids}
            names = [AXES[axis] for axis in axes.pop()] if len(axes) == 1 else ["1st", "2nd"]
            faults = [
                problem.message for problem in self.document.appraisal.problems if problem.opening in ids
            ]
            self.opening_form.name_entries("position", names)
            self.opening_form.name_entries("size", names)
            self.opening_form.set_remark("size", " ".join(faults), "bad")
            self.opening_form.enable_field("id", len(ids) == 1)

    def focusInEvent(self, event: QFocusEvent) -> None:
        first = {
            "space": self.space_form.editor("size"),
            "opening": self.opening_form.editor("face"),
            "keep_out": self.keep_out_form.editor("name"),
            "component": self.component_form.first_editor(),
        }
        first[self.document.selection.kind].setFocus(event.reason())

    def _keep_out_path(self, project: Project) -> Sequence[str | int] | None:
        kind, ids = self.document.selection
        known = [box.id for box in project.space.keep_outs]
        one = kind == "keep_out" and len(ids) == 1 and ids[0] in known
        return ("space", "keep_outs", known.index(ids[0])) if one else None


def _openings(document: Document) -> Binding:
    def read(project: Project) -> list[Opening]:
        kind, ids = document.selection
        return [opening for opening in project.space.openings if kind == "opening" and opening.id in ids]

    def write(project: Project, changes: Sequence[Changes]) -> Project:
        for opening, fields in zip(read(project), changes, strict=True):
            project = update_opening(project, opening.id, fields)
        return project

    return Binding(read, write)
