"""The room around a component."""

from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.bands import Bands, below
from reachbay.core.access.scoring.boxes import Array, Boxes, remembered
from reachbay.core.access.scoring.criterion import Criterion
from reachbay.core.access.scoring.move import FAR, Move
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    WALLS,
    Face,
    Floats,
    Ints,
    centimetres,
    gaps,
    ticks,
)
from reachbay.core.results.sketch import Shape, Tone

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim, Span

_NAMED_AT_MOST = 4


@remembered
def clearance(boxes: Boxes) -> Ints:
    """In ticks, to the nearest component or wall."""
    to_others = gaps(boxes.low.T, boxes.high.T, boxes.low.T, boxes.high.T)
    np.fill_diagonal(to_others, np.minimum(boxes.low, boxes.space - boxes.high).min(axis=0))
    return np.asarray(to_others.min(axis=1))


def nearest(boxes: Boxes, index: int) -> tuple[tuple[str, ...], tuple[Face, ...]]:
    """The components and the walls that limit a component's clearance."""
    low, high, least = boxes.low.T[[index]], boxes.high.T[[index]], clearance(boxes)[index]
    others = np.flatnonzero(gaps(low, high, boxes.low.T, boxes.high.T)[0] == least)
    to_walls = np.stack([low, boxes.space.T - high], axis=2).ravel()
    walls = (wall for wall, gap in zip(WALLS, to_walls, strict=True) if gap == least)
    return tuple(boxes.project.components[other].id for other in others), tuple(walls)


class Clearance(Criterion):
    key, checklist, label = "clearance", "accessibility", "Clearance"
    help, unit = "The room on all six sides, for hands and tools.", "cm"
    bands = Bands((below(6, 1), below(9, 3), below(10, 5), below(13, 6), below(20, 8), below(29, 9)), 10)
    sees_opening, reach, grain = False, int(ticks(bands.bands[-1].edge)), TICKS_PER_CM

    def measure(self, boxes: Boxes) -> Floats:
        return clearance(boxes) / TICKS_PER_CM

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        others, walls = nearest(boxes, index)
        names = [*(boxes.project.component(key).label for key in others), *(f"the {WALLS[w]}" for w in walls)]
        return f"{amount}, to {' and '.join(names[:_NAMED_AT_MOST])}"

    def involved(self, boxes: Boxes, index: int) -> tuple[str, ...]:
        return nearest(boxes, index)[0]

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        """The room that it has and, since that may be too thin to see, the room that the next score needs."""

        def grown(room: float, tone: Tone, verb: str) -> Shape:
            start, end = boxes.low[:, index] - ticks(room), boxes.high[:, index] + ticks(room)
            return Shape("box", centimetres(start), centimetres(end), tone, f"{verb} {room:g} cm")

        now = float(self.measure(boxes)[index])
        wanted = [grown(band.edge, "note", "needs") for band in self.bands.bands if band.edge > now]
        return [grown(now, "good", "has"), *wanted[:1]]

    def moved(self, move: Move) -> Array:
        resting = move.earlier_gaps.without(move.members, move.rows, FAR).min(axis=2)
        room: Array = np.minimum(move.each(resting), move.gaps.min(axis=0))
        room[: len(move.members)] = move.gaps.min(axis=1)
        return room

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        """Each pair of boxes is apart in one of six ways by the clearance that either of them claims."""
        edges = [model.in_units(edge) for edge in bands.least_integers(TICKS_PER_CM)]
        far_walls = zip(model.high[index], model.point(boxes.space), strict=True)
        to_walls = [*model.low[index], *(-high + side for high, side in far_walls)]
        room = model.one_among([0, *(edge for edge in edges if edge <= min(span.most for span in to_walls))])
        for span in to_walls if room.most else ():
            model.cp.add(span.value >= room.value)
        rooms = model.once(self.key, dict[int, "Span"])
        low, high = model.envelopes
        apart = gaps(low[[index]], high[[index]], low, high)[0]
        for other, other_room in rooms.items():
            if apart[other] < max(room.most, other_room.most) * model.unit and room.most + other_room.most:
                wider, ways = model.greatest(room, other_room), []
                for way in model.sides(index, other):
                    ways.append(model.not_negative(model.gap(*way) - wider))
                    model.cp.add_implication(ways[-1], model.before(*way))
                model.cp.add_bool_or(ways)
        rooms[index] = room
        return model.at_least(room, edges)
