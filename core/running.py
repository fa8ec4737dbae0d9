"""The shape of long work: it polls ``stop`` and calls ``on_progress``, and knows nothing of threads."""

from collections.abc import Callable
from typing import NamedTuple


class Progress(NamedTuple):
    """How far the work is. ``fraction`` is None if unknown; ``best`` is a score so far, if there is one."""

    fraction: float | None
    text: str = ""
    best: float | None = None


Stop = Callable[[], bool]
OnProgress = Callable[[Progress], None]


class Stopped(Exception):
    """Raised by stopped work that has no partial result worth keeping."""


def never() -> bool:
    return False


def unreported(progress: Progress) -> None:
    """The ``on_progress`` of a caller who does not watch."""


def check(stop: Stop) -> None:
    if stop():
        raise Stopped
