"""How a form or an editable table finds its records in the project, and writes changes back."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from reachbay.core.model.paths import Path, value_at, with_value
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record

Changes = Mapping[str, Any]
Options = Mapping[str, Callable[[Project], Mapping[Any, str]]]
"""For text fields that refer to something: by field name, the values on offer and their labels."""


class Binding(NamedTuple):
    """``write`` gets one mapping of changes for each record that ``read`` gave, and may raise InputError."""

    read: Callable[[Project], Sequence[Record]]
    write: Callable[[Project, Sequence[Changes]], Project]


def at(*path: str | int) -> Binding:
    """The record, or the tuple of records, at this path below the project."""
    return following(lambda project: path)


def following(locate: Callable[[Project], Path | None]) -> Binding:
    """Like ``at``, for a path that varies, such as that of a selected row. None means no record."""

    def read(project: Project) -> Sequence[Record]:
        path = locate(project)
        found = None if path is None else value_at(project, path)
        return () if found is None else found if isinstance(found, tuple) else (found,)

    def write(project: Project, changes: Sequence[Changes]) -> Project:
        path = locate(project)
        assert path is not None
        records = [r.changed(**new) if new else r for r, new in zip(read(project), changes, strict=True)]
        return with_value(
            project, path, records if isinstance(value_at(project, path), tuple) else records[0]
        )

    return Binding(read, write)
