"""A titled run of results: one part of the report or the workbook."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from reachbay.core.model.project import Project
from reachbay.core.results.chart import Chart
from reachbay.core.results.sketch import Sketch
from reachbay.core.results.table import Table

Topic = Literal[
    "comparison", "optimization", "replacement", "advice", "openings", "studies", "scores", "cost",
    "lifecycle", "inputs",
]  # fmt: skip


class Picture(NamedTuple):
    """A drawing of a bay. With ``before``, that layout is shown as ghosts with arrows.

    ``view`` is one shaded view from aslant, two projections, or one of each.
    """

    caption: str
    project: Project
    before: Project | None = None
    sketch: Sketch = Sketch()
    view: Literal["3d", "projection", "both"] = "both"


class Card(NamedTuple):
    """One component in a box: its picture beside a few sentences and a short table."""

    title: str
    blocks: Sequence[str | Table | Picture]


Block = str | Table | Chart | Picture | Card


class Figure(NamedTuple):
    """A headline number with its unit, and what it is."""

    value: str
    label: str


class Section(NamedTuple):
    """A string among the blocks is a paragraph of plain text.

    The user chooses sections by ``topic``. The report's first page shows the ``figures`` and the ``finding``,
    which is the section's answer in a sentence. With ``one_page``, its drawings shrink to share a page.
    """

    title: str
    blocks: Sequence[Block]
    topic: Topic | Literal[""] = ""
    finding: str = ""
    figures: Sequence[Figure] = ()
    one_page: bool = False

    def tables(self) -> list[Table]:
        """Its tables and those of its charts, once each."""
        found = [block.table if isinstance(block, Chart) else block for block in self.blocks]
        return list({id(table): table for table in found if isinstance(table, Table)}.values())
