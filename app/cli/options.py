"""Options that several commands share."""

import argparse
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, get_args

from reachbay.core.errors import Fault, InputError
from reachbay.core.files.examples import EXAMPLES, example_path
from reachbay.core.files.project_file import load_project
from reachbay.core.model.numbers import parse_number
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record
from reachbay.core.model.settings import METHOD_LABELS, Crew, FaultIsolation

R = TypeVar("R", bound=Record)

PROJECT_HELP = f"a project file, or a built-in example: {', '.join(EXAMPLES)}"


def number(text: str) -> float:
    """An argparse type: a finite number with a decimal point or comma."""
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def open_project(name: str) -> Project:
    """A file, or the built-in example of that name if there is no such file."""
    return load_project(example_path(name) if name in EXAMPLES and not Path(name).is_file() else name)


@contextmanager
def about_file(name: str) -> Iterator[None]:
    """Bad input found inside is said of this file."""
    try:
        yield
    except InputError as error:
        raise error.within(name) from None


def overridden(record: R, options: Mapping[str, tuple[str, Any]]) -> R:
    """The record with each given option, as ``flag: (field, value)``, applied. A fault names the flag."""
    for flag, (field, value) in options.items():
        if value is not None:
            try:
                record = record.changed(**{field: value})
            except InputError as error:
                raise InputError(Fault(flag, fault.cause) for fault in error.faults) from None
    return record


def add_score_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=PROJECT_HELP)
    parser.add_argument("--method", choices=list(METHOD_LABELS), help="default: the project's, else ortmann")
    parser.add_argument("--opening", metavar="ID", help="default: the project's, else the first")
    parser.add_argument(
        "--all-openings", action=argparse.BooleanOptionalAction, help="each component counts through its best"
    )
    parser.add_argument("--weights", type=_weights, metavar="GEO,ACC,HF", help="of the three checklists")
    parser.add_argument(
        "--failure-rate-weighting",
        action=argparse.BooleanOptionalAction,
        help="let components that fail more often count more",
    )
    parser.add_argument("--crew", choices=get_args(Crew), help="sets Procedure III's mass limits")
    parser.add_argument("--fault-isolation", choices=get_args(FaultIsolation), help="for the allocation")
    add_export_option(parser)


def add_export_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--export", metavar="OUT", help="also write the result: .csv, .xlsx, .pdf, .md or .tex"
    )
    parser.add_argument(
        "--decimal-comma", action="store_true", help="write a CSV file as Excel expects it in such a locale"
    )


def with_score_options(project: Project, arguments: argparse.Namespace) -> Project:
    if arguments.opening is not None:
        project.space.opening(arguments.opening)
        project = project.with_settings(all_openings=False)
    fields = (
        "method",
        "opening",
        "all_openings",
        "weights",
        "failure_rate_weighting",
        "crew",
        "fault_isolation",
    )
    options = {f"--{field.replace('_', '-')}": (field, getattr(arguments, field)) for field in fields}
    return project.changed(settings=overridden(project.settings, options))


def _weights(text: str) -> tuple[float, ...]:
    parts = text.split(",")
    if len(parts) != 3:
        raise argparse.ArgumentTypeError(
            f"needs three numbers with decimal points, such as 1,10,0.5, not '{text}'"
        )
    return tuple(map(number, parts))
