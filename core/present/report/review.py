"""Putting a report together: the chosen sections, computed where they are missing, and its first page."""

from collections.abc import Collection, Sequence

from reachbay.core.access.assessment import assess
from reachbay.core.access.procedure3 import TIME_CAVEAT
from reachbay.core.access.removal.survey import PlannedRepair, planned_repair
from reachbay.core.errors import InputError
from reachbay.core.model.component import assumed_summary
from reachbay.core.model.problems import blocking_problems, find_problems
from reachbay.core.model.project import Project
from reachbay.core.present.access.findings import verdict, worst_findings
from reachbay.core.present.report.document import Headline, Report, brief_report
from reachbay.core.present.report.topics import TOPICS, Layouts, Request, held_for, is_ready
from reachbay.core.results.section import Figure, Picture, Section, Topic
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported

_MOST_PROBLEMS, _MOST_FINDINGS = 3, 3
_LIMITS = (
    "Components count as boxes along the axes, even where their real shapes are drawn. Pipes and cables are "
    "not modelled, and a connection counts only by the distance between two centres.",
    "The scores rank layouts of one bay against each other; they do not certify that a task can be done. The "
    "packaging rule looks along one corridor, ignores what blocks the blockers, and charges a component that "
    "must be turned with the removal of all others.",
    TIME_CAVEAT,
    "The 14 criteria and the automatic answers to Procedure III follow J. Ortmann (RWTH Aachen, 2021), "
    "MIL-HDBK-472, Chipchak (1971), and REBA by Hignett and McAtamney (2000).",
)


def design_review(
    project: Project,
    topics: Collection[Topic],
    ready: Sequence[Section] = (),
    layouts: Layouts | None = None,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
) -> Report:
    """``ready`` holds results that are up to date; what else was chosen is computed. Raises Stopped."""
    chosen = [topic for topic in TOPICS if topic in topics]
    efforts = {topic: 0 if is_ready(topic, ready) else TOPICS[topic].effort for topic in chosen}
    sections: list[Section] = []
    done = 0
    for topic in chosen:

        def advance(progress: Progress, topic: Topic = topic, done: int = done) -> None:
            share = (done + efforts[topic] * (progress.fraction or 0)) / max(sum(efforts.values()), 1)
            on_progress(Progress(share, progress.text or f"{TOPICS[topic].label}…"))

        advance(Progress(0))
        sections += _sections(topic, ready, Request(project, layouts, stop, advance))
        check(stop)  # stopped work may return what it has so far, which is not for a report
        done += efforts[topic]
    sections = [
        section for section in (*sections, Section("Limits of the methods", _LIMITS)) if section.blocks
    ]
    left_out = [
        offer.label for topic, offer in TOPICS.items() if topic not in topics and offer.is_usual(project)
    ]
    report = brief_report(project.name.strip() or "Untitled bay", sections, project)
    planned = "replacement" in topics and not blocking_problems(project)
    repair = planned_repair(project, stop, neat=False) if planned else None
    return _with_first_page(report, project, repair)._replace(left_out=left_out)


def _sections(topic: Topic, ready: Sequence[Section], request: Request) -> Sequence[Section]:
    """What cannot be computed is a section that says why."""
    offer, held = TOPICS[topic], held_for(topic, ready)
    if is_ready(topic, ready):
        return held
    try:
        computed = offer.compute(request)
    except InputError as error:
        more = f" And {len(error.faults) - 1} more." * (len(error.faults) > 1)
        return [Section(offer.label, [f"This could not be computed: {error.faults[0]}{more}"], topic)]
    titles = {section.title for section in computed}
    return [*computed, *(section for section in held if section.title not in titles)]


def _with_first_page(report: Report, project: Project, repair: PlannedRepair | None) -> Report:
    """The findings are the layout's problems, then what is worst in it, then the sections' answers."""
    sections = report.sections
    places = {section.topic: place for place, section in reversed(list(enumerate(sections)))}
    problems = [problem.message for problem in find_problems(project)]
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [f"And {len(problems) - _MOST_PROBLEMS} more."]
    first = [Headline("Problems", " ".join(problems))]
    answers = [Headline(section.title, section.finding, place) for place, section in enumerate(sections)]
    answers.sort(key=lambda answer: answer.section != places.get("replacement"))
    answers.append(Headline("Inputs", assumed_summary(project.with_parts()), places.get("inputs")))
    try:
        assessment = assess(project)
    except InputError as error:
        first = first if problems else [Headline("Problems", error.faults[0].cause)]
        report = report._replace(verdict="The bay cannot be scored as it stands.")
    else:
        for finding in worst_findings(assessment, _MOST_FINDINGS, repair):
            subject = "Score" if finding.criterion else "Repair time"
            first.append(
                Headline(subject, finding.text, places.get("scores" if finding.criterion else "replacement"))
            )
        figures = [
            Figure(f"{assessment.ortmann.total:.2f} of 10", "by the 14 criteria"),
            Figure(f"{assessment.procedure3.accessibility_percent:.2f} %", "by Procedure III"),
            *(figure for section in sections for figure in section.figures),
        ]
        report = report._replace(figures=figures, verdict=" ".join(verdict(assessment, repair)[1:]))
    findings = [finding for finding in (*first, *answers) if finding.text]
    return report._replace(picture=Picture("", project, view="3d"), findings=findings)
