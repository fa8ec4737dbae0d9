"""What the first page says: the result, and the main findings."""

from collections.abc import Iterator

from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.access.removal.survey import PlannedRepair, planned_repair
from reachbay.core.access.removal.warnings import way_out_problems
from reachbay.core.errors import InputError
from reachbay.core.model.component import assumed_summary
from reachbay.core.model.problems import find_problems
from reachbay.core.model.project import Project
from reachbay.core.present.access.findings import verdict, worst_findings
from reachbay.core.present.report.document import Headline, Report
from reachbay.core.results.section import Figure, Picture, Topic
from reachbay.core.running import Stop

_MOST_PROBLEMS, _MOST_FINDINGS = 3, 3
_LEADING = ("comparison", "optimization", "replacement")


def with_first_page(report: Report, project: Project, planned: bool, stop: Stop) -> Report:
    """The findings are the layout's problems, the leading answers, what is worst, and the other answers.

    If removals are ``planned`` for the report, the planner's times replace those of the published rule.
    """
    problems = [problem.message for problem in find_problems(project)]
    worst: list[Headline] = []
    try:
        assessment = assess(project)
    except InputError as error:
        problems = problems or [error.faults[0].cause]
        report = report._replace(verdict="The bay cannot be scored as it stands.")
    else:
        repair = planned_repair(project, stop, neat=False) if planned else None
        problems += [problem.message for problem in way_out_problems(project, stop)] if planned else []
        problems += assessment.scores.warnings
        worst = list(_worst(report, assessment, repair))
        figures = [
            Figure(f"{assessment.ortmann.total:.2f} of 10", "by the 14 criteria"),
            Figure(f"{assessment.procedure3.accessibility_percent:.2f} %", "by Procedure III"),
            *(figure for section in report.sections for figure in section.figures),
        ]
        sentences = verdict(assessment, repair)[1:]  # the first says what the figures do
        if project.cad.shapes:
            sentences.append("The pictures show real shapes; all figures use the box around each.")
        report = report._replace(figures=figures, verdict=" ".join(sentences))
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [f"And {len(problems) - _MOST_PROBLEMS} more."]
    answers = [Headline(s.title, s.finding, place) for place, s in enumerate(report.sections)]
    leading = [a for a, s in zip(answers, report.sections, strict=True) if s.topic in _LEADING]
    findings = [
        Headline("Problems", " ".join(problems)),
        *leading,
        *worst,
        *(answer for answer in answers if answer not in leading),
        Headline("Inputs", assumed_summary(project.with_parts()), _place(report, "inputs")),
    ]
    return report._replace(picture=Picture("", project, view="3d"), findings=[f for f in findings if f.text])


def _worst(report: Report, assessment: Assessment, repair: PlannedRepair | None) -> Iterator[Headline]:
    for finding in worst_findings(assessment, _MOST_FINDINGS, repair):
        if finding.criterion:
            yield Headline("Score", finding.text, _place(report, "scores"))
        else:
            yield Headline("Repair time", finding.text, _place(report, "replacement"))


def _place(report: Report, topic: Topic) -> int | None:
    return next((place for place, section in enumerate(report.sections) if section.topic == topic), None)
