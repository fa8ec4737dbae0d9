"""An independent judge of the optimizers: it knows only the model's rules and the scorer."""

import math
from itertools import permutations, product

from reachbay.core.access.assessment import system_score
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.model.geometry import AXES
from reachbay.core.model.problems import find_problems
from reachbay.core.model.rules import tied_groups
from reachbay.core.optimize.solve import optimize


def optimized(project, **settings):
    limit = {} if "seconds" in settings else {"evaluations": 4000}
    return optimize(project.changed(optimizer=project.optimizer.changed(**(limit | settings))))


def at_home(project):
    """With each component's present pose as its home, so that ``find_problems`` checks movement too."""
    return project.changed(components=[c.changed(home=c.home or c.pose) for c in project.components])


def allowed_sizes(component):
    sizes = {component.size}
    for _ in range(3):
        for size, axis in product(list(sizes), component.turns):
            kept = AXES.index(axis)
            sizes |= {
                tuple(size[a] for a in order) for order in permutations(range(3)) if order[kept] == kept
            }
    return sorted(sizes)


def best_by_brute_force(project):
    """The best score of all legal layouts, or None. Turns must keep a centre on the step's grid."""
    project, step = at_home(project), project.optimizer.step
    options = []
    for component in project.components:
        reach = [int(own / step + 1e-9) for own in component.allowed_movement]
        poses = []
        for size, steps in product(allowed_sizes(component), product(*(range(-n, n + 1) for n in reach))):
            corner = zip(component.position, component.size, size, steps, strict=True)
            position = [start + (old - new) / 2 + step * count for start, old, new, count in corner]
            poses.append(component.changed(position=position, size=size))
        options.append(poses)
    layouts = (project.model_copy(update={"components": own}) for own in product(*options))
    return max((system_score(own) for own in layouts if not find_problems(own)), default=None)


def assert_sound(result):
    """Legal, scored as the scorer does, no worse than the start, and with no move that gains nothing."""
    start, settings = at_home(result.start), result.start.optimizer
    freed = {"turns": AXES} if settings.rotate else {}
    freed |= {} if settings.movement is None else {"allowed_movement": [settings.movement] * 3}
    start = start.changed(components=[component.changed(**freed) for component in start.components])
    pairs = list(zip(start.components, result.project.components, strict=True))
    moved = [old.changed(position=new.position, size=new.size, parts=new.parts) for old, new in pairs]
    assert not find_problems(start.changed(components=moved))
    assert all(new.size in allowed_sizes(old) or new.size == old.home.size for old, new in pairs)
    assert result.after == system_score(result.project)
    assert abs(result.history[-1][1] - result.after) < 1e-9
    assert (
        result.before is None
        or result.goal == "repair"
        or settings.gap
        or result.after >= result.before - 1e-12
    )
    assert result.bound is None or result.bound >= result.after
    for group in tied_groups(start):
        back = [start.components[i] if i in group else own for i, own in enumerate(moved)]
        if back != moved and not find_problems(undone := start.changed(components=back)):
            assert system_score(undone) < result.after - 1e-12 or _is_slower(undone, result.project)


def _is_slower(project, other):
    plans, rivals = planned_repair(project, quick=True), planned_repair(other, neat=False)
    return any(plans.times.get(key, math.inf) > minutes for key, minutes in rivals.times.items())


def assert_no_slower(result):
    """By plans made afresh. If some component had no way out at the start, the others are compared."""
    before, after = (planned_repair(side, neat=False) for side in (result.start, result.project))
    assert set(after.no_way_out) <= set(before.no_way_out)
    rates = {component.id: component.failure_rate for component in result.start.components}
    assert sum(rates[key] * (after.times[key] - minutes) for key, minutes in before.times.items()) <= 1e-6
