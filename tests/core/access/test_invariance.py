"""What the published tables cannot show: a bay scores the same however it is mirrored, turned or listed."""

import random
from itertools import permutations

import pytest

from reachbay.core.access.assessment import assess
from reachbay.core.model.geometry import lateral_axes, normal_axis
from support.bays import random_bay

WHICH_WAY_IS_UP = {"overhead", "posture"}
SEEDS = range(25)


def figures(project, without=()):
    result = assess(project)
    return {
        key: (
            {
                name: (value, score.measures[name])
                for name, value in score.scores.items()
                if name not in without
            },
            set(score.blockers),
            result.procedure3.components[key].scores,
        )
        for key, score in result.ortmann.components.items()
    }


def transformed(project, order=(0, 1, 2), flip=None):
    """New axis i is old axis ``order[i]``, after mirroring along ``flip``."""
    space, [opening] = project.space, project.space.openings

    def moved(position, size):
        position = [space.size[a] - position[a] - size[a] if a == flip else position[a] for a in range(3)]
        return [position[a] for a in order], [size[a] for a in order]

    normal, far = normal_axis(opening.face), opening.face.endswith("max")
    corner, extent = [0, 0, 0], [0, 0, 0]
    for axis, start, length in zip(lateral_axes(opening.face), opening.position, opening.size, strict=True):
        corner[axis], extent[axis] = start, length
    face = f"{'xyz'[order.index(normal)]}_{'max' if far != (flip == normal) else 'min'}"
    corner, extent = ([values[axis] for axis in lateral_axes(face)] for values in moved(corner, extent))
    openings = [opening.changed(face=face, position=corner, size=extent)]
    poses = [
        dict(zip(("position", "size"), moved(c.position, c.size), strict=True)) for c in project.components
    ]
    return project.changed(
        space=space.changed(size=[space.size[axis] for axis in order], openings=openings),
        components=[c.changed(**pose) for c, pose in zip(project.components, poses, strict=True)],
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_changes_nothing_but_what_depends_on_up(seed):
    project = random_bay(seed, decimals=seed % 3)
    for axis in range(3):
        without = WHICH_WAY_IS_UP if axis == 2 else ()
        assert figures(transformed(project, flip=axis), without) == figures(project, without)


@pytest.mark.parametrize("seed", SEEDS)
def test_swapping_axes_changes_nothing_but_what_depends_on_up(seed):
    project = random_bay(seed, decimals=seed % 3)
    for order in permutations(range(3)):
        without = () if order[2] == 2 else WHICH_WAY_IS_UP
        assert figures(transformed(project, order), without) == figures(project, without)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_components_does_not_matter(seed):
    project = random_bay(seed, decimals=2).with_settings(failure_rate_weighting=True)
    shuffled = project.changed(
        components=random.Random(seed).sample(project.components, len(project.components))
    )
    assert figures(shuffled) == figures(project)
    assert assess(shuffled).ortmann.total == pytest.approx(assess(project).ortmann.total)
    assert assess(shuffled).procedure3.weighted_mttr == pytest.approx(
        assess(project).procedure3.weighted_mttr
    )
