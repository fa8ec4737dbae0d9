"""The tree of an import, its overlaps, and the moves of an export."""

from collections.abc import Sequence

from reachbay.core.cad.export_file import CadExport
from reachbay.core.cad.exporting.moves import Move
from reachbay.core.cad.import_file import CadPart
from reachbay.core.cad.importing.overlaps import Overlap, Trim
from reachbay.core.model.geometry import AXES
from reachbay.core.model.orientation import in_words
from reachbay.core.results.table import Column, Table


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def size_text(size: Sequence[float] | None) -> str:
    return (
        ""
        if size is None
        else " × ".join(f"{length:.4g}" if length < 1e4 else f"{length:,.0f}" for length in size)
    )


def parts_table(parts: Sequence[CadPart]) -> Table:
    columns = [Column("Part"), Column("Size", "cm"), Column("Holds"), Column("Role"), Column("Suggested")]
    rows = [
        (p.name, size_text(p.size), p.children or None, p.role, ": ".join(filter(None, p.suggestion)))
        for p in parts
    ]
    return Table("Parts of the file", columns, rows, keys=[part.key for part in parts])


def trim_text(trim: Trim) -> str:
    return (
        f"{trim.depth:g} cm off {trim.name} along {AXES[trim.axis]} ({max(trim.loss, 0.01):.0%} of its box)"
    )


def overlaps_table(overlaps: Sequence[Overlap], count: int) -> Table:
    columns = [Column("Part"), Column("Overlaps"), Column("Suggested"), Column("Least trim")]
    rows = [
        (*o.names, o.suggested.kind, trim_text(o.trims[0]) if o.trims else "none parts them")
        for o in overlaps
    ]
    return Table(f"{counted(count, 'pair')} of boxes overlap", columns, rows)


def moves_table(moves: Sequence[Move]) -> Table:
    columns = [Column("Id"), Column("Part")]
    columns += [Column(f"Move {axis}", "cm", signed=True, help="Of the centre of its box.") for axis in AXES]
    columns += [Column("Turn", help="About the centre of its box, right-handed.")]
    columns += [Column(f"Centre {axis}", "cm", help="Where the centre of its box now is.") for axis in AXES]
    rows = [(m.id, m.name, *(m.shift or (None,) * 3), in_words(m.turn), *m.centre) for m in moves]
    note = "In the axes of the CAD file. A part turns about the centre of its box; turns are right-handed."
    return Table("Moves for CAD", columns, rows, notes=[note], keys=[move.id for move in moves])


def export_sentence(name: str, export: CadExport) -> str:
    moved = sum(move.is_moved for move in export.moves)
    made = f" from {export.original.name}, with {counted(moved, 'part')} moved" if export.original else ""
    return (
        f"Exported {name}{made}. Read back, {counted(export.checked, 'part')} lay where the project has them."
    )
