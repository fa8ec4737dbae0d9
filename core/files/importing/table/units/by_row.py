"""Columns that give the unit of other columns, row by row."""

import re
from collections.abc import Sequence

from reachbay.core.files.importing.cells.numerals import Numeral
from reachbay.core.files.importing.cells.scale import Scale, scale_of
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.table.headers import UNIT_LABEL
from reachbay.core.files.importing.table.rows import Row, Rows, brief
from reachbay.core.files.importing.table.units.prose import stems
from reachbay.core.files.importing.table.units.subjects import EVERYTHING, FILLERS, Mention, Subjects, Weight


class UnitColumns:
    """``mentions`` has what they say, for the columns that they may or may not be about."""

    def __init__(self, rows: Rows, subjects: Subjects, body: Sequence[int]) -> None:
        self._rows, self._subjects = rows, subjects
        self._keys: dict[int, list[str]] = {}
        self.mentions: list[Mention] = []
        for place in rows.unit_columns:
            units = [unit for unit in dict.fromkeys(self._unit(row, place) for row in body) if unit]
            self._keys[place] = keys = self._assigned(place, units)
            weight, origin = Weight.PASSING if keys else Weight.LOCAL, rows.column_name(place)
            for unit in units if "quantity" not in keys else ():
                self.mentions += subjects.mentions(f"in {unit}", origin, weight)

    def _unit(self, row: int, place: int) -> str:
        """Under "Basis", 1000 FH means per 1000 FH."""
        cell = str(self._rows.sheet.cell(row, place))
        if cell in ("-", "1") or (UNIT_LABEL.fullmatch(cell) and not parse_unit(cell)):
            return ""
        says_per = re.search(r"(?i)(basis|^per)$", self._rows.header(place)) and not re.search(
            r"(?i)per|/", cell
        )
        return f"per {cell}" if cell and says_per else cell

    def _assigned(self, place: int, units: Sequence[str]) -> list[str]:
        """The columns that its header names, else the only ones that it fits, else those beside it."""
        subjects = self._subjects
        fitting = list(dict.fromkeys(key for unit in units for key in subjects.fitting(unit)))
        named = subjects.named(set(stems(self._rows.header(place))) - FILLERS - EVERYTHING)
        neighbour = subjects.key_at.get(place - 1) or subjects.key_at.get(place + 1)
        if (
            neighbour
            and (subjects.columns[neighbour].repeats or neighbour == "quantity")
            and neighbour in (named or [neighbour])
        ):
            return [neighbour]
        if named:
            return [key for key in fitting if subjects.families([key]) <= subjects.families(named)] or named
        is_for_all = all(
            unit and unit.dimension[0] in ("", "money") and any(unit.dimension)
            for unit in map(parse_unit, units)
        )
        if is_for_all or len(subjects.families(fitting)) == 1:
            return fitting
        return [key for key in fitting if neighbour and len(subjects.families([key, neighbour])) == 1]

    def serves(self, key: str) -> bool:
        return any(key in keys for keys in self._keys.values())

    def applied(self, row: Row, index: int, key: str, numbers: list[Numeral]) -> list[Numeral]:
        """A cell's numbers with the units of their row, which is the sheet's row ``index``.

        None after a fault.
        """
        column = self._subjects.columns[key]
        for place in (place for place, keys in self._keys.items() if key in keys):
            unit = self._unit(index, place)
            said = scale_of(unit, *column.all_measures)
            if said is None and self._subjects.fitting(unit, self._keys[place]):
                continue
            in_cell = [scale_of(number.unit, *column.all_measures) or Scale() for number in numbers]
            if said is None or any(scale.contradicts(said) for scale in in_cell):
                cause = (
                    f"is no unit of {column.label.lower()}" if said is None else "is not the unit in the cell"
                )
                self._rows.fault(row, key, f"'{brief(unit)}' in {self._rows.column_name(place)} {cause}")
                return []
            numbers = [
                number
                if said.said <= scale.said
                else number._replace(unit=_joined(number.unit, scale, unit, said))
                for number, scale in zip(numbers, in_cell, strict=True)
            ]
        return numbers


def _joined(first: str, of_first: Scale, second: str, of_second: Scale) -> str:
    if of_first.said and of_first.said <= of_second.said:
        return second
    return (
        f"{first} {second}"
        if of_second.said == {"per"} or of_first.said == {"multiple"}
        else f"{second} {first}"
    ).strip()
