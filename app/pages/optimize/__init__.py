"""The Optimize workspace: goal, solver and run at the right; progress, changes and studies below."""

from reachbay.app.pages.optimize.controls import Controls
from reachbay.app.pages.optimize.results import ChangeTable, ProgressChart
from reachbay.app.pages.optimize.studies import StudiesPanel
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.core.present.access.comparison import changes_by_component, changes_by_criterion


def build(context: Context) -> Workspace:
    controls, studies = Controls(context), StudiesPanel(context)
    bar = controls.bar
    progress = ProgressChart(context.document, bar)
    bar.run_button.clicked.connect(lambda: context.reveal(progress))
    return Workspace(
        inspector=controls,
        results=[
            ("Progress", progress),
            ("Changes by component", ChangeTable(context.document, bar, changes_by_component)),
            ("Changes by criterion", ChangeTable(context.document, bar, changes_by_criterion)),
            ("Studies", studies),
        ],
        sections=lambda: [*controls.sections(), *studies.sections()],
    )
