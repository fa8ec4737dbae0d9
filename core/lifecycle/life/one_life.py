"""One simulated life: its failures, its planned work, its flights, and the money that follows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.errors import InputError
from reachbay.core.lifecycle.life.disruptions import FlightLine
from reachbay.core.lifecycle.life.economics import MAINTENANCE, Account, Ledger, Volumes, discounted
from reachbay.core.lifecycle.life.failures import Events, classify, coverages, draw_events
from reachbay.core.lifecycle.life.figures import BASELINE, Figures, Life, Setting
from reachbay.core.lifecycle.life.planned_work import (
    CheckProgramme,
    CheckWork,
    Placement,
    fixed_costs,
    placement_of,
)
from reachbay.core.lifecycle.life.prevention import GROUNDED, Forecast, Repairs, RepairShop
from reachbay.core.lifecycle.life.spares import carrying_cost
from reachbay.core.lifecycle.life.timeline import Timeline, timeline
from reachbay.core.lifecycle.planning.bookings import Bookings
from reachbay.core.lifecycle.planning.planner import plan
from reachbay.core.lifecycle.planning.problem import Execution, Plan, PlanningProblem
from reachbay.core.lifecycle.planning.workload import planning_problem
from reachbay.core.lifecycle.schedule import lay_out
from reachbay.core.lifecycle.schedule.groundings import HANGAR, HangarWork
from reachbay.core.lifecycle.schedule.jobs import Job, programme_jobs
from reachbay.core.lifecycle.schedule.timetable import SLACK
from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.running import OnProgress, Stop, check, never, unreported


class _Operations(NamedTuple):
    """What follows from the unscheduled events. The arrays are by year; see ``_flying``."""

    events: int
    cancelled: int
    grounded: int
    flying: Floats
    delay_hours: Floats
    man_hours: Floats
    material: Floats
    checks: CheckWork


class _Tasks(NamedTuple):
    """A plan, ready to be paid for and to take predicted failures."""

    jobs: Sequence[Job]
    plan: Plan
    bookings: Bookings
    placement: Placement


def plan_tasks(
    inputs: LifecycleInputs,
    redundancy: float,
    escalation: float,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
) -> Plan:
    """The whole life's plan of the programme's tasks, without predicted failures."""
    try:
        return plan(planning_problem(inputs, [lay_out(inputs, redundancy, escalation)]), stop, on_progress)
    except InputError as error:
        setting = f" at redundancy {redundancy:g} and escalation {escalation:g}" * bool(
            redundancy or escalation
        )
        raise InputError(fault._replace(place=fault.place + setting) for fault in error.faults) from None


class Simulator:
    """Simulates lives that share a schedule: they have one task redundancy and the same hangar jobs.

    ``plans`` holds, by interval escalation, what ``plan_tasks`` gave.
    """

    def __init__(self, inputs: LifecycleInputs, redundancy: float, plans: Mapping[float, Plan]) -> None:
        self._inputs = inputs
        self._schedule = schedule = lay_out(inputs, redundancy, next(iter(plans)))
        self._problem = planning_problem(inputs, [schedule])
        self._horizon = schedule.total_hours - 2 * SLACK
        self._line = FlightLine(schedule, inputs.operation)
        self._shop = RepairShop(inputs, self._problem, self._horizon)
        self._checks = CheckProgramme(inputs, schedule, redundancy)
        self._ledger = Ledger(inputs)
        self._tasks = {
            escalation: self._booked(programme_jobs(inputs, redundancy, escalation).routine, planned)
            for escalation, planned in plans.items()
        }
        self._year_of_opportunity = schedule.calendar.year_of(self._problem.days)
        self._planned_flying = self._flying(np.arange(len(schedule.day)))
        self._spares_cost: dict[float | None, float] = {}

    def lives(
        self, run: int, settings: Sequence[Setting], stop: Stop = never
    ) -> Iterator[tuple[Setting, Life]]:
        """One run's life in each setting."""
        events = draw_events(self._inputs, run, self._horizon)
        flown: dict[object, _Operations] = {}
        for coverage in dict.fromkeys(setting.coverage for setting in settings):
            troubles, forecast = self._foresee(events, coverage)
            for setting in settings:
                if setting.coverage != coverage:
                    continue
                check(stop)
                repairs = self._shop.prevent(forecast, self._tasks[setting.escalation].bookings)
                tasks, apart = self._with_repairs(setting, events, repairs, stop)
                owner = events.subsystem[apart.events]
                added = apart.opportunity, apart.site, self._shop.man_hours[owner], self._shop.material[owner]
                placement = Placement._make(map(np.concatenate, zip(tasks.placement, added, strict=True)))
                operations = self._operate(events, troubles, repairs, flown)
                figures, cash = self._account(setting, placement, len(repairs.events), operations)
                yield setting, Life(figures, cash, operations.flying[:2], tasks.plan.unproven, tasks.plan.gap)

    def itemized(
        self, run: int, setting: Setting, stop: Stop = never
    ) -> tuple[PlanningProblem, list[Execution], list[HangarWork]]:
        """The plan that this run follows: its jobs, their executions, and the work that needs no site."""
        events = draw_events(self._inputs, run, self._horizon)
        forecast = self._foresee(events, setting.coverage)[1]
        repairs = self._shop.prevent(forecast, self._tasks[setting.escalation].bookings)
        tasks, apart = self._with_repairs(setting, events, repairs, stop)
        jobs, executions, hangar = [*tasks.jobs], [*tasks.plan.executions], [*self._schedule.hangar_work]
        rows = zip(self._shop.jobs(events, apart), *(column.tolist() for column in apart), strict=True)
        for job, event, opportunity, site, due, unused in rows:
            left, day = unused / job.interval[0], int(self._problem.days[opportunity])
            if site < 0:
                hangar.append(HangarWork(job, day, day, HANGAR, 1 - left))
            else:
                wasted = left * float(self._shop.costs[events.subsystem[event]])
                executions.append(Execution(0, len(jobs), opportunity, site, due, job.man_hours, wasted))
                jobs.append(job)
        return self._problem.with_jobs(jobs), executions, hangar

    def timeline(self, run: int, setting: Setting, stop: Stop = never) -> Timeline:
        problem, executions, hangar = self.itemized(run, setting, stop)
        calendar = self._schedule.calendar
        return timeline(calendar, problem, executions, [hangar])._replace(
            plan_gap=self._tasks[setting.escalation].plan.gap,
            retired_early=calendar.days - self._schedule.end_day,
        )

    def _booked(self, jobs: Sequence[Job], planned: Plan) -> _Tasks:
        executions = planned.executions
        return _Tasks(jobs, planned, Bookings(self._problem, executions), placement_of(jobs, executions))

    def _with_repairs(
        self, setting: Setting, events: Events, repairs: Repairs, stop: Stop
    ) -> tuple[_Tasks, Repairs]:
        """The plan, and the repairs that are not in it. Joint planning takes in those that are at a site."""
        tasks, at_site = self._tasks[setting.escalation], repairs.site >= 0
        if not (self._inputs.programme.joint_planning and at_site.any()):
            return tasks, repairs
        taken, apart = (Repairs._make(column[rows] for column in repairs) for rows in (at_site, ~at_site))
        jobs = [*tasks.jobs, *self._shop.jobs(events, taken)]
        try:
            return self._booked(jobs, plan(self._problem.with_jobs(jobs), stop)), apart
        except InputError:  # fitting them in has found a way
            return tasks, repairs

    def _foresee(self, events: Events, coverage: float | None) -> tuple[Bools, Forecast]:
        """The events that happen unless they are prevented, and those that could be."""
        predicted, unscheduled = classify(events, self._inputs.prognostics, coverages(self._inputs, coverage))
        return predicted | unscheduled, self._shop.forecast(events, np.flatnonzero(predicted))

    def _flying(self, flights: Ints) -> Floats:
        """Rows of the count, the hours, the tickets and the fuel of these flights, by year."""
        schedule, legs = self._schedule, self._schedule.rotation
        year, leg = schedule.year[flights], schedule.leg[flights]
        amounts = None, legs.flight_time[leg], legs.tickets[leg], legs.fuel[leg]
        return np.array([schedule.calendar.by_year(year, amount) for amount in amounts])

    def _operate(
        self, events: Events, troubles: Bools, repairs: Repairs, known: dict[object, _Operations]
    ) -> _Operations:
        """Settings of a run that leave the same events share the answer, through ``known``."""
        unused = np.zeros(len(troubles))
        unused[repairs.events] = repairs.unused
        hours = events.brought_forward(unused)
        happens = troubles & (hours < self._horizon)
        happens[repairs.events] = False
        unscheduled, grounded = np.flatnonzero(happens), repairs.site == GROUNDED
        struck = np.searchsorted(self._schedule.hours, hours[unscheduled] - SLACK)
        last_flown = self._problem.fleet[0].usage[1][repairs.opportunity[grounded]].astype(np.int64) - 1
        taken = self._line.taken_by(last_flown, events.repair_time[repairs.events[grounded]])
        if (key := (struck.tobytes(), unscheduled.tobytes(), taken.tobytes())) in known:
            return known[key]
        order = struck.argsort(kind="stable")
        causes = unscheduled[order]
        disruptions = self._line.fly(
            struck[order], events.repair_time[causes], events.deferrable[causes]
        ).without(taken)
        flying = self._planned_flying - self._flying(np.append(disruptions.cancelled, taken))
        year, by_year, owner = (
            self._schedule.year,
            self._schedule.calendar.by_year,
            events.subsystem[unscheduled],
        )
        known[key] = _Operations(
            events=len(struck),
            cancelled=len(disruptions.cancelled),
            grounded=len(taken),
            flying=flying,
            delay_hours=by_year(year[disruptions.delayed], disruptions.delays),
            man_hours=by_year(year[struck], self._shop.man_hours[owner]),
            material=by_year(year[struck], self._shop.material[owner]),
            checks=self._checks.work(flying[1], flying[0]),
        )
        return known[key]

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
        flights, hours, tickets, fuel = flown.flying
        volumes = Volumes(
            flights=flights,
            flight_hours=hours,
            tickets=tickets,
            fuel=fuel,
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
            lost_to_checks=schedule.timetabled - len(schedule.day) + flown.grounded,
            cancelled=flown.cancelled,
            flights=volumes.flights.sum(),
            delay_hours=flown.delay_hours.sum(),
            planned_mh=planned.sum(),
            line_mh=flown.checks.line_man_hours.sum(),
            unscheduled_mh=flown.man_hours.sum(),
            maintenance_events=len(event_days),
            predicted_failures=prevented,
            unscheduled_events=flown.events,
        )
        return figures, cash
