"""``reachbay import``, and the options with which any command settles what a table leaves in doubt."""

import argparse
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from reachbay.app.cli.options import PROJECT_HELP, open_project
from reachbay.app.cli.output import print_json, print_tables, warn
from reachbay.core.errors import Fault, InputError
from reachbay.core.files.importing.bay.connections import connection_importer
from reachbay.core.files.importing.bay.importer import bay_importers
from reachbay.core.files.importing.cells.values import DECIMAL_MARKS
from reachbay.core.files.importing.formats.sheet import column_letter
from reachbay.core.files.importing.formats.source import Source, open_source
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.mapping import LEAVE_OUT
from reachbay.core.files.importing.table.reader import Attempt, Choices, Importer, attempt
from reachbay.core.files.importing.table.rows import Rows
from reachbay.core.files.project_file import save_project
from reachbay.core.files.storage import require_writable
from reachbay.core.model.problems import find_problems
from reachbay.core.model.project import Project
from reachbay.core.results.table import Column, Table

T = TypeVar("T")

_PROBLEMS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "table", metavar="TABLE", help="components, parts or connections as CSV, TSV or XLSX, or a .mat file"
    )
    parser.add_argument("--into", required=True, metavar="PROJECT", help=PROJECT_HELP)
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="the project file to write")
    parser.add_argument("--add", action="store_true", help="keep the project's own components")
    parser.add_argument("--connections", metavar="SHEET", help="a connection sheet to import as well")
    parser.add_argument("--housing-mass", metavar="KG", help="of each module of a parts list; default: 0")
    add_table_options(parser)


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where a table is ambiguous")
    group.add_argument("--sheet", metavar="NAME", help="the workbook's sheet to read")
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark in numbers such as 1,234")
    for flag, metavar, text in (
        ("--column", "COLUMN=KEY", f"what a column, named by its header or letter, holds; or {LEAVE_OUT}"),
        ("--unit", "KEY=UNIT", "the unit of a column, such as size=mm or failure_rate=1/FH"),
    ):
        group.add_argument(flag, type=_assignment, action="append", default=[], metavar=metavar, help=text)


def run(arguments: argparse.Namespace) -> None:
    require_writable(arguments.output)
    project = open_project(arguments.into)
    source = open_source(arguments.table, arguments.encoding)
    answers = {"existing": "add" if arguments.add else None, "housing_mass": arguments.housing_mass}
    project, notes = read_table(bay_importers(project, source)[0], source, arguments, answers)
    if arguments.connections is not None:
        tried = attempt(connection_importer(project), open_source(arguments.connections))
        project, notes = tried.result(), notes + tried.notes
    save_project(project, arguments.output)
    problems = [problem.message for problem in find_problems(project)]
    more = [f"and {len(problems) - _PROBLEMS_SHOWN} more problems"] if problems[_PROBLEMS_SHOWN:] else []
    for message in (*notes, *problems[:_PROBLEMS_SHOWN], *more):
        warn(message)
    if arguments.json:
        counts = {"components": len(project.components), "connections": len(project.connections)}
        print_json(counts | {"notes": notes, "problems": problems})
    else:
        print_tables(_summary(project, arguments.output))


def read_table(
    importer: Importer[T],
    source: Source,
    arguments: argparse.Namespace,
    answers: Mapping[str, str | None] | None = None,
) -> tuple[T, list[str]]:
    """Import with the options of ``add_table_options``. A refusal names the options that would settle it."""
    given = {"decimal": arguments.decimal, **(answers or {})}
    choices = Choices(arguments.sheet, answers={key: text for key, text in given.items() if text is not None})
    tried = attempt(importer, source, choices)
    if arguments.column:
        choices = replace(choices, columns=dict(_column(tried.rows, *pair) for pair in arguments.column))
        tried = attempt(importer, source, choices)
    if arguments.unit:
        units = {index: unit for key, unit in arguments.unit for index in _places(tried.rows, key)}
        tried = attempt(importer, source, replace(choices, units=units))
    try:
        return tried.result(), tried.notes
    except InputError as error:
        raise InputError([*error.faults, *_remedies(tried)], error.source) from None


def _assignment(text: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not name.strip() or not value.strip():
        raise argparse.ArgumentTypeError(f"needs a name, = and a value, not '{text}'")
    return name.strip(), value.strip()


def _column(rows: Rows, name: str, key: str) -> tuple[int, str]:
    found = [index for index, header in enumerate(rows.headers) if plain(header) == plain(name)]
    found = found or [index for index in range(len(rows.headers)) if column_letter(index) == name.upper()]
    if len(found) != 1:
        cause = (
            f"several columns are named '{name}'; give its letter"
            if found
            else f"there is no column '{name}'"
        )
        raise InputError([Fault("--column", cause)], rows.source.name)
    if key not in (*rows.columns, LEAVE_OUT):
        raise InputError([Fault("--column", f"'{key}' is none of {', '.join(rows.columns)} or {LEAVE_OUT}")])
    return found[0], key


def _places(rows: Rows, name: str) -> list[int]:
    found = [index for key, index in rows.places.items() if name in (key, rows.columns[key].field_name)]
    if not found:
        raise InputError([Fault("--unit", f"there is no column for '{name}'")], rows.source.name)
    return found


def _remedies(tried: Attempt[object]) -> list[Fault]:
    flags = {
        "decimal": "--decimal point|comma",
        "unit": "--unit {}=UNIT",
        "header": "--column '{}=KEY'",
        "column": "--column LETTER={}",
        "sheet": "--sheet NAME",
        "encoding": "--encoding NAME",
    }
    open_keys = [key.partition(":") for key, asked in tried.rows.questions.items() if asked.answer is None]
    wanted = [flags[kind].format(subject) for kind, _, subject in open_keys if kind in flags]
    return [Fault("", f"to settle what is ambiguous, give {', '.join(wanted)}")] if wanted else []


def _summary(project: Project, path: str) -> Table:
    columns = [
        Column("Id"),
        Column("Component"),
        Column("Type"),
        Column("Size", "cm"),
        Column("Position", "cm"),
    ]
    columns += [Column("Mass", "kg"), Column("Failure rate", "per 10⁶ FH")]
    rows = [
        (
            c.id,
            c.name,
            c.type,
            "{:g} × {:g} × {:g}".format(*c.size),
            "{:g}, {:g}, {:g}".format(*c.position),
            c.mass,
            c.failure_rate,
        )
        for c in project.components
    ]
    return Table(f"{path}: {len(rows)} components, {len(project.connections)} connections", columns, rows)
