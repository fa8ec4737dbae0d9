"""A report as a PDF. It needs neither a display nor OpenGL."""

from html import escape

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QPdfWriter

from reachbay.app.application import application
from reachbay.app.report.blocks import section_html
from reachbay.app.report.front_page import add_front_page
from reachbay.app.report.paper import Paper
from reachbay.core import __version__
from reachbay.core.files.storage import PathLike, write_bytes
from reachbay.core.present.report.document import Report
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported

_LAYING_OUT = 0.8
"""Its share of the time; the rest is printing."""


def write_pdf(
    report: Report, path: PathLike, stop: Stop = never, on_progress: OnProgress = unreported
) -> None:
    """Charts are drawn by widgets, so this must run in the main thread. If stopped, it writes nothing."""
    application(headless=True)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(report.title)
    writer.setCreator(f"Reachbay {__version__}")
    if hasattr(writer, "setAuthor"):  # from Qt 6.9
        writer.setAuthor(report.author)

    def advance(fraction: float) -> None:
        on_progress(Progress(fraction, "Writing the report"))
        check(stop)

    paper, pages = Paper(writer), dict[int, int]()
    number_pages = add_front_page(paper, report)
    done, total = 0, sum(len(section.blocks) for section in report.sections)
    after_whole_page = report.picture is not None
    for place, section in enumerate(report.sections):
        apart = after_whole_page or section.one_page or (section.topic == "inputs" and place > 0)
        if apart or paper.room < paper.height / 4:
            paper.new_page()
        heading = f"<h2>{place + 1}&nbsp; {escape(section.title)}</h2>"
        for count, html in enumerate(section_html(paper, section, heading)):
            paper.place(html)
            pages.setdefault(place, paper.page_number)
            advance(_LAYING_OUT * (done + min(count, len(section.blocks))) / total)
        done, after_whole_page = done + len(section.blocks), section.one_page
    number_pages(pages)
    footer = f"{report.title}, revision {report.revision}" if report.revision.strip() else report.title
    paper.print_pages(footer, lambda share: advance(_LAYING_OUT + (1 - _LAYING_OUT) * share))
    write_bytes(path, bytes(buffer.data().data()))
