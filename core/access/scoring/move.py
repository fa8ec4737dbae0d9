"""What a criterion's fast form works on: a few components tried in several poses, in many layouts at once."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import DTypeLike

from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.model.geometry import Bools, Ints

T = TypeVar("T")
FAR = 2**24
"""In ticks: more than any length."""


class Pairs:
    """A value for each two components in each layout, kept up as moves are accepted."""

    def __init__(self, count: int, dtype: DTypeLike) -> None:
        self.table = np.zeros((1, count, count), dtype)

    def keep(self, layouts: Ints) -> None:
        self.table = self.table[layouts]

    def without(self, members: Ints, rows: Ints, instead: int) -> Array:
        """By layout, row and component, with the members' entries replaced."""
        resting = self.table.take(rows, 1)
        resting[..., members] = instead
        return resting

    def store(self, members: Ints, rows: Ints, picks: Ints, values: Array, back: Array | None = None) -> None:
        """``values`` is by member, row and candidate; so is ``back``, the rows' values, if they differ."""
        picked = values.take(picks, 2).transpose(2, 0, 1)
        self.table[:, rows, members[:, None]] = (
            picked if back is None else back.take(picks, 2).transpose(2, 0, 1)
        )
        self.table[:, members[:, None], rows] = picked


class Move(NamedTuple):
    """Arrays end in one axis that runs over the layouts and, within each, over ``candidates`` poses."""

    members: Ints
    resting: Bools
    rows: Ints
    """The members, then the components connected to them, then the others that are near."""
    linked: int
    """How many rows are members or connected to one."""
    candidates: int
    diagonal: tuple[Ints, Ints]
    """Where, by member and row, a member meets itself."""
    moving: Boxes
    """The members."""
    around: Boxes
    """The rows."""
    scored: Boxes
    """The rows whose solitary measures are wanted."""
    gaps: Array
    """By member and row; a member's gap to itself is the one to the nearest wall."""
    earlier_gaps: Pairs
    earlier: Array
    """The corners of all components before the move: lower and upper, by axis, layout and component."""
    trackers: "dict[type, Tracker]"

    def tracked(self, kind: type[T]) -> T:
        return cast(T, self.trackers[kind])

    def each(self, by_layout: Array) -> Array:
        """Values by layout and row, as values by row and candidate."""
        return by_layout.T.repeat(self.candidates, 1)

    def layouts(self) -> Iterator[Boxes]:
        """Every candidate as a whole bay."""
        moving, count = self.moving, self.earlier.shape[3]
        fixed = moving.space[..., 0], moving.hole_low[..., 0], moving.hole_high[..., 0]
        for column in range(moving.low.shape[2]):
            low, high = self.earlier[:, :, column // self.candidates].astype(np.int64)
            low[:, self.members], high[:, self.members] = moving.low[..., column], moving.high[..., column]
            yield Boxes(moving.project, moving.face, *fixed, np.arange(count), low, high)


class Tracker(Protocol):
    """What fast forms remember from move to move. One serves all criteria that name its class."""

    def __init__(self, boxes: Boxes) -> None: ...

    def near(self, moving: Boxes, earlier: Array) -> Bools | bool:
        """The components that must be among the rows of a move to these poses."""

    def follow(self, move: Move) -> None:
        """Work out the move, for the criteria to read."""

    def accept(self, move: Move, picks: Ints) -> None:
        """Each layout takes the candidate that is picked for it."""

    def keep(self, layouts: Ints) -> None:
        """The search goes on with these layouts."""
