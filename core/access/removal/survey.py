"""Removal plans for the whole bay."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reachbay.core.access.measures import measure
from reachbay.core.access.procedure3 import times_with
from reachbay.core.access.removal.plan import EFFORT, RemovalPlan, plan_with, ways_out
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported

_SHARED_EFFORT = 10 * EFFORT
_LEAST_EFFORT = EFFORT / 40


@dataclass(frozen=True)
class RemovalSurvey:
    """``plans`` holds every component's plan, by opening id and then by component id."""

    project: Project
    plans: Mapping[str, Mapping[str, RemovalPlan]]

    @cached_property
    def times(self) -> dict[str, dict[str, float]]:
        """The Procedure III time in minutes that follows from each plan that succeeds, keyed as ``plans``."""
        return {key: _planned_times(self.project, key, plans) for key, plans in self.plans.items()}

    def best_opening(self, component: str) -> str | None:
        """Fewest components removed, then the shortest time, then the fewest moves."""

        def cost(plan: RemovalPlan) -> tuple[int, float, int]:
            return len(plan.steps), self.times[plan.opening][component], plan.move_count

        usable = [plans[component] for plans in self.plans.values() if plans[component].removable]
        return min(usable, key=cost).opening if usable else None


def survey_removal(
    project: Project, stop: Stop = never, on_progress: OnProgress = unreported
) -> RemovalSurvey:
    """Plan every component through every opening. In a large bay each plan gets less effort than alone."""
    require_scorable(project)
    count = len(project.components)
    total = count * len(project.space.openings)
    effort = min(EFFORT, max(_LEAST_EFFORT, _SHARED_EFFORT / total))
    plans: dict[str, dict[str, RemovalPlan]] = {}
    for number, opening in enumerate(project.space.openings):
        ways = ways_out(project, opening.id, stop)
        found = {}
        for done, index in enumerate(sorted(range(count), key=ways.scene.depth), number * count):
            on_progress(Progress(done / total, f"Planning the removal of {project.components[index].label}"))
            found[index] = plan_with(ways, index, effort)
        plans[opening.id] = {plan.component: plan for _, plan in sorted(found.items())}
    return RemovalSurvey(project, plans)


def _planned_times(project: Project, opening: str, plans: Mapping[str, RemovalPlan]) -> dict[str, float]:
    """Procedure III with the plans' components as the blockers, and no penalty for having to turn."""
    index = {component.id: number for number, component in enumerate(project.components)}
    blocked_by = np.zeros((len(index), len(index)), bool)
    for component, plan in plans.items():
        blocked_by[index[component], [index[other] for other in plan.removed_first]] = True
    times = times_with(measure(project, project.space.opening(opening)), blocked_by).tolist()
    return {component: times[index[component]] for component, plan in plans.items() if plan.removable}
