"""What the commands print and export. Results go to standard output, all else to standard error."""

import json
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from reachbay.core.errors import InputError
from reachbay.core.files.storage import require_writable
from reachbay.core.files.table_export import TABLE_FORMATS, export_table, export_workbook, plain_text
from reachbay.core.results.section import Section
from reachbay.core.results.table import Table
from reachbay.core.running import Progress


def print_json(result: Mapping[str, object]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def print_tables(*tables: Table) -> None:
    print("\n\n".join(map(plain_text, tables)))


def warn(message: str) -> None:
    print(f"reachbay: {message}", file=sys.stderr)


def show_progress(progress: Progress) -> None:
    """One line that overwrites itself, on a terminal only."""
    if sys.stderr.isatty():
        share = "" if progress.fraction is None else f"{progress.fraction:4.0%} "
        print(f"{share}{progress.text}"[:78].ljust(78), end="\r", file=sys.stderr, flush=True)


def check_export(path: str | None) -> None:
    """Refuse a bad ``--export`` before any work is done or any file is written."""
    if path is None:
        return
    if Path(path).suffix.lower() not in (*TABLE_FORMATS, ".pdf"):
        raise InputError(f"cannot be exported: the name must end in {', '.join(TABLE_FORMATS)} or .pdf", path)
    require_writable(path)


def export(path: str | None, title: str, table: Table, sections: Callable[[], Sequence[Section]]) -> None:
    """A PDF holds the sections, a workbook the table and then theirs, and any other format the table."""
    if path is None:
        return
    suffix = Path(path).suffix.lower()
    if suffix == ".pdf":
        from reachbay.app.report.pdf import export_pdf

        export_pdf(title, sections(), path)
    elif suffix == ".xlsx":
        others = [other for section in sections() for other in section.tables() if other.title != table.title]
        export_workbook([table, *others], path)
    else:
        export_table(table, path)
