"""``reachbay removal``: how one component comes out, or the table for the whole bay."""

import argparse

from reachbay.app.cli.options import (
    PROJECT_HELP,
    about_file,
    add_export_option,
    number,
    open_project,
    overridden,
)
from reachbay.app.cli.output import check_export, export, print_json, print_tables, show_progress, warn
from reachbay.core.access.removal.plan import RemovalPlan, plan_removal
from reachbay.core.access.removal.survey import survey_removal
from reachbay.core.access.removal.warnings import way_out_problems
from reachbay.core.model.project import Project
from reachbay.core.present.removal.survey import survey_section, survey_table
from reachbay.core.present.removal.words import moves_table, summary
from reachbay.core.results.section import Section


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=PROJECT_HELP)
    asked = parser.add_mutually_exclusive_group(required=True)
    asked.add_argument("--component", metavar="ID", help="the component to take out")
    asked.add_argument("--all", action="store_true", help="plan every component, beside the published rule")
    parser.add_argument("--opening", metavar="ID", help="default: the project's, else the first")
    parser.add_argument(
        "--all-openings",
        action="store_true",
        default=None,
        help="plan each component through its best opening",
    )
    parser.add_argument("--margin", type=number, metavar="CM", help="the gap to keep on the way out")
    add_export_option(parser)


def run(arguments: argparse.Namespace) -> None:
    check_export(arguments.export)
    project = open_project(arguments.file)
    with about_file(arguments.file):
        if arguments.opening is not None:
            project.space.opening(arguments.opening)
        options = {
            "--opening": ("opening", arguments.opening),
            "--all-openings": ("all_openings", arguments.all_openings),
            "--margin": ("handling_margin", arguments.margin),
        }
        project = project.changed(settings=overridden(project.settings, options))
        (_whole_bay if arguments.all else _one_component)(project, arguments)
    for problem in way_out_problems(project) if arguments.all else ():
        warn(problem.message)


def _one_component(project: Project, arguments: argparse.Namespace) -> None:
    plan = plan_removal(project, arguments.component)
    table = moves_table(project, plan)
    export(arguments, table.title, table, lambda: [Section("Removal", [table])], project)
    if arguments.json:
        print_json(_as_json(plan))
    elif plan.removable:
        print_tables(table)
    else:
        print(summary(project, plan))


def _whole_bay(project: Project, arguments: argparse.Namespace) -> None:
    survey = survey_removal(project, on_progress=show_progress)
    table = survey_table(survey)
    export(arguments, table.title, table, lambda: [survey_section(survey)], project)
    if not arguments.json:
        print_tables(table)
        return
    repair = survey.repair
    components = {
        key: _as_json(plan) | {"mct": repair.times.get(key), "best_opening": survey.best_opening(key)}
        for key, plan in repair.plans.items()
    }
    print_json({"components": components, "repair_time": repair.minutes, "removals": repair.removals})


def _as_json(plan: RemovalPlan) -> dict[str, object]:
    return {
        "removable": plan.removable,
        "verdict": plan.verdict,
        "component": plan.component,
        "opening": plan.opening,
        "at_least": plan.at_least,
        "reason": plan.reason,
        "stopped_by": plan.stopped_by,
        "steps": [
            {
                "id": step.id,
                "path": [pose._asdict() for pose in step.path],
                "moves": [move._asdict() | {"axis": "xyz"[move.axis]} for move in step.moves],
            }
            for step in plan.steps
        ],
    }
