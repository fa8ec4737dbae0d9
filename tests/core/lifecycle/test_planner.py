import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from reachbay.core.errors import InputError
from reachbay.core.lifecycle.fleet import fleet_schedules, plan_fleet
from reachbay.core.lifecycle.planning.bookings import NOWHERE, Bookings
from reachbay.core.lifecycle.planning.bound import least_paid
from reachbay.core.lifecycle.planning.period import Allowance, objective
from reachbay.core.lifecycle.planning.planner import plan
from reachbay.core.lifecycle.planning.problem import Aircraft, PlanningProblem, Site
from reachbay.core.lifecycle.planning.program import whole_solution
from reachbay.core.lifecycle.planning.search import search
from reachbay.core.lifecycle.planning.windows import Logbook, first_standings
from reachbay.core.lifecycle.planning.workload import planning_problem
from reachbay.core.lifecycle.schedule.jobs import Job
from reachbay.core.model.lifecycle.programme import Location, Task
from support.lifecycle import (
    bare,
    broken_limits,
    brute_force,
    case,
    planning_document,
    random_problem,
    whole_life,
)


def job(name, hours, man_hours=1.0, material=0.0, duration=1.0, work="a", recurs=False):
    return Job(name, work, man_hours, material, duration, (hours, math.inf, math.inf), recurs=recurs)


def nightly(*jobs, nights=10, aircraft=1, ground=10.0, site=None, **changes):
    """10 FH a day, so that opportunity n comes at 10 (n + 1) FH."""
    count = np.arange(1.0, nights + 1)
    usage = np.array([10 * count, count, count])
    fleet = [
        Aircraft(f"aircraft {n + 1}", usage, np.full(nights, ground), np.ones(nights), jobs)
        for n in range(aircraft)
    ]
    base = replace(Site("Base", np.ones(nights, bool), frozenset("a"), 100, 1, 0), **(site or {}))
    return replace(PlanningProblem(fleet, [base], np.arange(nights), nights, 0, 0.5, 100.0, 0.0), **changes)


def nights_of(problem):
    return [execution.opportunity for execution in plan(problem).executions]


@pytest.mark.parametrize("size", [(1, 3, 6), (2, 2, 5)], ids=["one aircraft", "two aircraft"])
def test_the_optimum_is_that_of_brute_force(size):
    outcomes = Counter()
    for seed in range(150):
        problem = random_problem(seed, *size)
        best = brute_force(problem)
        outcomes[best < math.inf] += 1
        if best == math.inf:
            with pytest.raises(InputError, match=r"'job \d'.* cannot be planned"):
                plan(problem)
            continue
        planned = plan(problem)
        assert planned.cost == pytest.approx(best), seed
        assert broken_limits(problem, planned.executions) == [], seed
        assert least_paid(problem, first_standings(problem)) <= best + 1e-6, seed
    assert min(outcomes[True], outcomes[False]) > 20


@pytest.mark.parametrize(
    "locations",
    [
        [Location(name="Base")],
        [Location(name="Base", open_by_day=True)],
        [
            Location(name="Line", work=("4", "0")),
            Location(name="Hangar", fixed_cost=900, open_days=("Tue", "Sat")),
        ],
    ],
    ids=["nights", "turnarounds", "two locations"],
)
def test_the_search_and_the_integer_program_agree_on_real_periods(locations):
    agreed = []

    def both(period, _):
        quick = search(period, Allowance())
        if quick is None or len(agreed) == 4:
            return quick
        agreed.append(
            objective(period, quick.choices)
            - objective(period, whole_solution(period, cheapest=True).choices)
        )
        return quick

    problem = whole_life(case(locations=locations))
    assert broken_limits(problem, plan(problem, solve=both).executions) == []
    assert agreed == pytest.approx([0] * 4, abs=1e-6)


def test_a_period_too_long_to_prove_keeps_every_limit():
    problem = whole_life(case(tasks=case().tasks[:30], programme={"period": 120}))
    planned = plan(problem, solve=search)
    assert broken_limits(problem, planned.executions) == []
    assert planned.unproven > 0


def packed(problem):
    return plan(problem, solve=lambda *_: None)


