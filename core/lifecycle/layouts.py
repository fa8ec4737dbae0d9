"""What one layout of a bay is worth against another over the aircraft's life."""

from concurrent.futures import Executor
from typing import NamedTuple

from reachbay.core.access.procedure3 import score_procedure3
from reachbay.core.errors import InputError
from reachbay.core.lifecycle.outcome import Comparison, Outcome
from reachbay.core.lifecycle.simulation import chosen_setting, simulate_settings
from reachbay.core.model.bay import Bay
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import Subsystem
from reachbay.core.model.project import Project
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported

OPEN_BAY = "the open bay"


class LayoutValue(NamedTuple):
    """``comparison`` has the lives with the ``reference`` layout as its baseline."""

    reference: str
    candidate: str
    comparison: Comparison


def with_components(project: Project) -> LifecycleInputs:
    """The project's lifecycle inputs with a subsystem for each component of the open bay that can fail.

    The failure rate gives its mean life, and the Procedure III MCT its repair time and labour. A subsystem
    that stands for the component already keeps its other values; one whose component is gone is dropped.
    """
    inputs, scores = project.lifecycle, score_procedure3(project).components
    earlier = {subsystem.bay_component: subsystem for subsystem in inputs.subsystems}
    subsystems = [subsystem for subsystem in inputs.subsystems if subsystem.bay_component is None]
    names = {subsystem.name for subsystem in inputs.subsystems}
    for component in project.components:
        if not component.failure_rate:
            continue
        score, subsystem = scores[component.id], earlier.get(component.id)
        if subsystem is None:
            name = _unused(f"Bay: {component.label}"[:190], names)
            subsystem = Subsystem(name=name, bay_component=component.id, distribution="exponential")
        mechanics = 1 if score.scores["B6"] == 4 else 2
        mean_life, hours = min(1e6 / component.failure_rate, 1e12), round(score.mct / 60, 6)
        subsystems.append(
            subsystem.changed(mean_life=round(mean_life, 6), repair_time=hours, man_hours=mechanics * hours)
        )
    return inputs.changed(subsystems=subsystems)


def _unused(name: str, taken: set[str]) -> str:
    found, number = name, 1
    while found in taken:
        number += 1
        found = f"{name} ({number})"
    taken.add(found)
    return found


def compare_layouts(
    project: Project,
    reference: Bay,
    candidate: Bay | None = None,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
    executor: Executor | None = None,
) -> LayoutValue:
    """Simulate both layouts, by default a saved one and the open bay, on the same random numbers."""
    bays = reference, candidate or project
    names = [OPEN_BAY if bay is project else bay.name for bay in bays]
    cases = []
    for bay, name in zip(bays, names, strict=True):
        try:
            cases.append(with_components(project.with_bay(bay)))
        except InputError as error:
            raise InputError(fault._replace(place=f"Layout '{name}'") for fault in error.faults) from None

    def lives(half: int) -> Outcome:
        def report(progress: Progress) -> None:
            on_progress(progress._replace(fraction=(half + (progress.fraction or 0)) / 2))

        setting = chosen_setting(cases[half])
        return simulate_settings(cases[half], [setting], stop, report, executor)[0][setting]

    return LayoutValue(names[0], names[1], Comparison(lives(0), lives(1)))
