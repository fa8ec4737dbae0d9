"""Score bands: the small tables that the scorer, the optimizers and the explanations all read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from reachbay.core.model.geometry import Floats, Ints


class Band(NamedTuple):
    """Values below ``edge``, and the edge itself if ``inclusive``, unless an earlier band holds them."""

    edge: float
    inclusive: bool
    score: int


def below(edge: float, score: int) -> Band:
    return Band(edge, False, score)


def up_to(edge: float, score: int) -> Band:
    return Band(edge, True, score)


@dataclass(frozen=True)
class Bands:
    """Bands by rising edge, and the score ``beyond`` the last. ``cases`` names the values 0, 1, 2, …"""

    bands: tuple[Band, ...]
    beyond: int
    cases: tuple[str, ...] = ()

    @classmethod
    def of_cases(cls, cases: Sequence[tuple[str, int]]) -> Self:
        bands = tuple(up_to(value, score) for value, (_, score) in enumerate(cases[:-1]))
        return cls(bands, cases[-1][1], tuple(name for name, _ in cases))

    @classmethod
    def falling(cls, *edges: float) -> Self:
        """10 up to the first edge, one less up to each further one, and 1 beyond."""
        return cls(tuple(up_to(edge, 10 - step) for step, edge in enumerate(edges)), 1)

    @cached_property
    def scores(self) -> Ints:
        """The score of each band, ``beyond`` last."""
        return np.array([*(band.score for band in self.bands), self.beyond])

    @cached_property
    def _firsts(self) -> Floats:
        """The least value of each band after the first."""
        return np.array([np.nextafter(b.edge, np.inf) if b.inclusive else b.edge for b in self.bands], float)

    def index(self, values: ArrayLike) -> Ints:
        """Which band holds each value.

        A measure is exact on an edge if it is one division (or root) of whole numbers of ticks.
        """
        return np.asarray(np.searchsorted(self._firsts, np.asarray(values), side="right"))

    def score(self, values: ArrayLike) -> Ints:
        return self.scores[self.index(values)]

    def mapped(self, rescore: Callable[[int], int]) -> "Bands":
        """The same edges, with each score put through a further table."""
        return Bands(
            tuple(band._replace(score=rescore(band.score)) for band in self.bands), rescore(self.beyond)
        )

    def least_integers(self, numerator: int, denominator: int = 1, power: int = 1) -> list[int]:
        """Where each band after the first begins, for the whole number value ** power × the ratio."""
        exact = (Fraction(str(band.edge)) if band.edge % 1 else int(band.edge) for band in self.bands)
        scaled = zip((edge**power * numerator for edge in exact), self.bands, strict=True)
        return [
            edge // denominator + 1 if band.inclusive else -(-edge // denominator) for edge, band in scaled
        ]

    def rounded(self, value: float, digits: int) -> float:
        """With as many more decimals as it takes not to look like a value of another band."""
        roundings = (round(value, places) for places in range(digits, 13))
        return next((shown for shown in roundings if self.index(shown) == self.index(value)), value)

    def snap(self, exact: Fraction) -> float:
        """The ratio as a float in the same band, for ratios too fine for a float to tell from an edge."""
        value = float(exact)
        if value != exact and any(value == band.edge for band in self.bands):
            return float(np.nextafter(value, np.inf if exact > value else -np.inf))
        return value
