"""The one error for bad input, which names each place and its cause."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

_FAULTS_SHOWN = 200


class Fault(NamedTuple):
    """One thing that is wrong. ``path`` leads to the field, so that a form can mark it."""

    place: str
    cause: str
    path: tuple[str | int, ...] = ()

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(ValueError):
    """Input that cannot be used. Its message is fit to show to the user as it is."""

    def __init__(self, faults: str | Iterable[Fault], source: str = "") -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, str) else tuple(faults)
        self.source = source
        super().__init__(self.faults, source)

    def within(self, source: object) -> Self:
        """The same error, said of a file, unless it already names one."""
        return self if self.source else type(self)(self.faults, str(source))

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_FAULTS_SHOWN]]
        if len(self.faults) > _FAULTS_SHOWN:
            lines.append(f"and at least {len(self.faults) - _FAULTS_SHOWN} more")
        if not self.source:
            return "\n".join(lines)
        return f"{self.source}:" + (" " if len(lines) == 1 else "\n  ") + "\n  ".join(lines)


def short_list(names: Sequence[object], most: int = 12) -> str:
    """For a message: the first few names, and how many more there are."""
    more = len(names) - most
    return ", ".join(map(str, names[:most])) + (f" and {more} more" if more > 0 else "")
