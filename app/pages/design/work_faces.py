"""The faces of the selected component that must be worked on, and the room for a tool at each."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QGridLayout

from reachbay.app.document import Document
from reachbay.app.widgets.forms.binding import Binding, Changes
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import column, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, tooltip
from reachbay.core.model.editing.edits import update_components
from reachbay.core.model.fields import Size, declare
from reachbay.core.model.geometry import Face
from reachbay.core.model.mechanic import FACES, WorkFace
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record

_FIRST_TOOL_ROOM = (10.0, 10.0, 10.0)


class _ToolRoom(Record):
    """Not optional here, so that emptying one of its numbers does not drop the other two."""

    tool_room: Size = declare(
        "Room", "A box that must be empty. It stands on the middle of the face.", unit="cm"
    )


class WorkFacesEditor(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_selection=True)
        self.faces = {face: QCheckBox(words.capitalize()) for face, words in FACES.items()}
        self.tools = {face: QCheckBox(f"Tool at the {words}") for face, words in FACES.items()}
        self.rooms = {face: RecordForm(document, _ToolRoom, self._room_at(face)) for face in FACES}
        self._hint, grid = Label("", "muted", wrap=True), QGridLayout()
        for number, face in enumerate(FACES):
            grid.addWidget(self.faces[face], *divmod(number, 2))
            self.faces[face].clicked.connect(partial(self._set_face, face))
            self.tools[face].clicked.connect(partial(self._set_tool, face))
            self.tools[face].setToolTip(tooltip("A box in front of the face that must be empty."))
        tools = (widget for face in FACES for widget in (self.tools[face], self.rooms[face]))
        column(self._hint, stacked(grid), *tools, on=self)

    def _named(self) -> dict[Face, WorkFace]:
        chosen = self.document.selected_components
        return {work.face: work for work in chosen[0].work_faces} if len(chosen) == 1 else {}

    def _room_at(self, face: Face) -> Binding:
        def read(project: Project) -> list[_ToolRoom]:
            work = self._named().get(face)
            return [_ToolRoom(tool_room=work.tool_room)] if work and work.tool_room else []

        def write(project: Project, changes: Sequence[Changes]) -> Project:
            return self._with_faces(
                project, self._named() | {face: self._named()[face].changed(**changes[0])}
            )

        return Binding(read, write)

    def refresh(self) -> None:
        named, single = self._named(), len(self.document.selected_ids) == 1
        hint = (
            "The mechanic must get to each of these faces."
            if named
            else "Any face will do, unless you tick some."
        )
        self._hint.setText(hint if single else "Select one component to name the faces to work on.")
        for face in FACES:
            has_tool = face in named and named[face].tool_room is not None
            self.faces[face].setEnabled(single)
            self.faces[face].setChecked(face in named)
            self.tools[face].setVisible(face in named)
            self.tools[face].setChecked(has_tool)
            self.rooms[face].setVisible(has_tool)

    def _set_face(self, face: Face) -> None:
        named = self._named()
        if named.pop(face, None) is None:
            named[face] = WorkFace(face=face)
        self._edit("work faces", named)

    def _set_tool(self, face: Face) -> None:
        room = _FIRST_TOOL_ROOM if self.tools[face].isChecked() else None
        self._edit("tool room", self._named() | {face: WorkFace(face=face, tool_room=room)})

    def _edit(self, what: str, named: dict[Face, WorkFace]) -> None:
        name = f"Change {what} of {self.document.selection_name}"
        self.document.attempt(name, lambda project: self._with_faces(project, named))

    def _with_faces(self, project: Project, named: dict[Face, WorkFace]) -> Project:
        return update_components(
            project, {self.document.selected_ids[0]: {"work_faces": tuple(named.values())}}
        )
