"""The Cost workspace: the chapters in the middle, one factor at the right, and the results below."""

from reachbay.app.pages.cost.case import CostCase
from reachbay.app.pages.cost.chapters import ChapterTables
from reachbay.app.pages.cost.from_layouts import FromLayoutsPanel
from reachbay.app.pages.cost.inspector import CostInspector
from reachbay.app.pages.cost.results import CostCharts, CostTable
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.core.present.cost.tables import aircraft_table, cost_sections, cost_table, reason_table


def build(context: Context) -> Workspace:
    case = CostCase(context.document)
    layouts = FromLayoutsPanel(case, context.jobs)
    chapters = ChapterTables(case, lambda: context.reveal(layouts))
    return Workspace(
        inspector=CostInspector(case),
        centre=chapters,
        take_table=chapters.import_table,
        results=[
            ("Systems", CostTable(case, cost_table)),
            ("Aircraft", CostTable(case, aircraft_table)),
            ("Charts", CostCharts(case)),
            ("Reasons", CostTable(case, reason_table)),
            ("From layouts", layouts),
        ],
        sections=lambda: cost_sections(context.document.project),
    )