def test_packing_keeps_every_limit_and_no_plan_beats_the_bound():
    found = 0
    for seed in range(50):
        problem = replace(random_problem(seed, 2, 3, 12), period=4)
        with suppress(InputError):
            plans = packed(problem), plan(problem)
            assert [broken_limits(problem, each.executions) for each in plans] == [[], []], seed
            paid = [each.cost - sum(done.wasted_life for done in each.executions) for each in plans]
            assert paid[0] / (1 + plans[0].gap) == pytest.approx(paid[1] / (1 + plans[1].gap)), seed
            found += 1
    assert found > 8


def test_packing_is_near_the_optimum_of_each_period():
    problem = whole_life(case(years=2))
    assert 1 < packed(problem).cost / plan(problem).cost < 1.05


def test_the_gap_is_against_each_task_done_as_seldom_as_it_can_be():
    # B gets an event of its own, as joining A would make it due again. The bound lets them share one.
    planned = plan(nightly(job("A", 30, material=10), job("B", 60, material=1, recurs=True)))
    assert planned.gap == pytest.approx((10 + 1 + 200) / (10 + 1 + 100) - 1)


@pytest.mark.parametrize(("count", "first_day"), [(4, 1092), (100, 996)])
def test_large_tasks_due_together_are_pulled_forward_one_a_night(count, first_day):
    tasks = [Task(name=f"T{n}", interval_months=36, man_hours=200) for n in range(count)]
    problem = whole_life(bare(years=4, tasks=tasks))
    planned = plan(problem)
    assert [done.opportunity + 1 for done in planned.executions] == list(range(first_day, 1096))
    assert (broken_limits(problem, planned.executions), planned.gap) == ([], pytest.approx(0, abs=0.01))


def test_work_with_little_choice_gets_the_nights_that_earlier_periods_would_fill():
    early = [job(f"Early {n}", 100, man_hours=100) for n in range(4)]
    late = [job(f"Late {n}", 110, man_hours=100)._replace(known_from=90) for n in range(3)]
    problem = nightly(*early, *late, nights=12, period=5, labour_rate=1)
    executions = plan(problem).executions
    assert broken_limits(problem, executions) == []
    assert [done.opportunity for done in executions if done.job >= 4] == [8, 9, 10]


@pytest.mark.parametrize("scattered", [False, True])
def test_a_thousand_tasks_keep_every_limit_within_a_stated_gap(scattered):
    problem = whole_life(case(years=3, tasks=planning_document(1000, scattered)))
    planned = plan(problem)
    assert broken_limits(problem, planned.executions) == []
    assert 0 < planned.gap < 0.1


@pytest.mark.parametrize(
    ("threshold", "days"),
    [
        ({"threshold_cycles": 1800}, [300, 400, 500, 600, 700]),
        ({"threshold_days": 20}, [20, 120, 220, 320, 420, 520, 620, 720]),
        ({"threshold_hours": 4500, "threshold_months": 36}, [600, 700]),
    ],
)
def test_a_task_is_first_due_at_its_threshold_and_then_by_its_interval(threshold, days):
    problem = whole_life(bare(years=2, tasks=[Task(name="A", interval_cycles=600, man_hours=1, **threshold)]))
    for planned in (plan(problem), packed(problem)):
        assert [done.opportunity + 1 for done in planned.executions] == days
        assert [done.wasted_life for done in planned.executions] == pytest.approx([0] * len(days))
        assert broken_limits(problem, planned.executions) == []


def test_a_whole_life_breaks_no_limit():
    problem = whole_life(case(years=25))
    planned = plan(problem)
    assert broken_limits(problem, planned.executions) == []
    assert planned.cost == pytest.approx(7_159_584, rel=1e-3)  # with every period solved to its optimum
    assert sum(execution.man_hours for execution in planned.executions) == pytest.approx(52_630, rel=0.06)


def test_a_fleet_delivered_together_takes_turns_at_one_slot():
    inputs = case(tasks=case().tasks[2:7], fleet={"aircraft": 3, "spacing": 0, "years": 1})
    problem = planning_problem(inputs, fleet_schedules(inputs))
    executions = plan(problem).executions
    assert broken_limits(problem, executions) == []
    assert {execution.aircraft for execution in executions} == {0, 1, 2}


def test_an_aircraft_gets_no_work_before_its_delivery():
    inputs = case(tasks=case().tasks[3:4], fleet={"aircraft": 3, "spacing": 200, "years": 1})
    entries = plan_fleet(inputs).entries
    firsts = {entry.aircraft: entry.due_day for entry in reversed(entries)}
    assert firsts == {1: 21, 2: 221}  # 159 FH at 7.5 FH a day


