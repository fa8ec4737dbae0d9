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
from reachbay.app.cli.output import check_export, export, print_json, print_tables, show_progress, warn
from reachbay.core.errors import InputError
from reachbay.core.lifecycle.fleet import plan_fleet
from reachbay.core.lifecycle.outcome import Comparison, Outcome
from reachbay.core.lifecycle.simulation import LifecycleResult, run_study, simulate_lifecycle
from reachbay.core.lifecycle.workers import worker_pool
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.project import Project
from reachbay.core.present.lifecycle import report
from reachbay.core.present.lifecycle.plans import plan_table
from reachbay.core.present.lifecycle.study_tables import study_table
from reachbay.core.present.lifecycle.tables import summary_table
from reachbay.core.present.lifecycle.words import headline, reservations, strongest_drivers, unused_changes
from reachbay.core.present.lifecycle.worth import (
    lives_table,
    money_table,
    worth_headline,
    worth_reasons,
    worth_section,
    worth_warnings,
)
from reachbay.core.results.section import Section
from reachbay.core.results.table import Table
from reachbay.core.worth.layouts import layout_worth


class _Output(NamedTuple):
    data: Mapping[str, object]
    table: Table
    sections: Callable[[], Sequence[Section]]
    sentences: Sequence[str] = ()
    working: Sequence[Table] = ()
    warnings: Sequence[str] = ()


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
    export(
        arguments, title, output.table, lambda: [*output.sections(), report.inputs_section(inputs)], project
    )
    warnings = [*output.warnings, *(reservations(inputs, title) if project else [])]
    if not (arguments.study or arguments.against or arguments.fleet):  # those use more of the inputs
        warnings += unused_changes(inputs)
    for warning in warnings:
        warn(warning)
    if arguments.json:
        print_json({**output.data, "warnings": warnings})
    else:
        if output.sentences:
            print(*filter(None, output.sentences), "", sep="\n")
        print_tables(*output.working, output.table)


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
    name = project.name if project else ""
    if arguments.fleet is not None:
        timeline = plan_fleet(inputs, on_progress=show_progress, executor=pool)
        data = {"plan": [entry._asdict() for entry in timeline.entries], "plan_gap": timeline.plan_gap}
        return _Output(data, plan_table(timeline), lambda: [report.fleet_section(timeline)])
    if arguments.against is not None:
        if project is None:
            raise InputError("--against: needs a FILE that holds the layout")
        return _layout_value(project.changed(lifecycle=inputs), arguments.against, pool)
    if arguments.study:
        study = run_study(inputs, on_progress=show_progress, executor=pool)
        settings = [setting._asdict() | _changed(outcome) for setting, outcome in study.differences.items()]
        return _Output(
            _summary(study.result) | {"study": settings},
            study_table(study),
            lambda: [report.study_section(study), report.lifecycle_section(study.result, name)],
        )
    result = simulate_lifecycle(inputs, on_progress=show_progress, executor=pool)
    return _Output(
        _summary(result),
        summary_table(result),
        lambda: [report.lifecycle_section(result, name)],
        [headline(result), strongest_drivers(result)],
    )


def _layout_value(project: Project, against: str, pool: Executor) -> _Output:
    names = against, "the open bay"
    worth = layout_worth(
        project, project.layout(against), project, names, on_progress=show_progress, executor=pool
    )
    fleet = project.lifecycle.spares.fleet_size
    data = {
        "repair_before": worth.before.figures.repair_time,
        "repair_after": worth.after.figures.repair_time,
        "no_way_out": sorted(
            {
                r.component.id
                for side in (worth.before, worth.after)
                for r in side.repairs
                if not r.has_way_out
            }
        ),
        "fleet_size": fleet,
        "fleet_npv": fleet * worth.comparison.difference.mean.npv,
        "cost_method": worth.chapter and worth.chapter.per_flight_hour * worth.flight_hours,
    }
    sentences, section = (
        [worth_headline(worth), *worth_reasons(worth)],
        worth_section(worth, project.name),
    )
    return _Output(
        _compared(worth.comparison) | data,
        lives_table(worth),
        lambda: [section],
        sentences,
        [money_table(worth)],
        worth_warnings(worth),
    )


def _summary(result: LifecycleResult) -> dict[str, object]:
    drivers = [driver._asdict() for driver in result.drivers]
    return _compared(result.comparison) | {"break_even_price": result.break_even_price, "drivers": drivers}


def _compared(comparison: Comparison) -> dict[str, object]:
    sides = {"baseline": comparison.baseline.mean._asdict(), "scenario": comparison.scenario.mean._asdict()}
    difference = comparison.difference
    return sides | _changed(difference) | {"runs": difference.runs, "plan_gap": difference.plan_gap}


def _changed(difference: Outcome) -> dict[str, object]:
    margin = difference.margin
    return {"difference": difference.mean._asdict(), "margin": margin and margin._asdict()}
