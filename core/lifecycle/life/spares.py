"""The stock of spare units, and what it costs to hold."""

import math
from bisect import bisect_left

import numpy as np

from reachbay.core.lifecycle.life.failures import removal_rates, warning_times
from reachbay.core.model.geometry import Floats
from reachbay.core.model.lifecycle import LifecycleInputs


def stock_level(mean_demand: float, service_level: float) -> int:
    """The least stock that meets a Poisson demand with this probability."""
    from scipy.special import pdtr

    plenty = math.ceil(mean_demand + 10 * math.sqrt(mean_demand)) + 40
    return bisect_left(range(plenty), service_level, key=lambda stock: pdtr(stock, mean_demand))


def stocks(inputs: LifecycleInputs, coverage: Floats, daily_hours: float) -> list[int]:
    """For each subsystem, the fleet's stock for the unscheduled removals during one repair turnaround.

    The unit for a predicted failure is ordered at the warning, so stock covers only the rest of the
    turnaround.
    """
    spares, (predicted, unscheduled) = inputs.spares, removal_rates(inputs, coverage)
    exposure = daily_hours * spares.turnaround
    demands = unscheduled * exposure + predicted * np.maximum(exposure - warning_times(inputs), 0)
    return [stock_level(demand * spares.fleet_size, spares.service_level) for demand in demands]


def carrying_cost(inputs: LifecycleInputs, coverage: Floats, daily_hours: float) -> float:
    """One aircraft's share of the stock's yearly cost."""
    held = zip(stocks(inputs, coverage, daily_hours), inputs.subsystems, strict=True)
    value = sum(stock * subsystem.unit_price for stock, subsystem in held)
    return value * inputs.spares.carrying_rate / inputs.spares.fleet_size
