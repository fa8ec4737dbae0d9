"""Page one: what the report is, a picture, the result, the main findings and the contents."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from html import escape
from itertools import zip_longest

from reachbay.app.report.blocks import picture_html
from reachbay.app.report.paper import GAP, SPACER, Paper, paragraph
from reachbay.app.theme import LIGHT
from reachbay.core import __version__
from reachbay.core.present.report.document import Headline, Report

_PICTURE_HEIGHTS = (200, 520)
_LONGEST_LINE = 150

Pages = Mapping[int, int]
"""The page on which each section begins, by its place in the report."""


def add_front_page(paper: Paper, report: Report) -> Callable[[Pages], None]:
    """The picture takes the room that the words leave. Gives the way to fill in the page numbers."""
    heading, result = _heading(report), _result(report)
    unknown = dict.fromkeys(range(len(report.sections)), 0)
    guides = [_findings] * bool(report.findings) + [_contents] * (len(report.sections) > 1)
    paper.place(heading)
    if report.picture is not None:
        words = [result, *(guide(report, unknown) for guide in guides)]
        room = paper.room - sum(map(paper.height_of, words)) - GAP - 8
        height = min(max(room, _PICTURE_HEIGHTS[0]), _PICTURE_HEIGHTS[1])
        paper.place(picture_html(paper, report.picture, paper.width - 2, height))
    if result:
        paper.place(result)
    placed = [(paper.place(guide(report, unknown)), guide) for guide in guides]

    def number_pages(pages: Pages) -> None:
        for rewrite, guide in placed:
            rewrite(guide(report, pages))

    return number_pages


def _line(text: str) -> str:
    words = " ".join(text.split())
    return escape(words if len(words) <= _LONGEST_LINE else f"{words[:_LONGEST_LINE]}…")


def _heading(report: Report) -> str:
    facts = {
        "Author": report.author.strip() or "not given",
        "Revision": report.revision.strip() or "not given",
        "Date": str(date.today()),
        "Made with": f"Reachbay {__version__}",
    }
    rule = f"border-bottom:2px solid {LIGHT.accent}; padding:8px 12px 8px 0"
    cells = "".join(
        f'<td style="{rule}"><span class="note">{label}</span><br>'
        f'<span class="text">{_line(fact)}</span></td>'
        for label, fact in facts.items()
    )
    size = 28 if len(report.title) < 50 else 20
    return (
        f'<p style="font-size:{size}px; font-weight:bold; margin:0">{_line(report.title)}</p>'
        f'<table width="100%" cellspacing="0" style="border-collapse:collapse"><tr>{cells}</tr></table>'
    )


def _result(report: Report) -> str:
    tiles = "".join(
        f'<td width="{100 // len(report.figures)}%" bgcolor="{LIGHT.window}" align="center">'
        f'<span style="font-size:22px; font-weight:bold">{escape(figure.value)}</span><br>'
        f"{escape(figure.label)}</td>"
        for figure in report.figures
    )
    row = f'<table width="100%" cellspacing="4" cellpadding="7"><tr>{tiles}</tr></table>{SPACER}'
    return f"<h3>Result</h3>{row if tiles else ''}{paragraph(report.verdict)}" if report.verdict else ""


def _findings(report: Report, pages: Pages) -> str:
    def worded(finding: Headline) -> str:
        rest = finding.text.removeprefix(finding.subject)
        joint = "</b>" if rest != finding.text else ".</b> "
        return f'<span class="card"><b>{escape(finding.subject)}{joint}{escape(rest)}</span>'

    rows = (_entry("•", worded(finding), finding.section, pages) for finding in report.findings)
    return _rows("Main findings", rows, padding=2)


def _contents(report: Report, pages: Pages) -> str:
    """In two columns."""
    titles = [_entry(str(place + 1), _line(s.title), place, pages) for place, s in enumerate(report.sections)]
    half = (len(titles) + 1) // 2
    rows = (f'{a}<td width="50"></td>{b}' for a, b in zip_longest(titles[:half], titles[half:], fillvalue=""))
    left_out = f"Not chosen for this report: {'; '.join(report.left_out)}." if report.left_out else ""
    return _rows("Contents", rows, padding=1) + paragraph(left_out, "note")


def _entry(mark: str, html: str, section: int | None, pages: Pages) -> str:
    page = "" if section is None else f"p.&nbsp;{pages[section]}"
    looks = f'width="44" align="right" style="color:{LIGHT.muted}"'
    return f'<td width="24">{mark}</td><td>{html}</td><td {looks}>{page}</td>'


def _rows(title: str, rows: Iterable[str], padding: int) -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<h3>{title}</h3><table width="100%" cellspacing="0" cellpadding="{padding}">{body}</table>'
