"""Removal: the table for the whole bay, and the selected component on its way out."""

from reachbay.app.pages.assess.removal.steps import StepsPanel
from reachbay.app.pages.assess.removal.survey import SurveyPanel
from reachbay.app.pages.workspace import Context, Workspace


def build(context: Context) -> Workspace:
    steps, survey = StepsPanel(context), SurveyPanel(context)
    survey.view.rows_chosen.connect(lambda: context.reveal(steps))
    return Workspace(
        inspector=steps,
        results=[("Removal", survey)],
        sections=lambda: [*survey.sections(), *steps.sections()],
    )
