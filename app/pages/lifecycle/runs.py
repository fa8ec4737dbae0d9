"""The workspace's four kinds of long work, each in worker processes, and the problems that would stop it."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs, Work
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Choice
from reachbay.core.errors import Fault, InputError
from reachbay.core.lifecycle.fleet import plan_fleet
from reachbay.core.lifecycle.layouts import LayoutValue, compare_layouts
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.problems import problems, require_sound
from reachbay.core.lifecycle.simulation import LifecycleResult, Study, run_study, simulate_lifecycle
from reachbay.core.lifecycle.workers import worker_pool
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.paths import Path
from reachbay.core.model.project import Project
from reachbay.core.present.lifecycle import report
from reachbay.core.results.section import Section
from reachbay.core.running import OnProgress, Stop

T = TypeVar("T")


class Runs:
    def __init__(self, document: Document, jobs: Jobs) -> None:
        self.document = document
        self.reference, self.candidate = (
            Choice("Reference layout", width=16),
            Choice("Candidate layout", width=16),
        )
        self._checked: tuple[LifecycleInputs | None, dict[Path, Fault]] = None, {}
        self.setting: RunBar[LifecycleResult] = RunBar(
            document, jobs, "Simulate", _on_inputs(simulate_lifecycle), _simulated
        )
        self.study: RunBar[Study] = RunBar(document, jobs, "Run study", _on_inputs(run_study), _studied)
        self.fleet: RunBar[Timeline] = RunBar(
            document, jobs, "Plan the fleet", _on_inputs(plan_fleet), lambda project: project.lifecycle
        )
        self.layouts: RunBar[LayoutValue] = RunBar(
            document, jobs, "Compare", self._comparison, self._compared
        )

    @property
    def problems(self) -> dict[Path, Fault]:
        """By the path of their field."""
        inputs = self.document.project.lifecycle
        if self._checked[0] is not inputs:
            self._checked = inputs, {fault.path: fault for fault in problems(inputs)}
        return self._checked[1]

    def sections(self) -> list[Section]:
        """The current results, and the inputs if there are results or they are not the built-in ones."""
        sections = []
        if result := self.setting.current:
            sections.append(report.lifecycle_section(result))
        if study := self.study.current:
            sections.append(report.study_section(study))
        if value := self.layouts.current:
            sections.append(report.layout_section(value))
        if timeline := self.fleet.current:
            sections.append(report.fleet_section(timeline))
        inputs = self.document.project.lifecycle
        return [*sections, report.inputs_section(inputs)] if sections or inputs != a320_case() else []

    def _comparison(self, project: Project) -> Work[LayoutValue]:
        if self.reference.value is None:
            raise InputError("There is no saved layout to compare with.")
        candidate = None if self.candidate.value is None else project.layout(self.candidate.value)
        return _in_workers(partial(compare_layouts, project, project.layout(self.reference.value), candidate))

    def _compared(self, project: Project) -> object:
        bays = project.space, project.components, project.connections, project.layouts
        scoring = project.settings, project.answers, project.types
        return self.reference.value, self.candidate.value, bays, scoring, _simulated(project)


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
