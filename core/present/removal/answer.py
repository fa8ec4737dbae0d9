"""The one answer for each component: its way out, who can reach it, who lifts it, and how long it takes."""

from reachbay.core.access.procedure3 import score_procedure3
from reachbay.core.access.reach.replacement import Replacement, ReplacementSurvey
from reachbay.core.access.removal.plan import VERDICTS
from reachbay.core.present.access.tables import ID, MCT, NAME
from reachbay.core.present.reach.sight import VISIBLE
from reachbay.core.present.reach.tables import OPENING, PEOPLE, PLATFORM
from reachbay.core.present.reach.words import (
    CLOTHING_WORDS,
    VERDICT_MARKS,
    capital,
    labels,
    lift_remark,
    lift_sentence,
    reach_cell,
    reach_sentences,
    who,
    why,
)
from reachbay.core.present.removal.words import CERTAINTY_MARKS, summary
from reachbay.core.results.table import Cell, Column, Marked, Table, marked_table

_OUT_FIRST = Column(
    "Out first", help="What must come out before it, in order: for its way out, or for the arm."
)
_TIME = MCT._replace(label="Time", help="Procedure III's repair time, with all that comes out first.")
_AFTER_THE_ANSWER = (
    PLATFORM,
    VISIBLE,
    Column("Blockers by the scoring rule", help="How many the scores count: all that are in one corridor."),
    MCT._replace(label="Time by the scoring rule", help="Procedure III's repair time, with those blockers."),
    Column("Certainty", help="Whether the way out is proven to need the fewest removals."),
    Column("Remark"),
)


def answer_sentences(survey: ReplacementSurvey, component: str) -> list[str]:
    """The way out, each mechanic, then the lift and the time."""
    project, answer = survey.project, survey.answers[component]
    reaches = answer.reaches.values()
    lift = lift_sentence(project.component(component).mass, answer.lift, reaches)
    minutes = survey.minutes(answer)
    extra = ", with what comes out for the arm" * bool(answer.for_the_arm)
    takes = "would take" if reaches and not answer.best_reach else "takes"
    time = "" if minutes is None else f" The repair {takes} about {minutes:.0f} min{extra}."
    return [
        summary(project, answer.plan, labels(project, answer.for_the_arm)),
        *reach_sentences(project, reaches),
        lift + time,
        *_warnings(survey, answer),
    ]


def _warnings(survey: ReplacementSurvey, answer: Replacement) -> list[str]:
    warnings = []
    if unreached := survey.unreached_first(answer):
        warnings.append(
            f"No mechanic was found to reach {labels(survey.project, unreached)}, which must go first."
        )
    if (best := survey.best(answer.plan.component)) is not answer:
        count = len(best.removed_first)
        able = [name for name, reach in best.reaches.items() if reach.verdict == "reached"]
        gains = [
            f"{count or 'no'} removal{'s' * (count != 1)}" * best.plan.removable,
            f"reached and seen by {who(able)}" * bool(able),
        ]
        detail = ", ".join(filter(None, gains))
        warnings.append(f"Opening {best.plan.opening} is better{f': {detail}' * bool(detail)}.")
    return warnings


def answer_table(survey: ReplacementSurvey) -> Table:
    project, names = survey.project, survey.project.reach.names
    published = score_procedure3(project.with_settings(mttr_source="mean")).components
    mechanics = [
        Column(
            capital(who([name]).removeprefix("the ")),
            help="Whether the hand gets to it, and the work is seen.",
        )
        for name in names
    ]
    rows: list[list[Cell | Marked]] = []
    for key, answer in survey.answers.items():
        plan, reaches = answer.plan, answer.reaches
        first = ", ".join(answer.removed_first) or "nothing"
        remark = lift_remark(answer.lift, reaches.values())
        reasons = [plan.reason, *reach_sentences(project, (r for r in reaches.values() if why(project, r)))]
        rows.append(
            [
                key,
                project.component(key).name,
                plan.opening,
                survey.minutes(answer),
                first if plan.removable else Marked("no way out", "bad"),
                *(
                    Marked(reach_cell(reaches[name]), VERDICT_MARKS[reaches[name].verdict])
                    if reaches
                    else "…"
                    for name in names
                ),
                Marked(answer.lift.people, "note" if answer.lift.people > 1 else None),
                max(filter(None, (reach.platform for reach in reaches.values())), default=None),
                answer.visible_share,
                len(published[key].blockers),
                published[key].mct,
                Marked(VERDICTS[plan.verdict], CERTAINTY_MARKS.get(plan.verdict)),
                " ".join(filter(None, [*reasons, remark, *_warnings(survey, answer)])),
            ]
        )
    columns = [ID, NAME, OPENING, _TIME, _OUT_FIRST, *mechanics, PEOPLE, *_AFTER_THE_ANSWER]
    note = (
        f"Mechanics {CLOTHING_WORDS[project.reach.clothing]}; {project.settings.crew} crew; handling margin "
        f"{project.settings.handling_margin:g} cm. The scores keep the published rules."
    )
    return marked_table("Reach and removal", columns, rows, None, [note], list(survey.answers))
