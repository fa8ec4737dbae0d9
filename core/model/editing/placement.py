"""Finding free spots for new components."""

from collections.abc import Iterator, Sequence

import numpy as np

from reachbay.core.model.geometry import Boxed, Ints, Vector, centimetres, corners, gaps, ticks

_MARGINS = (600, 0)
"""In ticks: room for a hand all round if there is any, else touching."""
_BATCH = 64
_MOST_TRIED = 200_000


def free_spots(space_size: Vector, taken: Sequence[Boxed], sizes: Sequence[Vector]) -> list[Vector | None]:
    """A position for each size, clear of ``taken`` and of each other, or None where none was found.

    Large boxes are placed first. Margins are given up for all if that lets more of them in.
    """
    attempts = []
    for margins in (_MARGINS, _MARGINS[1:]):
        attempts.append(_place(ticks(space_size), *corners(taken), ticks(sizes).reshape(-1, 3), margins))
        if None not in attempts[-1]:
            break
    return min(attempts, key=lambda spots: spots.count(None))


def _place(space: Ints, low: Ints, high: Ints, sizes: Ints, margins: Sequence[int]) -> list[Vector | None]:
    spots: list[Vector | None] = [None] * len(sizes)
    failed: dict[int, list[Ints]] = {margin: [] for margin in margins}
    for index in np.argsort(-sizes.prod(axis=1, dtype=float), kind="stable"):
        size = sizes[index]
        for margin in margins:
            if any((size >= smaller).all() for smaller in failed[margin]):
                continue
            spot = _first_free(space, low, high, size, margin)
            if spot is not None:
                spots[index] = centimetres(spot)
                low, high = np.vstack([low, spot]), np.vstack([high, spot + size])
                break
            failed[margin].append(size)
    return spots


def _first_free(space: Ints, low: Ints, high: Ints, size: Ints, margin: int) -> Ints | None:
    for points in _candidates(low, high, margin):
        inside = points[((points >= margin) & (points + size + margin <= space)).all(axis=1)]
        for start in range(0, len(inside), _BATCH):
            batch = inside[start : start + _BATCH]
            near = ((high + margin > batch.min(axis=0)) & (low - margin < batch.max(axis=0) + size)).all(
                axis=1
            )
            free = (gaps(batch, batch + size, low[near], high[near]) >= margin).all(axis=1)
            if free.any():
                return np.asarray(batch[free.argmax()])
    return None


def _candidates(low: Ints, high: Ints, margin: int) -> Iterator[Ints]:
    """Likely corners first: beside the newest boxes. Then, in a small bay, every corner that can matter."""
    yield np.full((1, 3), margin)
    along = np.eye(3, dtype=bool)
    beyond = (high + margin)[::-1, None]
    for others in (np.maximum(low, margin)[::-1, None], margin):
        points = np.where(along, beyond, others).reshape(-1, 3)
        yield from (points[:12], points[12:])
    edges = [np.unique(np.append(high[:, axis], 0)) + margin for axis in range(3)]
    if np.prod([len(edge) for edge in edges]) <= _MOST_TRIED:
        yield np.stack(np.meshgrid(*edges, indexing="ij"), axis=-1).reshape(-1, 3)
