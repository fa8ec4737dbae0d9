"""Putting a report together: the chosen sections, computed where they are missing."""

from collections.abc import Collection, Sequence

from reachbay.core.access.procedure3 import TIME_CAVEAT
from reachbay.core.errors import InputError
from reachbay.core.model.project import Project
from reachbay.core.present.report.document import Report, brief_report
from reachbay.core.present.report.first_page import with_first_page
from reachbay.core.present.report.topics import TOPICS, Layouts, Request, held_for, is_ready
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Card, Picture, Section, Topic
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported

_MOST_CARDS = 30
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
        sections += _sections(topic, ready, Request(project, topics, layouts, stop, advance))
        check(stop)  # stopped work may return what it has so far, which is not for a report
        done += efforts[topic]
    if (pairs := _pairs_drawn(sections, "comparison")) and pairs == _pairs_drawn(sections, "optimization"):
        sections = [section for section in sections if section.topic != "comparison"]  # as after Apply
    sections = [*map(_for_a_reader, sections), Section("Limits of the methods", _LIMITS)]
    sections.sort(key=lambda section: section.topic == "inputs")
    left_out = [
        offer.label for topic, offer in TOPICS.items() if topic not in topics and offer.is_usual(project)
    ]
    report = brief_report(project.name.strip() or "Untitled bay", sections, project)
    on_progress(Progress(1.0, "Gathering the findings"))
    return with_first_page(report, project, "replacement" in topics, stop)._replace(left_out=left_out)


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


def _pairs_drawn(sections: Sequence[Section], topic: Topic) -> list[object]:
    """The layouts that a topic's pictures set against each other."""
    blocks = (block for section in sections if section.topic == topic for block in section.blocks)
    return [
        [
            (bay.space, [component.pose for component in bay.components])
            for bay in (block.before, block.project)
        ]
        for block in blocks
        if isinstance(block, Picture) and block.before is not None
    ]


def _for_a_reader(section: Section) -> Section:
    """Without charts that are zero throughout, and with the worst cards only if there are very many."""
    blocks = [block for block in section.blocks if not (isinstance(block, Chart) and _is_blank(block))]
    cards = [place for place, block in enumerate(blocks) if isinstance(block, Card)]
    if len(cards) > _MOST_CARDS:
        note = f"These are the worst {_MOST_CARDS} of {len(cards)} troublesome components; the table has all."
        blocks[cards[_MOST_CARDS] : cards[-1] + 1] = [note]
    return section._replace(blocks=blocks)


def _is_blank(chart: Chart) -> bool:
    return not any(row[chart.table.index(column)] for column in chart.series for row in chart.table.rows)
