"""Series of optimizations: what more movement or effort gains, and geometry against accessibility."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reachbay.core.access.ortmann import score_ortmann
from reachbay.core.errors import InputError
from reachbay.core.model.problems import blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.statement import with_layout_of
from reachbay.core.optimize.solve import Optimization, optimize
from reachbay.core.present.optimize.result import score_column
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table
from reachbay.core.running import OnProgress, Progress, Stop, Stopped, never, unreported

MOVEMENTS = (5, 10, 15, 20, 30, 50, 100, 150)
E_MAXES = (10, 20, 50, 100, 200)
GEOMETRY_SHARES = (0.02, 0.15, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 0.98)
SECONDS_PER_RUN = 2.0


@dataclass(frozen=True)
class Series:
    """Each row of the chart has a layout, which is ``start`` with other poses, and a caption for it."""

    start: Project
    chart: Chart
    layouts: Sequence[Project]
    captions: Sequence[str]

    def section(self) -> Section:
        return Section(f"Study: {self.chart.title.lower()}", [self.chart, self.chart.table])


def study_movement(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> Series:
    """The score that ``search`` reaches when every component may move that far."""
    runs = _series([_searching(project, movement=own) for own in MOVEMENTS], stop, on_progress)
    # What a smaller movement reached, a larger one allows too.
    best = [max(runs[: count + 1], key=lambda run: run.after) for count in range(len(runs))]
    movements = [run.start.optimizer.movement or 0 for run in runs]
    note = "Every component that is not locked may move this far along each axis, whatever its own limit."
    chart = _gain_chart(
        "Gain against allowed movement", Column("Allowed movement", "cm"), movements, best, note
    )
    return Series(project, chart, _layouts(project, best), [f"{own:g} cm of movement" for own in movements])


def study_e_max(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> Series:
    """The score that ``surrogate`` reaches with that many evaluations for each component."""
    unlimited = project.optimizer.changed(solver="surrogate", seconds=None, evaluations=None)
    variants = [
        project.changed(optimizer=unlimited.changed(evaluations_per_component=own)) for own in E_MAXES
    ]
    runs = _series(variants, stop, on_progress)
    e_maxes = [run.start.optimizer.evaluations_per_component for run in runs]
    effort = Column("e_max", "evaluations", help="The most layouts that are scored for each component.")
    note = "By the surrogate solver. One run a point, so more effort does not always score higher."
    chart = _gain_chart("Gain against e_max", effort, e_maxes, runs, note)
    return Series(project, chart, _layouts(project, runs), [f"e_max {own}" for own in e_maxes])


def study_front(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> Series:
    """Of the layouts found with various weights, those that no other beats in both of the two checklists."""
    weightings = [(share, 1 - share, 0.0) for share in GEOMETRY_SHARES]
    variants = [_searching(project.with_settings(method="ortmann", weights=own)) for own in weightings]
    scored = [(score_ortmann(own), own) for own in _layouts(project, _series(variants, stop, on_progress))]
    scored.sort(key=lambda pair: (-round(pair[0].geometry, 9), -pair[0].accessibility))
    front = scored[:1]
    for result, layout in scored:
        if result.accessibility > front[0][0].accessibility + 1e-9:
            front.insert(0, (result, layout))
    note = "Checklist means by the 14 criteria; the total uses the project's weights."
    if not blocking_problems(project):
        now = score_ortmann(project)
        note += f" Now: geometry {now.geometry:.2f}, accessibility {now.accessibility:.2f}."
    columns = [Column(label, digits=3) for label in ("Geometry", "Accessibility", "Human factor", "Total")]
    rows = [(own.geometry, own.accessibility, own.human_factor, own.total) for own, _ in front]
    chart = Chart(
        "lines", Table("Geometry against accessibility", columns, rows, notes=[note]), [1], "Accessibility"
    )
    captions = [f"geometry {row[0]:.2f}, accessibility {row[1]:.2f}" for row in rows]
    return Series(project, chart, [layout for _, layout in front], captions)


class StudyKind(NamedTuple):
    label: str
    help: str
    run: Callable[[Project, Stop, OnProgress], Series]


STUDIES = {
    "front": StudyKind(
        "Geometry against accessibility",
        "Finds layouts from the most compact to the most open, none beaten in both by another.",
        study_front,
    ),
    "movement": StudyKind(
        "Gain against allowed movement",
        f"Searches with {MOVEMENTS[0]} to {MOVEMENTS[-1]} cm of movement for every component.",
        study_movement,
    ),
    "e_max": StudyKind(
        "Gain against e_max",
        f"Runs the surrogate solver with {E_MAXES[0]} to {E_MAXES[-1]} evaluations for each component.",
        study_e_max,
    ),
}


def _searching(project: Project, **changes: object) -> Project:
    """The project's limits hold for each run of a study."""
    settings = project.optimizer.changed(solver="search", **changes)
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


def _gain_chart(
    title: str, varied: Column, values: Sequence[float], runs: Sequence[Optimization], note: str
) -> Chart:
    method = runs[0].start.settings.method
    score, gain = score_column(method, "Score"), score_column(method, "Gain")._replace(signed=True)
    rows = [
        (value, run.after, None if run.before is None else run.after - run.before)
        for value, run in zip(values, runs, strict=True)
    ]
    table = Table(title, [varied, score, gain._replace(help="Over the start.")], rows, notes=[note])
    has_start = all(run.before is not None for run in runs)
    return Chart("lines", table, [2 if has_start else 1], (gain if has_start else score).header)
