"""``reachbay import``, and the options with which any command settles what a table leaves in doubt."""

import argparse
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from reachbay.app.cli import import_geometry
from reachbay.app.cli.options import PROJECT_HELP, open_project
from reachbay.app.cli.output import print_json, print_tables, warn
from reachbay.core.errors import Fault, InputError, short_list
from reachbay.core.files.importing.bay.connections import connection_importer
from reachbay.core.files.importing.bay.importer import bay_importers
from reachbay.core.files.importing.cells.scale import scale_of
from reachbay.core.files.importing.formats.sheet import column_letter
from reachbay.core.files.importing.formats.source import Source, open_source
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.existing import EXISTING
from reachbay.core.files.importing.table.mapping import LEAVE_OUT, UNITS
from reachbay.core.files.importing.table.reader import Attempt, Choices, Importer, attempt
from reachbay.core.files.importing.table.rows import ASSUMED, SUGGEST, Question, Rows
from reachbay.core.files.importing.table.supplied import FOR_ALL, field_named
from reachbay.core.files.importing.table.values import DECIMAL_MARKS
from reachbay.core.files.project_file import save_project
from reachbay.core.files.storage import require_writable
from reachbay.core.model.problems import find_problems
from reachbay.core.model.project import Project
from reachbay.core.results.table import Column, Table

T = TypeVar("T")

_PROBLEMS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "table",
        metavar="FILE",
        help="a table of components, parts or connections; a .mat, CAD, mesh or CPACS file",
    )
    parser.add_argument("--into", required=True, metavar="PROJECT", help=PROJECT_HELP)
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="the project file to write")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--add", action="store_true", help="keep the project's own components, and add these")
    mode.add_argument(
        "--update",
        action="store_true",
        help="change the components that match by id or name, and add the rest",
    )
    parser.add_argument(
        "--suggest-types", action="store_true", help="take a missing type or system from the row's name"
    )
    parser.add_argument("--connections", metavar="SHEET", help="a connection sheet to import as well")
    parser.add_argument("--housing-mass", metavar="KG", help="of each module of a parts list; default: 0")
    add_table_options(parser)
    import_geometry.add_arguments(parser)


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where a table is ambiguous or incomplete")
    group.add_argument("--sheet", metavar="NAME", help="the workbook's sheet to read")
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark in numbers such as 1,234")
    for flag, kind, metavar, text in (
        (
            "--column",
            _assignment,
            "COLUMN=KEY",
            f"what a column, named by its header or letter, holds; or {LEAVE_OUT}",
        ),
        (
            "--unit",
            _unit,
            "KEY=UNIT",
            "the unit of a column, such as size=mm; a unit alone is for all that it fits",
        ),
        (
            "--set",
            _assignment,
            "FIELD=VALUE",
            "a value for every row that lacks it, such as type=pump or mass=600g",
        ),
        ("--cell", _cell, "ROW:FIELD=VALUE", "a value in place of one cell, such as 6:mass=12lb"),
        ("--skip", int, "ROW", "a row to leave out"),
        ("--answer", _assignment, "QUESTION=ANSWER", "settles any other question, as the refusal words it"),
    ):
        group.add_argument(flag, type=kind, action="append", default=[], metavar=metavar, help=text)


def run(arguments: argparse.Namespace) -> None:
    require_writable(arguments.output)
    project = open_project(arguments.into)
    is_geometry = import_geometry.is_geometry(arguments.table)
    _refuse_other_options(arguments, is_geometry)
    read = import_geometry.read if is_geometry else _read_components
    project, notes = read(project, arguments)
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


def _refuse_other_options(arguments: argparse.Namespace, is_geometry: bool) -> None:
    """Those for the other kind of file would do nothing. --replace is what a table does anyway."""
    others = argparse.ArgumentParser()
    (add_table_options if is_geometry else import_geometry.add_arguments)(others)
    unset = vars(others.parse_args([]))
    shared = ("set", "unit", "replace")
    if given := [name for name in unset if name not in shared and getattr(arguments, name) != unset[name]]:
        flag = {"roles": "structure, --component or --ignore"}.get(given[0], given[0])
        kind = "tables" if is_geometry else "CAD, mesh and CPACS files"
        raise InputError(f"--{flag} is only for {kind}", arguments.table)


def _read_components(project: Project, arguments: argparse.Namespace) -> tuple[Project, list[str]]:
    source = open_source(arguments.table, arguments.encoding)
    answers = {
        EXISTING: "add" if arguments.add else "update" if arguments.update else None,
        SUGGEST: "yes" if arguments.suggest_types else None,
        "housing_mass": arguments.housing_mass,
    }
    return read_table(bay_importers(project, source)[0], source, arguments, answers)


