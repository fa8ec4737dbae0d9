"""One field, or one number of a vector, as text and back: the same in forms and in editable tables."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QLocale

from reachbay.app.widgets.text import tooltip
from reachbay.core.errors import InputError
from reachbay.core.files.importing.cells.typed import parse_quantity
from reachbay.core.model.fields import FieldSpec
from reachbay.core.model.numbers import format_number
from reachbay.core.model.record import Record

_FLAGS = {True: "yes", False: "no"}


def uses_decimal_comma() -> bool:
    return QLocale().decimalPoint() == ","


class Cell(NamedTuple):
    spec: FieldSpec
    entry: int | None = None

    @property
    def label(self) -> str:
        return self.spec.label if self.entry is None else f"{self.spec.label} {self.spec.entries[self.entry]}"

    @property
    def is_number(self) -> bool:
        return self.spec.kind in ("number", "integer", "vector")

    def read(self, record: Record) -> Any:
        value = getattr(record, self.spec.name)
        return value if self.entry is None or value is None else value[self.entry]

    def written(self, current: Any, value: Any) -> Any:
        """The whole field's new value."""
        if self.entry is None:
            return value
        vector = list(current or [value] * len(self.spec.entries))
        vector[self.entry] = value
        return None if value is None and self.spec.optional else tuple(vector)

    def text(self, value: Any, options: Mapping[Any, str] | None = None) -> str:
        if value is None:
            return ""
        if self.is_number:
            return format_number(value)
        if self.spec.kind == "choices":
            return " ".join(map(str, value))
        return self.labels(options).get(value, str(value))

    def labels(self, options: Mapping[Any, str] | None = None) -> Mapping[Any, str]:
        """The values that can be chosen, if they are limited."""
        return options or (_FLAGS if self.spec.kind == "flag" else self.spec.choices)

    def parse(self, text: str, options: Mapping[Any, str] | None = None, decimal_comma: bool = False) -> Any:
        if not text.strip() and self.spec.optional:
            return None
        if self.is_number:
            return parse_quantity(text, self.spec.unit, decimal_comma or uses_decimal_comma())
        if self.spec.kind == "choices":
            return tuple(_chosen(word, self.spec.choices) for word in text.replace(",", " ").split())
        labels = self.labels(options)
        return _chosen(text, labels) if labels else text


def _chosen(text: str, labels: Mapping[Any, str]) -> Any:
    for fold in (str, lambda word: str(word).strip().casefold()):
        for value, label in labels.items():
            if fold(text) in (fold(value), fold(label)):
                return value
    raise InputError(f"'{text}' is not one of {', '.join(list(labels.values())[:12])}")


def cells_of(spec: FieldSpec) -> list[Cell]:
    return (
        [Cell(spec, entry) for entry in range(len(spec.entries))] if spec.kind == "vector" else [Cell(spec)]
    )


def with_currency(unit: str, currency: str) -> str:
    """A unit that is declared as ``currency/FH``, in the project's own currency."""
    return unit.replace("currency/", f"{currency[:8] or 'currency'}/")


def field_help(spec: FieldSpec) -> str:
    """The tooltip of a field: what it is, its range, and what empty means."""
    return tooltip(
        spec.help or spec.label,
        f"Range: {spec.range}." if spec.range else "",
        f"Empty: {spec.blank}." if spec.blank else "",
        "The built-in value is assumed, not published." if spec.assumed else "",
    )


def cause_of(error: InputError) -> str:
    """For showing at the field that was being edited, so without the path to it."""
    cause = "; ".join(dict.fromkeys(fault.cause for fault in error.faults[:3]))
    return cause[:1].upper() + cause[1:]
