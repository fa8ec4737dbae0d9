"""What the user may choose for a report, in the report's order, and how each is computed if it is missing."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from reachbay.core.access.reach.replacement import survey_replacement
from reachbay.core.errors import InputError
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle import a320_case
from reachbay.core.model.problems import blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.optimize.advice.suggestions import suggest
from reachbay.core.optimize.merit import Merit, merit_of
from reachbay.core.optimize.openings.study import study_opening
from reachbay.core.optimize.solve import optimize
from reachbay.core.present.access.report import score_sections
from reachbay.core.present.cost.tables import cost_sections
from reachbay.core.present.lifecycle.report import inputs_section, lifecycle_section
from reachbay.core.present.optimize.advice import advice_section
from reachbay.core.present.optimize.opening_study import study_section
from reachbay.core.present.optimize.result import optimization_sections
from reachbay.core.present.optimize.tradeoff import tradeoff_sections
from reachbay.core.present.removal.findings import answer_sections
from reachbay.core.present.report.appendix import appendix
from reachbay.core.results.section import Section, Topic
from reachbay.core.running import OnProgress, Progress, Stop

OPEN_BAY = "Open bay"
Layouts = tuple[str | None, str | None]
"""The names of two saved layouts. None is the open bay."""


class Request(NamedTuple):
    project: Project
    topics: Collection[Topic]
    layouts: Layouts | None
    stop: Stop
    on_progress: OnProgress


class Offer(NamedTuple):
    """One topic. ``effort`` is roughly its seconds on a small bay; with none, it is always made afresh.

    ``obstacle`` says why it cannot be had for a project, and ``wanted`` whether it is chosen at first.
    """

    label: str
    help: str
    compute: Callable[[Request], Sequence[Section]]
    effort: int = 0
    obstacle: Callable[[Project], str] = lambda project: ""
    wanted: Callable[[Project], bool] = lambda project: False

    def is_usual(self, project: Project) -> bool:
        return self.wanted(project) and not self.obstacle(project)


def _always(project: Project) -> bool:
    return True


def _unscored(project: Project) -> str:
    return "the bay cannot be scored" if blocking_problems(project) else ""


def earlier_layout(project: Project) -> str | None:
    """What the open bay is set against at first: the first saved layout that differs from it."""
    differing = [layout for layout in project.layouts if layout != project.as_layout(layout.name)]
    return next((layout.name for layout in (*differing, *project.layouts)), None)


def _compared(request: Request) -> list[Section]:
    project, merits = request.project, list[Merit]()
    if not project.layouts:
        raise InputError("there is no saved layout")
    first, second = request.layouts or (earlier_layout(project), None)
    for name in (first, second):
        request.on_progress(Progress(len(merits) / 2, f"Planning the removals of {name or 'the open bay'}"))
        merits.append(
            merit_of(project if name is None else project.with_bay(project.layout(name)), request.stop)
        )
    names = (first or OPEN_BAY, second or OPEN_BAY)
    return tradeoff_sections("Before and after", "comparison", merits[0], merits[1], names)


def _optimized(request: Request) -> list[Section]:
    project = request.project.changed(optimizer=request.project.optimizer.changed(goal="balanced"))
    return optimization_sections(optimize(project, request.stop, on_progress=request.on_progress))


def _lifecycle(request: Request) -> list[Section]:
    result = simulate_lifecycle(request.project.lifecycle, request.stop, None, request.on_progress)
    return [lifecycle_section(result, request.project.name)]


def _inputs(request: Request) -> list[Section]:
    lifecycle = [inputs_section(request.project.lifecycle)] if "lifecycle" in request.topics else []
    return [appendix(request.project), *lifecycle]


TOPICS: dict[Topic, Offer] = {
    "comparison": Offer(
        "Before and after",
        "Two layouts on one page: their scores, planned repair times and removals.",
        _compared,
        effort=2,
        obstacle=lambda project: "" if project.layouts else "there is no saved layout",
        wanted=_always,
    ),
    "optimization": Offer(
        "An optimized layout",
        "The optimizer's proposal. If there is none yet, the best score with no slower repair.",
        _optimized,
        effort=10,
        obstacle=lambda project: "" if project.components else "there is no component",
    ),
    "replacement": Offer(
        "Reach and removal of each component",
        "One table for all, and a card with the mechanic for each troublesome component.",
        lambda r: answer_sections(survey_replacement(r.project, r.stop, r.on_progress)),
        effort=4,
        obstacle=_unscored,
        wanted=_always,
    ),
    "advice": Offer(
        "What to do",
        "The single changes that gain most, with what each costs.",
        lambda r: [advice_section(suggest(r.project, r.stop, r.on_progress))],
        effort=2,
        obstacle=_unscored,
        wanted=_always,
    ),
    "openings": Offer(
        "Opening study",
        "What a larger or smaller opening would do, and the smallest that will serve.",
        lambda r: [study_section(study_opening(r.project, r.stop, r.on_progress))],
        effort=3,
        obstacle=_unscored,
    ),
    "studies": Offer(
        "Optimizer study",
        "The study that was last run in the Optimize workspace.",
        lambda r: [],
        effort=1,
        obstacle=lambda project: "run one in Optimize first",
    ),
    "scores": Offer(
        "Scores",
        "Both methods, by component and by criterion.",
        lambda r: score_sections(r.project),
        obstacle=_unscored,
        wanted=_always,
    ),
    "cost": Offer(
        "Maintenance cost",
        "Direct maintenance cost against an aircraft in service.",
        lambda r: cost_sections(r.project),
        obstacle=lambda project: "" if project.cost.systems else "there are no cost data",
        wanted=_always,
    ),
    "lifecycle": Offer(
        "Lifecycle",
        "The aircraft's life with and without prognostics. By default, of the A320-type case.",
        _lifecycle,
        effort=10,
        wanted=lambda project: project.lifecycle != a320_case(),
    ),
    "inputs": Offer(
        "Appendix: the inputs",
        "The space, the components and the settings, and the lifecycle's inputs if that is chosen.",
        _inputs,
        wanted=_always,
    ),
}


def usual_topics(project: Project) -> list[Topic]:
    return [topic for topic, offer in TOPICS.items() if offer.is_usual(project)]


def held_for(topic: Topic, sections: Sequence[Section]) -> list[Section]:
    """Those that a report takes over. It makes the quick ones afresh, and has its own choice of layouts."""
    taken = TOPICS[topic].effort and topic != "comparison"
    return [section for section in sections if taken and section.topic == topic]


def is_ready(topic: Topic, sections: Sequence[Section]) -> bool:
    """Whether these sections hold the topic's answer, so that it need not be computed."""
    return any(section.finding for section in held_for(topic, sections))
