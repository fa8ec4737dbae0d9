"""A titled run of results: one part of the report or the workbook."""

from collections.abc import Sequence
from typing import NamedTuple

from reachbay.core.model.project import Project
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Table


class Picture(NamedTuple):
    """A drawing of a bay. With ``before``, that layout is shown as ghosts with arrows."""

    caption: str
    project: Project
    before: Project | None = None


Block = str | Table | Chart | Picture


class Section(NamedTuple):
    """A string among the blocks is a paragraph of plain text."""

    title: str
    blocks: Sequence[Block]

    def tables(self) -> list[Table]:
        """Its tables and those of its charts, once each."""
        found = [block.table if isinstance(block, Chart) else block for block in self.blocks]
        return list({id(table): table for table in found if isinstance(table, Table)}.values())
