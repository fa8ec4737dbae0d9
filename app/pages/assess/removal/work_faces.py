"""The faces of the selected component that must be worked on, and the room for a tool at each."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QGridLayout

from reachbay.app.document import Document
from reachbay.app.widgets.binding import following
from reachbay.app.widgets.form import RecordForm
from reachbay.app.widgets.layout import column, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, tooltip
from reachbay.core.model.editing.edits import update_components
from reachbay.core.model.geometry import Face
from reachbay.core.model.mechanic import FACES, WorkFace
from reachbay.core.model.paths import Path
from reachbay.core.model.project import Project

_FIRST_TOOL_ROOM = (10.0, 10.0, 10.0)


class WorkFacesEditor(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_selection=True)
        self.faces = {face: QCheckBox(words.capitalize()) for face, words in FACES.items()}
        self.tools = {face: QCheckBox(f"Tool at the {words}") for face, words in FACES.items()}
        self.rooms = {
            face: RecordForm(document, WorkFace, following(partial(self._path, face)), ["tool_room"])
            for face in FACES
        }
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

    def _path(self, face: Face, project: Project) -> Path | None:
        if face not in (named := self._named()):
            return None
        index = list(project.labels()).index(self.document.selected_ids[0])
        return "components", index, "work_faces", list(named).index(face)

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
        others = [work for work in self._named().values() if work.face != face]
        self._write("work faces", others + [WorkFace(face=face)] * self.faces[face].isChecked())

    def _set_tool(self, face: Face) -> None:
        work = WorkFace(face=face, tool_room=_FIRST_TOOL_ROOM if self.tools[face].isChecked() else None)
        self._write("tool room", list((self._named() | {face: work}).values()))

    def _write(self, what: str, faces: list[WorkFace]) -> None:
        changes = {self.document.selected_ids[0]: {"work_faces": tuple(faces)}}
        name = f"Change {what} of {self.document.selection_name}"
        self.document.attempt(name, lambda project: update_components(project, changes))
