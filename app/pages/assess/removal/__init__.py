"""Reach and removal: the table for the whole bay, and the selected component worked on and taken out."""

from reachbay.app.pages.assess.removal.steps import StepsPanel
from reachbay.app.pages.assess.removal.survey import SurveyPanel
from reachbay.app.pages.workspace import Context, Workspace


def build(context: Context) -> Workspace:
    survey = SurveyPanel(context)
    steps = StepsPanel(context, survey)
    survey.view.rows_chosen.connect(lambda: context.reveal(steps))
    return Workspace(
        inspector=steps,
        results=[("Reach and removal", survey)],
        sections=lambda: [*survey.sections(), *steps.sections()],
    )
