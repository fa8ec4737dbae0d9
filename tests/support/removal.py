"""Two checks of the removal planner that share no code with it.

``replay`` follows a plan as the command line prints it, in floating point, turning in small steps.
``fewest_by_brute_force`` tries every order of removal on a lattice, for small bays.
"""

import math
import random
from collections import deque
from itertools import combinations, pairwise

import numpy as np

from support.bays import bay, box, random_bay

SLACK = 1e-7
BIG = 1e6


def as_steps(plan):
    return [
        {
            "id": step.id,
            "path": [pose._asdict() for pose in step.path],
            "moves": [{"amount": move.amount} for move in step.moves],
        }
        for step in plan.steps
    ]


def bounds(position, size):
    return np.array([position, np.add(position, size)], float)


def walls(space, opening):
    """Five slabs around the space, and four sheets around the opening."""
    normal, far = "xyz".index(opening.face[0]), opening.face.endswith("max")
    level = space.size[normal] if far else 0
    back = np.array([[-BIG] * 3, [BIG] * 3])
    back[:, normal] = (-BIG, 0) if far else (space.size[normal], BIG)
    found = [back]
    lateral = [axis for axis in range(3) if axis != normal]
    for axis, start, extent in zip(lateral, opening.position, opening.size, strict=True):
        for span, depth in (
            ((-BIG, 0), (0, space.size[normal])),
            ((space.size[axis], BIG), (0, space.size[normal])),
            ((-BIG, start), (level, level)),
            ((start + extent, BIG), (level, level)),
        ):
            found.append(np.array([[-BIG] * 3, [BIG] * 3]))
            found[-1][:, axis], found[-1][:, normal] = span, depth
    return found


def overlaps(region, obstacles):
    return ((obstacles[:, 0] < region[1] - SLACK) & (obstacles[:, 1] > region[0] + SLACK)).all(axis=1).any()


def turn_collides(pose, axis, degrees, obstacles, samples=361):
    """By the separating axes of the turning rectangle and each obstacle's, at many angles."""
    centre, half = pose.mean(axis=0), (pose[1] - pose[0]) / 2
    level = (obstacles[:, 0, axis] < pose[1, axis] - SLACK) & (obstacles[:, 1, axis] > pose[0, axis] + SLACK)
    u, v = (axis + 1) % 3, (axis + 2) % 3
    near = np.clip(obstacles[level] - centre, -1e4, 1e4)
    middle, extent = near.mean(axis=1), (near[:, 1] - near[:, 0]) / 2
    angles = np.linspace(0, math.radians(degrees), samples)[:, None]
    cos, sin = np.cos(angles), np.sin(angles)
    apart = np.zeros((samples, len(near)), bool)
    for x, y in ((1, 0), (0, 1), (cos, sin), (-sin, cos)):
        own = half[u] * abs(x * cos + y * sin) + half[v] * abs(y * cos - x * sin)
        other = extent[:, u] * abs(x) + extent[:, v] * abs(y)
        apart |= abs(middle[:, u] * x + middle[:, v] * y) >= own + other - SLACK
    return not apart.all()


def is_out(pose, space, opening):
    normal = "xyz".index(opening.face[0])
    if opening.face.endswith("max"):
        return pose[0, normal] >= space.size[normal] - SLACK
    return pose[1, normal] <= SLACK


def replay(project, steps, opening=None):
    """Fails an assertion at the first thing wrong with a plan."""
    opening, margin = opening or project.opening, project.settings.handling_margin
    installed = {c.id: bounds(c.position, c.size) for c in project.components}
    fixed = walls(project.space, opening) + [bounds(k.position, k.size) for k in project.space.keep_outs]
    grow = np.array([[-margin], [margin]])
    for step in steps:
        home = installed.pop(step["id"])
        obstacles = np.array([*installed.values(), *fixed])
        poses = [bounds(pose["position"], pose["size"]) for pose in step["path"]]
        assert np.allclose(poses[0], home, rtol=0, atol=SLACK), "starts elsewhere"
        assert is_out(poses[-1], project.space, opening), "ends inside"
        for (before, after), move in zip(pairwise(poses), step["moves"], strict=True):
            moved = np.flatnonzero(abs(after.mean(axis=0) - before.mean(axis=0)) > SLACK)
            resized = np.flatnonzero(abs(np.diff(after - before, axis=0)[0]) > SLACK)
            if len(resized):
                assert len(resized) == 2 and not len(moved), "not a turn about the centre"
                swapped = np.diff(before, axis=0)[0, resized[::-1]]
                assert np.allclose(np.diff(after, axis=0)[0, resized], swapped), "changes shape"
                axis = 3 - resized.sum()
                assert not turn_collides(before, axis, move["amount"], obstacles + grow), "turn collides"
                continue
            assert len(moved) == 1, "not a slide along one axis"
            swept = np.array([np.minimum(before[0], after[0]), np.maximum(before[1], after[1])])
            assert not overlaps(swept, obstacles), "slide collides"
            for share in np.linspace(0, 1, 50 if margin else 0):
                pose = before + share * (after - before)
                near_home = overlaps(pose, (home + grow * (1 + 1e-4))[None])
                assert near_home or not overlaps(pose, obstacles + grow), "margin not kept"


