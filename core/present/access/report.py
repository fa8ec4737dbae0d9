"""A bay's scores for the report and the workbook, and all its inputs for the workbook."""

from reachbay.core.access.assessment import assess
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
from reachbay.core.results.section import Block, Section
from reachbay.core.results.table import Column, Table


def bay_report(project: Project) -> list[Section]:
    """The command line's workbook, in which the first saved layout is set against the open bay."""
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
    return Section("The bay", [table for table in tables if table.rows], "inputs")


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
        assessment = assess(project)
    except InputError as error:
        return [Section("Scores", [f"The bay is not scored. {error.faults[0].cause}"], "scores")]
    blocks: list[Block] = [summary_table(assessment), *system_charts(assessment)]
    blocks += [ortmann_table(assessment), procedure3_table(assessment)]
    if len(project.space.openings) > 1:
        blocks.append(opening_table(assessment))
    return [Section("Scores", blocks, "scores")]
