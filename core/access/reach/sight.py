"""How much of a component is seen looking straight in through an opening, with all that hides it."""

from typing import NamedTuple

import numpy as np

from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import corners, is_far, lateral_axes, normal_axis
from reachbay.core.model.space import Opening


class Visibility(NamedTuple):
    """``share`` is of its footprint, in per cent. ``hidden_by`` has labels, of what hides the most first."""

    share: float
    hidden_by: tuple[str, ...]


def really_visible(bay: Bay, opening: Opening, component: str) -> Visibility:
    """The published visible share, less what components and keep-out boxes in front of it cover."""
    index = [other.id for other in bay.components].index(bay.component(component).id)
    labels = [component.label for component in bay.components] + [box.label for box in bay.space.keep_outs]
    low, high = corners([*bay.components, *bay.space.keep_outs])
    lateral, normal = list(lateral_axes(opening.face)), normal_axis(opening.face)
    depth = -high[:, normal] if is_far(opening.face) else low[:, normal]
    footprint = (high - low)[index, lateral].prod()
    rim_low, rim_high = bay.space.opening_corners(opening)
    start, end = np.maximum(low[index], rim_low)[lateral], np.minimum(high[index], rim_high)[lateral]
    if (start >= end).any():
        return Visibility(0.0, ())
    low, high = np.clip(low[:, lateral], start, end), np.clip(high[:, lateral], start, end)
    covered = (high - low).prod(axis=1) * (depth < depth[index])
    hiding = np.argsort(-covered, kind="stable")[: np.count_nonzero(covered)]
    edges = [np.unique([start[axis], end[axis], *low[hiding, axis], *high[hiding, axis]]) for axis in (0, 1)]
    cells = np.diff(edges[0])[:, None] * np.diff(edges[1])
    for box in hiding:
        cells[tuple(slice(*np.searchsorted(edges[k], (low[box, k], high[box, k]))) for k in (0, 1))] = 0
    return Visibility(float(100 * cells.sum() / footprint), tuple(labels[box] for box in hiding))
