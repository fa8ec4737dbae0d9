"""Which columns a mention of a unit is about, and how surely."""

import re
from collections.abc import Collection, Iterator
from enum import IntEnum
from typing import NamedTuple

from reachbay.core.files.importing.cells.scale import scale_of
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.table.rows import Rows
from reachbay.core.files.importing.table.units.prose import Phrase, phrases, stems

FILLERS = frozenset(
    stems(
        "a an the of for and are is in given expressed stated shown listed quoted measured specified here "
        "below above note notes nb table this unit units multiples uom und sind die der angegeben einheit "
        "einheiten hinweis basis currency"
    )
)
EVERYTHING = frozenset(
    stems("all alle figures values numbers data units angaben werte basis currency einheiten")
)
_TOPICS = {
    ("length", ""): "dimensions lengths measurements distances maße längen",
    ("mass", ""): "masses weights massen gewichte",
    ("money", ""): "costs prices amounts kosten preise",
    ("money", "time"): "costs prices amounts kosten preise",
    ("time", "time"): "labour labor man hours manhours mh",
    ("", "time"): "rates raten ausfallraten reliability",
}
"""Words for all the columns of a dimension."""
SHARED_UNITS = ("length", "mass", "money")
"""The dimensions in which a table mostly keeps to one unit. Of times, it may have hours beside minutes."""


class Weight(IntEnum):
    """How closely a mention is tied to its columns. The first three are applied, in this order."""

    ATTACHED = 0
    """In the column's header, or above or below it."""
    NAMED = 1
    """Said of it by name: "masses in g"."""
    GENERAL = 2
    """Said of all: "figures per 1000 FH"."""
    LOCAL = 3
    """Perhaps meant for some rows only. It is asked about, whatever the header says."""
    UNCLEAR = 4
    """Declared in words that are not understood in full."""
    PASSING = 5
    """Just there. It is asked about only where nothing else gives the unit."""
    AMOUNT = 6
    """After a number: "a bay of 1500 mm". As PASSING, but a header that the manual spells is enough."""


class Mention(NamedTuple):
    """``keys`` are the columns that it is about; with none, all that it could be the unit of."""

    unit: str
    weight: Weight
    origin: str
    keys: Collection[str] = ()
    quote: str = ""
    yields: bool = False


class Subjects:
    """The table's columns of numbers, and the words by which a text may name them."""

    def __init__(self, rows: Rows) -> None:
        self.columns = {key: rows.columns[key] for key in rows.places if rows.columns[key].is_numeric}
        self.key_at = {rows.places[key]: key for key in self.columns}
        self._names = {key: self._names_of(key, rows.header(rows.places[key])) for key in self.columns}
        self._known = {word for names in self._names.values() for name in names for word in name}
        self._known |= {*FILLERS, *EVERYTHING, *stems(" ".join(_TOPICS.values())), *"xyz"}

    def _names_of(self, key: str, header: str) -> list[frozenset[str]]:
        column = self.columns[key]
        known = (column.field_name, column.family_name, column.label, *column.aliases, *column.loose)
        names = [frozenset(stems(name)) - set("xyz") for name in known]
        names = [name for name in names if len("".join(name)) > 1]
        names.append(frozenset(stems(re.sub(r"[(\[].*", "", header))))
        return [name - FILLERS for name in names if name - FILLERS]

    def fitting(self, unit: str, keys: Collection[str] | None = None) -> list[str]:
        """Those of the columns that it can be the unit of."""
        among = self.columns if keys is None else keys
        return [key for key in among if unit and scale_of(unit, *self.columns[key].all_measures)]

    def families(self, keys: Collection[str]) -> set[str]:
        return {self.columns[key].family_name for key in keys}

    def named(self, subject: Collection[str]) -> list[str]:
        """A word for a whole dimension names all its columns, unless it is also the name of some."""
        said = set(subject)
        named = [key for key, names in self._names.items() if any(name <= said for name in names)]
        topics = {dimension for dimension, words in _TOPICS.items() if said & set(stems(words))}
        units = {key: parse_unit(column.unit) for key, column in self.columns.items()}
        of_topic = [key for key, unit in units.items() if unit and unit.dimension in topics]
        to_all = said & {"all", "alle"} or said >= {"length", "unit"}
        return list(dict.fromkeys([*named, *of_topic])) if to_all else named or of_topic

    def mentions(
        self, text: str, origin: str, at_most: Weight = Weight.ATTACHED, amounts: bool = True
    ) -> Iterator[Mention]:
        """Without ``amounts``, "a hose of 300 mm" is none."""
        for line in text.splitlines():
            said = phrases(line)
            for phrase in said:
                keys, weight = self._weighed(phrase)
                if weight is None or (phrase.amount and not amounts):
                    continue
                fitting = self.fitting(phrase.unit, keys)
                is_one_of_several = weight >= Weight.PASSING or any(self.fitting(p.unit, keys) for p in said)
                if keys and not fitting and parse_unit(phrase.unit) and is_one_of_several:
                    keys, weight = [], max(weight, Weight.PASSING)  # as the mm of "masses in g and mm"
                if weight < Weight.PASSING and at_most > Weight.ATTACHED:
                    weight = at_most
                yield Mention(phrase.unit, weight, origin, fitting or keys, line, phrase.yields)

    def _weighed(self, phrase: Phrase) -> tuple[list[str], Weight | None]:
        subject: list[str] = []
        understood = True
        for part in phrase.subject:
            if not self._known.issuperset(part):
                understood, subject = bool(subject), subject or list(part)
                break
            subject += part
        keys, unit = self.named(subject), parse_unit(phrase.unit)
        if unit is None and phrase.unit.startswith("per "):  # another basis holds for all that have one
            return [
                key for key, column in self.columns.items() if re.search("/|per ", column.unit)
            ] or keys, Weight.UNCLEAR
        if unit is None:
            return keys, Weight.UNCLEAR if keys and understood else None
        is_shared = unit.dimension[0] in SHARED_UNITS
        if phrase.amount:
            near = self.named(phrase.subject[0][-3:])
            return near, Weight.AMOUNT if near or is_shared else None
        if not phrase.declared and not (keys and understood and phrase.plain):
            return [], None if phrase.plain else Weight.PASSING  # the G of "Rev: G", or a unit in a sentence
        if not (understood and phrase.plain):
            return keys, Weight.UNCLEAR
        of_all = bool(EVERYTHING & set(subject))
        if keys:
            return keys, Weight.GENERAL if of_all and len(self.families(keys)) > 1 else Weight.NAMED
        is_clear = (of_all and is_shared) or len(self.families(self.fitting(phrase.unit))) == 1
        is_general = set(subject) <= FILLERS | EVERYTHING and (
            unit.dimension[1] or (subject and unit.dimension[0] and is_clear)
        )
        return [], Weight.GENERAL if is_general else Weight.UNCLEAR
