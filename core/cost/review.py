"""What there is to say at one factor's field."""

from typing import NamedTuple

from reachbay.core.cost.factors import Factor, factor_fault, factor_of
from reachbay.core.cost.layouts import staleness
from reachbay.core.model.cost import CostSystem, FactorKey
from reachbay.core.model.project import Project

_USUAL_MATURITY = (0.8, 1.3)


class Review(NamedTuple):
    """A ``fault`` keeps the cost from being estimated, and a ``warning`` does not. Either may be empty."""

    factor: Factor
    fault: str
    warning: str


def review(project: Project, system: CostSystem, key: FactorKey) -> Review:
    factor = factor_of(project.cost, system, key)
    low, high = _USUAL_MATURITY
    warning = staleness(project, system) if factor.origin == "from layouts" else ""
    if key == "D2" and not low <= round(factor.value, 9) <= high:
        warning = f"D2 is {factor.value:.4g}, outside its usual range of {low:g} to {high:g}."
    return Review(factor, factor_fault(system, key, factor), warning)
