"""What the report and the workbook say about a bay: its inputs, its scores and the methods' limits."""

from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.access.procedure3 import TIME_CAVEAT
from reachbay.core.errors import InputError
from reachbay.core.files.answer_table import answer_table
from reachbay.core.model.bay import Separation
from reachbay.core.model.component import BASIC_FIELDS, RULE_FIELDS, Component
from reachbay.core.model.component_types import ComponentType
from reachbay.core.model.problems import find_problems
from reachbay.core.model.project import Project
from reachbay.core.model.space import KeepOut, Opening
from reachbay.core.present.access.charts import system_charts
from reachbay.core.present.access.comparison import comparison_section
from reachbay.core.present.access.openings import opening_table
from reachbay.core.present.access.tables import ortmann_table, procedure3_table, summary_table
from reachbay.core.results.records import fields_table, records_table
from reachbay.core.results.section import Block, Picture, Section
from reachbay.core.results.table import Column, Table

LIMITS = (
    "Components are boxes along the axes. Pipes, cables and tools are not modelled, and a connection counts "
    "only by the distance between two centres.",
    "The scores rank layouts of one bay against each other; they do not certify that a task can be done. The "
    "packaging rule looks along one corridor, ignores what blocks the blockers, and charges a component that "
    "must be turned with the removal of all others.",
    TIME_CAVEAT,
    "The 14 criteria and the automatic answers to Procedure III follow J. Ortmann (RWTH Aachen, 2021), "
    "MIL-HDBK-472, Chipchak (1971), and REBA by Hignett and McAtamney (2000).",
)


def bay_report(project: Project) -> list[Section]:
    """For the command line, where no two layouts are chosen: the first is set against the open bay."""
    compared = [
        comparison_section("Layouts compared", project.with_bay(layout), project, (layout.name, "Open bay"))
        for layout in project.layouts[:1]
    ]
    return [input_section(project), *score_sections(project), *compared]


def input_section(project: Project) -> Section:
    space, used = project.space, {component.type for component in project.with_parts()}
    labels = project.labels()
    links = [(labels[a], labels[b]) for a, b in project.connections]
    tables = [
        fields_table("Space and settings", (space, None), (project.settings, None)),
        records_table("Openings", Opening, space.openings),
        records_table("Components", Component, project.components, BASIC_FIELDS),
        _parts_table(project),
        Table("Connections", [Column("Component"), Column("Connected to")], links),
        records_table(
            "Types", ComponentType, [kind for name, kind in project.type_library().items() if name in used]
        ),
        records_table("Rules for the optimizer", Component, project.components, ("id", "name", *RULE_FIELDS)),
        records_table("Keep-out boxes", KeepOut, space.keep_outs),
        records_table("Least distances", Separation, project.separations),
        *([answer_table(project)] if project.answers else []),
        Table("Problems", [Column("Problem")], [(problem.message,) for problem in find_problems(project)]),
    ]
    return Section("The bay", [Picture("The bay as it is laid out", project), *(t for t in tables if t.rows)])


def _parts_table(project: Project) -> Table:
    owned = [(module.id, part) for module in project.components for part in module.parts]
    parts = records_table("", Component, [part for _, part in owned], BASIC_FIELDS)
    rows = [(*row, module) for (module, _), row in zip(owned, parts.rows, strict=True)]
    return Table(
        "Parts of modules",
        [*parts.columns, Column("Module")],
        rows,
        notes=["Positions are from the module's corner."],
    )


def score_sections(project: Project) -> list[Section]:
    try:
        blocks = _score_blocks(assess(project))
    except InputError as error:
        blocks = [f"The bay is not scored. {error.faults[0].cause}"]
    return [Section("Scores", blocks), Section("Limits of the methods", LIMITS)]


def _score_blocks(assessment: Assessment) -> list[Block]:
    tables = [summary_table(assessment), ortmann_table(assessment), procedure3_table(assessment)]
    if len(assessment.project.space.openings) > 1:
        tables.append(opening_table(assessment))
    return [*tables, *system_charts(assessment)]
