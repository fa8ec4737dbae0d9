"""A chart is a table and a way to draw it, so that every chart has its numbers beside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reachbay.core.results.table import Column, Table


@dataclass(frozen=True)
class Chart:
    """Draws the columns ``series`` of ``table`` against its column ``x``, or its first. Totals are not drawn.

    - ``bars``, ``stacked``: one group or stack a row, named by ``x``. A bar whose cell is marked ``bad``
      is flagged.
    - ``lines``, ``steps``, ``points``: ``x`` is a number. ``lines`` and ``points`` can be clicked.
    - ``waterfall``: one series, whose first and last rows are levels and the others changes.
    - ``heatmap``: one row of cells a table row, named by ``x``; one column a series, named by its label.
    - ``spans``: ``x`` is the height, and each row is a line from its first series to its second, which
      ends in a dot; for timelines.

    ``errors`` names, for each series, the column with the half-width of its interval.
    """

    kind: Literal["bars", "stacked", "lines", "steps", "points", "waterfall", "heatmap", "spans"]
    table: Table
    series: Sequence[Column]
    value_label: str
    x: Column | None = None
    errors: Sequence[Column] = ()
    series_label: str = ""
    """For a heat map, what its columns vary."""
    captions: Column | None = None
    """For bars, the column whose cells are written over each group, such as its gain."""

    @property
    def title(self) -> str:
        return self.table.title

    @property
    def places(self) -> list[int]:
        return [self.table.index(column) for column in self.series]

    @property
    def x_place(self) -> int:
        return 0 if self.x is None else self.table.index(self.x)
