"""What the shown proposal gains and loses, above the Apply that applies it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from reachbay.app.jobs import Job, Work
from reachbay.app.pages.proposal import inputs, proposals_of
from reachbay.app.pages.workspace import Context
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, Message, button, tooltip
from reachbay.core.access.reach.changes import Standings, changes_between, verdicts_of
from reachbay.core.model.project import Project
from reachbay.core.optimize.merit import Merit, merit_of
from reachbay.core.present.optimize.tradeoff import Tradeoff, losses, tradeoff
from reachbay.core.present.reach.changes import change_words, changes_sentence

Pair = tuple[Project, Project]


class Figures(QWidget):
    """A row for each figure: before, after and the change."""

    def __init__(self) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(10)
        grid.setColumnStretch(0, 1)
        headings = [Label(heading, "muted") for heading in ("", "Before", "After", "Change")]
        self.rows = [[Label(), Label(), Label(bold=True), Label(bold=True)] for _ in Tradeoff._fields]
        for line, labels in enumerate([headings, *self.rows]):
            for place, label in enumerate(labels):
                label.setAlignment(Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft)
                grid.addWidget(label, line, place)

    def show_figures(self, before: Merit, after: Merit) -> None:
        for (name, old, new, change), each in zip(self.rows, tradeoff(before, after), strict=True):
            texts = (each.column.header, *each.texts, each.change_text)
            for label, text in zip((name, old, new, change), texts, strict=True):
                label.setText(text)
            name.setToolTip(tooltip(each.column.help))
            change.set_tone(each.mark or "text")
            new.set_tone("bad" if each.mark == "bad" else "text")


class ProposalCard(Panel):
    """What is not yet known is worked out in a thread: first the repair, then the mechanics' reach.

    Without ``figures``, it is a strip that names the losses, for under a table that has the figures.
    """

    def __init__(self, context: Context, figures: bool = True) -> None:
        super().__init__(context.document)
        self._jobs, self._proposals, self._with_figures = context.jobs, proposals_of(context), figures
        self._job: Job | None = None
        self._asked: object = None
        self._verdicts: tuple[object, Standings] = (None, {})
        self.reach_gained = Message(tone="good")
        self.settled: Pair | None = None
        """Compared while nothing is proposed, such as the two sides of an applied proposal."""
        self.figures, self.losses, self.reach = Figures(), Message(), Message(tone="muted")
        self.apply_button = button(
            "Apply", self._proposals.apply, "Make the change that the views show. Undo takes it back."
        )
        self.worth_button = button(
            "What is it worth?", self._show_worth, "In money, over the aircraft's life."
        )
        words, buttons = column(self.losses, self.reach), (self.apply_button, self.worth_button)
        if figures:
            column(self.figures, words, row(*buttons, None), self.reach_gained, on=self).setSpacing(4)
        else:
            words.addWidget(self.reach_gained)
            row(self.figures, (words, 1), *buttons, on=self)
        words.setSpacing(2)
        self._proposals.changed.connect(self.invalidate)

    @property
    def pair(self) -> Pair | None:
        shown = self._proposals.shown
        return self.settled if shown is None else (self.document.project, shown.project)

    def refresh(self) -> None:
        pair = self.pair
        self.apply_button.setEnabled(self._proposals.shown is not None)
        asked = pair and (*map(inputs, pair), self.document.project.reach)
        if asked != self._asked:
            self._drop_job()
            self._asked = asked
            self.figures.hide()
            self.worth_button.setEnabled(False)
            self.losses.say("Planning the repairs…" if pair else "", "muted")
            self.reach.say("")
            self.reach_gained.say("")
            if pair is not None:
                self._weigh(pair)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self._job is not None and not event.spontaneous():
            self._drop_job()
            self._asked = object()
            self.invalidate()

    def _weigh(self, pair: Pair) -> None:
        known = [self._proposals.merit(project) for project in pair]
        if all(known):
            self._show_merits([*filter(None, known)])
        else:
            sides = list(zip(known, pair, strict=True))
            self._start(
                lambda stop, _: [merit or merit_of(side, stop) for merit, side in sides], self._show_merits
            )

    def _show_merits(self, merits: list[Merit]) -> None:
        self._proposals.remember(*merits)
        self.figures.show_figures(*merits)
        self.figures.setVisible(self._with_figures)
        self.losses.say(" ".join(losses(*merits)), "bad")
        self._job = None
        if all(merit.score is not None for merit in merits):
            self.worth_button.setEnabled(True)
            self._weigh_reach(*(merit.project.changed(reach=self.document.project.reach) for merit in merits))

    def _weigh_reach(self, before: Project, after: Project) -> None:
        """One proposal after another is set against the same layout, whose verdicts are therefore kept."""
        subject, (kept_for, kept) = (inputs(before), before.reach), self._verdicts
        known = kept if kept_for == subject else {}

        def show(found: tuple[Standings, Standings]) -> None:
            self._job, self._verdicts = None, (subject, found[0])
            changes = changes_between(*found)
            lost, gained = ([change for change in changes if change.lost == side] for side in (True, False))
            self.reach.say(
                changes_sentence(lost) if lost else "Reach gets worse nowhere.", "bad" if lost else "muted"
            )
            self.reach_gained.say(f"Reach gets better at {change_words(gained)}." if gained else "")

        self.reach.say("Checking the mechanics' reach…", "muted")
        self._start(lambda stop, _: (known or verdicts_of(before, stop), verdicts_of(after, stop)), show)

    def _start(self, work: Work[Any], show: Callable[[Any], None]) -> None:
        self._job = self._jobs.start("Checking the proposal", work, asked=False)
        self._job.succeeded.connect(show)
        self._job.failed.connect(self.losses.say)

    def _drop_job(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self._job = None

    def _show_worth(self) -> None:
        from reachbay.app.pages.lifecycle.worth import show_worth

        if (pair := self.pair) is not None:
            show_worth(self, self.document, self._jobs, *pair, ("the earlier layout", "the proposal"))
