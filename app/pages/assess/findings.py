"""The answers to the three questions, in sentences. Choosing a finding shows it in the views."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from reachbay.app.pages.background import Background
from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context
from reachbay.app.theme import colors, tint
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.layout import Scrolling, column, row, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, button, placeholder, tooltip, unbroken
from reachbay.core.access.reach.replacement import survey_replacement
from reachbay.core.model.project import Project
from reachbay.core.optimize.advice.suggestions import suggest
from reachbay.core.present.access.explain import explain
from reachbay.core.present.access.findings import (
    Finding,
    leading_findings,
    problem_findings,
    verdict,
    worst_findings,
)
from reachbay.core.present.optimize.advice import best_change
from reachbay.core.present.removal.findings import reach_findings
from reachbay.core.running import Stop

HOW_GOOD, WHAT_IS_WRONG, WHAT_TO_CHANGE = "How good is it?", "What is wrong?", "What should I change?"
_SHOWN = 5


class _Sentence(Label):
    """A finding with a stripe in its tone, which a click or the space bar chooses."""

    chosen = Signal()

    def __init__(self) -> None:
        super().__init__(wrap=True)
        self.finding, self.is_chosen = Finding(""), False
        self.setContentsMargins(9, 2, 2, 2)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setToolTip(tooltip("Click to see it in the view."))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.chosen.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self.chosen.emit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            glow = 0.18 if self.is_chosen else 0.08 * (self.underMouse() or self.hasFocus())
            painter.fillRect(self.rect(), tint(colors().accent, glow))
            painter.fillRect(0, 0, 3, self.height(), tint(getattr(colors(), self.finding.tone), 1))
        super().paintEvent(event)


def _heading(text: str) -> Label:
    label = Label(text, "accent", bold=True)
    label.setContentsMargins(0, 0 if text == HOW_GOOD else 6, 0, 0)
    return label


def _reach(project: Project, stop: Stop) -> list[Finding]:
    return [
        Finding(text, ids, tone=tone) for text, ids, tone in reach_findings(survey_replacement(project, stop))
    ]


def _best_change(project: Project, stop: Stop) -> str:
    return best_change(suggest(project, stop, timed=1))


class FindingsPanel(Panel):
    """``ways_on`` are the buttons under the last answer."""

    def __init__(self, context: Context, ways_on: Mapping[str, Callable[[], object]]) -> None:
        document = context.document
        super().__init__(document)
        self._stage = context.stage
        self._chosen: Finding | None = None
        self._choosing = False
        self._change = Background(document, context.jobs, _best_change, self)
        self._reach = Background(document, context.jobs, _reach, self)
        self._works = self._reach, self._change
        self.score, self.figures, self.change = (
            Label(bold=True, wrap=True),
            Label(wrap=True),
            Label(wrap=True),
        )
        self.sentences = [_Sentence() for _ in range(_SHOWN)]
        self._flawless, self._empty = Label("Nothing stands out.", "muted"), placeholder()
        self._body: QWidget = stacked(
            *(_heading(HOW_GOOD), self.score, self.figures),
            *(_heading(WHAT_IS_WRONG), *self.sentences, self._flawless),
            *(_heading(WHAT_TO_CHANGE), self.change, row(*(button(*way) for way in ways_on.items()), None)),
        )
        column(Scrolling(self._body, self._empty), on=self)
        for sentence in self.sentences:
            sentence.chosen.connect(partial(self._choose, sentence))
        document.checked.connect(self.invalidate)
        document.selection_changed.connect(self._let_go)
        for work in self._works:
            work.done.connect(self.invalidate)

    @property
    def is_choosing(self) -> bool:
        """Whether the selection is changing because a finding was clicked."""
        return self._choosing

    def refresh(self) -> None:
        assessment = self.document.assessment
        self._body.setVisible(assessment is not None)
        self._empty.setVisible(assessment is None)
        findings = []
        if assessment is None:
            self._empty.setText(why_no_scores(self.document))
        else:
            repair = self.document.appraisal.repair
            score, *figures = verdict(assessment, repair)
            self.score.setText(unbroken(score))
            self.figures.setText(unbroken(" ".join(figures)))
            problems, scored = (
                problem_findings(self.document.problems),
                worst_findings(assessment, _SHOWN, repair),
            )
            findings = leading_findings(_SHOWN, problems, scored, self._reach.result or [])
            self.change.setText(unbroken(self._change.result or "Trying single changes…"))
            self.change.set_tone("text" if self._change.result else "muted")
        self._flawless.setVisible(not findings)
        for place, sentence in enumerate(self.sentences):
            sentence.setVisible(place < len(findings))
            sentence.finding = findings[place] if place < len(findings) else Finding("")
            sentence.setText(unbroken(sentence.finding.text))
        self._show(self._chosen if self._chosen in findings else None)

    def _choose(self, sentence: _Sentence) -> None:
        finding = None if sentence.is_chosen else sentence.finding
        self._choosing = True
        self.document.select("component", finding.components if finding else ())
        self._choosing = False
        self._show(finding)

    def _let_go(self) -> None:
        self._show(None)

    def _show(self, finding: Finding | None) -> None:
        self._chosen, overlay, assessment = finding, None, self.document.assessment
        for sentence in self.sentences:
            sentence.is_chosen = sentence.finding == finding
            sentence.update()
        if finding and finding.components and assessment:
            reasons = explain(assessment, finding.components[0])
            drawn = (
                Overlay(r.label, shapes=r.shapes, marked=r.marked, faded=True)
                for r in reasons
                if r.key == finding.criterion
            )
            overlay = next(drawn, Overlay(faded=True))
        self._stage.present(self, overlay)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        for work in self._works:
            work.want(True)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        for work in self._works:
            work.want(False)
