"""What repairs in one layout take: the one basis of its cost factors and of its lifecycle value."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from reachbay.core.access.criteria.handling import CREWS
from reachbay.core.access.procedure3 import score_procedure3
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.cost.layouts import digest
from reachbay.core.errors import Fault, InputError
from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component
from reachbay.core.model.cost import FromLayouts, LayoutFigures
from reachbay.core.model.project import Project
from reachbay.core.model.space import COVERS
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported


class Repair(NamedTuple):
    """``minutes`` is the planned time or, for a component with no way out, the published rule's."""

    component: Component
    minutes: float
    mechanics: int
    removed_first: tuple[str, ...]
    has_way_out: bool
    cover_factor: float

    @property
    def man_hours(self) -> float:
        return self.minutes / 60 * self.mechanics


class BayRepairs(NamedTuple):
    name: str
    repairs: Sequence[Repair]
    figures: LayoutFigures


def bay_repairs(
    project: Project, bay: Bay, name: str, stop: Stop = never, on_progress: OnProgress = unreported
) -> BayRepairs:
    """Of a layout with the project's settings, or of a bay that is a project with its own."""
    opened = bay if isinstance(bay, Project) else project.with_bay(bay)
    try:
        planned, published = planned_repair(opened, stop, on_progress), score_procedure3(opened).components
    except InputError as error:
        raise InputError(Fault(f"Layout '{name}'", str(fault)) for fault in error.faults) from None
    lifting = CREWS[opened.settings.crew].technicians
    repairs = []
    for component in opened.components:
        plan = planned.plans[component.id]
        minutes = planned.times.get(component.id, published[component.id].mct)
        mechanics = 2 if lifting.index(component.mass) else 1
        cover = COVERS[opened.space.opening(plan.opening).cover].access_factor
        repairs.append(Repair(component, minutes, mechanics, plan.removed_first, plan.removable, cover))
    return BayRepairs(name, repairs, _figures(name, digest(project, bay), repairs))


def both_repairs(
    project: Project, bays: Sequence[Bay], names: Sequence[str], stop: Stop, on_progress: OnProgress
) -> tuple[BayRepairs, BayRepairs]:
    def side(half: int) -> BayRepairs:
        def report(progress: Progress) -> None:
            on_progress(Progress((half + (progress.fraction or 0)) / 2, "Planning the repairs"))

        return bay_repairs(project, bays[half], names[half], stop, report)

    return side(0), side(1)


def layout_factors(known: BayRepairs, planned: BayRepairs) -> FromLayouts:
    """From the layout that stands for the known aircraft, and that for the project."""
    for value, what in ((known.figures.failure_rate, "failure rate"), (known.figures.mass, "mass")):
        if value == 0:
            raise InputError(
                [Fault(f"Layout '{known.name}'", f"its total {what} is 0, which cannot be a divisor")]
            )
    return FromLayouts(known=known.figures, project=planned.figures)


def _figures(name: str, state: str, repairs: Sequence[Repair]) -> LayoutFigures:
    """The means are weighted so that time × mechanics is the mean labour of a repair."""
    rates = [repair.component.failure_rate for repair in repairs]
    weights = rates if any(rates) else [1.0] * len(rates)
    times = [weight * repair.minutes for weight, repair in zip(weights, repairs, strict=True)]
    return LayoutFigures.checked(
        {
            "layout": name,
            "digest": state,
            "components": len(repairs),
            "failure_rate": fmean(rates),
            "repair_time": fmean([repair.minutes for repair in repairs], weights),
            "access": fmean([repair.cover_factor for repair in repairs], weights),
            "handling": fmean([repair.mechanics for repair in repairs], times),
            "mass": math.fsum(repair.component.mass for repair in repairs),
        }
    )
