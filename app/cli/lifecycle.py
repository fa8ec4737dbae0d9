"""``reachbay lifecycle``: the aircraft's life with and without prognostics."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import nullcontext
from typing import NamedTuple

from reachbay.app.cli.options import (
    PROJECT_HELP,
    about_file,
    add_export_option,
    number,
    open_project,
    overridden,
)
from reachbay.app.cli.output import check_export, export, print_json, print_tables, show_progress
from reachbay.core.errors import InputError
from reachbay.core.lifecycle.fleet import plan_fleet
from reachbay.core.lifecycle.layouts import compare_layouts
from reachbay.core.lifecycle.outcome import Comparison, Outcome
from reachbay.core.lifecycle.simulation import LifecycleResult, run_study, simulate_lifecycle
from reachbay.core.lifecycle.workers import worker_pool
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.project import Project
from reachbay.core.present.lifecycle import report
from reachbay.core.present.lifecycle.study_tables import study_table
from reachbay.core.present.lifecycle.tables import layout_table, plan_table, summary_table
from reachbay.core.results.section import Section
from reachbay.core.results.table import Table


class _Output(NamedTuple):
    data: Mapping[str, object]
    table: Table
    sections: Callable[[], Sequence[Section]]
    headline: str = ""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help=f"{PROJECT_HELP}; without it, the A320-type case")
    add("--coverage", type=number, metavar="P", help="the share of monitored failures that is predicted")
    add("--redundancy", type=number, metavar="P", help="the share of task groups 1 to 3 that is dropped")
    add("--escalation", type=number, metavar="P", help="the growth of the intervals of groups 4 and 5")
    add("--runs", type=int, metavar="N", help="lives for each setting; default: the project's, else 100")
    add("--seed", type=int, metavar="N", help="default: the project's, else 0")
    add("--programme", choices=("tasks", "blocks"), help="single tasks, or block checks")
    add(
        "--joint",
        action=argparse.BooleanOptionalAction,
        help="plan each run's tasks and predicted failures together (slow)",
    )
    add(
        "--workers",
        type=int,
        metavar="N",
        help="processes to use; default: one a core. Results do not depend on it",
    )
    instead = parser.add_mutually_exclusive_group().add_argument
    instead("--study", action="store_true", help="also simulate all 275 settings of the paper's study")
    instead("--against", metavar="LAYOUT", help="value the open bay against this saved layout")
    instead("--fleet", type=int, metavar="N", help="only plan the tasks, for this many aircraft")
    add_export_option(parser)


def run(arguments: argparse.Namespace) -> None:
    check_export(arguments.export)
    project = None if arguments.file is None else open_project(arguments.file)
    inputs = _with_options(project.lifecycle if project else a320_case(), arguments)
    if arguments.workers is not None and not 1 <= arguments.workers <= 60:
        raise InputError(f"--workers: must be from 1 to 60, not {arguments.workers}")
    with about_file(arguments.file) if project else nullcontext(), worker_pool(arguments.workers) as pool:
        output = _compute(arguments, project, inputs, pool)
    title = project.name if project else "A320-type case"
    export(arguments.export, title, output.table, lambda: [*output.sections(), report.inputs_section(inputs)])
    if arguments.json:
        print_json(output.data)
    else:
        print_tables(output.table)
        if output.headline:
            print(f"\n{output.headline}")


def _with_options(inputs: LifecycleInputs, arguments: argparse.Namespace) -> LifecycleInputs:
    def options(*names: str) -> dict[str, tuple[str, object]]:
        return {f"--{name}": (name, getattr(arguments, name)) for name in names}

    programme = {"--programme": ("kind", arguments.programme), "--joint": ("joint_planning", arguments.joint)}
    return overridden(inputs, options("runs", "seed")).changed(
        prognostics=overridden(inputs.prognostics, options("coverage", "redundancy", "escalation")),
        programme=overridden(inputs.programme, programme),
        fleet=overridden(inputs.fleet, {"--fleet": ("aircraft", arguments.fleet)}),
    )


def _compute(
    arguments: argparse.Namespace, project: Project | None, inputs: LifecycleInputs, pool: Executor
) -> _Output:
    if arguments.fleet is not None:
        timeline = plan_fleet(inputs, on_progress=show_progress, executor=pool)
        data = {"plan": [entry._asdict() for entry in timeline.entries]}
        return _Output(data, plan_table(timeline), lambda: [report.fleet_section(timeline)])
    if arguments.against is not None:
        if project is None:
            raise InputError("--against: needs a FILE that holds the layout")
        project = project.changed(lifecycle=inputs)
        value = compare_layouts(
            project, project.layout(arguments.against), on_progress=show_progress, executor=pool
        )
        sections = [report.layout_section(value)]
        return _Output(
            _compared(value.comparison), layout_table(value), lambda: sections, report.layout_headline(value)
        )
    if arguments.study:
        study = run_study(inputs, on_progress=show_progress, executor=pool)
        settings = [setting._asdict() | _changed(outcome) for setting, outcome in study.differences.items()]
        return _Output(
            _summary(study.result) | {"study": settings},
            study_table(study),
            lambda: [report.study_section(study), report.lifecycle_section(study.result)],
        )
    result = simulate_lifecycle(inputs, on_progress=show_progress, executor=pool)
    return _Output(
        _summary(result),
        summary_table(result),
        lambda: [report.lifecycle_section(result)],
        report.headline(result),
    )


def _summary(result: LifecycleResult) -> dict[str, object]:
    return _compared(result.comparison) | {"break_even_price": result.break_even_price}


def _compared(comparison: Comparison) -> dict[str, object]:
    sides = {"baseline": comparison.baseline.mean._asdict(), "scenario": comparison.scenario.mean._asdict()}
    return sides | _changed(comparison.difference) | {"runs": comparison.baseline.runs}


def _changed(difference: Outcome) -> dict[str, object]:
    margin = difference.margin
    return {"difference": difference.mean._asdict(), "margin": margin and margin._asdict()}
