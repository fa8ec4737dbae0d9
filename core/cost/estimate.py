"""The cost equations, for each system and for the aircraft."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from reachbay.core.cost.chapters import system_label, time_share
from reachbay.core.cost.factors import FACTORS, Factor, flight_time_factor, scaled
from reachbay.core.cost.review import review
from reachbay.core.errors import Fault, InputError
from reachbay.core.model.cost import CostInputs, CostSystem, FactorKey
from reachbay.core.model.project import Project


class Cost(NamedTuple):
    """Per flight hour, but for the last, which is per flight."""

    on_aircraft_mh: float
    workshop_mh: float
    labour_cost: float
    material_cost: float
    cost_per_fh: float
    time_cost_per_fh: float
    cycle_cost_per_flight: float


class SystemCost(NamedTuple):
    system: CostSystem
    time_share: float
    factors: Mapping[FactorKey, Factor]
    known: Cost
    project: Cost

    @property
    def values(self) -> dict[FactorKey, float]:
        return {key: factor.value for key, factor in self.factors.items()}


@dataclass(frozen=True)
class CostEstimate:
    """``known`` and ``project`` are the two aircraft's sums over ``systems``, which is by ATA chapter."""

    inputs: CostInputs
    systems: Mapping[str, SystemCost]
    known: Cost
    project: Cost
    warnings: tuple[str, ...]

    @property
    def cost_per_fh(self) -> float:
        return self.project.cost_per_fh


def estimate_cost(project: Project) -> CostEstimate:
    """The project aircraft's direct maintenance cost, beside the known aircraft's.

    Raises InputError if there is no system, a time share is missing or mass shares do not sum to 1.
    """
    inputs = project.cost
    if not inputs.systems:
        raise InputError("has no cost data; add ATA chapters in the Cost workspace, or give a table of them")
    systems, faults = [], []
    warnings: list[str] = []
    for system in inputs.systems:
        place, reviews = f"ATA {system_label(system)}", {key: review(project, system, key) for key in FACTORS}
        faults += [Fault(f"{place}, {key}", found.fault) for key, found in reviews.items() if found.fault]
        warnings += dict.fromkeys(f"{place}: {found.warning}" for found in reviews.values() if found.warning)
        idle = [key for key, found in reviews.items() if found.unused and found.factor.origin == "typed"]
        warnings += [f"{place}: {key} is not used, since {reviews[key].unused}." for key in idle]
        systems.append(_system_cost(inputs, system, {key: found.factor for key, found in reviews.items()}))
    if faults:
        raise InputError(faults)
    by_chapter = {chapter.system.ata: chapter for chapter in systems}
    return CostEstimate(
        inputs, by_chapter, _sum(s.known for s in systems), _sum(s.project for s in systems), tuple(warnings)
    )


def _system_cost(inputs: CostInputs, system: CostSystem, factors: Mapping[FactorKey, Factor]) -> SystemCost:
    share = time_share(system) or 0.0

    def cost(values: Mapping[FactorKey, float], flight_time: float) -> Cost:
        """Longer flights spread the cycle-driven cost over more hours, so the time-driven share grows."""
        driven = (
            share / max(flight_time_factor(share, inputs.reference_flight_time / flight_time), share)
            if share
            else 0.0
        )
        on_aircraft, workshop, material = scaled(system, values)
        labour = (on_aircraft + workshop) * inputs.labour_rate
        total = labour + material
        return Cost(
            on_aircraft, workshop, labour, material, total, driven * total, (1 - driven) * total * flight_time
        )

    values = {key: factor.value for key, factor in factors.items()}
    return SystemCost(
        system, share, factors, cost({}, inputs.reference_flight_time), cost(values, inputs.flight_time)
    )


def direct_cost(system: CostSystem, values: Mapping[FactorKey, float], labour_rate: float) -> float:
    """A system's cost per flight hour (C_W) with these factors."""
    on_aircraft, workshop, material = scaled(system, values)
    return (on_aircraft + workshop) * labour_rate + material


def _sum(costs: Iterable[Cost]) -> Cost:
    return Cost(*map(math.fsum, zip(*costs, strict=True)))
