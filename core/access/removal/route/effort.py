"""A limit on a search by the work that it does, so that its answer is the same on every machine."""

from reachbay.core.running import Stop, check

_PER_BOX, _PER_CALL = 150, 15_000


class Exhausted(Exception):
    """The search has used up its effort."""


class Effort:
    """Its unit is calibrated to be roughly a nanosecond."""

    def __init__(self, stop: Stop) -> None:
        self._stop = stop
        self.left = self.for_one_route = 0.0

    def allow(self, effort: float, share: float = 0.3) -> None:
        """The search for any one route gives up after ``share`` of it."""
        self.left, self.for_one_route = effort, share * effort

    def spend(self, boxes: float) -> None:
        """For one pass over that many boxes."""
        check(self._stop)
        self.left -= _PER_CALL + _PER_BOX * boxes
        if self.left < 0:
            raise Exhausted
