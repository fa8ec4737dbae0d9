"""Which mentions make up a column's unit, and which of the others put it in doubt."""

import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from reachbay.core.files.importing.cells.scale import PARTS, Scale, scale_of
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.table.columns import ImportColumn
from reachbay.core.files.importing.table.rows import Rows
from reachbay.core.files.importing.table.units.mentions import IN_HEADER
from reachbay.core.files.importing.table.units.subjects import Mention, Weight

IN_CELLS, IN_FORMAT, IN_COLUMN = OF_A_ROW = "cells", "number format", "column of units"
_OUR_SPELLING = re.compile(r"[a-z0-9]+(_[a-z0-9]+)+", re.IGNORECASE)
_NEVER = Fraction(0)
"""As a factor, it agrees with none."""


class Numbers(NamedTuple):
    """A column's numbers, and for each the unit that its cell or its row gives, if any."""

    values: Sequence[Decimal]
    units: Sequence[str]
    origin: str
    """Where those stand."""


class ColumnUnit:
    """``scale`` is what the ``applied`` mentions say.

    ``unsaid`` are the parts that some cell leaves to it.
    """

    def __init__(self, rows: Rows, key: str, numbers: Numbers, ranked: Sequence[Mention]) -> None:
        self.rows, self.key, self.numbers, self._ranked = rows, key, numbers, ranked
        self.column, self.header = rows.columns[key], rows.header(rows.places[key])
        self._of_cells = list(filter(None, map(self.scale_of, set(numbers.units))))
        self.unsaid = {part for scale in self._of_cells for part in _left_open(self.column, scale)}
        self.scale = Scale()
        self.applied: list[Mention] = []
        for mention in filter(self._is_about_it, ranked):
            if (said := self.scale_of(mention.unit)) is None:
                continue
            if mention.weight > Weight.GENERAL:  # a currency is never converted, so it need only be passed on
                said = Scale(currency=said.currency)
            if not self.scale.contradicts(said):
                self.applied += [mention] * bool(said.said - self.scale.said)
                self.scale = self.scale.over(said)

    def scale_of(self, unit: str) -> Scale | None:
        return scale_of(unit, *self.column.all_measures)

    @property
    def is_documented(self) -> bool:
        """Whether its header is spelt as in the manual, which gives such a column a unit."""
        return self.header.lower() == self.key or _OUR_SPELLING.fullmatch(self.header) is not None

    def _is_about_it(self, mention: Mention) -> bool:
        """A count or a factor takes a multiplier only if that is said of it."""
        return self.key in mention.keys or (not mention.keys and any(self.column.all_measures))

    def _bearing(self, mention: Mention) -> Scale | None:
        """What the mention would do to the column's numbers, or None if it has nothing to do with them."""
        if not any(self.column.all_measures) and self.key not in mention.keys:
            return None
        if (scale := self.scale_of(mention.unit)) is not None:
            return scale
        unit, wanted = parse_unit(mention.unit), parse_unit(self.column.unit)
        of_use = (
            unit
            and self.column.unit == "FH"
            and unit.dimension in (("cycles", ""), ("calendar", ""), ("years", ""))
        )
        if mention.weight < Weight.PASSING and (self.key in mention.keys or (of_use and not mention.keys)):
            return Scale(self.column.unit, _NEVER, None, _NEVER)
        if unit is None or wanted is None or not wanted.dimension[1]:
            return None
        if unit.dimension[1] and (wanted.dimension[0] or not unit.dimension[0]):  # it has the basis in common
            return Scale(per=wanted.per / unit.per if unit.dimension[1] == wanted.dimension[1] else _NEVER)
        is_multiplier = not any(unit.dimension) and unit.multiple != 1
        return Scale(per=_NEVER) if is_multiplier and not mention.keys else None

    def heeds(self, mention: Mention) -> bool:
        """Whether the column, or a cell of it, is read as the mention says."""
        said = self._bearing(mention) if self._is_about_it(mention) else None
        scales = (scale.over(self.scale) for scale in (self.scale, *self._of_cells) if scale.said)
        return said is not None and any(not scale.differences(said) for scale in scales)

    def doubts(self, heeded: Collection[Mention]) -> Iterator[Mention]:
        """The mentions that would change a number. ``heeded`` are those that some column follows."""
        scale = self.scale._replace(measure=self.scale.measure or self.column.unit)
        attached = (self.scale_of(m.unit) for m in self.applied if m.weight == Weight.ATTACHED)
        by_header = {part for said in attached if said for part in said.said}
        for mention in self._ranked:
            said = self._bearing(mention)
            if said is None or not (differing := scale.differences(said) & self.unsaid):
                continue
            is_faint = mention.weight >= Weight.PASSING
            still_open = differing - scale.said - ({"multiple"} if scale.top and is_faint else set())
            if mention.origin in OF_A_ROW or not self._is_about_it(mention):
                in_doubt = bool(still_open) and self._carries_over(mention, still_open)
            elif still_open:
                in_doubt = not (mention.weight == Weight.AMOUNT and self.is_documented)
            elif mention.weight in (Weight.ATTACHED, Weight.LOCAL):
                in_doubt = True
            elif is_faint or mention.yields:
                in_doubt = False
            elif differing <= by_header:  # the header wins, if the sentence can be meant for another column
                in_doubt = mention not in heeded and (mention.weight != Weight.UNCLEAR or bool(mention.keys))
            else:
                in_doubt = mention not in heeded or (mention.weight != Weight.GENERAL and bool(mention.keys))
            if in_doubt:
                yield mention

    def _carries_over(self, mention: Mention, parts: set[str]) -> bool:
        """Whether the unit of other cells or columns puts that of these bare numbers in doubt."""
        units, unit = self.numbers.units, parse_unit(mention.unit)
        if self.key in mention.keys:
            is_an_exception = self.is_documented and mention.origin == IN_CELLS
            return not is_an_exception or 2 * sum(map(bool, units)) >= len(units)
        if unit is None or self.column.measures or (mention.weight == Weight.AMOUNT and self.is_documented):
            return False
        same_family = any(
            self.rows.columns[key].family_name == self.column.family_name for key in mention.keys
        )
        is_shared = unit.dimension[0] in ("length", "mass") or (unit.top < 1 and self.column.unit != "FH")
        if not (same_family or is_shared or "per" in parts):  # minutes of work say nothing of flight hours
            return False
        if self.is_documented and mention.origin in (IN_HEADER, IN_CELLS):
            self.rows.note(
                f"Columns that state no unit were read in {self.column.unit}, though others state another."
            )
            return False
        return True


def _left_open(column: ImportColumn, scale: Scale) -> set[str]:
    """A cell that says "h" is not in thousands of them, but one that says "$" may be."""
    wanted = parse_unit(column.unit)
    top, per = wanted.dimension if wanted else ("?", "")
    parts = {"per"} if per and not top else set(PARTS) - (set() if per else {"per"})
    return parts - scale.said - ({"multiple"} if scale.top is not None and not scale.currency else set())
