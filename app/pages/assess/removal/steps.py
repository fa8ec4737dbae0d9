"""How the selected component comes out: the steps in words, and their animation in the views."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget

from reachbay.app.jobs import Work
from reachbay.app.pages.assess.removal.player import Player
from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.binding import at
from reachbay.app.widgets.form import RecordForm
from reachbay.app.widgets.layout import MARGIN, column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Label, Tone, named, placeholder
from reachbay.core.access.removal.plan import RemovalPlan, Verdict, plan_removal
from reachbay.core.model.project import Project
from reachbay.core.model.settings import Settings
from reachbay.core.present.removal.animation import frame_at, path_shapes
from reachbay.core.present.removal.words import moves_table, summary
from reachbay.core.results.section import Section

_TONES: dict[Verdict, Tone] = {
    "proven_least": "text",
    "least_found": "text",
    "none_found": "note",
    "impossible": "bad",
}
_NEARLY = 0.99
"""A chosen move is shown all but done, since at its very end the next one begins."""


class StepsPanel(Panel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document, follows_selection=True)
        self._stage = context.stage
        self._plan: RemovalPlan | None = None
        self.player, self.summary = Player(), Label(wrap=True)
        self.moves, self.empty = named(QListWidget(), "Moves"), placeholder()
        self.bar: RunBar[RemovalPlan] = RunBar(
            self.document, context.jobs, "Plan", self._prepare, self._inputs, automatic=True
        )
        self.moves.setWordWrap(True)
        self.moves.setSpacing(2)
        self.moves.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.margin = RecordForm(self.document, Settings, at("settings"), ["handling_margin"])
        parts = (self.summary, self.bar, self.player, (self.moves, 1), (self.empty, 1), self.margin)
        column(*parts, on=self, margin=MARGIN)
        self.bar.changed.connect(self.invalidate)
        self.player.moved.connect(self._present)
        self.moves.currentRowChanged.connect(lambda row: self.player.go_to(row + _NEARLY if row >= 0 else 0))

    def _inputs(self, project: Project) -> object:
        settings = project.settings
        chosen = (settings.opening, settings.handling_margin, self.document.selected_ids)
        return project.space, project.components, chosen

    def _prepare(self, project: Project) -> Work[RemovalPlan]:
        component = next(iter(self.document.selected_ids), "")
        return lambda stop, on_progress: plan_removal(project, component, stop=stop)

    def refresh(self) -> None:
        ready = len(self.document.selected_ids) == 1 and self.document.assessment is not None
        plan = self.bar.current if ready else None
        self.bar.setVisible(ready and plan is None)
        self.bar.run_button.setVisible(self.bar.basis is not None and not self.bar.running)
        self.summary.setVisible(plan is not None)
        self.moves.setVisible(plan is not None and plan.removable)
        self.player.setVisible(not self.moves.isHidden())
        self.empty.setVisible(self.moves.isHidden())
        hint = "" if ready else "Select one component to see how it comes out, step by step."
        self.empty.setText(hint if self.document.assessment else why_no_scores(self.document))
        if plan is not self._plan:
            self._load(plan)

    def _load(self, plan: RemovalPlan | None) -> None:
        self._plan = None
        self.moves.clear()
        self.player.load(plan.move_count if plan else 0)
        self._plan = plan
        if plan is not None:
            self.summary.setText(summary(self.document.project, plan))
            self.summary.set_tone(_TONES[plan.verdict])
            rows = moves_table(self.document.project, plan).rows
            for number, (_, component, words, *_) in enumerate(rows):
                begins = not number or component != rows[number - 1][1]
                self.moves.addItem(f"{component}\n" * begins + f"    {number + 1}.  {words}")
        self._present()

    def _present(self) -> None:
        self._stage.present(self, None if self._plan is None else self._overlay(self._plan))

    def _overlay(self, plan: RemovalPlan) -> Overlay:
        if not plan.removable:
            return Overlay(marked=plan.stopped_by)
        if not self.player.time:
            return Overlay(shapes=path_shapes(plan), marked=plan.removed_first)
        frame = frame_at(plan, self.player.time)
        with QSignalBlocker(self.moves):
            self.moves.setCurrentRow(frame.move)
        return Overlay(
            f"Move {frame.move + 1} of {plan.move_count}",
            shapes=path_shapes(plan),
            marked=plan.removed_first,
            hidden=frame.gone,
            moving=frame.moving,
        )

    def sections(self) -> list[Section]:
        plan = self.bar.current
        if plan is None or not plan.removable:
            return []
        return [Section("Removal steps", [moves_table(self.document.project, plan)])]
