"""The 24 ways round in which a box can lie, which are also the turns that lead from one to another."""

from collections.abc import Iterable
from functools import cache
from itertools import permutations, product
from typing import Annotated, Literal, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import AfterValidator

T = TypeVar("T")

Direction = Literal["+x", "-x", "+y", "-y", "+z", "-z"]
Turn = tuple[Direction, Direction, Direction]
"""Where the x, y and z axes point after it."""

UPRIGHT: Turn = ("+x", "+y", "+z")


@cache
def matrix(turn: Turn) -> NDArray[np.int64]:
    """Takes a column vector from before the turn to after it."""
    rotation = np.zeros((3, 3), np.int64)
    for axis, (sign, target) in enumerate(map(tuple, turn)):
        rotation["xyz".index(target), axis] = 1 if sign == "+" else -1
    rotation.flags.writeable = False
    return rotation


_SIGNED = (
    cast(Turn, tuple(sign + axis for sign, axis in zip(signs, axes, strict=True)))
    for axes in permutations("xyz")
    for signs in product("+-", repeat=3)
)
TURNS = tuple(turn for turn in _SIGNED if np.linalg.det(matrix(turn)) > 0)
_BY_MATRIX = {matrix(turn).tobytes(): turn for turn in TURNS}


def _no_mirror_image(turn: Turn) -> Turn:
    if turn not in TURNS:
        raise ValueError(f"{', '.join(turn)} is no rotation: it must name three axes, and must not mirror")
    return turn


Orientation = Annotated[Turn, AfterValidator(_no_mirror_image)]


def turn_of(rotation: ArrayLike) -> Turn | None:
    """None unless the matrix is made of quarter turns."""
    whole = np.rint(rotation).astype(np.int64)
    return _BY_MATRIX.get(whole.tobytes()) if np.allclose(whole, np.asarray(rotation), atol=1e-4) else None


def quarter_turn(axis: int, quarters: int = 1) -> Turn:
    """Right-handed: one quarter about z takes x to y."""
    about: tuple[Turn, ...] = (("+x", "+z", "-y"), ("-z", "+y", "+x"), ("+y", "-x", "+z"))
    return _BY_MATRIX[np.linalg.matrix_power(matrix(about[axis]), quarters % 4).tobytes()]


def followed_by(first: Turn, second: Turn) -> Turn:
    return _BY_MATRIX[(matrix(second) @ matrix(first)).tobytes()]


def turn_between(before: Turn, after: Turn) -> Turn:
    return _BY_MATRIX[(matrix(after) @ matrix(before).T).tobytes()]


def turned_size(size: tuple[T, T, T], turn: Turn) -> tuple[T, T, T]:
    x, y, z = (size[axis] for axis in _sources(turn))
    return x, y, z


@cache
def _sources(turn: Turn) -> list[int]:
    return [next(old for old in range(3) if turn[old][1] == new) for new in "xyz"]


@cache
def _steps() -> dict[Turn, tuple[tuple[int, int], ...]]:
    """Each turn as the fewest (axis, quarters), from the smallest turn to the largest."""
    single = [(axis, quarters) for quarters in (1, -1, 2) for axis in (2, 0, 1)]
    steps: dict[Turn, tuple[tuple[int, int], ...]] = {UPRIGHT: ()}
    steps |= {quarter_turn(*step): (step,) for step in single}
    for first, second in sorted(product(single, repeat=2), key=lambda two: abs(two[0][1]) + abs(two[1][1])):
        steps.setdefault(followed_by(quarter_turn(*first), quarter_turn(*second)), (first, second))
    return steps


def least_turn(size: tuple[T, T, T], wanted: tuple[T, T, T], preferred: Iterable[Turn] = ()) -> Turn | None:
    """The smallest turn that makes ``size`` into ``wanted``. ``preferred`` settles a tie."""
    fitting = [turn for turn in (*preferred, *_steps()) if turned_size(size, turn) == wanted]
    return max(fitting, key=lambda turn: int(matrix(turn).trace()), default=None)


def in_words(turn: Turn) -> str:
    """About the bay's axes, right-handed; empty for no turn."""
    angles = {1: "+90°", -1: "−90°", 2: "180°"}
    return ", then ".join(f"{angles[quarters]} about {'xyz'[axis]}" for axis, quarters in _steps()[turn])
