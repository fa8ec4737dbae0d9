"""Which inputs move the value of prognostics most."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.life.economics import Account, Ledger, discounted, taxed
from reachbay.core.lifecycle.outcome import Comparison, Outcome, margins
from reachbay.core.model.geometry import Floats
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.prices import Prices

RAISED_BY = 1.1
PLAUSIBLE = {"crew": 1500.0, "fees": 4000.0}
"""Assumed for a single-aisle aircraft, to show what leaving them at 0 hides."""

_ACCOUNTS = {
    "fares": [Account.REVENUE],
    "load_factor": [Account.REVENUE, Account.DELAYS],
    "fuel": [Account.FUEL],
    "delay": [Account.DELAYS],
    "labour": [Account.SCHEDULED_LABOUR, Account.UNSCHEDULED_LABOUR],
    "material": [Account.SCHEDULED_MATERIAL, Account.UNSCHEDULED_MATERIAL],
    "events": [Account.MAINTENANCE_EVENTS],
    "spares": [Account.SPARES],
    "crew_and_fees": [Account.CREW_AND_FEES],
}
"""The accounts that grow in proportion to each price."""


class Driver(NamedTuple):
    """What raising an input by a tenth adds to the gain in NPV. Only a simulated one has a ``margin``."""

    input: str
    change: float
    margin: float | None = None


def variants(inputs: LifecycleInputs) -> dict[str, LifecycleInputs]:
    """The inputs with one thing raised that changes the lives themselves, but not the plan of the tasks."""

    def with_each(field: str, change: Callable[[float], float]) -> LifecycleInputs:
        parts = [
            part
            if (value := getattr(part, field)) is None
            else part.model_copy(update={field: change(value)})
            for part in inputs.subsystems
        ]
        return inputs.model_copy(update={"subsystems": tuple(parts)})

    observed = [unit.changed(hours=unit.hours / RAISED_BY) for unit in inputs.observed_failures]
    patience = {"cancellation_threshold": inputs.operation.cancellation_threshold * RAISED_BY}
    found = {
        "failure_rates": with_each("mean_life", lambda life: life / RAISED_BY).changed(
            observed_failures=observed
        ),
        "repair_times": with_each("repair_time", lambda hours: hours * RAISED_BY),
        "deferrable": with_each("deferrable", lambda share: min(share * RAISED_BY, 1)),
        "cancellation": inputs.model_copy(update={"operation": inputs.operation.model_copy(update=patience)}),
    }
    return {name: variant for name, variant in found.items() if variant != inputs}


def simulated_driver(name: str, varied: Comparison, comparison: Comparison) -> Driver:
    """From the first runs of the comparison, and the same runs of a variant."""
    gains = varied.difference.npvs
    changes = gains - comparison.difference.npvs[: len(gains)]
    return Driver(name, float(changes.mean()), margins(changes[:, None])[0])


def price_drivers(inputs: LifecycleInputs, comparison: Comparison) -> list[Driver]:
    """Prices change no life, so the mean cash flows are priced anew."""

    def raised(accounts: list[Account]) -> list[Floats]:
        factors = np.where(np.isin(list(Account), accounts), RAISED_BY, 1)[:, None]
        return [side.cash * factors for side in comparison]

    prices = inputs.prices
    dearer_money = prices.model_copy(update={"discount_rate": prices.discount_rate * RAISED_BY})
    gains = {name: _gain(raised(accounts), prices) for name, accounts in _ACCOUNTS.items()}
    gains["discount_rate"] = _gain(raised([]), dearer_money)
    return [Driver(name, gain - _gain(raised([]), prices)) for name, gain in gains.items()]


def unpriced_flying(inputs: LifecycleInputs, comparison: Comparison) -> tuple[dict[str, float], float]:
    """Plausible values for those of crew and fees that are 0, and what they would add to the gain in NPV."""
    missing = {name: value for name, value in PLAUSIBLE.items() if not getattr(inputs.prices, name)}
    ledger = Ledger(inputs.changed(prices=inputs.prices.changed(**missing)))

    def charged(side: Outcome) -> Floats:
        cash = side.cash.copy()
        cash[Account.CREW_AND_FEES, 1:] = -ledger.crew_and_fees(*side.flying)
        return cash

    before = _gain([side.cash for side in comparison], inputs.prices)
    return missing, _gain([charged(side) for side in comparison], inputs.prices) - before


def _gain(sides: Sequence[Floats], prices: Prices) -> float:
    without, with_it = (taxed(cash, prices.tax_rate) for cash in sides)
    return float(discounted(with_it - without, prices.discount_rate).sum())
