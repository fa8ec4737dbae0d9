"""The whole bay's removal plans, set beside the published packaging rule."""

from statistics import fmean

from reachbay.core.access.procedure3 import TIME_CAVEAT, score_procedure3
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.access.removal.plan import VERDICTS
from reachbay.core.access.removal.survey import RemovalSurvey
from reachbay.core.present.access.tables import ID, MCT, NAME
from reachbay.core.present.removal.words import CERTAINTY_MARKS, PLANNER_CAVEAT
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Marked, Table, marked_table

_COLUMNS = (
    ID,
    NAME,
    Column("Planned", help="How many other components the planner takes out first."),
    Column("Published", help="How many the published rule takes out: all that are in one corridor."),
    Column("Certainty", help="Whether the planner's answer is proven, or only the best that it found."),
    MCT._replace(label="MCT, planned", help=f"{MCT.help} With the planner's components as the blockers."),
    MCT._replace(label="MCT, published"),
    Column("Best opening", help="The one with the fewest components to remove, then the shortest time."),
    Column("Moves", help="Slides and quarter turns, those of the other components included."),
    Column("Obstacles", help="The components that come out first, in order, or what stops it."),
)


def survey_table(survey: RemovalSurvey) -> Table:
    """For the openings that count."""
    project, plans, times = survey.project, survey.repair.plans, survey.repair.times
    assert project.opening is not None
    published = score_procedure3(project.with_settings(mttr_source="mean")).components
    rows = []
    for component in project.components:
        plan, score = plans[component.id], published[component.id]
        count, by_rule = len(plan.removed_first) if plan.removable else None, len(score.blockers)
        planned = Marked(
            count, None if count in (None, by_rule) else "good" if len(plan.steps) <= by_rule else "bad"
        )
        figures = (
            planned,
            by_rule,
            Marked(VERDICTS[plan.verdict], CERTAINTY_MARKS.get(plan.verdict)),
            times.get(component.id),
        )
        way = (plan.move_count or None, in_words(plan.removed_first) or plan.reason)
        rows.append(
            (
                component.id,
                component.name,
                *figures,
                score.mct,
                survey.best_opening(component.id) or "none",
                *way,
            )
        )
    planned_mean = fmean(times.values()) if len(times) == len(plans) else None
    means = (planned_mean, fmean(score.mct for score in published.values()))
    totals = ("", "Mean", None, None, None, *means, None, None, None)
    through = (
        "each one's best opening" if project.settings.all_openings else f"opening {project.opening.label}"
    )
    minutes = survey.repair.minutes
    weighted = (
        "" if minutes is None else f"Weighted by failure rate, the planned repair time is {minutes:.1f} min. "
    )
    note = (
        f"{weighted}Through {through}, with a handling margin of "
        f"{project.settings.handling_margin:g} cm. The scores keep the published rule. {TIME_CAVEAT}"
    )
    return marked_table("Removal: planned and published", _COLUMNS, rows, totals, [note], list(plans))


def survey_section(survey: RemovalSurvey) -> Section:
    return Section("Removal", [PLANNER_CAVEAT, survey_table(survey)])
