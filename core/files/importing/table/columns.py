"""The columns that an import looks for, and the headers by which it knows them."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, Literal

from reachbay.core.model.fields import FieldSpec, describe
from reachbay.core.model.record import Record

UnitRule = Callable[[str, Sequence[str], Sequence[Decimal]], str | None]
"""From a header with no unit, all headers and the column's numbers: its unit, or None to ask for it.

It gives "" for that of the field.
"""

PLACEHOLDER = re.compile(r"t\.?b\.?[dcas]\.?|\?+|unknown|unk|open|offen|pending|todo|xx+", re.IGNORECASE)
"""What stands in a cell whose value is still to come."""

_FILLERS = {"", "of", "the", "component", "comp", "axis", "direction", "achse", "richtung"} | {
    *("sw", "approx", "est", "estimated", "overall", "nominal")  # SolidWorks writes SW-Mass
}


@dataclass(frozen=True)
class ImportColumn:
    """A header matches the key, the label or an alias, whatever its case, spacing and punctuation.

    A ``loose`` alias, such as "Description" for a name, counts only if no better header is there. A
    ``required`` column must be in the table. ``choices`` labels the values that a choice may have, and
    ``synonyms`` leads from other words to them. ``entry`` is the field and the place in it, for one number of
    a vector. A ``spreads`` column also takes every cell to its right, and a ``continues`` column those that
    carry its list on. The numbers of an ``either_way`` column may be written with ±.

    A column ``stands_for`` others if their values can be worked out from it, as a rate from an MTBF; a cell
    of a ``vector`` holds the numbers of all three. Columns of one ``family`` mostly share their unit. A cell
    of ``limits`` holds amounts in one or more of the ``measures``. A table may have a column that ``repeats``
    several times. An unknown header with one of the ``cues`` (a pattern) is asked about, since leaving that
    column out would change what a row means. Cues and loose aliases count only if a cell ``suits`` (a
    pattern). ``suggest`` guesses an empty cell from the rest of its row.
    """

    key: str
    label: str
    kind: Literal["number", "integer", "text", "flag", "choice", "choices", "vector", "limits"] = "number"
    unit: str = ""
    help: str = ""
    aliases: Sequence[str] = ()
    loose: Sequence[str] = ()
    required: bool = False
    choices: Mapping[Any, str] = field(default_factory=dict)
    synonyms: Mapping[str, Any] = field(default_factory=dict)
    entry: tuple[str, int] | None = None
    unit_rule: UnitRule | None = None
    spreads: bool = False
    continues: bool = False
    either_way: bool = False
    stands_for: Sequence[str] = ()
    family: str = ""
    measures: Sequence[str] = ()
    repeats: bool = False
    cues: str = ""
    suits: str = ""
    suggest: Callable[[Mapping[str, Any]], str | None] | None = None

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "integer", "vector", "limits")

    @property
    def field_name(self) -> str:
        return self.entry[0] if self.entry else self.key

    @property
    def family_name(self) -> str:
        return self.family or self.field_name

    @property
    def field_label(self) -> str:
        """Its label without the axis."""
        return self.label.rpartition(" ")[0] if self.entry else self.label

    @property
    def all_measures(self) -> tuple[str, ...]:
        return tuple(self.measures) or (self.unit,)


def names(text: str) -> tuple[str, ...]:
    """Aliases from a list that is written with commas."""
    return tuple(text.split(", "))


def columns_of(
    record: type[Record],
    aliases: Mapping[str, Sequence[str]] | None = None,
    *,
    only: Collection[str] | None = None,
    optional: Collection[str] = (),
) -> list[ImportColumn]:
    """A column for each plain field of a record, and one for each number of a vector (``size_x``).

    A field with no default is required, unless it is listed in ``optional``.
    """
    return [
        column
        for name, spec in describe(record).items()
        if only is None or name in only
        for column in _columns(spec, (aliases or {}).get(name, ()), spec.required and name not in optional)
    ]


def _columns(spec: FieldSpec, aliases: Sequence[str], required: bool) -> list[ImportColumn]:
    if spec.kind == "other":
        return []
    kind = "number" if spec.kind == "vector" else spec.kind
    whole = ImportColumn(
        spec.name, spec.label, kind, spec.unit, spec.help, aliases, (), required, spec.choices
    )
    return vector_columns(whole, spec.entries) if spec.kind == "vector" else [whole]


def vector_columns(whole: ImportColumn, entries: Sequence[str] = "xyz") -> list[ImportColumn]:
    """An entry's name may stand before or after the vector's: ``size_x``, ``x-Size``."""
    stems = (whole.key, whole.label, *whole.aliases)
    return [
        replace(
            whole,
            key=f"{whole.key}_{entry}",
            label=f"{whole.label} {entry}",
            aliases=[alias for name in stems for alias in (f"{name} {entry}", f"{entry} {name}")],
            entry=(whole.key, place),
        )
        for place, entry in enumerate(entries)
    ]


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """Its letters and digits alone, in lower case and without accents."""
    spelt = text.lower().replace("#", "nr").replace("maße", "abmessungen")  # or it would become "Masse"
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", spelt).casefold())


@lru_cache(maxsize=20_000)
def words(text: str) -> frozenset[str]:
    """The words that carry a header's meaning, in whatever order: ``Position in x``, ``xPosition``."""
    spaced = re.sub(r"\b(in|along) (?=[xyzXYZ]\b)|(?<=[a-z])(?=[A-Z])", " ", text)
    return frozenset(map(plain, re.split(r"[^\w#]|_", spaced))) - _FILLERS
