"""The fifteen factors of a system: where each one's value comes from, and what is wrong with them."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple, get_args

from reachbay.core.cost.chapters import system_label, time_share
from reachbay.core.errors import Fault
from reachbay.core.model import cost_factors
from reachbay.core.model.cost import CostInputs, CostSystem, FactorKey
from reachbay.core.model.fields import describe

FACTORS: tuple[FactorKey, ...] = get_args(FactorKey)
GROUPS = {"D": "Design", "R": "Rates", "M": "Maintainability", "O": "Overhaul", "S": "Spares"}

WORKINGS: dict[FactorKey, tuple[str, type[cost_factors.Working]]] = {
    "D1": ("complexity", cost_factors.Complexity),
    "D2": ("maturity", cost_factors.Maturity),
    "D5": ("duty", cost_factors.Duty),
    "R1": ("programme", cost_factors.Programme),
    "R2": ("removals", cost_factors.Removals),
    "M1": ("reach", cost_factors.Reach),
    "M2": ("access", cost_factors.Access),
    "M3": ("checkability", cost_factors.Checkability),
    "M4": ("handling", cost_factors.Handling),
    "O1": ("overhaul_time", cost_factors.OverhaulTime),
    "O2": ("workshop_cost", cost_factors.WorkshopCost),
    "S1": ("mass", cost_factors.Mass),
    "S2": ("material_prices", cost_factors.Materials),
}
"""The system's field that holds a factor's inputs, and their record."""

LAYOUT_FIGURES: dict[FactorKey, str] = {
    "D1": "components",
    "R2": "failure_rate",
    "M2": "access",
    "M4": "handling",
    "S1": "mass",
}
"""The figure of two layouts whose ratio a factor is."""

USUAL_MATURITY = (0.8, 1.3)
_LARGEST_FACTOR = 1e12

Origin = Literal["typed", "worked out", "from layouts", "not set"]


class Factor(NamedTuple):
    """The value is NaN if the inputs give none."""

    value: float
    origin: Origin

    @property
    def differs(self) -> bool:
        return not math.isclose(self.value, 1, rel_tol=1e-9)


def factor_label(key: FactorKey) -> str:
    return f"{key} {describe(CostSystem)[key].label.lower()}"


def working(system: CostSystem, key: FactorKey) -> cost_factors.Working | None:
    inputs: cost_factors.Working | None = getattr(system, WORKINGS[key][0]) if key in WORKINGS else None
    return inputs


def factors(inputs: CostInputs, system: CostSystem) -> dict[FactorKey, Factor]:
    typed = {key: getattr(system, key) for key in FACTORS}
    return {k: derived(inputs, system, k) if typed[k] is None else Factor(typed[k], "typed") for k in FACTORS}


def derived(inputs: CostInputs, system: CostSystem, key: FactorKey) -> Factor:
    """What the factor is if none is typed."""
    if key == "D4":
        share = time_share(system)
        ratio = inputs.reference_flight_time / inputs.flight_time
        return Factor(math.nan if share is None else flight_time_factor(share, ratio), "worked out")
    if (own := working(system, key)) is not None:
        unsound = isinstance(own, cost_factors.Materials) and own.share_fault
        return Factor(math.nan if unsound else own.factor, "worked out")
    if system.from_layouts is not None and key in LAYOUT_FIGURES:
        layouts = system.from_layouts
        known, project = (getattr(side, LAYOUT_FIGURES[key]) for side in (layouts.known, layouts.project))
        return Factor(project / known if known else math.nan, "from layouts")
    return Factor(1.0, "not set")


def flight_time_factor(share: float, ratio: float) -> float:
    """D4 = a + b · t_v / t_x, written so that equal flight times give exactly 1."""
    return 1 + (1 - share) * (ratio - 1)


def cost_faults(inputs: CostInputs) -> list[Fault]:
    """What keeps the cost from being estimated. A path is the system's index and its field."""
    return [
        Fault(f"ATA {system_label(system)}, {field}", cause, (index, field))
        for index, system in enumerate(inputs.systems)
        for field, cause in _faults(inputs, system)
    ]


def _faults(inputs: CostInputs, system: CostSystem) -> Iterator[tuple[str, str]]:
    if time_share(system) is None:
        yield "time_share", f"no time share is known for chapter {system.ata}; give one from 0 to 1"
    for key, factor in factors(inputs, system).items():
        if factor.value <= _LARGEST_FACTOR or (key == "D4" and time_share(system) is None):
            continue
        shares = system.material_prices.share_fault if key == "S2" and system.material_prices else ""
        yield key, shares or "a divisor among its inputs is zero or far too small"


def maturity_warning(value: float) -> str:
    low, high = USUAL_MATURITY
    usual = low - 1e-9 <= value <= high + 1e-9
    return "" if usual else f"D2 is {value:.4g}, outside its usual range of {low:g} to {high:g}"
