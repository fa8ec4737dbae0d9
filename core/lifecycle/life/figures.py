"""What is simulated, and what comes of it."""

from typing import NamedTuple

from reachbay.core.model.geometry import Floats


class Setting(NamedTuple):
    """P_Cov, P_TR and P_IE. A coverage of None is the aircraft with no prognostics at all."""

    coverage: float | None
    redundancy: float
    escalation: float


BASELINE = Setting(None, 0.0, 0.0)


class Figures(NamedTuple):
    """Totals of a life. Money is in USD of the year in which it is paid; only ``npv`` is discounted.

    ``planned_mh`` holds the tasks, the predicted repairs, and all checks but the line checks.
    """

    npv: float
    revenue: float
    maintenance_cost: float
    labour_cost: float
    delay_cost: float
    scheduled_flights: float
    lost_to_checks: float
    cancelled: float
    flights: float
    delay_hours: float
    planned_mh: float
    line_mh: float
    unscheduled_mh: float
    maintenance_events: float
    predicted_failures: float
    unscheduled_events: float


class Life(NamedTuple):
    """``cash`` is as ``Ledger.cash_flows`` gives it, and ``flying`` has each year's flights and hours."""

    figures: Figures
    cash: Floats
    flying: Floats
    unproven_periods: int
    plan_gap: float
