"""The removal plan of a component, in centimetres and ids."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from reachbay.core.access.removal.obstruction import obstruction
from reachbay.core.access.removal.order import OrderSearch, Solved, Stuck
from reachbay.core.access.removal.route.mover import Route, Waypoint
from reachbay.core.access.removal.route.scene import UNITS_PER_CM
from reachbay.core.access.removal.times import planned_times
from reachbay.core.access.removal.ways import Ways
from reachbay.core.model.geometry import Vector
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.running import Stop, never

Verdict = Literal["proven_least", "least_found", "none_found", "impossible"]
VERDICTS: dict[Verdict, str] = {
    "proven_least": "proven least",
    "least_found": "least found",
    "none_found": "none found",
    "impossible": "impossible",
}

EFFORT = 2e9
"""What each stage of the search for one plan may spend; see ``Effort``."""


class PathPose(NamedTuple):
    """A box on its way, by its corner nearest the origin. A turn can leave that on half a hundredth."""

    position: Vector
    size: Vector


class Move(NamedTuple):
    """A slide along ``axis`` by ``amount`` cm, or a turn about it by ±90° (right-hand rule)."""

    kind: Literal["slide", "turn"]
    axis: int
    amount: float


class RemovalStep(NamedTuple):
    """One component's way out. ``moves[i]`` leads from ``path[i]`` to ``path[i + 1]``."""

    id: str
    path: tuple[PathPose, ...]
    moves: tuple[Move, ...]


@dataclass(frozen=True)
class RemovalPlan:
    """``steps`` are in order of removal, the asked component last; there are none if it cannot come out.

    ``at_least`` is a proven lower bound on the number of other components. ``reason`` says in words what
    stops a component that has no plan, and ``stopped_by`` names the components among that.
    """

    component: str
    opening: str
    verdict: Verdict
    steps: tuple[RemovalStep, ...] = ()
    at_least: int = 0
    reason: str = ""
    stopped_by: tuple[str, ...] = ()

    @property
    def removable(self) -> bool:
        return bool(self.steps)

    @property
    def removed_first(self) -> tuple[str, ...]:
        return tuple(step.id for step in self.steps[:-1])

    @property
    def move_count(self) -> int:
        return sum(len(step.moves) for step in self.steps)

    def rank(self, minutes: float) -> tuple[float, int, int]:
        """The best opening gives the shortest time, then the fewest removals, then the fewest moves."""
        return minutes, len(self.steps), self.move_count


def plan_removal(
    project: Project, component: str, opening: str | None = None, stop: Stop = never, effort: float = EFFORT
) -> RemovalPlan:
    """Plan how a component comes out through an opening, by default the project's or, if all count, its best.

    Raises InputError for an unknown id or a layout that cannot be scored, and Stopped if stopped.
    """
    index = project.components.index(project.component(component))
    plan = plan_with(ways_out(project, opening, stop), index, effort)
    if opening is not None or not project.settings.all_openings:
        return plan

    def rank(plan: RemovalPlan) -> tuple[float, int, int]:
        return plan.rank(planned_times(project, plan.opening, {component: plan.removed_first})[component])

    plans = (
        plan if each.id == plan.opening else plan_with(ways_out(project, each.id, stop), index, effort)
        for each in project.space.openings
    )
    return min((other for other in plans if other.removable), key=rank, default=plan)


def ways_out(project: Project, opening: str | None, stop: Stop) -> Ways:
    chosen = project.opening if opening is None else project.space.opening(opening)
    require_scorable(project)
    assert chosen is not None
    return Ways(project, chosen, stop)


def plan_with(ways: Ways, index: int, effort: float = EFFORT, quick: bool = False) -> RemovalPlan:
    """Plans that share ``ways`` reuse what the earlier ones found out.

    A ``quick`` plan is as valid, but may take out more components, and make more moves, than it needs to.
    """
    search = OrderSearch(ways, index, effort)
    found = search.quick()
    return as_plan(ways, index, found if quick else search.neatest(search.full(found)))


def as_plan(ways: Ways, index: int, result: Solved | Stuck) -> RemovalPlan:
    components, opening = ways.scene.bay.components, ways.scene.opening.id
    if isinstance(result, Stuck):
        return RemovalPlan(
            components[index].id,
            opening,
            "impossible" if result.proven else "none_found",
            reason=obstruction(ways, index, result),
            stopped_by=tuple(components[other].id for other in sorted(result.obstacles & ways.everything)),
        )
    steps = tuple(_step(components[other].id, way.route) for other, way in result.removals)
    verdict: Verdict = "proven_least" if result.proven else "least_found"
    return RemovalPlan(components[index].id, opening, verdict, steps, result.at_least)


def _step(component: str, route: Route) -> RemovalStep:
    return RemovalStep(component, tuple(map(_pose, route)), tuple(_move(*pair) for pair in pairwise(route)))


def _pose(waypoint: Waypoint) -> PathPose:
    x, y, z = ((c - h) / UNITS_PER_CM for c, h in zip(waypoint.centre, waypoint.half, strict=True))
    length, depth, height = (2 * h / UNITS_PER_CM for h in waypoint.half)
    return PathPose((x, y, z), (length, depth, height))


def _move(before: Waypoint, after: Waypoint) -> Move:
    if after.sweep is not None:
        return Move("turn", after.sweep.axis, 90 * after.sweep.direction(before.half))
    axis = next(axis for axis in range(3) if before.centre[axis] != after.centre[axis])
    return Move("slide", axis, (after.centre[axis] - before.centre[axis]) / UNITS_PER_CM)
