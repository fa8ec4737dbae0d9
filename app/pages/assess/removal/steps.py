"""The selected component's answer: the mechanic at work on it, and its way out, in words and in the views."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget

from reachbay.app.pages.assess.removal.drafts import SurveyBar
from reachbay.app.pages.assess.removal.player import Player
from reachbay.app.pages.assess.removal.survey import SurveyPanel
from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.forms.binding import at
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import Scrolling, column, row, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Choice, Label, Message, Tone, button, named, placeholder
from reachbay.core.access.reach.replacement import Replacement, ReplacementSurvey
from reachbay.core.access.removal.plan import RemovalPlan
from reachbay.core.model.mechanic import FACES, ReachSettings
from reachbay.core.model.settings import Settings
from reachbay.core.present.reach.sketches import pose_sketch, poses_of, verdict_colours
from reachbay.core.present.reach.words import capital, who
from reachbay.core.present.removal.animation import frame_at, path_shapes
from reachbay.core.present.removal.answer import answer_sentences
from reachbay.core.present.removal.findings import telling_reach
from reachbay.core.present.removal.words import move_words, moves_table
from reachbay.core.results.section import Section

_TONES: dict[str, Tone] = {"none_found": "note", "impossible": "bad"}
_NEARLY = 0.99
"""A chosen move is shown all but done, since at its very end the next one begins."""


class StepsPanel(Panel):
    """Takes its answer from the whole bay's table while that is current, and else works it out alone."""

    def __init__(self, context: Context, survey: SurveyPanel) -> None:
        super().__init__(context.document, follows_selection=True)
        self._stage, self._survey = context.stage, survey
        self._answer: Replacement | None = None
        self._plan: RemovalPlan | None = None
        self._picked = False
        self._asked: tuple[str, ...] = ()
        self.bar = SurveyBar(context, "Check", selected_only=True)
        self.summary, self.empty = Message(tone="text"), placeholder()
        self._details: list[Message] = []
        self._paragraphs = column(self.summary)
        self.shown, self.player, self.moves = Choice("Show"), Player(), named(QListWidget(), "Moves")
        self.moves.setWordWrap(True)
        self.moves.setSpacing(2)
        self.moves.setMinimumHeight(7 * self.fontMetrics().height())
        self.moves.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._chooser = stacked(row(Label("Show"), (self.shown, 1)))
        self.whole_bay = button("Check the whole bay", lambda: context.reveal(survey))
        self.margin = RecordForm(self.document, Settings, at("settings"), ["handling_margin"])
        self.clothing = RecordForm(self.document, ReachSettings, at("reach"), ["clothing"])
        answer = (self._paragraphs, self.bar, self._chooser, self.player, (self.moves, 100))
        column(Scrolling(*answer, self.empty, self.whole_bay, self.clothing, self.margin), on=self)
        for bar in (self.bar, survey.bar):
            bar.changed.connect(self.invalidate)
        self.shown.activated.connect(self._pick)
        self.player.moved.connect(self._present)
        self.moves.currentRowChanged.connect(lambda row: self.player.go_to(row + _NEARLY if row >= 0 else 0))

    def _source(self) -> ReplacementSurvey | None:
        """In the table of a large bay a plan gets less effort, so an unproven one is made again in full."""
        if len(self.document.selected_ids) != 1 or self.document.assessment is None:
            return None
        whole = self._survey.bar.valid
        if whole is None or not whole.answers[self.document.selected_ids[0]].reaches:
            return self.bar.valid
        return self.bar.valid if self.bar.current else whole

    def refresh(self) -> None:
        ids = self.document.selected_ids
        ready, survey = len(ids) == 1 and self.document.assessment is not None, self._source()
        answer = survey.answers[ids[0]] if survey else None
        proven = answer is not None and answer.plan.verdict in ("proven_least", "impossible")
        settled = proven and survey is self._survey.bar.valid
        self.bar.setVisible(ready and not settled and self.bar.current is None)
        self.bar.run_button.setVisible(self.bar.basis is not None and not self.bar.running)
        first, *rest = answer_sentences(survey, ids[0]) if survey else [""]
        self.summary.say(first, _TONES.get(answer.plan.verdict if answer else "", "text"))
        while len(self._details) < len(rest):
            self._details.append(Message(tone="text"))
            self._paragraphs.addWidget(self._details[-1])
        for number, label in enumerate(self._details):
            label.say(rest[number] if number < len(rest) else "")
        hint = "Select one component to see a mechanic reach it, and how it comes out."
        self.empty.setText(hint if self.document.assessment else why_no_scores(self.document))
        self.empty.setVisible(not ready)
        self.whole_bay.setVisible(not ready and self.document.assessment is not None)
        self._load(answer)
        newly_selected, self._asked = ids != self._asked, ids
        if newly_selected and self.bar.isVisible():
            self.bar.start()  # at once: only edits come in bursts that are worth waiting out

    def _load(self, answer: Replacement | None) -> None:
        plan, self._answer = answer.plan if answer else None, None
        if plan != self._plan:
            self._plan = plan
            self.moves.clear()
            self.player.load(plan.move_count if plan else 0)
            for step in plan.steps if plan else ():
                heading = f"{self.document.project.component(step.id).label}:\n"
                for done, move in enumerate(step.moves, 1):
                    words = move_words(move, done == len(step.moves))
                    self.moves.addItem(f"{heading * (done == 1)}{self.moves.count() + 1}.  {words}")
        self._answer = answer
        self._offer(answer)
        self._chooser.setVisible(answer is not None)
        self.moves.setVisible(plan is not None and plan.removable)
        self.player.setVisible(not self.moves.isHidden())
        self._present()

    def _offer(self, answer: Replacement | None) -> None:
        """Each mechanic's poses, by name and number, and the way out. The user's choice is kept."""
        if answer is None:
            return
        options: dict[tuple[str, int] | None, str] = {}
        for name, reach in answer.reaches.items():
            for number, face in enumerate(poses_of(reach) or [reach.worst]):
                where = f", {FACES[face.face]}" if face.face and len(reach.faces) > 1 else ""
                height = ", on a platform" * bool(face.platform)
                options[name, number] = f"{capital(who([name]))}{where}{height}"
        kept = self._picked and self.shown.value in {*options, None}
        self.shown.offer(options | {None: "The way out"})
        if not kept and (telling := telling_reach(answer)):
            self.shown.choose((telling.mechanic, 0))

    def _pick(self) -> None:
        self._picked = True
        self.player.go_to(0)
        self.moves.setCurrentRow(-1)
        self._present()

    def _present(self) -> None:
        colours = self._survey.colours()
        idle = colours and Overlay(verdicts=colours)
        self._stage.present(self, idle if self._answer is None else self._overlay(self._answer))

    def _overlay(self, answer: Replacement) -> Overlay:
        plan = answer.plan
        if self.shown.value is not None and not self.player.time:
            name, number = self.shown.value
            reach = answer.reaches[name]
            caption, sketch = pose_sketch(
                self.document.project, reach, (poses_of(reach) or [reach.worst])[number]
            )
            colours = self._survey.colours(name) or verdict_colours({plan.component: [reach]}, [name])
            return Overlay.of(replace(sketch, verdicts=colours), caption=caption)
        if not plan.removable:
            return Overlay(marked=plan.stopped_by, opening=plan.opening)
        still = Overlay(shapes=path_shapes(plan), marked=plan.removed_first, opening=plan.opening)
        if not self.player.time:
            return still
        frame = frame_at(plan, self.player.time)
        with QSignalBlocker(self.moves):
            self.moves.setCurrentRow(frame.move)
        caption = f"Move {frame.move + 1} of {plan.move_count}"
        return replace(still, caption=caption, hidden=frame.gone, moving=frame.moving)

    def sections(self) -> list[Section]:
        survey = self._source()
        plan = survey.answers[self.document.selected_ids[0]].plan if survey else None
        if plan is None or not plan.removable:
            return []
        return [Section("Removal steps", [moves_table(self.document.project, plan)], "replacement")]
