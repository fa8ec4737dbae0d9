"""The Design workspace: the selection's form, and tables of components, types and least distances."""

from reachbay.app.pages.design.inspector import Inspector
from reachbay.app.pages.design.tables import ComponentTable, separation_table, type_table
from reachbay.app.pages.scores import ScoreTable
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.core.present.access.report import input_section
from reachbay.core.present.access.tables import score_table


def build(context: Context) -> Workspace:
    document = context.document
    return Workspace(
        inspector=Inspector(context),
        results=[
            ("Scores", ScoreTable(document, score_table)),
            ("Components", ComponentTable(document)),
            ("Types", type_table(document)),
            ("Least distances", separation_table(document)),
        ],
        sections=lambda: [input_section(document.project)],
    )
