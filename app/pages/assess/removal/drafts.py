"""Runs the survey in a worker, and has its drafts to show in the meantime."""

from dataclasses import replace
from functools import partial

from reachbay.app.jobs import Work
from reachbay.app.pages.workspace import Context
from reachbay.app.widgets.run_bar import RunBar
from reachbay.core.access.reach.replacement import ReplacementSurvey, survey_replacement
from reachbay.core.model.project import Project

_CHOOSE_ONLY = {"opening": None, "all_openings": False, "method": "ortmann"}
"""A survey covers every opening, and does not depend on the method."""


class SurveyBar(RunBar[ReplacementSurvey]):
    """For the whole bay when asked, or by itself for the selected component."""

    def __init__(self, context: Context, name: str, *, selected_only: bool) -> None:
        self._selected_only = selected_only
        self._drafts: list[ReplacementSurvey] = []
        self._announced = 0
        self._adopted: tuple[ReplacementSurvey, ReplacementSurvey] | None = None
        super().__init__(
            context.document, context.jobs, name, self._survey, self._depends_on, automatic=selected_only
        )
        self.progressed.connect(self._announce_draft)

    @property
    def latest(self) -> ReplacementSurvey | None:
        """The result or the newest draft. Unless it is stale, it follows the project's choice of opening."""
        survey = self.result or (self._drafts[-1] if self.running and self._drafts else None)
        if survey is None or self.stale or survey.project is self.document.project:
            return survey
        adopted = self._adopted
        if adopted is None or adopted[0] is not survey or adopted[1].project is not self.document.project:
            adopted = self._adopted = survey, replace(survey, project=self.document.project)
        return adopted[1]

    @property
    def valid(self) -> ReplacementSurvey | None:
        return None if self.stale else self.latest

    def _depends_on(self, project: Project) -> object:
        settings = project.settings.model_copy(update=_CHOOSE_ONLY)
        selected = self.document.selected_ids if self._selected_only else ()
        return project.space, project.components, project.answers, project.reach, settings, selected

    def _survey(self, project: Project) -> Work[ReplacementSurvey]:
        self._drafts, self._announced = [], 0
        component = next(iter(self.document.selected_ids), "") if self._selected_only else None
        return partial(survey_replacement, project, component=component, on_draft=self._drafts.append)

    def _announce_draft(self) -> None:
        if self._announced != len(self._drafts):
            self._announced = len(self._drafts)
            self.changed.emit()
