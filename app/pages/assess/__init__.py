"""The Assess workspace: how good the bay is, what is wrong with it, and what to change."""

from reachbay.app.pages.assess import advice, layouts, opening_study, removal
from reachbay.app.pages.assess.charts import ScoreCharts
from reachbay.app.pages.assess.findings import HOW_GOOD, WHAT_IS_WRONG, WHAT_TO_CHANGE, FindingsPanel
from reachbay.app.pages.assess.settings import SettingsPanel
from reachbay.app.pages.assess.why import WhyPanel
from reachbay.app.pages.problems import ProblemList
from reachbay.app.pages.scores import ScoreTable
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.widgets.layout import Pages, Tabs
from reachbay.app.widgets.text import button
from reachbay.app.wizard.wizard import WIZARD_HELP, run_wizard
from reachbay.core.model.settings import METHOD_LABELS
from reachbay.core.present.access.openings import opening_table
from reachbay.core.present.access.report import score_sections
from reachbay.core.present.access.tables import ortmann_table, procedure3_table


def build(context: Context) -> Workspace:
    document = context.document
    parts = [module.build(context) for module in (advice, removal, opening_study, layouts)]
    changes, replacing, study, saved = parts
    ways_on = {
        "More changes": lambda: context.reveal(changes.results[0][1]),
        "Best layout": lambda: context.show("Optimize"),
    }
    side, findings, why = Tabs("Details"), FindingsPanel(context, ways_on), WhyPanel(context)
    for title, panel in (("Findings", findings), ("Why", why), ("Removal", replacing.inspector)):
        assert panel is not None
        side.addTab(panel, title)

    def follow_selection() -> None:
        """One component has its reasons; with none, the whole bay has its findings."""
        if side.currentWidget() in (findings, why) and not findings.is_choosing:
            side.setCurrentWidget(why if len(document.selected_ids) == 1 else findings)

    document.selection_changed.connect(follow_selection)
    follow_selection()
    wizard = button("Wizard…", lambda: run_wizard(side, document), WIZARD_HELP)
    answers = {
        HOW_GOOD: [
            (METHOD_LABELS["ortmann"], ScoreTable(document, ortmann_table)),
            (METHOD_LABELS["procedure3"], ScoreTable(document, procedure3_table, wizard)),
            ("Charts", ScoreCharts(document)),
            ("Settings", SettingsPanel(document)),
        ],
        WHAT_IS_WRONG: [*replacing.results, ("Problems", ProblemList(document))],
        WHAT_TO_CHANGE: [
            *changes.results,
            ("Openings", ScoreTable(document, opening_table)),
            *study.results,
            *saved.results,
        ],
    }
    return Workspace(
        inspector=side,
        results=[(question, Pages(question, *pages)) for question, pages in answers.items()],
        sections=lambda: [*score_sections(document.project), *(s for part in parts for s in part.sections())],
    )
