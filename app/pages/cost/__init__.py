"""The Cost workspace: the chapters in the middle, one factor at the right, and the results below."""

from reachbay.app.pages.cost.chapters import ChapterTables
from reachbay.app.pages.cost.from_layouts import FromLayoutsPanel
from reachbay.app.pages.cost.inspector import CostInspector
from reachbay.app.pages.cost.results import CostCharts, CostTable
from reachbay.app.pages.cost.study import Study
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.core.cost.tables import aircraft_table, cost_sections, cost_table, reason_table


def build(context: Context) -> Workspace:
    study = Study(context.document)
    layouts = FromLayoutsPanel(study)
    chapters = ChapterTables(study, lambda: context.reveal(layouts))
    return Workspace(
        inspector=CostInspector(study),
        centre=chapters,
        take_table=chapters.import_table,
        results=[
            ("Systems", CostTable(study, cost_table)),
            ("Aircraft", CostTable(study, aircraft_table)),
            ("Charts", CostCharts(study)),
            ("Reasons", CostTable(study, reason_table)),
            ("From layouts", layouts),
        ],
        sections=lambda: cost_sections(context.document.project),
    )
