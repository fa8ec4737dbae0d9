"""One simulated life: its failures, its planned work, its flights, and the money that follows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.errors import InputError
from reachbay.core.lifecycle.life.disruptions import FlightLine
from reachbay.core.lifecycle.life.economics import MAINTENANCE, Account, Ledger, Volumes, discounted
from reachbay.core.lifecycle.life.failures import Events, classify, coverages, draw_events
from reachbay.core.lifecycle.life.planned_work import (
    CheckWork,
    Forecast,
    Placement,
    RepairShop,
    TaskPlan,
    check_work,
    fixed_costs,
)
from reachbay.core.lifecycle.life.spares import carrying_cost
from reachbay.core.lifecycle.life.timeline import Timeline, timeline
from reachbay.core.lifecycle.planning.planner import plan
from reachbay.core.lifecycle.planning.problem import Plan
from reachbay.core.lifecycle.planning.workload import planning_problem, routine_jobs
from reachbay.core.lifecycle.schedule import SLACK, lay_out
from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.running import OnProgress, Stop, check, never, unreported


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
    """``cash`` is as ``Ledger.cash_flows`` gives it."""

    figures: Figures
    cash: Floats
    unproven_periods: int


class _Operations(NamedTuple):
    """What follows from the unscheduled events. The arrays are by year."""

    events: int
    cancelled: int
    flights: Floats
    flight_hours: Floats
    fuel: Floats
    delay_hours: Floats
    man_hours: Floats
    material: Floats
    checks: CheckWork


def plan_tasks(
    inputs: LifecycleInputs,
    redundancy: float,
    escalation: float,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
) -> Plan:
    """The whole life's plan of the programme's tasks, without predicted failures."""
    jobs = routine_jobs(inputs, redundancy, escalation)
    try:
        return plan(planning_problem(inputs, [lay_out(inputs, redundancy)], jobs), stop, on_progress)
    except InputError as error:
        setting = f" at redundancy {redundancy:g} and escalation {escalation:g}" * bool(
            redundancy or escalation
        )
        raise InputError(fault._replace(place=fault.place + setting) for fault in error.faults) from None


class Simulator:
    """Simulates the lives that share a task redundancy, and with it a schedule.

    ``plans`` holds, by interval escalation, what ``plan_tasks`` gave.
    """

    def __init__(self, inputs: LifecycleInputs, redundancy: float, plans: Mapping[float, Plan]) -> None:
        self._inputs, self._redundancy = inputs, redundancy
        self._schedule = schedule = lay_out(inputs, redundancy)
        self._problem = planning_problem(inputs, [schedule], ())
        self._line = FlightLine(schedule, inputs.operation)
        self._shop = RepairShop(inputs, self._problem)
        self._ledger = Ledger(inputs)
        self._plans = {
            escalation: TaskPlan(self._shop, routine_jobs(inputs, redundancy, escalation), planned)
            for escalation, planned in plans.items()
        }
        self._year_of_opportunity = schedule.calendar.year_of(self._problem.days)
        self._planned_flying = self._flying(np.arange(len(schedule.day)))
        self._spares_cost: dict[float | None, float] = {}

    def lives(
        self, run: int, settings: Sequence[Setting], stop: Stop = never
    ) -> Iterator[tuple[Setting, Life]]:
        """One run's life in each setting. Those of one coverage share their unscheduled events."""
        events = self._events(run)
        for coverage in dict.fromkeys(setting.coverage for setting in settings):
            troubles, forecast = self._foresee(events, coverage)
            outcomes: dict[bytes, _Operations] = {}
            for setting in settings:
                if setting.coverage != coverage:
                    continue
                check(stop)
                tasks = self._plans[setting.escalation]
                if self._plans_jointly(forecast):
                    tasks = tasks.replanned(events, forecast, stop)
                    placement, prevented = tasks.placement, forecast.events
                else:
                    placement, prevented = tasks.inserted(events, forecast)
                if (key := prevented.tobytes()) not in outcomes:
                    unscheduled = troubles.copy()
                    unscheduled[prevented] = False
                    outcomes[key] = self._operate(events, unscheduled)
                figures, cash = self._account(setting, placement, len(prevented), outcomes[key])
                yield setting, Life(figures, cash, tasks.plan.unproven)

    def timeline(self, run: int, setting: Setting, stop: Stop = never) -> Timeline:
        """The plan that this run follows."""
        events = self._events(run)
        _, forecast = self._foresee(events, setting.coverage)
        tasks = self._plans[setting.escalation]
        if self._plans_jointly(forecast):
            tasks = tasks.replanned(events, forecast, stop)
            return timeline(self._schedule.calendar, self._problem, tasks.jobs, tasks.plan.executions)
        return timeline(self._schedule.calendar, self._problem, *tasks.itemized(events, forecast))

    def _plans_jointly(self, forecast: Forecast) -> bool:
        return self._inputs.programme.joint_planning and bool(forecast.repairs)

    def _events(self, run: int) -> Events:
        return draw_events(self._inputs, run, self._schedule.total_hours - 2 * SLACK)

    def _foresee(self, events: Events, coverage: float | None) -> tuple[Bools, Forecast]:
        """The events that happen unless they are prevented, and those that could be."""
        predicted, unscheduled = classify(events, self._inputs.prognostics, coverages(self._inputs, coverage))
        return predicted | unscheduled, self._shop.forecast(events, np.flatnonzero(predicted))

    def _flying(self, flights: Ints) -> Floats:
        """Rows of the count, the hours and the fuel of these flights, by year."""
        schedule = self._schedule
        year, leg = schedule.year[flights], schedule.leg[flights]
        amounts = None, schedule.rotation.flight_time[leg], schedule.rotation.fuel[leg]
        return np.array([schedule.calendar.by_year(year, amount) for amount in amounts])

    def _operate(self, events: Events, unscheduled: Bools) -> _Operations:
        schedule, by_year = self._schedule, self._schedule.calendar.by_year
        struck = np.searchsorted(schedule.hours, events.hours[unscheduled] - SLACK)
        disruptions = self._line.fly(struck, events.repair_time[unscheduled], events.deferrable[unscheduled])
        flights, hours, fuel = self._planned_flying - self._flying(disruptions.cancelled)
        owner = events.subsystem[unscheduled]
        return _Operations(
            events=len(struck),
            cancelled=len(disruptions.cancelled),
            flights=flights,
            flight_hours=hours,
            fuel=fuel,
            delay_hours=by_year(schedule.year[disruptions.delayed], disruptions.delays),
            man_hours=by_year(schedule.year[struck], self._shop.man_hours[owner]),
            material=by_year(schedule.year[struck], self._shop.material[owner]),
            checks=check_work(self._inputs, schedule, self._redundancy, hours, flights),
        )

    def _account(
        self, setting: Setting, placement: Placement, prevented: int, flown: _Operations
    ) -> tuple[Figures, Floats]:
        schedule, calendar = self._schedule, self._schedule.calendar
        if setting.coverage not in self._spares_cost:
            daily_hours = schedule.total_hours / calendar.days
            self._spares_cost[setting.coverage] = carrying_cost(
                self._inputs, coverages(self._inputs, setting.coverage), daily_hours
            )
        year = self._year_of_opportunity[placement.opportunity]
        event_days, event_costs = fixed_costs(self._problem, placement)
        planned = calendar.by_year(year, placement.man_hours) + flown.checks.man_hours
        volumes = Volumes(
            flights=flown.flights,
            flight_hours=flown.flight_hours,
            fuel=flown.fuel,
            delay_hours=flown.delay_hours,
            scheduled_man_hours=planned + flown.checks.line_man_hours,
            scheduled_material=calendar.by_year(year, placement.material) + flown.checks.material,
            event_cost=calendar.by_year(calendar.year_of(event_days), event_costs),
            unscheduled_man_hours=flown.man_hours,
            unscheduled_material=flown.material,
            spares_cost=self._spares_cost[setting.coverage],
        )
        cash = self._ledger.cash_flows(volumes, with_prognostics=setting != BASELINE)
        totals = cash.sum(axis=1)
        figures = Figures(
            npv=discounted(cash, self._inputs.prices.discount_rate).sum(),
            revenue=totals[Account.REVENUE],
            maintenance_cost=0 - totals[MAINTENANCE].sum(),
            labour_cost=0 - totals[Account.SCHEDULED_LABOUR] - totals[Account.UNSCHEDULED_LABOUR],
            delay_cost=0 - totals[Account.DELAYS],
            scheduled_flights=schedule.timetabled,
            lost_to_checks=schedule.timetabled - len(schedule.day),
            cancelled=flown.cancelled,
            flights=flown.flights.sum(),
            delay_hours=flown.delay_hours.sum(),
            planned_mh=planned.sum(),
            line_mh=flown.checks.line_man_hours.sum(),
            unscheduled_mh=flown.man_hours.sum(),
            maintenance_events=len(event_days),
            predicted_failures=prevented,
            unscheduled_events=flown.events,
        )
        return figures, cash
