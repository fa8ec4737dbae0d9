"""Chipchak's allocation (1971): the system's repair time shared out among its components."""

import numpy as np

from reachbay.core.errors import Fault, InputError
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.project import Project
from reachbay.core.model.settings import FaultIsolation

FAULT_ISOLATION: dict[FaultIsolation, int] = {"automatic": 0, "semiautomatic": 2, "manual": 4}
"""Chipchak's k_j2."""


def system_mttr(project: Project, mcts: Floats) -> float:
    """The mean time to repair that is allocated, in minutes, from the source that the settings name."""
    settings = project.settings
    if settings.mttr_source == "mean":
        return float(mcts.mean())
    if settings.mttr_source == "given":
        return settings.given_mttr
    failure_rate = sum(component.failure_rate for component in project.components)
    if failure_rate < 1e-100:
        cause = "an availability gives no MTTR while every failure rate is 0"
        raise InputError([Fault("settings.mttr_source", cause, ("settings", "mttr_source"))])
    return 60 * 1e6 / failure_rate * (1 - settings.availability) / settings.availability


def failure_shares(project: Project) -> Floats:
    """Each component's share of all repairs; even shares if nothing ever fails."""
    rates = np.array([component.failure_rate for component in project.components])
    return np.asarray(rates / rates.sum() if rates.any() else np.full(len(rates), 1 / len(rates)))


def failure_weighted_mean(project: Project, values: Floats) -> float:
    """The plain mean if nothing ever fails."""
    rates = [component.failure_rate for component in project.components]
    return float(np.average(values, weights=rates if any(rates) else None))


def allocate(project: Project, mttr: float, packaging: Ints, jigs: Ints, technicians: Ints) -> Floats:
    """Each component's allocated time, from its Procedure III scores A5, B3 and B6."""
    handling = np.where(jigs == 0, 4, 4 - technicians)
    k = np.array(project.kj1_values()) + FAULT_ISOLATION[project.settings.fault_isolation]
    k += np.maximum(4 - packaging, handling)
    k_system = failure_weighted_mean(project, k)
    return mttr * k / k_system if k_system else np.full(len(k), mttr)
