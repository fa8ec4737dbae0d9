"""What a unit says of a number, part by part, so that "USD" and "per 1000 FH" add up."""

from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import NamedTuple

from reachbay.core.files.importing.cells.units import ANY_BASIS, parse_unit

PARTS = ("top", "multiple", "per")


class Scale(NamedTuple):
    """The factors that lead to the unit ``measure``. A part of which nothing is said is None."""

    measure: str = ""
    top: Fraction | None = None
    multiple: Fraction | None = None
    per: Fraction | None = None
    currency: str = ""

    @property
    def factor(self) -> Fraction:
        return prod((getattr(self, part) for part in self.said), start=Fraction(1))

    @property
    def said(self) -> frozenset[str]:
        return frozenset(part for part in PARTS if getattr(self, part) is not None)

    def over(self, other: "Scale") -> "Scale":
        """This one, and the other where this one is silent."""
        parts = {part: getattr(other, part) for part in other.said - self.said}
        measure = self.measure if self.top is not None else other.measure or self.measure
        return self._replace(measure=measure, currency=self.currency or other.currency, **parts)

    def differences(self, other: "Scale") -> set[str]:
        """The parts in which the other says something else, taking this one's silence for a factor of 1."""
        found = {part for part in other.said if getattr(other, part) != (getattr(self, part) or 1)}
        other_currency = self.currency and other.currency and self.currency != other.currency
        if other.top is not None and (other.measure != self.measure or other_currency):
            found.add("top")
        return found

    def contradicts(self, other: "Scale") -> bool:
        return bool(self.differences(other) & self.said)


@lru_cache(maxsize=4096)
def scale_of(given: str, *measures: str) -> Scale | None:
    """What leads from the unit ``given`` to the first of ``measures`` that measures the same thing."""
    if not given:
        return Scale()
    return next((scale for measure in measures if (scale := _scale(given, measure)) is not None), None)


def _scale(given: str, measure: str) -> Scale | None:
    source, target = parse_unit(given), parse_unit(measure)
    if source is None or target is None:
        return Scale(measure, Fraction(1)) if given.casefold() == measure.casefold() else None
    (top, per), (wanted_top, wanted_per) = source.dimension, target.dimension
    if top not in ("", wanted_top) or (per and not (wanted_per and per in (wanted_per, ANY_BASIS))):
        return None
    if not wanted_top and not wanted_per:
        return Scale(measure, source.size / target.size)
    if not wanted_top:  # a rate: 10⁻⁶ per hour and 1 per 10⁶ hours are the same statement
        if per or (source.top == 1 and source.multiple < 1):
            return Scale(measure, per=source.size / target.size)
        return Scale(measure, per=Fraction(1)) if source.top == target.top != 1 else None
    if not top and (source.top != 1 or (not per and source.multiple == 1)):
        return None
    return Scale(
        measure if top else "",
        source.top / target.top if top else None,
        source.multiple if source.multiple != 1 else None,
        target.per / source.per if per else None,
        source.currency,
    )


def factor(given: str, wanted: str) -> Fraction | None:
    """What turns a number in the unit ``given`` into one in ``wanted``, if they measure the same thing."""
    scale = scale_of(given, wanted)
    return None if scale is None else scale.factor
