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

WORKSPACES = {
    "Design": "Define the space, its openings and the components.",
    "Assess": "See how good it is, what is wrong, and what to change.",
    "Optimize": "Find the best layout that can be built.",
    "Cost": "Estimate direct maintenance cost against an aircraft in service.",
    "Lifecycle": "Simulate the aircraft's life, with and without prognostics.",
}


class Context(NamedTuple):
    document: Document
    jobs: Jobs
    stage: Stage
    reveal: Callable[[QWidget], None]
    """Bring this widget into sight: its workspace, its panel and its tab."""
    show: Callable[[str], None]
    """Switch to the workspace of this name."""


@dataclass(frozen=True)
class Workspace:
    """Each workspace's package has ``build(context) -> Workspace``, called when it is first opened.

    ``inspector`` goes at the right and ``results`` into the drawer below. ``centre`` replaces the views of
    the bay and its outline. ``sections`` gives the report what workers have found, unless it is out of date.
    """

    inspector: QWidget | None = None
    results: Sequence[tuple[str, QWidget]] = ()
    centre: QWidget | None = None
    sections: Callable[[], Sequence[Section]] = tuple
    take_table: Callable[[Path], None] | None = None
    """What to do with a table that is dropped on the window, if it is not to be read as components."""
