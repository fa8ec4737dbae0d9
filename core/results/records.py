"""Inputs as tables, from their field declarations."""

from collections.abc import Sequence
from typing import Any

from reachbay.core.model.fields import FieldSpec, plain_fields
from reachbay.core.model.record import Record
from reachbay.core.results.table import Cell, Column, Table


def records_table(
    title: str, kind: type[Record], records: Sequence[Record], fields: Sequence[str] | None = None
) -> Table:
    """One row a record."""
    specs = plain_fields(kind, fields)
    columns = [Column(label, spec.unit, help=spec.help) for spec in specs for label in _labels(spec)]
    rows = [
        [cell for spec in specs for cell in _cells(spec, getattr(record, spec.name))] for record in records
    ]
    return Table(title, columns, rows)


def fields_table(title: str, *parts: tuple[Record, Sequence[str] | None]) -> Table:
    """One row a field, for each record and the names of its fields to list (None for all)."""
    rows: list[list[Cell]] = []
    for record, fields in parts:
        for spec in plain_fields(type(record), fields):
            value = getattr(record, spec.name)
            remark = "assumed" if spec.assumed and value == spec.default else ""
            for label, cell in zip(_labels(spec), _cells(spec, value), strict=True):
                rows.append([label, spec.blank if cell is None else cell, spec.unit, remark])
    columns = [Column("Input"), Column("Value"), Column("Unit"), Column("Remark")]
    width = 4 if any(row[3] for row in rows) else 3
    return Table(title, columns[:width], [row[:width] for row in rows])


def _labels(spec: FieldSpec) -> list[str]:
    return [f"{spec.label} {entry}" for entry in spec.entries] or [spec.label]


def _cells(spec: FieldSpec, value: Any) -> list[Cell]:
    if spec.kind == "vector":
        return list(value or [None] * len(spec.entries))
    if value is None:
        return [None]
    if spec.kind == "flag":
        return ["yes" if value else "no"]
    return [" ".join(map(str, value)) if spec.kind == "choices" else spec.choices.get(value, value)]
