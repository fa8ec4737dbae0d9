"""The Lifecycle workspace: inputs and results in the middle, and the prognostics to try at the right."""

from reachbay.app.pages.lifecycle.inputs import InputTabs
from reachbay.app.pages.lifecycle.inspector import ExampleNotice, LifecycleInspector
from reachbay.app.pages.lifecycle.results import ResultTabs
from reachbay.app.pages.lifecycle.runs import Runs
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.widgets.layout import Tabs, stacked
from reachbay.core.errors import Fault


def build(context: Context) -> Workspace:
    runs = Runs(context.document, context.jobs)
    inputs, results, centre = InputTabs(runs), ResultTabs(runs), Tabs("Lifecycle")
    centre.addTab(inputs, "Inputs")
    centre.addTab(results, "Results")

    def show_problem(fault: Fault) -> None:
        centre.setCurrentWidget(inputs)
        inputs.point_at(fault)

    def show_results() -> None:
        centre.setCurrentWidget(results)
        results.show_setting()

    runs.setting.run_button.clicked.connect(show_results)
    return Workspace(
        inspector=LifecycleInspector(runs, show_problem),
        centre=stacked(ExampleNotice(context.document), (centre, 1)),
        sections=runs.sections,
        take_table=inputs.take_table,
    )
