"""From each year's flying and maintenance to its cash flow, and the net present value."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Floats
from reachbay.core.model.lifecycle import LifecycleInputs


class Account(IntEnum):
    REVENUE = 0
    SCHEDULED_LABOUR = 1
    SCHEDULED_MATERIAL = 2
    MAINTENANCE_EVENTS = 3
    UNSCHEDULED_LABOUR = 4
    UNSCHEDULED_MATERIAL = 5
    SPARES = 6
    DELAYS = 7
    FUEL = 8
    CREW_AND_FEES = 9
    PROGNOSTICS = 10
    TAX = 11
    AIRCRAFT = 12

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()


MAINTENANCE = slice(Account.SCHEDULED_LABOUR, Account.SPARES + 1)


class Volumes(NamedTuple):
    """A life year by year. Sums of money are at the prices of their own price year."""

    flights: Floats
    flight_hours: Floats
    tickets: Floats
    fuel: Floats
    delay_hours: Floats
    scheduled_man_hours: Floats
    scheduled_material: Floats
    event_cost: Floats
    unscheduled_man_hours: Floats
    unscheduled_material: Floats
    spares_cost: float


class Ledger:
    """The prices of each year of a life."""

    def __init__(self, inputs: LifecycleInputs) -> None:
        prices, operation = inputs.prices, inputs.operation
        years = operation.entry_year + np.arange(operation.years)

        def level(price_year: int, rate: float | None = None) -> Floats:
            return np.asarray((1.0 + (prices.inflation if rate is None else rate)) ** (years - price_year))

        passengers = (operation.economy_seats + operation.business_seats) * operation.load_factor
        self._inputs = inputs
        self._tickets = level(prices.ticket_year)
        self._man_hour = prices.labour_rate * level(prices.labour_year)
        self._material = level(prices.material_year)
        self._delay_hour = prices.delay * 60 * passengers * level(prices.delay_year)
        self._fuel = prices.fuel / prices.fuel_density * level(prices.fuel_year, prices.fuel_trend)
        self._general = level(operation.entry_year)
        self._aircraft = prices.aircraft * level(prices.aircraft_year)[0]

    def cash_flows(self, volumes: Volumes, with_prognostics: bool) -> Floats:
        """A row an account and a column a year, after column 0 for the purchase. Costs are negative."""
        prices, prognostics = self._inputs.prices, self._inputs.prognostics
        flows = np.zeros((len(Account), len(self._tickets) + 1))
        yearly = flows[:, 1:]
        yearly[Account.REVENUE] = volumes.tickets * self._tickets
        yearly[Account.SCHEDULED_LABOUR] -= volumes.scheduled_man_hours * self._man_hour
        yearly[Account.SCHEDULED_MATERIAL] -= volumes.scheduled_material * self._material
        yearly[Account.MAINTENANCE_EVENTS] -= volumes.event_cost * self._material
        yearly[Account.UNSCHEDULED_LABOUR] -= volumes.unscheduled_man_hours * self._man_hour
        yearly[Account.UNSCHEDULED_MATERIAL] -= volumes.unscheduled_material * self._material
        yearly[Account.SPARES] -= volumes.spares_cost * self._material
        yearly[Account.DELAYS] -= volumes.delay_hours * self._delay_hour
        yearly[Account.FUEL] -= volumes.fuel * self._fuel
        yearly[Account.CREW_AND_FEES] -= self.crew_and_fees(volumes.flights, volumes.flight_hours)
        if with_prognostics:
            yearly[Account.PROGNOSTICS] -= prognostics.yearly_cost * self._general
            flows[Account.PROGNOSTICS, 0] -= prognostics.price
        flows[Account.AIRCRAFT, 0] -= self._aircraft
        return taxed(flows, prices.tax_rate)

    def crew_and_fees(self, flights: Floats, flight_hours: Floats) -> Floats:
        prices = self._inputs.prices
        return (flight_hours * prices.crew + flights * prices.fees) * self._general


def taxed(flows: Floats, rate: float) -> Floats:
    """With the tax that each year's surplus now calls for."""
    flows = flows.copy()
    flows[Account.TAX] = 0
    flows[Account.TAX, 1:] -= rate * np.maximum(flows[:, 1:].sum(axis=0), 0)
    return flows


def discounted(flows: Floats, rate: float) -> Floats:
    """Each year's flow C_i / (1 + r)^i, with the years along the last axis. Their sum is the NPV."""
    return np.asarray(flows / (1.0 + rate) ** np.arange(flows.shape[-1]))
