"""A removal plan as something to draw: its paths, and the bay at any moment of it."""

from itertools import pairwise
from typing import NamedTuple

from reachbay.core.access.removal.plan import PathPose, RemovalPlan
from reachbay.core.model.geometry import Vector
from reachbay.core.results.sketch import Moving, Shape


class Frame(NamedTuple):
    """``move`` counts through all the plan's moves from 0; ``gone`` are the components that are out."""

    move: int
    gone: tuple[str, ...]
    moving: Moving


def frame_at(plan: RemovalPlan, time: float) -> Frame:
    """Each move takes one unit of time, from 0 to the plan's ``move_count``."""
    moves = [(number, done) for number, step in enumerate(plan.steps) for done in range(len(step.moves))]
    current = min(int(time), len(moves) - 1)
    (number, done), share = moves[current], time - current
    step = plan.steps[number]
    before, after, move = step.path[done], step.path[done + 1], step.moves[done]
    turned = tuple((earlier.axis, earlier.amount) for earlier in step.moves[:done] if earlier.kind == "turn")
    if move.kind == "turn":
        moving = Moving(step.id, *before, move.axis, share * move.amount, turned)
    else:
        x, y, z = (a + share * (b - a) for a, b in zip(before.position, after.position, strict=True))
        moving = Moving(step.id, (x, y, z), before.size, turned=turned)
    return Frame(current, plan.removed_first[:number], moving)


def path_shapes(plan: RemovalPlan) -> list[Shape]:
    """The slides of each component's centre, and the place outside where the asked one ends."""
    shapes = [
        Shape(
            "arrow", _within(before, 0.5), _within(after, 0.5), "accent" if step is plan.steps[-1] else "note"
        )
        for step in plan.steps
        for move, (before, after) in zip(step.moves, pairwise(step.path), strict=True)
        if move.kind == "slide"
    ]
    end = plan.steps[-1].path[-1]
    return [*shapes, Shape("box", end.position, _within(end, 1), "good")]


def _within(pose: PathPose, share: float) -> Vector:
    x, y, z = (start + share * size for start, size in zip(*pose, strict=True))
    return x, y, z
