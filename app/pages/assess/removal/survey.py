"""The planner's table for the whole bay, beside the published rule."""

from dataclasses import replace
from functools import partial

from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.table_view import TableView
from reachbay.core.access.removal.survey import RemovalSurvey, survey_removal
from reachbay.core.model.project import Project
from reachbay.core.present.removal.survey import survey_section, survey_table
from reachbay.core.results.section import Section

_OUTDATED = "Out of date."


def _inputs(project: Project) -> object:
    """A survey covers every opening, and does not depend on the method."""
    settings = project.settings.model_copy(update={"opening": None, "method": "ortmann"})
    return project.space, project.components, project.answers, settings


class SurveyPanel(Panel):
    """The bay is planned when the tab is first shown, and after that when the user asks."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self.bar: RunBar[RemovalSurvey] = RunBar(
            self.document,
            context.jobs,
            "Plan all",
            lambda project: partial(survey_removal, project),
            _inputs,
        )
        self.view = TableView(self.document)
        self.view.grid.horizontalHeader().setStretchLastSection(True)
        column(self.bar, (self.view, 1), on=self).setSpacing(4)
        self.bar.changed.connect(self.invalidate)

    def refresh(self) -> None:
        scorable = self.document.assessment is not None
        self.bar.run_button.setEnabled(scorable)
        if scorable and self.bar.basis is None:
            self.bar.start()
        elif (survey := self._current() or self.bar.result) is not None:
            self._show(survey)
        elif not scorable:
            self.view.show_nothing(why_no_scores(self.document))
        else:
            waiting = "Click Plan all to see how many others must come out before each component."
            self.view.show_nothing("Planning…" if self.bar.running else waiting)

    def _show(self, survey: RemovalSurvey) -> None:
        """Not again after each edit of a large bay, which leaves a table that is out of date as it was."""
        if self.view.table is None or not (self.bar.stale and _OUTDATED in self.view.table.notes):
            table = survey_table(survey)
            self.view.show_table(replace(table, notes=[_OUTDATED] * self.bar.stale + [*table.notes]))

    def _current(self) -> RemovalSurvey | None:
        survey = self.bar.current
        return None if survey is None else replace(survey, project=self.document.project)

    def sections(self) -> list[Section]:
        return [survey_section(survey)] if (survey := self._current()) else []
