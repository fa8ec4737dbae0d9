import pytest

from reachbay.core.lifecycle.life.economics import Account
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle.operation import Route
from reachbay.core.model.lifecycle.prices import Prices
from reachbay.core.model.lifecycle.programme import Check, Location, Task
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Subsystem
from support.lifecycle import bare

YEARS = dict.fromkeys(
    ("aircraft_year", "ticket_year", "labour_year", "material_year", "delay_year", "fuel_year"), 2021
)


def small_airline(**prices):
    """2021 and 2022, 365 days each. A flight earns 50 × 100 + 5 × 200 = 6000, and burns 500 gal at 2."""
    plain = {
        "inflation": 0.1,
        "discount_rate": 0.25,
        "aircraft": 1e6,
        "economy_ticket": 100,
        "business_ticket": 200,
    }
    return bare(
        years=2,
        operation={"entry_year": 2021, "economy_seats": 100, "business_seats": 10, "load_factor": 0.5},
        routes=[Route(name="Shuttle", flights_per_day=2, flight_time=1, block_fuel=1500)],
        prices=Prices(
            **YEARS | plain | {"fuel": 2, "fuel_density": 3, "labour_rate": 50, "delay": 1} | prices
        ),
    )


def npv(inputs):
    return simulate_lifecycle(inputs).comparison.scenario.mean.npv


def test_the_npv_of_a_small_airline_worked_out_step_by_step():
    inputs = small_airline().changed(
        checks=[Check(name="Transit", kind="line", interval_cycles=1, man_hours=2, material=10)],
        tasks=[Task(name="Filter", interval_days=300, man_hours=10, material=100)],
        locations=[Location(name="Base", fixed_cost=70)],
        subsystems=[Subsystem(name="Pump", distribution="empirical", repair_time=1.75, unit_price=1000)],
        observed_failures=[ObservedFailure(subsystem="Pump", hours=1000.5)],
    )
    flying = 730 * (6000 - 1000 - (2 * 50 + 10))
    task = 10 * 50 + 100 + 500 + 70  # on days 300 and 600
    spares = 3 * 1000 * 0.2 / 20  # a mean demand of 1.2 needs 3
    failure = 8 * 50 + 5000 + 55 * 60  # on the first flight of day 501, delaying the second by an hour
    first, second = flying - task - spares, 1.1 * (flying - task - spares - failure)
    assert npv(inputs) == pytest.approx(-1e6 + first / 1.25 + second / 1.25**2, abs=0.01)


def test_each_price_is_escalated_from_its_own_year_and_fuel_by_its_trend():
    inputs = small_airline(aircraft_year=2019, ticket_year=2020, fuel_year=2022, fuel_trend=-0.2)
    first, second = 730 * (6000 * 1.1 - 1000 / 0.8), 730 * (6000 * 1.21 - 1000)
    assert npv(inputs) == pytest.approx(-1.21e6 + first / 1.25 + second / 1.25**2)


def test_crew_fees_and_tax_come_off_each_year():
    yearly = 730 * (5000 - 300 - 200) * 0.7
    assert npv(small_airline(crew=300, fees=200, tax_rate=0.3)) == pytest.approx(
        -1e6 + yearly * (1 / 1.25 + 1.1 / 1.25**2)
    )


def test_a_loss_pays_no_tax():
    assert (
        not simulate_lifecycle(small_airline(crew=9000, tax_rate=0.3))
        .comparison.scenario.cash[Account.TAX]
        .any()
    )


def test_only_the_aircraft_with_prognostics_pays_for_them():
    priced = small_airline().with_prognostics(price=5000, yearly_cost=1000)
    assert simulate_lifecycle(priced).comparison.difference.mean.npv == 0
    result, running = simulate_lifecycle(priced.with_prognostics(escalation=1)), 1000 / 1.25 + 1100 / 1.25**2
    assert result.comparison.difference.mean.npv == pytest.approx(-5000 - running)
    assert result.break_even_price == pytest.approx(-running)
