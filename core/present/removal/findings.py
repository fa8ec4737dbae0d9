"""What the bay's answers come to: a headline, the worst findings, and the report's section and cards."""

from dataclasses import replace

from reachbay.core.access.procedure3 import TIME_CAVEAT
from reachbay.core.access.reach.lifting import HIGHEST_LIFT
from reachbay.core.access.reach.replacement import Replacement, ReplacementSurvey
from reachbay.core.access.reach.survey import Reach
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.present.reach.sketches import pose_sketch, poses_of, verdict_colours
from reachbay.core.present.reach.tables import FIGURE_CAVEAT, mechanics_table
from reachbay.core.present.reach.words import labels, who
from reachbay.core.present.removal.animation import path_shapes
from reachbay.core.present.removal.answer import answer_sentences, answer_table
from reachbay.core.present.removal.words import PLANNER_CAVEAT, steps_table
from reachbay.core.results.section import Block, Card, Figure, Picture, Section
from reachbay.core.results.sketch import Sketch
from reachbay.core.results.table import Mark, Table

_NAMED_AT_MOST = 3
_MOST_CARDS = 20


def headline(survey: ReplacementSurvey) -> str:
    answers = survey.answers.values()
    if not all(answer.reaches for answer in answers):
        return "The removal plans are ready; the mechanics are being checked."
    names, easy = survey.project.reach.names, _easy(survey)
    everyone = "Both mechanics reach and see" if len(names) == 2 else "Every mechanic reaches and sees"
    parts = [f"{everyone} {easy} of {len(answers)} with everything installed"]
    if later := sum(bool(answer.removed_first) for answer in answers):
        parts.append(f"{later} come{'s' * (later == 1)} out only after others")
    if heavy := sum(answer.lift.people > 1 for answer in answers):
        parts.append(f"{heavy} need{'s' * (heavy == 1)} more than one person to lift")
    if beyond := sum(not all(reach.pose for reach in answer.reaches.values()) for answer in answers):
        parts.append(f"for {beyond}, not every mechanic has a pose from the ground")
    if stuck := sum(not answer.plan.removable for answer in answers):
        parts.append(f"{stuck} {'has' if stuck == 1 else 'have'} no way out")
    return f"{'; '.join(parts)}."


def _easy(survey: ReplacementSurvey) -> int:
    answers = survey.answers.values()
    return sum(all(reach.verdict == "reached" for reach in answer.reaches.values()) for answer in answers)


def time_sentence(survey: ReplacementSurvey) -> str:
    if survey.planned_minutes is None or survey.mean_minutes is None:
        return ""
    planned, joined = f"{survey.planned_minutes:.1f} min", f"{survey.mean_minutes:.1f} min"
    return (
        f"The planned repair time is {planned}{f', or {joined} with room for the arm' * (joined != planned)}."
    )


def reach_findings(survey: ReplacementSurvey) -> list[tuple[str, tuple[str, ...], Mark]]:
    """Worst first: a sentence, the components that it is about, and how bad it is."""
    groups: dict[tuple[int, str], list[str]] = {}
    for key, answer in survey.answers.items():
        for trouble in _troubles(answer):
            groups.setdefault(trouble, []).append(key)
    findings: list[tuple[str, tuple[str, ...], Mark]] = []
    for (rank, sentence), ids in sorted(groups.items()):
        few = len(ids) <= _NAMED_AT_MOST
        subject = labels(survey.project, ids) if few else f"components {in_words(ids)}"
        findings.append((sentence.replace("\0", subject, 1), tuple(ids), "bad" if rank < 3 else "note"))
    return findings


def _troubles(answer: Replacement) -> list[tuple[int, str]]:
    """Each with its rank, and a NUL where the components' names go."""
    troubles = []
    for rank, verdict, sentence in (
        (1, "out_of_reach", "Out of reach for {}: \0."),
        (2, "none_found", "No pose was found for {} at \0."),
        (4, "after_removal", "Reached only after removals, by {}: \0."),
        (5, "blind", "Blind work for {}: \0."),
    ):
        if names := [name for name, reach in answer.reaches.items() if reach.verdict == verdict]:
            helped = all(answer.reaches[name].platform for name in names)
            troubles.append((rank, sentence.format(who(names)) + " A platform helps." * helped))
    rooms = {reach.room_for_two for reach in answer.reaches.values()}
    if rooms == {False}:
        troubles.append((2, "Two people must lift \0, but no room was found for both."))
    elif answer.lift.people > 1:
        troubles.append((3, "It takes more than one person to lift \0."))
    if answer.lift.needs_platform_or_hoist:
        troubles.append((7, f"Above {HIGHEST_LIFT} cm, a platform or a hoist is needed to lift \0."))
    return troubles


def troublesome(survey: ReplacementSurvey) -> list[str]:
    """Worst first. Being high up is not enough."""

    def trouble(answer: Replacement) -> tuple[int, int]:
        rank = min((rank for rank, _ in _troubles(answer)), default=7) if answer.plan.removable else 0
        return min(rank, 6) if answer.removed_first else rank, -len(answer.removed_first)

    ranks = {key: trouble(answer) for key, answer in survey.answers.items()}
    return sorted((key for key in ranks if ranks[key][0] < 7), key=ranks.__getitem__)


def telling_reach(answer: Replacement) -> Reach | None:
    """Of the mechanic to draw: the worst placed of those who have a pose."""
    reaches = answer.reaches.values()
    return max(reaches, key=lambda reach: (bool(poses_of(reach)), reach.worst.rank), default=None)


def card(survey: ReplacementSurvey, component: str) -> Card:
    """The mechanic at work and the way out, beside the answer and the order of removal."""
    project, answer = survey.project, survey.answers[component]
    blocks: list[str | Table | Picture] = [*answer_sentences(survey, component)]
    if (reach := telling_reach(answer)) is not None:
        caption, sketch = pose_sketch(project, reach)
        paths = path_shapes(answer.plan)[:-1] if answer.plan.removable else []
        sketch = replace(sketch, shapes=[*sketch.shapes, *paths], faded=True)
        blocks.insert(0, Picture(caption, project, sketch=sketch, view="3d"))
    if answer.plan.removable:
        blocks.append(steps_table(project, answer.plan))
    return Card(project.component(component).label, blocks)


def answer_sections(survey: ReplacementSurvey) -> list[Section]:
    project, finding, worst = survey.project, headline(survey), troublesome(survey)
    reaches = {key: answer.reaches.values() for key, answer in survey.answers.items()}
    colours = Sketch(verdicts=verdict_colours(reaches, project.reach.names))
    blocks: list[Block] = [
        f"{finding} {time_sentence(survey)}".strip(),
        *(text for text, _, _ in reach_findings(survey)),
        Picture("Each component by its worst-placed mechanic", project, sketch=colours),
        answer_table(survey),
        f"{FIGURE_CAVEAT} {PLANNER_CAVEAT} {TIME_CAVEAT}",
        *[f"Cards follow for the {_MOST_CARDS} worst of {len(worst)}."] * (len(worst) > _MOST_CARDS),
        *(card(survey, key) for key in worst[:_MOST_CARDS]),
        mechanics_table(project),
    ]
    figures = [Figure(f"{_easy(survey)} of {len(reaches)}", "reached and seen by every mechanic")]
    if survey.planned_minutes is not None:
        figures.insert(0, Figure(f"{survey.planned_minutes:.1f} min", "planned repair time"))
    return [Section("Reach and removal", blocks, "replacement", finding, figures)]
