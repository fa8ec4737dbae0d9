"""A report as plain data, ready to be printed."""

from collections.abc import Sequence
from typing import NamedTuple

from reachbay.core.model.project import Project
from reachbay.core.results.section import Figure, Picture, Section


class Headline(NamedTuple):
    """A finding on the first page, and the place among the sections of the one that has more on it."""

    subject: str
    text: str
    section: int | None = None


class Report(NamedTuple):
    """``left_out`` names what could have been in it."""

    title: str
    sections: Sequence[Section]
    author: str = ""
    revision: str = ""
    picture: Picture | None = None
    figures: Sequence[Figure] = ()
    verdict: str = ""
    findings: Sequence[Headline] = ()
    left_out: Sequence[str] = ()


def brief_report(title: str, sections: Sequence[Section], project: Project | None = None) -> Report:
    """Of one command's results. Their findings are not repeated, since they follow on the same page."""
    author, revision = (project.author, project.revision) if project else ("", "")
    return Report(title.strip() or "Reachbay report", [s for s in sections if s.blocks], author, revision)
