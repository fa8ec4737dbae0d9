"""Removal plans for the whole bay, set beside the published packaging rule."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

import numpy as np

from reachbay.core.access.measures import STRAIGHT, measure
from reachbay.core.access.procedure3 import TIME_CAVEAT, score_procedure3
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.access.removal.plan import EFFORT, VERDICTS, RemovalPlan, plan_with, ways_out
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.present.access.tables import ID, MCT, NAME
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Mark, Row, Table
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported

TITLE = "Removal: planned and published"

_SHARED_EFFORT = 10 * EFFORT
_LEAST_EFFORT = EFFORT / 40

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


@dataclass(frozen=True)
class RemovalSurvey:
    """``plans`` holds every component's plan, by opening id and then by component id."""

    project: Project
    plans: Mapping[str, Mapping[str, RemovalPlan]]

    @cached_property
    def times(self) -> dict[str, dict[str, float]]:
        """The Procedure III time in minutes that follows from each plan that succeeds, keyed as ``plans``."""
        return {opening: _planned_times(self.project, opening, own) for opening, own in self.plans.items()}

    def best_opening(self, component: str) -> str | None:
        """Fewest components removed, then the shortest time, then the fewest moves."""

        def cost(plan: RemovalPlan) -> tuple[int, float, int]:
            return len(plan.steps), self.times[plan.opening][component], plan.move_count

        usable = [plans[component] for plans in self.plans.values() if plans[component].removable]
        return min(usable, key=cost).opening if usable else None


def survey_removal(
    project: Project, stop: Stop = never, on_progress: OnProgress = unreported
) -> RemovalSurvey:
    """Plan every component through every opening. In a large bay each plan gets less effort than alone."""
    require_scorable(project)
    count = len(project.components)
    total = count * len(project.space.openings)
    effort = min(EFFORT, max(_LEAST_EFFORT, _SHARED_EFFORT / total))
    plans: dict[str, dict[str, RemovalPlan]] = {}
    for number, opening in enumerate(project.space.openings):
        ways = ways_out(project, opening.id, stop)
        found = {}
        for done, index in enumerate(sorted(range(count), key=ways.scene.depth), number * count):
            on_progress(Progress(done / total, f"Planning the removal of {project.components[index].label}"))
            found[index] = plan_with(ways, index, effort)
        plans[opening.id] = {plan.component: plan for _, plan in sorted(found.items())}
    return RemovalSurvey(project, plans)


def _planned_times(project: Project, opening: str, plans: Mapping[str, RemovalPlan]) -> dict[str, float]:
    """Procedure III with the plans' components as the blockers, and no penalty for having to turn."""
    index = {component.id: number for number, component in enumerate(project.components)}
    blocked_by = np.zeros((len(index), len(index)), bool)
    for component, plan in plans.items():
        blocked_by[index[component], [index[other] for other in plan.removed_first]] = True
    measures = measure(project, project.space.opening(opening))
    planned = replace(measures, blocked_by=blocked_by, fit=np.full(len(index), STRAIGHT))
    scores = score_procedure3(project.with_settings(mttr_source="mean"), planned).components
    return {component: scores[component].mct for component, plan in plans.items() if plan.removable}


def survey_table(survey: RemovalSurvey) -> Table:
    """For the project's opening."""
    project = survey.project
    assert project.opening is not None
    plans, times = survey.plans[project.opening.id], survey.times[project.opening.id]
    published = score_procedure3(project.with_settings(mttr_source="mean")).components
    rows: list[Row] = []
    marks: dict[tuple[int, int], Mark] = {}
    for row, component in enumerate(project.components):
        plan, score = plans[component.id], published[component.id]
        count = len(plan.removed_first) if plan.removable else None
        figures = (count, len(score.blockers), VERDICTS[plan.verdict], times.get(component.id), score.mct)
        way = (plan.move_count or None, in_words(plan.removed_first) or plan.reason)
        rows.append(
            (component.id, component.name, *figures, survey.best_opening(component.id) or "none", *way)
        )
        if plan.verdict != "proven_least":
            marks[row, 4] = "note" if plan.removable else "bad"
        if count is not None and count != len(score.blockers):
            marks[row, 2] = "good" if count < len(score.blockers) else "bad"
    planned_mean = fmean(times.values()) if len(times) == len(plans) else None
    means = (planned_mean, fmean(score.mct for score in published.values()))
    totals = ("", "Mean", None, None, None, *means, None, None, None)
    note = (
        f"Through opening {project.opening.label}, with a handling margin of "
        f"{project.settings.handling_margin:g} cm. The scores keep the published rule. {TIME_CAVEAT}"
    )
    return Table(TITLE, _COLUMNS, rows, totals, [note], list(plans), marks)


def survey_section(survey: RemovalSurvey) -> Section:
    about = (
        "The planner moves each component's box by slides along the axes and quarter turns about its centre, "
        "clear of the walls, the keep-out boxes and what is still installed. Lines, tools and hands are not "
        "modelled, beyond the handling margin."
    )
    return Section("Removal", [about, survey_table(survey)])
