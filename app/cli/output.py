"""What the commands print and export. Results go to standard output, all else to standard error."""

import argparse
import json
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import get_args

from reachbay.core.errors import InputError
from reachbay.core.files.storage import require_writable
from reachbay.core.files.table_export import TABLE_FORMATS, export_table, export_workbook, plain_text
from reachbay.core.model.project import Project
from reachbay.core.results.section import Section, Topic
from reachbay.core.results.table import Table
from reachbay.core.running import Progress

_TOPICS: list[Topic] = [topic for topic in get_args(Topic) if topic != "studies"]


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


def add_sections_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sections", type=_topics, metavar="A,B", help=f"what a PDF holds, out of: {', '.join(_TOPICS)}"
    )


def _topics(text: str) -> list[str]:
    names = [name.strip().lower() for name in text.split(",")]
    if unknown := [name for name in names if name not in _TOPICS]:
        raise argparse.ArgumentTypeError(
            f"there is no section '{unknown[0]}' (sections: {', '.join(_TOPICS)})"
        )
    return names


def export(
    arguments: argparse.Namespace,
    title: str,
    table: Table,
    sections: Callable[[], Sequence[Section]],
    project: Project | None = None,
) -> None:
    """A PDF holds the sections, a workbook the table and then theirs, and any other format the table.

    ``project`` gives a PDF its author and revision.
    """
    if (path := arguments.export) is None:
        return
    if _is_pdf(path):
        from reachbay.app.report.pdf import write_pdf
        from reachbay.core.present.report.document import brief_report

        write_pdf(brief_report(title, sections(), project), path)
    elif Path(path).suffix.lower() == ".xlsx":
        others = [other for section in sections() for other in section.tables() if other.title != table.title]
        export_workbook([table, *others], path)
    else:
        export_table(table, path, "," if arguments.decimal_comma else ".")


def export_review(
    arguments: argparse.Namespace, project: Project, table: Table, sections: Callable[[], Sequence[Section]]
) -> None:
    """Like ``export``, but a PDF is the design review of ``project``, with these sections in it."""
    if arguments.export is None or not _is_pdf(arguments.export):
        if arguments.sections:
            warn("--sections has no effect without --export OUT.pdf")
        export(arguments, project.name, table, sections)
        return
    from reachbay.app.report.pdf import write_pdf
    from reachbay.core.present.report.review import design_review
    from reachbay.core.present.report.topics import is_ready, usual_topics

    ready = sections()
    topics = arguments.sections or [*usual_topics(project), *(t for t in _TOPICS if is_ready(t, ready))]
    report = design_review(project, topics, ready, on_progress=show_progress)
    write_pdf(report, arguments.export, on_progress=show_progress)


def _is_pdf(path: str) -> bool:
    return Path(path).suffix.lower() == ".pdf"
