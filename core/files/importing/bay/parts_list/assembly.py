"""Arranging a module's parts, where a parts list gives them no positions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Ints, Vector, centimetres, ticks


class _Block(NamedTuple):
    size: Ints
    offsets: dict[int, Ints]


def packed(sizes: Sequence[Vector], room: Vector) -> list[Vector]:
    """Positions that put the boxes side by side in a compact block, within ``room`` if that comes easily.

    The smallest block is joined, again and again, to the one with which it wastes the least space.
    """
    blocks = [_Block(ticks(size), {index: ticks((0, 0, 0))}) for index, size in enumerate(sizes)]
    while len(blocks) > 1:
        extents = np.array([block.size for block in blocks], dtype=float)
        smallest = int(extents.prod(axis=1).argmin())
        small, others = blocks.pop(smallest), np.delete(extents, smallest, axis=0)[:, None, :]
        joined = np.where(np.eye(3, dtype=bool), others + small.size, np.maximum(others, small.size))
        waste = joined.prod(axis=2) - others.prod(axis=2)
        order = np.lexsort(
            [a.ravel() for a in (joined.sum(axis=2), waste, (joined > ticks(room)).any(axis=2))]
        )
        partner, axis = divmod(int(order[0]), 3)
        shift = blocks[partner].size * (np.arange(3) == axis)
        offsets = blocks[partner].offsets | {index: offset + shift for index, offset in small.offsets.items()}
        blocks[partner] = _Block(joined[partner, axis].astype(np.int64), offsets)
    return [centimetres(blocks[0].offsets[index]) for index in range(len(sizes))]
