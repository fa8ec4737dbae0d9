"""One answer a component, for the whole bay, which it colours by verdict."""

from dataclasses import replace

from reachbay.app.pages.assess.removal.drafts import SurveyBar
from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.widgets.text import Message
from reachbay.core.access.reach.replacement import ReplacementSurvey
from reachbay.core.present.reach.sketches import verdict_colours
from reachbay.core.present.removal.answer import answer_table
from reachbay.core.present.removal.findings import answer_sections, headline, time_sentence
from reachbay.core.results.section import Section
from reachbay.core.results.sketch import Verdicts

_OUTDATED = "Out of date."


class SurveyPanel(Panel):
    """The bay is checked when the tab is first shown, and after that when the user asks."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._stage = context.stage
        self._shown: tuple[ReplacementSurvey | None, bool] = None, False
        self.headline = Message(tone="text")
        self.bar = SurveyBar(context, "Check all", selected_only=False)
        self.view = TableView(self.document)
        self.view.grid.horizontalHeader().setStretchLastSection(True)
        column(self.bar, self.headline, (self.view, 1), on=self).setSpacing(4)
        self.bar.changed.connect(self.invalidate)

    def colours(self, mechanic: str | None = None) -> Verdicts | None:
        """By one mechanic's verdicts, or by the worst of all."""
        if (survey := self.bar.valid) is None:
            return None
        reaches = {key: answer.reaches.values() for key, answer in survey.answers.items()}
        names = [mechanic] if mechanic else survey.project.reach.names
        return verdict_colours(reaches, names) if any(reaches.values()) else None

    def refresh(self) -> None:
        scorable = self.document.assessment is not None
        self.bar.run_button.setEnabled(scorable)
        if scorable and self.bar.basis is None:
            self.bar.start()
            return
        self.bar.setVisible(self.bar.current is None)
        survey, stale = self.bar.latest, self.bar.stale
        if survey is None:
            waiting = "Click Check all to see who can reach each component, and what must come out first."
            hint = "Planning…" if self.bar.running else waiting
            self.view.show_nothing(hint if scorable else why_no_scores(self.document))
        elif survey is not self._shown[0] or stale != self._shown[1]:
            table = answer_table(survey)
            self.view.show_table(replace(table, notes=[_OUTDATED] * stale + [*table.notes]))
        self._shown = survey, stale
        self.headline.say("" if survey is None or stale else f"{headline(survey)} {time_sentence(survey)}")
        colours = self.colours()
        self._stage.present(self, colours and Overlay(verdicts=colours))

    def sections(self) -> list[Section]:
        survey = self.bar.valid if self.bar.current else None
        return answer_sections(survey) if survey else []
