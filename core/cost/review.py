"""What there is to say at one factor's field."""

from typing import NamedTuple

from reachbay.core.cost.chapters import time_share
from reachbay.core.cost.factors import Factor, factor_fault, factor_of, scaled
from reachbay.core.cost.layouts import staleness
from reachbay.core.model.cost import CostInputs, CostSystem, FactorKey
from reachbay.core.model.project import Project

_USUAL_MATURITY = (0.8, 1.3)


class Review(NamedTuple):
    """A ``fault`` keeps the cost from being estimated, and a ``warning`` does not. Any text may be empty.

    ``unused`` says why the factor has no effect.
    """

    factor: Factor
    fault: str
    warning: str
    unused: str


def review(project: Project, system: CostSystem, key: FactorKey) -> Review:
    factor = factor_of(project.cost, system, key)
    low, high = _USUAL_MATURITY
    warning = staleness(project, system) if factor.origin == "from layouts" else ""
    if key == "D2" and not low <= round(factor.value, 9) <= high:
        warning = f"D2 is {factor.value:.4g}, outside its usual range of {low:g} to {high:g}."
    return Review(factor, factor_fault(system, key, factor), warning, _why_unused(system, key))


def _why_unused(system: CostSystem, key: FactorKey) -> str:
    if scaled(system, {key: 2.0}) != scaled(system, {}):
        return ""
    return "the known aircraft's figures that it multiplies are 0"


def unused_settings(inputs: CostInputs) -> dict[str, str]:
    """By field, why it has no effect on the direct cost."""
    systems, found = inputs.systems, {}
    if systems and not any(system.on_aircraft_mh or system.workshop_mh for system in systems):
        found["labour_rate"] = "no chapter has man-hours"
    if systems and all(time_share(system) == 1 for system in systems):
        found |= dict.fromkeys(("flight_time", "reference_flight_time"), "flight hours drive all cost")
    return found
