"""What stops a component that has no way out, in words."""

from collections.abc import Sequence

import numpy as np

from reachbay.core.access.criteria.fit import TURNED, fits
from reachbay.core.access.removal.order import Stuck
from reachbay.core.access.removal.route.boxes import overlapping
from reachbay.core.access.removal.route.scene import UNITS_PER_CM
from reachbay.core.access.removal.ways import Ways
from reachbay.core.model.geometry import ticks
from reachbay.core.model.numbers import format_number
from reachbay.core.model.space import KeepOut

_NAMED_AT_MOST = 8


def obstruction(ways: Ways, index: int, stuck: Stuck) -> str:
    scene = ways.scene
    if not ways.passes_opening(index):
        return _too_large(ways, index)
    boxes = scene.bay.space.keep_outs
    entered = overlapping(scene.boxes[scene.count : scene.walls.start], scene.boxes[index])
    if inside := [boxes[place] for place in entered]:
        return f"It is installed partly inside {keep_outs_in_words(inside)}."
    obstacles = sorted(stuck.obstacles)
    components = [scene.bay.components[other].label for other in obstacles if other < scene.count]
    fixed = [boxes[other - scene.count] for other in obstacles if scene.count <= other < scene.walls.start]
    margin = f" with the handling margin of {scene.margin / UNITS_PER_CM:g} cm" if scene.margin else ""
    if not stuck.proven:
        met = (
            f" It ran into {in_words([*components, *(box.label for box in fixed)])}."
            if components or fixed
            else ""
        )
        return f"The search reached its limit without finding a way out{margin}; one may still exist.{met}"
    if components:
        return f"It is held in by {in_words(components)}, which cannot come out before it{margin}."
    if fixed:
        return f"Even in an empty bay, {keep_outs_in_words(fixed)} and the walls bar its way{margin}."
    if not ways.passes_opening(index, scene.margin):
        return f"It fits the {_by(scene.opening.size)} opening, but not{margin}."
    return (
        f"Even in an empty bay, the walls leave no room to turn it and line it up with the opening{margin}."
    )


def _too_large(ways: Ways, index: int) -> str:
    size, opening = ways.scene.bay.components[index].size, ways.scene.opening
    text = f"Its smallest face, {_by(sorted(size)[:2])}, does not pass the {_by(opening.size)} opening."
    if fits(np.array([ticks(size)]), opening)[0] == TURNED:
        text += " It would fit at a slant, which slides and quarter turns cannot reach."
    return text


def keep_outs_in_words(boxes: Sequence[KeepOut]) -> str:
    """The many boxes that stand for one imported structure go by its name."""
    typed = [box.label for box in boxes if box.fitted_to is None]
    structures = dict.fromkeys(
        f"the structure {box.name}".strip() for box in boxes if box.fitted_to is not None
    )
    plural = "es" * (len(typed) > 1)
    return in_words([*structures, *[f"the keep-out box{plural} {in_words(typed)}"] * bool(typed)])


def _by(lengths: Sequence[float]) -> str:
    return " × ".join(map(format_number, lengths)) + " cm"


def in_words(names: Sequence[str]) -> str:
    """``a, b and c``; a long list is cut short."""
    if len(names) > _NAMED_AT_MOST:
        names = [*names[: _NAMED_AT_MOST - 1], f"{len(names) - _NAMED_AT_MOST + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
