"""The Optimize workspace: run, choose and apply at the right; the goals, changes and studies below."""

from reachbay.app.pages.optimize.controls import Controls
from reachbay.app.pages.optimize.results import Changes, GoalsChart
from reachbay.app.pages.optimize.studies import StudiesPanel
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.tables.table_view import TableView


def build(context: Context) -> Workspace:
    controls, studies = Controls(context), StudiesPanel(context)
    goals = GoalsChart(controls)
    controls.bar.run_button.clicked.connect(lambda: context.reveal(goals))
    return Workspace(
        inspector=controls,
        results=[
            ("Goals", goals),
            ("Before and after", Changes(controls, ChartView())),
            ("Moves", Changes(controls, TableView(context.document))),
            ("Studies", studies),
        ],
        sections=lambda: [*controls.sections(), *studies.sections()],
    )
