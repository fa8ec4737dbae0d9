"""The open project, its undo stack, the selection and their signals."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.access.removal.survey import PlannedRepair
from reachbay.core.errors import InputError
from reachbay.core.model.component import Component, assumed_summary
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.problems import Problem, blocking_problems, broken_rules
from reachbay.core.model.project import Project

Kind = Literal["space", "opening", "keep_out", "component"]


class Selection(NamedTuple):
    """Things of one kind, by id. With nothing chosen, the space itself is selected."""

    kind: Kind = "space"
    ids: tuple[str, ...] = ()


class Appraisal:
    """A project's scores and problems, worked out once and when first asked for.

    What takes the removal planner, ``repair`` and ``way_out_problems``, is filled in later by a worker.
    """

    def __init__(self, project: Project) -> None:
        self.project = project
        self.repair: PlannedRepair | None = None
        self.way_out_problems: list[Problem] = []

    @cached_property
    def _scored(self) -> tuple[Assessment | None, list[Problem]]:
        try:
            return assess(self.project), []
        except InputError as error:
            return None, blocking_problems(self.project) or [Problem(f.cause) for f in error.faults]

    @property
    def assessment(self) -> Assessment | None:
        """None while the bay cannot be scored; ``why_unscored`` then says why."""
        return self._scored[0]

    @property
    def why_unscored(self) -> str:
        blocking = self._scored[1]
        more = f" And {len(blocking) - 1} more: see Problems." if len(blocking) > 1 else ""
        return f"Not scored. {blocking[0].message}{more}" if blocking else ""

    @cached_property
    def problems(self) -> list[Problem]:
        warnings = self.assessment.scores.warnings if self.assessment else []
        remarks = filter(None, (*warnings, assumed_summary(self.project.with_parts())))
        return self._scored[1] + broken_rules(self.project) + [Problem(r, blocking=False) for r in remarks]


class Document(QObject):
    """Forms ask for an edit; the document swaps in the new project and signals; views redraw from it."""

    changed = Signal()
    """The project is another value: after an edit, undo, redo or open."""
    opened = Signal()
    """A different project was opened, so results of the old one must go. Comes before ``changed``."""
    checked = Signal()
    """The removal planner has had its say on the open project."""
    selection_changed = Signal()
    refused = Signal(str)
    """An edit asked for with ``attempt`` was not made, for this reason."""

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.appraisal = Appraisal(project or new_project())
        self.selection = Selection()

    @property
    def project(self) -> Project:
        return self.appraisal.project

    @property
    def assessment(self) -> Assessment | None:
        return self.appraisal.assessment

    @property
    def problems(self) -> list[Problem]:
        """Errors first, and remarks on the whole bay last."""
        found = self.appraisal.problems + self.appraisal.way_out_problems
        return sorted(found, key=lambda p: (not p.blocking, not (p.components or p.opening)))

    def open(self, project: Project) -> None:
        self.appraisal, self.selection = Appraisal(project), Selection()
        self.undo_stack.clear()
        self.opened.emit()
        self.changed.emit()
        self.selection_changed.emit()

    def edit(self, name: str, project: Project, gesture: object = None) -> None:
        """Make ``project`` the open one, as an undo step called ``name``.

        Edits in a row with the same ``gesture`` object, such as those of one drag, are one step.
        """
        if project != self.project:
            self.undo_stack.push(_Step(self, name, project, gesture))

    def attempt(self, name: str, change: Callable[[Project], Project], gesture: object = None) -> bool:
        """Like ``edit``, for commands with no field to blame: a refusal goes to the window's notice."""
        try:
            project = change(self.project)
        except InputError as error:
            self.refused.emit(f"{name}: " + "; ".join(fault.cause for fault in error.faults[:3]))
            return False
        self.edit(name, project, gesture)
        return True

    def select(self, kind: Kind = "space", ids: Iterable[str] = ()) -> None:
        selection = self._existing(Selection(kind, tuple(dict.fromkeys(ids))))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    @property
    def selected_ids(self) -> tuple[str, ...]:
        """Of the selected components."""
        return self.selection.ids if self.selection.kind == "component" else ()

    @property
    def selected_components(self) -> list[Component]:
        """In the project's order."""
        ids = set(self.selected_ids)
        return [component for component in self.project.components if component.id in ids]

    @property
    def selection_name(self) -> str:
        """The selected components, for a heading or an undo step."""
        components = self.selected_components
        return components[0].label if len(components) == 1 else f"{len(components)} components"

    def ids_of(self, kind: Kind) -> list[str]:
        space = self.project.space
        if kind == "component":
            return [component.id for component in self.project.components]
        if kind == "opening":
            return [opening.id for opening in space.openings]
        return [box.id for box in space.keep_outs] if kind == "keep_out" else []

    def _existing(self, selection: Selection) -> Selection:
        present = set(self.ids_of(selection.kind))
        ids = tuple(key for key in selection.ids if key in present)
        return Selection(selection.kind, ids) if ids else Selection()

    def _swap(self, project: Project) -> None:
        before, old_ids = self.selection, self.ids_of(self.selection.kind)
        self.appraisal = Appraisal(project)
        new_ids = self.ids_of(before.kind)
        differing = [(old, new) for old, new in zip(old_ids, new_ids, strict=False) if old != new]
        renamed = dict(differing) if len(differing) == 1 and len(old_ids) == len(new_ids) else {}
        self.selection = self._existing(before._replace(ids=tuple(renamed.get(k, k) for k in before.ids)))
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()


class _Step(QUndoCommand):
    """Since a project is immutable, a step is two references."""

    def __init__(self, document: Document, name: str, project: Project, gesture: object) -> None:
        super().__init__(" ".join(name.split())[:80].replace("&", "&&"))
        self._swap = document._swap
        self._before, self._after, self._gesture = document.project, project, gesture

    def redo(self) -> None:
        self._swap(self._after)

    def undo(self) -> None:
        self._swap(self._before)

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True
