"""The system's score with one component, and whatever is tied to it, shifted by whole centimetres."""

from collections.abc import Collection

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.model.component import Component
from reachbay.core.model.fields import LONGEST
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.optimizer import OptimizerSettings
from reachbay.core.model.problems import broken_rules
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import problem_of
from reachbay.core.running import Stop, check

_PAIRS_AT_ONCE = 400_000
_NO_RULES = {"home": None, "mounted_on": None}


class Shifting:
    """Components keep to their own rules, the least gap and their walls, unless some are ``roaming``:
    those may go anywhere in the space.

    Any other that already breaks a rule stays where it is. Raises InputError if the bay cannot be scored.
    """

    def __init__(self, project: Project, stop: Stop, roaming: Collection[str] = ()) -> None:
        self.score, self._stop = system_score(project), stop
        astray = {key for problem in broken_rules(project) for key in problem.components}

        def ruled(component: Component) -> Component:
            changes: dict[str, object] = {"turns": ()}
            if component.id in roaming:
                changes |= _NO_RULES | {"locked": False, "allowed_movement": (LONGEST,) * 3}
            elif component.id in astray:
                changes |= _NO_RULES | {"locked": True}
            return component.model_copy(update=changes)

        components = tuple(map(ruled, project.components))
        settings = project.optimizer
        kept = (
            OptimizerSettings()
            if roaming
            else OptimizerSettings(gap=settings.gap, keep_mounted=settings.keep_mounted)
        )
        problem = problem_of(project.model_copy(update={"components": components, "optimizer": kept}))
        self._count, self._freedom = len(components), problem.freedom
        unmoved = Placement(np.zeros((3, self._count), np.int64), np.zeros(self._count, np.int64))
        self._population = Population(problem, unmoved)
        self.groups = problem.freedom.groups
        """The components that can move, by index, with those that are tied together as one."""

    def limits(self, group: Ints) -> tuple[Ints, Ints]:
        """The least and the greatest shift along each axis, in cm."""
        return self._freedom.limits(group, 0 * group)

    def scores(self, group: Ints, shifts: Ints) -> Floats:
        """For each row of shifts. NaN where it overlaps, enters a keep-out box or comes too close."""
        size = max(1, _PAIRS_AT_ONCE // (self._count * len(group)))
        points, breaches = [], [self._population.breach]
        for start in range(0, len(shifts), size):
            check(self._stop)
            steps = (
                np.vstack([(0, 0, 0), shifts[start : start + size]]).T[:, None, None].repeat(len(group), 1)
            )
            trial = self._population.trial(group, steps, 0 * steps[0])
            points.append(trial.points[0, 1:] - trial.points[0, 0])
            breaches.append(trial.breach[0, 1:])
        breach = np.concatenate(breaches)
        return np.where(breach[1:] == breach.min(), self.score + np.concatenate(points) / self._count, np.nan)


def lattice(lines: list[Ints]) -> Ints:
    """Every combination of one value from each line, a row each."""
    return np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, len(lines))
