"""The Assess workspace: the scores, why they are so, what to change, and how each component comes out."""

from reachbay.app.pages.assess import advice, layouts, opening_study, removal
from reachbay.app.pages.assess.charts import ScoreCharts
from reachbay.app.pages.assess.settings import SettingsPanel
from reachbay.app.pages.assess.why import WhyPanel
from reachbay.app.pages.scores import ScoreTable
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.widgets.layout import Tabs
from reachbay.app.widgets.text import button
from reachbay.app.wizard.wizard import WIZARD_HELP, run_wizard
from reachbay.core.model.settings import METHOD_LABELS
from reachbay.core.present.access.openings import opening_table
from reachbay.core.present.access.report import score_sections
from reachbay.core.present.access.tables import ortmann_table, procedure3_table


def build(context: Context) -> Workspace:
    document = context.document
    modules = {"Improve": advice, "Removal": removal, "Opening study": opening_study, "Layouts": layouts}
    parts: dict[str, Workspace] = {title: module.build(context) for title, module in modules.items()}
    inspector = Tabs("Details")
    inspector.addTab(WhyPanel(context), "Why")
    for title, part in parts.items():
        if part.inspector is not None:
            inspector.addTab(part.inspector, title)
    inspector.addTab(SettingsPanel(document), "Settings")
    wizard = button("Wizard…", lambda: run_wizard(inspector, document), WIZARD_HELP)
    return Workspace(
        inspector=inspector,
        results=[
            (METHOD_LABELS["ortmann"], ScoreTable(document, ortmann_table)),
            (METHOD_LABELS["procedure3"], ScoreTable(document, procedure3_table, wizard)),
            ("Charts", ScoreCharts(document)),
            ("Openings", ScoreTable(document, opening_table)),
            *(tab for part in parts.values() for tab in part.results),
        ],
        sections=lambda: [
            *score_sections(document.project),
            *(s for part in parts.values() for s in part.sections()),
        ],
    )
