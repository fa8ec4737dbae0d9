"""``reachbay cost``."""

import argparse
import json
from pathlib import Path

from reachbay.app.cli.import_table import add_table_options, read_table
from reachbay.app.cli.options import about_file, add_export_option, number, open_project, overridden
from reachbay.app.cli.output import check_export, export, print_json, print_tables, warn
from reachbay.core.cost.chapters import system_name
from reachbay.core.cost.estimate import CostEstimate, estimate_cost
from reachbay.core.cost.importing import cost_importer
from reachbay.core.files.examples import EXAMPLES
from reachbay.core.files.importing.formats.source import open_source
from reachbay.core.files.project_file import SUFFIX
from reachbay.core.files.storage import read_bytes
from reachbay.core.model.project import Project
from reachbay.core.present.cost.tables import TITLE, aircraft_table, cost_sections, cost_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a project, the example illustrative-cost, or a table with the columns ata, on_aircraft_mh, "
        "workshop_mh, material_cost and any of time_share and the factors D1 to S2",
    )
    default = "default: the project's, else"
    parser.add_argument("--labour-rate", type=number, metavar="R", help=f"per man-hour; {default} 70")
    for flag, aircraft in (("--flight-time", "project"), ("--reference-flight-time", "known")):
        parser.add_argument(flag, type=number, metavar="H", help=f"of the {aircraft} aircraft; {default} 1.5")
    add_export_option(parser)
    add_table_options(parser)


def run(arguments: argparse.Namespace) -> None:
    check_export(arguments.export)
    project = _project(arguments)
    fields = ("labour_rate", "flight_time", "reference_flight_time")
    options = {f"--{field.replace('_', '-')}": (field, getattr(arguments, field)) for field in fields}
    project = project.changed(cost=overridden(project.cost, options))
    with about_file(arguments.file):
        estimate = estimate_cost(project)
    for warning in estimate.warnings:
        warn(warning)
    table = cost_table(estimate)
    export(arguments, project.name or TITLE, table, lambda: cost_sections(project), project)
    if arguments.json:
        print_json(_plain(estimate))
    else:
        print_tables(table, aircraft_table(estimate))


def _project(arguments: argparse.Namespace) -> Project:
    if _is_project(arguments.file):
        return open_project(arguments.file)
    empty = Project.checked(
        {"space": {"size": (1, 1, 1), "working_height": 0, "openings": ()}, "components": ()}
    )
    project, notes = read_table(
        cost_importer(empty), open_source(arguments.file, arguments.encoding), arguments
    )
    for note in notes:
        warn(note)
    return project


def _is_project(name: str) -> bool:
    if name.lower().endswith(SUFFIX) or (name in EXAMPLES and not Path(name).is_file()):
        return True
    start = read_bytes(name)[:400]
    return start.decode(json.detect_encoding(start), errors="replace").lstrip().startswith("{")


def _plain(estimate: CostEstimate) -> dict[str, object]:
    inputs = estimate.inputs
    systems = {
        ata: chapter.project._asdict()
        | {"name": system_name(chapter.system), "time_share": chapter.time_share, "factors": chapter.values}
        | {"known": chapter.known._asdict()}
        for ata, chapter in estimate.systems.items()
    }
    return {
        **estimate.project._asdict(),
        **inputs.model_dump(exclude={"systems"}),
        "known": estimate.known._asdict(),
        "systems": systems,
        "warnings": estimate.warnings,
    }
