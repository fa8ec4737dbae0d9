"""How much of a component's footprint lies inside the opening."""

from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.bands import Bands, below, up_to
from reachbay.core.access.criteria.free_sides import free_side_claims, free_sides
from reachbay.core.access.scoring.boxes import Array, Boxes, remembered
from reachbay.core.access.scoring.criterion import Question, Solitary, with_unit
from reachbay.core.model.geometry import (
    Floats,
    centimetres,
    lateral_axes,
    normal_axis,
)
from reachbay.core.results.sketch import Shape

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim

VISUAL = Bands(
    (up_to(0, 1), *(below(edge, 2 + step) for step, edge in enumerate((10, 20, 30, 40, 60, 75, 90, 100)))), 10
)


@remembered
def visible_share(boxes: Boxes) -> Floats:
    """In %. Other components are ignored."""
    a, b = lateral_axes(boxes.face)
    seen = np.maximum(np.minimum(boxes.high, boxes.hole_high) - np.maximum(boxes.low, boxes.hole_low), 0)
    return np.asarray(100.0 * seen[a] * seen[b] / np.multiply(boxes.size[a], boxes.size[b], dtype=float))


def _visible_part(boxes: Boxes, index: int) -> list[Shape]:
    low, high, hole_low, hole_high = boxes.low[:, index], boxes.high[:, index], *boxes.hole
    if not visible_share(boxes)[index]:
        nearest = centimetres(np.clip((low + high) / 2, hole_low, hole_high))
        return [Shape("line", boxes.centre(index), nearest, "bad", "beside the opening")]
    start, end, normal = np.maximum(low, hole_low), np.minimum(high, hole_high), normal_axis(boxes.face)
    start[normal], end[normal] = min(low[normal], hole_low[normal]), max(high[normal], hole_low[normal])
    return [Shape("box", centimetres(start), centimetres(end), "good", "visible part")]


class VisualAccess(Solitary):
    key, checklist, label = "visual", "accessibility", "Visual access"
    help, unit, bands = "The share of its footprint inside the opening.", "%", VISUAL
    sketch = staticmethod(_visible_part)

    def measure(self, boxes: Boxes) -> Floats:
        return visible_share(boxes)

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        (begin, end), lateral, seen = map(model.point, boxes.hole), list(lateral_axes(boxes.face)), []
        for a in lateral:
            inside = model.high[index][a] - begin[a], -model.low[index][a] + end[a]
            seen.append(model.greatest(model.least(model.size[index][a], end[a] - begin[a], *inside), 0))
        area, footprints = model.product(*seen), (model.sizes[lateral, index] // model.unit).prod(axis=0)
        edges = zip(*(bands.least_integers(footprint, 100) for footprint in footprints.tolist()), strict=True)
        return [model.not_negative(area - model.by_turn(index, by_turn)) for by_turn in edges]


class InternalAccess(Question, Solitary):
    key, label, help = "A4", "Internal access", "2 if any of it is visible, and 2 if it can be handled."
    bands = Bands((up_to(0, 0), up_to(1, 2)), 4)
    sketch = staticmethod(_visible_part)

    def measure(self, boxes: Boxes) -> Array:
        share = visible_share(boxes)
        return np.asarray((share > 0).view(np.int8) + ((share >= 100) | free_sides(boxes).any(axis=0)))

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        seen = with_unit(VISUAL.rounded(visible_share(boxes)[index], 1), "%")
        return f"{seen} visible, {with_unit(free_sides(boxes)[:, index].sum(), 'free sides')}"

    def needs(self, boxes: Boxes, index: int) -> str:
        score, seen = self.bands.score(self.measure(boxes))[index], visible_share(boxes)[index]
        what = (
            "being wholly over the opening, or having a free side," if seen else "any part over the opening"
        )
        return f"{what} scores {score + 2}" if score < 4 else ""

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        (begin, end), low, high = map(model.point, boxes.hole), model.low[index], model.high[index]
        lateral = lateral_axes(boxes.face)
        seen = model.not_negative(*(s - 1 for a in lateral for s in (high[a] - begin[a], -low[a] + end[a])))
        whole = model.not_negative(*(s for a in lateral for s in (low[a] - begin[a], -high[a] + end[a])))
        handled = model.any_of([whole, *(one for one, _ in free_side_claims(model, boxes, index))])
        return [model.any_of([seen, handled]), model.all_of([seen, handled])]
