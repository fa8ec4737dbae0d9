"""``reachbay optimize``: find a better layout and write the project with it."""

import argparse
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from reachbay.app.cli import options, output
from reachbay.core.access.removal.warnings import way_out_problems
from reachbay.core.files.project_file import save_project
from reachbay.core.files.storage import require_writable
from reachbay.core.model.optimizer import GOALS, SOLVERS, OptimizerSettings
from reachbay.core.model.problems import find_problems
from reachbay.core.optimize.problem.statement import with_layout_of
from reachbay.core.optimize.solve import optimize
from reachbay.core.present.access.comparison import changes_by_component
from reachbay.core.present.optimize.result import UNPLANNED, merits, optimization_sections, summary_table
from reachbay.core.present.optimize.tradeoff import losses
from reachbay.core.running import Stop, Stopped


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_score_options(parser)
    output.add_sections_option(parser)
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="OUT", help="the project to write, with the new layout")
    add("--goal", choices=list(GOALS), help="score; balanced, with repair no slower; or the fastest repair")
    add("--solver", choices=list(SOLVERS), help="default: the project's, else search")
    add("--seconds", type=options.number, metavar="S", help="time limit; default: 10, for exact 60")
    add(
        "--evaluations", type=options.number, metavar="N", help="layouts to score; such a run repeats exactly"
    )
    add("--seed", type=int, metavar="N", help="default: the project's, else 0")
    add("--movement", type=options.number, metavar="CM", help="replaces every allowed movement")
    add("--rotate", action=argparse.BooleanOptionalAction, help="allow all quarter turns")
    add("--gap", type=options.number, metavar="CM", help="a least gap between all components")
    add("--keep-mounted", action=argparse.BooleanOptionalAction, help="what touches a wall stays on it")
    add("--step", type=options.number, metavar="CM", help="the position step; default: the project's, else 1")
    add("--e-max", type=options.number, metavar="N", help="the surrogate's evaluations for each component")


def run(arguments: argparse.Namespace) -> None:
    require_writable(arguments.output)
    output.check_export(arguments.export)
    given = options.open_project(arguments.file)
    with options.about_file(arguments.file):
        project = options.with_score_options(given, arguments)
        project = project.changed(optimizer=_settings(project.optimizer, arguments))
        with _interrupt_as_stop() as stop:
            try:
                result = optimize(project, stop, on_progress=output.show_progress)
            except Stopped:
                raise KeyboardInterrupt from None
    moves = changes_by_component(result.start, result.project)
    written = with_layout_of(given, result.project)
    save_project(written, arguments.output)
    output.export_review(arguments, result.project, moves, lambda: optimization_sections(result))
    if result.stopped:
        output.warn("stopped early; the best layout so far was written")
    elif result.planned_after is None:
        output.warn(f"warning: {UNPLANNED}")
    if result.before is None:
        output.warn("the start broke a rule and was repaired, so it has no score to compare with")
    for problem in find_problems(written):
        output.warn(f"without the movement that was allowed for this run: {problem.message}")
    if result.planned_after and result.planned_after.no_way_out:
        for sealed in (problem for problem in way_out_problems(result.project) if problem.opening):
            output.warn(f"warning: {sealed.message}")
    for loss in losses(*merits(result)):
        output.warn(f"warning: {loss}")
    if arguments.json:
        keys: tuple[str, ...] = ("before", "after", "bound", "optimal", "seconds", "evaluations")
        keys += ("goal", "repair_before", "repair_after")
        output.print_json({key: getattr(result, key) for key in keys})
    else:
        output.print_tables(moves, summary_table(result))


def _settings(saved: OptimizerSettings, arguments: argparse.Namespace) -> OptimizerSettings:
    """A limit that is given replaces both saved ones."""
    if arguments.seconds is not None or arguments.evaluations is not None:
        saved = saved.changed(seconds=None, evaluations=None)
    fields = (
        "solver",
        "seconds",
        "evaluations",
        "seed",
        "movement",
        "rotate",
        "step",
        "goal",
        "gap",
        "keep_mounted",
    )
    flags = {f"--{field.replace('_', '-')}": (field, getattr(arguments, field)) for field in fields}
    return options.overridden(saved, flags | {"--e-max": ("evaluations_per_component", arguments.e_max)})


@contextmanager
def _interrupt_as_stop() -> Iterator[Stop]:
    """Ctrl+C does what the window's Stop does. Only the main thread can listen for it."""
    interrupted = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield interrupted.is_set
        return
    previous = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted.is_set
    finally:
        signal.signal(signal.SIGINT, previous)
