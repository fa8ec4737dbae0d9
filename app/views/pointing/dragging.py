"""One drag of the selection, or of an opening's edge: from the pointer to an edit, which is one undo step."""

import numpy as np
from PySide6.QtCore import QPointF

from reachbay.app.document import Document, Selection
from reachbay.app.views.pointing.handles import Handle, extent
from reachbay.app.views.pointing.readout import lengths
from reachbay.app.views.rendering.camera import Mapping
from reachbay.core.model.editing.edits import moved_together
from reachbay.core.model.editing.snapping import Snapping, move_edge, move_things
from reachbay.core.model.geometry import AXES, Floats
from reachbay.core.present.access.tables import score_text

_SNAP_PIXELS, _STILL_PIXELS = 5, 2


def move_name(document: Document, verb: str) -> str:
    kind, ids = document.selection
    name = (
        document.selection_name
        if kind == "component"
        else f"{kind.replace('keep_out', 'keep-out box')} {', '.join(ids)}"
    )
    return f"{verb} {name}"


class Drag:
    def __init__(
        self, document: Document, mapping: Mapping, handle: Handle, pressed_at: QPointF, held: Floats
    ) -> None:
        """``held`` are the two corners of the box whose faces snap."""
        self.handle, self._document, self._mapping, self._held = handle, document, mapping, held
        self._before, self._latest, self._selection = document.appraisal, document.project, document.selection
        self._name = move_name(document, "Resize" if handle.kind == "edge" else "Move")
        kind, ids = self._selection
        moving = [c.id for c in moved_together(self._latest, ids)] if kind == "component" else ids
        self._whole = extent(self._latest, Selection(kind, tuple(moving)))
        self._snapping = Snapping(self._latest, kind, moving)
        self._grabbed, self._shift = self._in_plane(pressed_at), np.zeros(3)

    @property
    def is_current(self) -> bool:
        """Not after an undo, or another edit or selection, in mid-drag."""
        return self._document.project is self._latest and self._document.selection == self._selection

    def _in_plane(self, point: QPointF) -> Floats | None:
        """Where the line of sight meets the handle's plane; for one axis, the plane that faces the viewer."""
        camera, anchor, axes = self._mapping.camera, self.handle.anchor, self.handle.axes
        origin, direction = self._mapping.ray(point)
        normal = np.where(np.isin(np.arange(3), axes), 0, camera.towards_viewer(anchor))
        if direction @ normal > -1e-3 * np.linalg.norm(normal):  # beyond the horizon
            return None
        return np.asarray(origin + direction * ((anchor - origin) @ normal) / (direction @ normal))

    def move_to(self, point: QPointF, step: float, free: bool) -> None:
        """Unless it is ``free``, it snaps, and stops at the walls."""
        if self._grabbed is None or (reached := self._in_plane(point)) is None:
            return
        handle, (low, high), start = self.handle, self._held, self._before.project
        pixel_size = float(self._mapping.remoteness(handle.anchor)) / self._mapping.scale
        step, reach = (0.01, 0) if free else (step, _SNAP_PIXELS * pixel_size)
        shift, longest = np.zeros(3), 2 * max(start.space.size)
        for axis in handle.axes:
            wanted = float(np.clip(reached[axis] - self._grabbed[axis], -longest, longest))
            at, size = (
                (handle.anchor[axis], 0) if handle.kind == "edge" else (low[axis], high[axis] - low[axis])
            )
            if abs(wanted) > _STILL_PIXELS * pixel_size:
                shift[axis] = self._snapping.position(axis, at + wanted, size, step, reach) - at
        if not free and handle.kind == "move" and self._whole is not None:
            walls = np.array([(0, 0, 0), start.space.size]) - self._whole  # what is outside may stay so
            shift = shift.clip(np.minimum(walls[0], 0), np.maximum(walls[1], 0)).round(2)
        if np.array_equal(shift, self._shift):
            return
        self._shift, (kind, ids), axis = shift, self._selection, handle.axes[0]
        if handle.kind == "edge":
            self._document.attempt(
                self._name, lambda _: move_edge(start, ids[0], axis, handle.sign > 0, shift[axis]), self
            )
        else:
            self._document.attempt(self._name, lambda _: move_things(start, kind, ids, shift.tolist()), self)
        self._latest = self._document.project

    def take_back(self) -> None:
        if self.is_current:
            self._document.edit(self._name, self._before.project, self)

    def readout(self) -> list[str]:
        """Where it has got to, and what that does to the score."""
        before, now = self._before, self._document.appraisal
        was, is_now = extent(before.project, self._selection), extent(now.project, self._selection)
        if was is None or is_now is None:
            return []
        if self.handle.kind == "edge":
            lines = [lengths(now.project.space.opening(self._selection.ids[0]).size)]
        else:
            moves = (
                f"{AXES[a]} {is_now[0, a]:g} cm ({is_now[0, a] - was[0, a]:+.6g})" for a in self.handle.axes
            )
            lines = [", ".join(moves).replace("-", "−")]
        if now.assessment is None:
            return [*lines, now.why_unscored]
        method, scored = now.project.settings.method, [f.assessment for f in (before, now) if f.assessment]
        lines.append("Bay: " + " → ".join(score_text(method, assessment.score) for assessment in scored))
        if self._selection.kind == "component" and len(self._selection.ids) == 1:
            scores = (score_text(method, a.component_scores[self._selection.ids[0]]) for a in scored)
            lines.append(f"{self._document.selection_name}: {' → '.join(scores)}")
        return lines + [problem.message for problem in now.problems if problem not in before.problems][:1]
