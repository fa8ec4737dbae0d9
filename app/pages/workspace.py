"""What a workspace is given, and what it hands to the window."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.views.stage import Stage
from reachbay.core.results.section import Section


class Context(NamedTuple):
    document: Document
    jobs: Jobs
    stage: Stage
    reveal: Callable[[QWidget], None]
    """Bring the tab that holds this widget to the front."""


@dataclass(frozen=True)
class Workspace:
    """Each workspace's package has ``build(context) -> Workspace``, called when it is first opened.

    ``inspector`` goes at the right and ``results`` into tabs at the bottom. ``centre`` replaces the views of
    the bay and its outline. ``sections`` gives the report what workers have found, unless it is out of date.
    """

    inspector: QWidget | None = None
    results: Sequence[tuple[str, QWidget]] = ()
    centre: QWidget | None = None
    sections: Callable[[], Sequence[Section]] = tuple
    take_table: Callable[[Path], None] | None = None
    """What to do with a table that is dropped on the window, if it is not to be read as components."""
