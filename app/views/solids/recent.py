"""Keeping what was lately made of real shapes, up to a size."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Generic, TypeVar

T = TypeVar("T")

_BYTES_KEPT = 80_000_000


class Recent(Generic[T]):
    """The window and the report's worker may both use it."""

    def __init__(self, size_of: Callable[[T], int]) -> None:
        self._kept: OrderedDict[Hashable, tuple[T, object]] = OrderedDict()
        self._size_of, self._bytes, self._lock = size_of, 0, Lock()

    def get(self, key: Hashable, make: Callable[[], T], sources: object) -> T:
        """``sources`` are kept with it, since the key may hold their identities."""
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key][0]
        made = make()
        with self._lock:
            self._bytes += self._size_of(made) * (key not in self._kept)
            self._kept[key] = (made, sources)
            while self._bytes > _BYTES_KEPT:
                self._bytes -= self._size_of(self._kept.popitem(last=False)[1][0])
        return made
