"""Series of optimizations: what more movement or effort gains, and geometry against accessibility."""

from collections.abc import Sequence
from typing import NamedTuple

from reachbay.core.access.ortmann import score_ortmann
from reachbay.core.errors import InputError
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.statement import with_layout_of
from reachbay.core.optimize.solve import Optimization, optimize
from reachbay.core.running import OnProgress, Progress, Stop, Stopped, never, unreported

MOVEMENTS = (5, 10, 15, 20, 30, 50, 100, 150)
TRIES = (10, 20, 50, 100, 200)
GEOMETRY_SHARES = (0.02, 0.15, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 0.98)
SECONDS_PER_RUN = 2.0


class Series(NamedTuple):
    """Each layout is ``start`` with other poses, and was found with the setting in ``values``."""

    start: Project
    layouts: Sequence[Project]
    values: Sequence[float] = ()
    before: float | None = None
    """The start's score, unless it broke a rule."""


def study_movement(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> Series:
    """What ``search`` reaches when every component may move that far."""
    runs = _series([_searching(project, movement=movement) for movement in MOVEMENTS], stop, on_progress)
    # What a smaller movement reached, a larger one allows too.
    best = [max(runs[: count + 1], key=lambda run: run.after) for count in range(len(runs))]
    movements = [run.start.optimizer.movement or 0 for run in runs]
    return Series(project, _layouts(project, best), movements, runs[0].before)


def study_tries(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> Series:
    """What ``surrogate`` reaches with that many evaluations for each component, the thesis's e_max."""
    unlimited = project.optimizer.changed(goal="score", solver="surrogate", seconds=None, evaluations=None)
    variants = [project.changed(optimizer=unlimited.changed(evaluations_per_component=n)) for n in TRIES]
    runs = _series(variants, stop, on_progress)
    tries = [run.start.optimizer.evaluations_per_component for run in runs]
    return Series(project, _layouts(project, runs), tries, runs[0].before)


def study_front(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> Series:
    """Of the layouts found with various weights, those that no other beats in both of the two checklists."""
    weightings = [(share, 1 - share, 0.0) for share in GEOMETRY_SHARES]
    variants = [_searching(project.with_settings(method="ortmann", weights=each)) for each in weightings]
    scored = [(score_ortmann(each), each) for each in _layouts(project, _series(variants, stop, on_progress))]
    scored.sort(key=lambda pair: (-round(pair[0].geometry, 9), -pair[0].accessibility))
    front = scored[:1]
    for result, layout in scored:
        if result.accessibility > front[0][0].accessibility + 1e-9:
            front.insert(0, (result, layout))
    return Series(project, [layout for _, layout in front])


def _searching(project: Project, **changes: object) -> Project:
    """The project's limits hold for each run of a study."""
    settings = project.optimizer.changed(goal="score", solver="search", **changes)
    if settings.seconds is None and settings.evaluations is None:
        settings = settings.changed(seconds=SECONDS_PER_RUN)
    return project.changed(optimizer=settings)


def _series(variants: Sequence[Project], stop: Stop, on_progress: OnProgress) -> list[Optimization]:
    """The runs that ended before a Stop, without those for which the rules cannot be met."""
    runs: list[Optimization] = []
    failure: Exception = Stopped()
    for number, variant in enumerate(variants):

        def report(progress: Progress, number: int = number) -> None:
            done = (number + (progress.fraction or 0)) / len(variants)
            on_progress(Progress(done, f"Run {number + 1} of {len(variants)}"))

        try:
            run = optimize(variant, stop, on_progress=report)
        except InputError as error:
            failure = error
            continue
        except Stopped:
            break
        if run.stopped:
            break
        runs.append(run)
    if not runs:
        raise failure
    return runs


def _layouts(project: Project, runs: Sequence[Optimization]) -> list[Project]:
    return [with_layout_of(project, run.project) for run in runs]