def _gets_out(home, obstacles, space, opening):
    """On a lattice of half a centimetre. Turns are tried at few angles and so, if anything, too freely."""
    start = (tuple(home.mean(axis=0)), tuple((home[1] - home[0]) / 2))
    seen, queue = {start}, deque([start])
    while queue:
        centre, half = queue.popleft()
        pose = np.array([np.subtract(centre, half), np.add(centre, half)])
        if is_out(pose, space, opening):
            return True
        for axis in range(3):
            for step in (-0.5, 0.5):
                shift = np.eye(3)[axis] * step
                state = (tuple(centre + shift), half)
                if state not in seen and not overlaps(pose + shift, obstacles):
                    seen.add(state)
                    queue.append(state)
            turned = list(half)
            turned[axis - 1], turned[axis - 2] = half[axis - 2], half[axis - 1]
            state = (centre, tuple(turned))
            if state not in seen and not all(turn_collides(pose, axis, d, obstacles, 91) for d in (90, -90)):
                seen.add(state)
                queue.append(state)
    return False


def fewest_by_brute_force(project, target):
    """How many others must go first, or None if no order frees it. For whole centimetres."""
    boxes = {c.id: bounds(c.position, c.size) for c in project.components}
    fixed = walls(project.space, project.opening)
    fixed += [bounds(k.position, k.size) for k in project.space.keep_outs]

    def free(key, removed):
        others = [other for name, other in boxes.items() if name != key and name not in removed]
        return _gets_out(boxes[key], np.array(others + fixed), project.space, project.opening)

    reachable = {frozenset()}
    for count in range(len(boxes)):
        if any(free(target, removed) for removed in reachable):
            return count
        larger = map(frozenset, combinations(boxes.keys() - {target}, count + 1))
        reachable = {s for s in larger if any(s - {key} in reachable and free(key, s - {key}) for key in s)}
    return None


def tiny_bay(seed):
    return random_bay(seed, count=5, size=(6, 5, 6), largest=4)


def cluttered_bay(seed, face, count=9, margin=0):
    """Two-decimal lengths, with the last component made into a keep-out box."""
    project = random_bay(seed, count + 1, face, largest=random.Random(seed).choice((30, 45)), decimals=2)
    *components, last = project.components
    keep_outs = [{"id": "duct", "position": last.position, "size": last.size}]
    space = project.space.changed(keep_outs=keep_outs)
    return project.changed(components=components, connections=(), space=space).with_settings(
        handling_margin=margin
    )


def packed_bay(across, deep):
    """Cubes that fill the space, above an open floor."""
    places = [(x, y, z) for z in range(deep) for y in range(across) for x in range(across)]
    cubes = (box(f"{x}-{y}-{z}", (10 * x, 10 * y, 10 * z)) for x, y, z in places)
    return bay(*cubes, size=(10 * across, 10 * across, 10 * deep))


def scattered_bay(count):
    """Up to 1,000 boxes, each somewhere in its own 30 cm cell."""
    rng = random.Random(1)
    cells = [(index % 10, index // 10 % 10, index // 100) for index in range(count)]
    boxes = (
        box(index, [30 * at + rng.randint(0, 10) for at in cell], [rng.randint(4, 19) for _ in cell])
        for index, cell in enumerate(cells)
    )
    return bay(*boxes, size=(300, 300, 300), opening=((40, 40), (200, 200)))
