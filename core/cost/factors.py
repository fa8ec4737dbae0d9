"""The fifteen factors of a system: where each one's value comes from, and what is wrong with them."""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

from reachbay.core.cost.chapters import time_share
from reachbay.core.model import cost_factors
from reachbay.core.model.cost import FACTOR_NAMES, CostInputs, CostSystem, FactorKey, FromLayouts

FACTORS: tuple[FactorKey, ...] = tuple(FACTOR_NAMES)
GROUPS = {"D": "Design", "R": "Rates", "M": "Maintainability", "O": "Overhaul", "S": "Spares"}

WORKINGS: dict[FactorKey, tuple[str, type[cost_factors.Working]]] = {
    "D1": ("complexity", cost_factors.Complexity),
    "D2": ("maturity", cost_factors.Maturity),
    "D5": ("duty", cost_factors.Duty),
    "R1": ("programme", cost_factors.InspectionProgramme),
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
    "M2": "effort",
    "M4": "handling",
    "S1": "mass",
}
"""The figure of two layouts whose ratio a factor is."""

_BEFORE: dict[FactorKey, tuple[FactorKey, ...]] = {
    "D1": (),
    "R2": ("D1",),
    "M2": ("D1", "R2"),
    "M4": ("D1", "R2", "M2"),
    "S1": ("D1", "R2"),
}
"""The factors from layouts that each one multiplies."""

_LARGEST_FACTOR = 1e12

Origin = Literal["typed", "worked out", "from layouts", "not set"]


class Factor(NamedTuple):
    """The value is NaN if the inputs give none."""

    value: float
    origin: Origin

    @property
    def differs(self) -> bool:
        return not math.isclose(self.value, 1, rel_tol=1e-9)

    @property
    def mark(self) -> Literal["good", "note"] | None:
        """Whether it lowers the cost or raises it."""
        return None if not self.differs else "good" if self.value < 1 else "note"


def factor_label(key: FactorKey) -> str:
    return f"{key} {FACTOR_NAMES[key]}"


def working(system: CostSystem, key: FactorKey) -> cost_factors.Working | None:
    inputs: cost_factors.Working | None = getattr(system, WORKINGS[key][0]) if key in WORKINGS else None
    return inputs


def factor_of(inputs: CostInputs, system: CostSystem, key: FactorKey) -> Factor:
    typed = getattr(system, key)
    return derived(inputs, system, key) if typed is None else Factor(typed, "typed")


def derived(inputs: CostInputs, system: CostSystem, key: FactorKey) -> Factor:
    """What the factor is if none is typed."""
    if key == "D4":
        share = time_share(system)
        ratio = inputs.reference_flight_time / inputs.flight_time
        return Factor(math.nan if share is None else flight_time_factor(share, ratio), "worked out")
    if (given := working(system, key)) is not None:
        unsound = isinstance(given, cost_factors.Materials) and given.share_fault
        return Factor(math.nan if unsound else given.factor, "worked out")
    if system.from_layouts is not None and key in LAYOUT_FIGURES:
        return Factor(for_chapter(system.from_layouts, key, bay_share(system)), "from layouts")
    return Factor(1.0, "not set")


def scaled(system: CostSystem, values: Mapping[FactorKey, float]) -> tuple[float, float, float]:
    """Man-hours on the aircraft (L_F) and in the workshop (L_W), and material cost (C_S). No value is 1."""

    def product(*groups: str) -> float:
        return math.prod((value for key, value in values.items() if key.startswith(groups)), start=1.0)

    return (
        system.on_aircraft_mh * product("D", "R", "M"),
        system.workshop_mh * product("D", "R", "M3", "O"),
        system.material_cost * product("D", "R", "S"),
    )


def bay_share(system: CostSystem) -> float:
    """As typed, or from the bay's repairs. Layouts filled in without them stand for the whole chapter."""
    if system.bay_share is not None:
        return system.bay_share
    work = system.from_layouts.known.repair_work if system.from_layouts else None
    return 1.0 if work is None or work >= system.on_aircraft_mh else work / system.on_aircraft_mh


def bay_ratio(layouts: FromLayouts, key: FactorKey) -> float:
    known, project = (getattr(side, LAYOUT_FIGURES[key]) for side in (layouts.known, layouts.project))
    return float(project / known) if known else math.nan


def for_chapter(layouts: FromLayouts, key: FactorKey, share: float) -> float:
    """Such that the factors' product leaves the rest of the chapter alone, and scales the bay exactly."""
    before, ratio = math.prod(bay_ratio(layouts, other) for other in _BEFORE[key]), bay_ratio(layouts, key)
    whole = 1 - share + share * before
    return ratio if share == 1 else 1 + share * before * (ratio - 1) / whole


def flight_time_factor(share: float, ratio: float) -> float:
    """D4 = a + b · t_v / t_x, written so that equal flight times give exactly 1."""
    return 1 + (1 - share) * (ratio - 1)


def factor_fault(system: CostSystem, key: FactorKey, factor: Factor) -> str:
    """Why this factor keeps the cost from being estimated, if it does."""
    if key == "D4" and time_share(system) is None:
        return f"No time share is known for chapter {system.ata}; give one from 0 to 1."
    if factor.value <= _LARGEST_FACTOR:
        return ""
    shares = system.material_prices.share_fault if key == "S2" and system.material_prices else ""
    return shares or "A divisor among its inputs is zero or far too small."