def read_table(
    importer: Importer[T],
    source: Source,
    arguments: argparse.Namespace,
    answers: Mapping[str, str | None] | None = None,
) -> tuple[T, list[str]]:
    """Import with the options of ``add_table_options``. A refusal names the options that would settle it."""
    given = {"decimal": arguments.decimal, **(answers or {}), **dict(arguments.answer)}
    given |= {FOR_ALL + _field(importer, "--set", name): text for name, text in arguments.set}
    choices = Choices(
        arguments.sheet,
        answers={key: text for key, text in given.items() if text is not None},
        edits={(row, _field(importer, "--cell", name)): text for row, name, text in arguments.cell},
        skipped=arguments.skip,
    )
    tried = attempt(importer, source, choices)
    if arguments.column:
        choices = replace(choices, columns=dict(_column(tried.rows, *pair) for pair in arguments.column))
        tried = attempt(importer, source, choices)
    if arguments.unit:
        units = {index: unit for key, unit in arguments.unit for index in _places(tried.rows, key, unit)}
        tried = attempt(importer, source, replace(choices, units=units))
    _require_used(tried, arguments, choices)
    try:
        return tried.result(), tried.notes
    except InputError as error:
        raise InputError([*error.faults, *_remedies(tried)], error.source) from None


def _assignment(text: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not name.strip() or not value.strip():
        raise argparse.ArgumentTypeError(f"needs a name, = and a value, not '{text}'")
    return name.strip(), value.strip()


def _unit(text: str) -> tuple[str, str]:
    return _assignment(text) if "=" in text else ("", text.strip())


def _cell(text: str) -> tuple[int, str, str]:
    found = re.fullmatch(r"(\d+):([^=]+)=(.*)", text.strip())
    if found is None:
        raise argparse.ArgumentTypeError(f"needs a row, a field and a value, as in 6:mass=12, not '{text}'")
    return int(found[1]), found[2].strip(), found[3].strip()


def _field(importer: Importer[object], flag: str, name: str) -> str:
    try:
        return field_named(importer.columns, name)
    except InputError as error:
        raise InputError([Fault(flag, str(error))]) from None


def _require_used(tried: Attempt[object], arguments: argparse.Namespace, choices: Choices) -> None:
    """An option that has no effect is a slip."""
    if tried.value is None:
        return
    rows = tried.rows
    faults = [Fault("--skip", f"there is no row {n}") for n in arguments.skip if n not in rows.sheet.lines]
    for number, key in choices.edits:
        if key not in rows.columns:
            faults.append(Fault("--cell", f"name one of {', '.join(rows.keys_of(key))}"))
        elif number not in {row.number for row in rows}:
            faults.append(Fault("--cell", f"row {number} is not imported"))
    for key, text in arguments.answer:
        if (asked := rows.questions.get(key)) is None:
            faults.append(Fault("--answer", f"the table raises no question '{key}'"))
        elif asked.options and plain(asked.answer or "") != plain(text):
            faults.append(Fault("--answer", f"{key} must be {' or '.join(asked.options)}, not '{text}'"))
    if faults:
        raise InputError(faults, rows.source.name)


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
    if key not in (*rows.columns, UNITS, LEAVE_OUT):
        raise InputError([Fault("--column", f"'{key}' is none of {', '.join(rows.columns)} or {LEAVE_OUT}")])
    return found[0], key


def _places(rows: Rows, name: str, unit: str) -> list[int]:
    columns = {index: rows.columns[key] for key, index in rows.places.items()}
    if name:
        found = [index for index, c in columns.items() if name in (c.key, c.field_name, c.family_name)]
    else:  # what states its own unit keeps it
        bare = {rows.places[key] for key, used in rows.units.items() if used.origin in ("", ASSUMED)}
        found = [
            index
            for index in bare
            if any(columns[index].all_measures) and scale_of(unit, *columns[index].all_measures)
        ]
    if not found:
        raise InputError([Fault("--unit", f"there is no column for '{name or unit}'")], rows.source.name)
    return found


def _remedies(tried: Attempt[object]) -> list[Fault]:
    wanted = [_remedy(asked) for asked in tried.rows.questions.values() if asked.answer is None]
    if SUGGEST in tried.rows.questions and tried.rows.questions[SUGGEST].answer == "no":
        wanted.append("--suggest-types")
    if cell := next((fault.path for fault in tried.rows.faults if fault.path and fault.path[0] != -1), None):
        wanted.append(f"--cell {cell[0]}:FIELD=VALUE or --skip {cell[0]} for a faulty row")
    return [Fault("", f"to settle this, give {short_list(wanted)}")] if wanted else []


def _remedy(question: Question) -> str:
    kind, _, subject = question.key.partition(":")
    flags = {
        "decimal": "--decimal point|comma",
        "unit": f"--unit {subject}=UNIT ({short_list(list(question.options))})",
        "value": f"--set {subject}=VALUE",
        "header": f"--column '{subject}=KEY'",
        "column": f"--column LETTER={subject}",
        "sheet": "--sheet NAME",
        "encoding": "--encoding NAME",
    }
    answers = "|".join(question.options) if 0 < len(question.options) < 7 else "VALUE"
    return flags.get(kind) or f"--answer '{question.key}={answers}'"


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