def test_the_checker_finds_each_broken_limit():
    problem = nightly(job("A", 40, 60, material=1), job("B", 80, 60, material=1))
    first, second = plan(problem).executions

    def found(*executions, **changes):
        return " ".join(broken_limits(replace(problem, **changes), executions))

    assert found(first, second) == ""
    assert "done at 1.250" in found(first._replace(opportunity=4), second)
    assert "done at 0.250" in found(first._replace(opportunity=0), second)
    assert "overdue" in found(first)
    assert "man-hours" in found(first, second._replace(opportunity=3))
    assert "not capable" in found(first, second, sites=[replace(problem.sites[0], work=frozenset())])
    assert "too many aircraft" in found(first, first._replace(aircraft=1), fleet=problem.fleet * 2)


def test_a_task_joins_an_event_while_that_wastes_less_than_an_event_costs():
    # Two nights early wastes 20 / 70 of B's cost, against 100 for an event.
    assert nights_of(nightly(job("A", 50), job("B", 70, material=349))) == [4, 4]
    assert nights_of(nightly(job("A", 50), job("B", 70, material=351))) == [4, 6]


def test_the_cost_is_tasks_wasted_life_events_and_location():
    planned = plan(nightly(job("A", 50, material=40), job("B", 80, material=160), site={"cost": 7}))
    assert [execution.wasted_life for execution in planned.executions] == pytest.approx([0, 60])
    assert planned.cost == pytest.approx(40 + 160 + 60 + 100 + 7)


def test_a_repeat_counts_from_the_last_execution():
    problem = nightly(job("A", 20), job("B", 30, material=1, recurs=True))
    first, *others = (e.opportunity for e in plan(problem).executions if e.job == 1)
    assert (first, others) == (1, [4, 7])


def test_a_task_due_in_the_buffer_is_planned_before_the_period_ends():
    assert nights_of(nightly(job("A", 70, material=1), period=5, buffer=2)) == [4]
    assert nights_of(nightly(job("A", 80, material=1), period=5, buffer=2)) == [7]


def test_work_is_pulled_into_an_earlier_period_until_its_window_is_full():
    jobs = [job(name, 60, man_hours=70) for name in "ABCDE"]
    assert nights_of(nightly(*jobs[:4], period=5, labour_rate=1)) == [2, 3, 4, 5]
    with pytest.raises(InputError, match=r"Days 6 to 10: 'E' .* man-hour capacity .*Base 100 MH"):
        plan(nightly(*jobs, period=5))


@pytest.mark.parametrize(
    ("problem", "limit"),
    [
        (nightly(job("A", 50, duration=11)), "lasts the 11 h"),
        (nightly(job("A", 50, work="b")), "no location is capable"),
        (nightly(job("A", 50), site={"open": np.arange(10) > 5}), "is open"),
        (nightly(job("A", 50), site={"open": np.arange(10) < 1}), "least share used, 0.5"),
        (nightly(job("A", 50), aircraft=2, least_used=1.0), "of aircraft 2 .* slot"),
    ],
)
def test_a_period_with_no_plan_names_the_task_and_the_limit(problem, limit):
    with pytest.raises(InputError, match=f"Days 1 to 10: 'A'.*{limit}"):
        plan(problem)


def test_an_inserted_repair_joins_an_event_if_it_pays_and_there_is_room():
    problem = nightly(job("A", 50, man_hours=80, material=1))
    logbook = Logbook(problem, problem.fleet[0])
    tasks, suitable = Bookings(problem, plan(problem).executions), logbook.access("a", 1).sites

    def places(*repairs):
        bookings, found = tasks.copy(), []
        for first, last, man_hours, waste in repairs:
            found.append(bookings.cheapest(0, first, last, suitable, man_hours, logbook.clocks[0], waste))
            if found[-1] != NOWHERE:
                bookings.book(0, *found[-1], man_hours)
        return [opportunity for opportunity, _ in found]

    assert places((0, 6, 20, 4.9)) == [4]
    assert places((0, 6, 20, 5.1)) == [6]
    assert places((0, 6, 20, 1), (0, 6, 20, 1), (0, 7, 20, 1)) == [4, 6, 6]
    assert places((4, 4, 21, 1)) == [-1]
