"""Five of a system's factors from two saved layouts of its bay."""

import hashlib
import math
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

from reachbay.core.access.criteria.handling import CREWS
from reachbay.core.access.measures import measure
from reachbay.core.cost.factors import LAYOUT_FIGURES, WORKINGS
from reachbay.core.errors import Fault, InputError
from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component
from reachbay.core.model.cost import CostSystem, FromLayouts, LayoutFigures
from reachbay.core.model.cost_factors import WAYS, Effort
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening

_EFFORTS: tuple[tuple[str, dict[str, object]], ...] = (
    ("one person", {}),
    ("two people", {"removal_mechanics": 2}),
    ("two, hoist, handcart", {"removal_mechanics": 2, "removal_aid": "hoist", "transport_aid": "handcart"}),
)
"""Up to the crew's one-person limit, up to its two-person limit, and beyond."""


class Line(NamedTuple):
    component: Component
    way: str
    access: float
    effort: str
    handling: float


def layout_factors(project: Project, known: str, planned: str) -> FromLayouts:
    """The figures of the layout that stands for the known aircraft, and of that for the project."""
    compared = FromLayouts(known=layout_figures(project, known), project=layout_figures(project, planned))
    for value, what in ((compared.known.failure_rate, "failure rate"), (compared.known.mass, "mass")):
        if value == 0:
            raise InputError(
                [Fault(f"layout '{known}'", f"its total {what} is 0, which cannot be a divisor")]
            )
    return compared


def filled(system: CostSystem, layouts: FromLayouts) -> CostSystem:
    """The system with these five factors from the layouts, whatever was typed for them before."""
    cleared = {name: None for key in LAYOUT_FIGURES for name in (key, WORKINGS[key][0])}
    return system.changed(from_layouts=layouts, **cleared)


def staleness(project: Project, system: CostSystem) -> str:
    """Why the factors from layouts are out of date, or nothing if they are not."""
    if system.from_layouts is None:
        return ""
    saved = {layout.name: layout for layout in project.layouts}
    for figures in (system.from_layouts.known, system.from_layouts.project):
        name = figures.layout
        if name not in saved:
            return f"The factors from layouts are stale, since '{name}' is no longer saved."
        if _digest(project, saved[name]) != figures.digest:
            return f"The factors from layouts are stale, since '{name}', its opening or the crew has changed."
    return ""


def _opening(project: Project, layout: Bay) -> Opening | None:
    """The project's chosen opening if the layout has it, else its first."""
    openings = layout.space.openings
    return next((o for o in openings if o.id == project.settings.opening), openings[0] if openings else None)


def _digest(project: Project, layout: Bay) -> str:
    opening = _opening(project, layout)
    return _hashed(layout, f"{opening and opening.id}|{project.settings.crew}")


@lru_cache(maxsize=16)
def _hashed(layout: Bay, settings: str) -> str:
    return hashlib.sha256((layout.model_dump_json(exclude_defaults=True) + settings).encode()).hexdigest()[
        :16
    ]


def layout_lines(project: Project, name: str) -> list[Line]:
    layout = project.layout(name)
    try:
        measures = measure(project.with_bay(layout), _opening(project, layout))
    except InputError as error:
        raise InputError(Fault(f"layout '{name}'", str(fault)) for fault in error.faults) from None
    hydraulic = [component.system == "hydraulic" for component in layout.components]
    efforts = [(label, Effort.checked(fields).handling_factor) for label, fields in _EFFORTS]
    lines = []
    for component, blockers in zip(layout.components, measures.blocked_by, strict=True):
        ways = [WAYS[measures.opening.cover]]
        if blockers.any():
            ways.append(WAYS["behind_hydraulic" if (blockers & hydraulic).any() else "behind_mechanical"])
        effort = efforts[int(CREWS[project.settings.crew].technicians.index(component.mass))]
        lines.append(Line(component, *max(ways, key=lambda way: way[1]), *effort))
    return lines


def layout_figures(project: Project, name: str) -> LayoutFigures:
    lines = layout_lines(project, name)
    rates = [line.component.failure_rate for line in lines]
    weights = rates if any(rates) else None
    return LayoutFigures.checked(
        {
            "layout": name,
            "digest": _digest(project, project.layout(name)),
            "components": len(lines),
            "failure_rate": fmean(rates),
            "access": fmean([line.access for line in lines], weights),
            "handling": fmean([line.handling for line in lines], weights),
            "mass": math.fsum(line.component.mass for line in lines),
        }
    )
