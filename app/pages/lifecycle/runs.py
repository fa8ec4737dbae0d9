"""The workspace's four kinds of long work, each in worker processes, and the problems that would stop it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs, Work
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Choice
from reachbay.core.errors import Fault, InputError
from reachbay.core.lifecycle.fleet import plan_fleet
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.review.cautions import cautions
from reachbay.core.lifecycle.review.problems import problems, require_sound
from reachbay.core.lifecycle.review.unused import Path, unused_inputs
from reachbay.core.lifecycle.simulation import LifecycleResult, Study, run_study, simulate_lifecycle
from reachbay.core.lifecycle.workers import worker_pool
from reachbay.core.model.bay import Bay
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.project import Project
from reachbay.core.present.lifecycle import report
from reachbay.core.present.lifecycle.worth import worth_section
from reachbay.core.results.section import Section
from reachbay.core.running import OnProgress, Stop
from reachbay.core.worth.layouts import LayoutWorth, layout_worth

T = TypeVar("T")

OPEN_BAY = "the open bay"


class Review(NamedTuple):
    """Of these inputs, by the path of each field."""

    inputs: LifecycleInputs
    problems: dict[Path, Fault]
    cautions: dict[Path, Fault]
    unused: dict[Path, str]


class Runs:
    def __init__(self, document: Document, jobs: Jobs) -> None:
        self.document, self.jobs = document, jobs
        self.reference, self.candidate = (
            Choice("Reference layout", width=16),
            Choice("Candidate layout", width=16),
        )
        self._checked: Review | None = None
        self.setting: RunBar[LifecycleResult] = RunBar(
            document, jobs, "Simulate", _on_inputs(simulate_lifecycle), _simulated
        )
        self.study: RunBar[Study] = RunBar(document, jobs, "Run study", _on_inputs(run_study), _studied)
        self.fleet: RunBar[Timeline] = RunBar(
            document, jobs, "Plan the fleet", _on_inputs(plan_fleet), lambda project: project.lifecycle
        )
        self.layouts: RunBar[LayoutWorth] = RunBar(
            document, jobs, "What is it worth?", self._comparison, self._compared
        )

    @property
    def review(self) -> Review:
        inputs = self.document.project.lifecycle
        if self._checked is None or self._checked.inputs is not inputs:
            stopping, warning = (
                {fault.path: fault for fault in find(inputs)} for find in (problems, cautions)
            )
            self._checked = Review(inputs, stopping, warning, unused_inputs(inputs))
        return self._checked

    def sections(self) -> list[Section]:
        """The current results, and the inputs if there are results or they are not the built-in ones."""
        sections, name = [], self.document.project.name
        if result := self.setting.current:
            sections.append(report.lifecycle_section(result, name))
        if study := self.study.current:
            sections.append(report.study_section(study))
        if value := self.layouts.current:
            sections.append(worth_section(value, name))
        if timeline := self.fleet.current:
            sections.append(report.fleet_section(timeline))
        inputs = self.document.project.lifecycle
        return [*sections, report.inputs_section(inputs)] if sections or inputs != a320_case() else []

    def _comparison(self, project: Project) -> Work[LayoutWorth]:
        if self.reference.value is None:
            raise InputError("There is no saved layout to compare with.")
        reference, candidate = self.reference.value, self.candidate.value
        after = project if candidate is None else project.layout(candidate)
        return valuing(project, project.layout(reference), after, (reference, candidate or OPEN_BAY))

    def _compared(self, project: Project) -> object:
        bays = project.space, project.components, project.connections, project.layouts
        return self.reference.value, self.candidate.value, bays, valued_with(project)


def valuing(project: Project, before: Bay, after: Bay, names: tuple[str, str]) -> Work[LayoutWorth]:
    return _in_workers(partial(layout_worth, project, before, after, names))


def valued_with(project: Project) -> object:
    """What the value of two given layouts depends on."""
    return project.settings, project.answers, project.types, project.cost, _simulated(project)


def _simulated(project: Project) -> LifecycleInputs:
    return project.lifecycle.model_copy(update={"fleet": None})


def _studied(project: Project) -> LifecycleInputs:
    """The study sets the three parameters itself."""
    prognostics = project.lifecycle.prognostics.model_copy(
        update={"coverage": 0, "redundancy": 0, "escalation": 0}
    )
    return _simulated(project).model_copy(update={"prognostics": prognostics})


def _on_inputs(run: Callable[..., T]) -> Callable[[Project], Work[T]]:
    def prepare(project: Project) -> Work[T]:
        require_sound(project.lifecycle)
        return _in_workers(partial(run, project.lifecycle))

    return prepare


def _in_workers(run: Callable[..., T]) -> Work[T]:
    def work(stop: Stop, on_progress: OnProgress) -> T:
        with worker_pool() as pool:
            return run(stop=stop, on_progress=on_progress, executor=pool)

    return work
