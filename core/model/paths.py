"""Reading and replacing a value deep inside a record, by the field names and indices that lead to it."""

from collections.abc import Sequence
from typing import Any, TypeVar

T = TypeVar("T")
Path = Sequence[str | int]


def value_at(root: Any, path: Path) -> Any:
    """None if the path leads through a missing entry."""
    for step in path:
        if root is None or (isinstance(step, int) and step >= len(root)):
            return None
        root = root[step] if isinstance(step, int) else getattr(root, step)
    return root


def with_value(root: T, path: Path, value: Any) -> T:
    """Every record on the way is validated again, so this may raise InputError."""
    holder: Any = root
    if path:
        step = path[0]
        inner = with_value(value_at(holder, [step]), path[1:], value)
        if isinstance(step, int):
            value = (*holder[:step], inner, *holder[step + 1 :])
        else:
            value = holder.changed(**{step: inner})
    result: T = value
    return result
