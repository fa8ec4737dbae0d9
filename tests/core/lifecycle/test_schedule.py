import pytest

from reachbay.core.lifecycle.planning.planner import plan
from reachbay.core.lifecycle.planning.workload import planning_problem
from reachbay.core.lifecycle.schedule import lay_out
from reachbay.core.lifecycle.schedule.jobs import programme_jobs
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.operation import Route
from reachbay.core.model.lifecycle.programme import Check, MaturityPoint, Task
from support.lifecycle import bare, broken_limits, case, whole_life


def lost(schedule):
    return schedule.timetabled - len(schedule.day)


def figures(inputs):
    return simulate_lifecycle(inputs).comparison.scenario.mean


def test_the_published_life_has_54786_flights_in_9131_days():
    schedule = lay_out(LifecycleInputs())
    assert (schedule.calendar.days, schedule.timetabled) == (9131, 54_786)
    assert [grounding.check.name for grounding in schedule.groundings] == ["IL", "D", "IL", "D"]
    assert lost(schedule) == 2 * (14 + 28) * 6


def test_full_redundancy_gives_the_published_downtimes():
    downtimes = [grounding.downtime for grounding in lay_out(LifecycleInputs(), redundancy=1).groundings]
    assert [round(hours, 1) for hours in downtimes] == [144.1, 290.9, 144.1, 290.9]


def test_routes_are_flown_in_order_on_operating_days():
    routes = [
        Route(name="Far", flight_time=3, taxi_time=0.5, turnaround=1),
        Route(name="Near", flight_time=1, flights_per_day=2),
    ]
    inputs = bare(routes=routes, operation={"operating_days": ("Mon", "Fri")})
    schedule = lay_out(inputs)
    # 1 January 2014 was a Wednesday.
    assert schedule.departure[:4].tolist() == pytest.approx([48, 52.5, 54.55, 120])
    assert (len(schedule.day), schedule.total_hours) == (104 * 3, 104 * 5)
    ground = planning_problem(inputs, [schedule]).fleet[0].ground
    assert ground[2:5].tolist() == pytest.approx([72 - 7.85, 48 - 7.85, 24 - 7.85])


@pytest.mark.parametrize(
    ("limits", "day"),
    [
        ({"interval_hours": 600}, 79),
        ({"interval_hours": 600, "interval_cycles": 305}, 49),
        ({"interval_hours": 600, "interval_days": 30}, 29),
        ({"interval_days": 100, "interval_months": 2}, 59),
    ],
)
def test_a_check_starts_on_the_last_evening_before_its_first_limit(limits, day):
    check = Check(name="A", kind="heavy", downtime=24, man_hours=1, **limits)
    assert lay_out(bare(checks=[check])).groundings[0].day == day


@pytest.mark.parametrize(("downtime", "flights"), [(10.95, 0), (11, 1), (13.3, 2), (24, 6), (35, 7)])
def test_a_check_takes_the_flights_that_would_leave_during_it(downtime, flights):
    check = Check(name="A", kind="heavy", downtime=downtime, interval_days=300, man_hours=1)
    assert lost(lay_out(bare(checks=[check]))) == flights


def test_hours_stand_still_during_a_check_and_days_do_not():
    checks = [
        Check(name="Long", kind="heavy", downtime=240, interval_days=200, man_hours=1),
        Check(name="Hours", kind="heavy", downtime=1, interval_hours=7.5 * 205, man_hours=1),
        Check(name="Days", kind="heavy", downtime=1, interval_days=205, man_hours=1),
    ]
    assert {g.check.name: g.day for g in lay_out(bare(checks=checks)).groundings} == {
        "Long": 199,
        "Days": 204,
        "Hours": 214,
    }


def test_the_block_programme_runs_checks_in_place_of_tasks():
    result = simulate_lifecycle(case(years=2, runs=1, subsystems=(), programme={"kind": "blocks"}))
    mean = result.comparison.baseline.mean
    assert not result.timeline.entries
    assert mean.planned_mh == 104 * 10 + 8 * 80 + 2000
    assert mean.lost_to_checks == 8 * 6 + (5 * 6 + 4)
    assert mean.line_mh == pytest.approx(mean.flights * 2.6 + 365 * 4)


def test_heavy_checks_take_their_labour_from_the_groups_only_in_the_task_based_programme():
    inputs = bare(years=7, checks=case().checks[-2:])
    assert figures(inputs).planned_mh == 14_000
    assert figures(inputs.with_prognostics(redundancy=1)).planned_mh == pytest.approx(821 + 2500 + 2683)
    assert figures(inputs.changed(programme=inputs.programme.changed(kind="blocks"))).planned_mh == 14_300


def test_labour_that_is_clearly_more_than_the_groups_counts():
    small, large = case().checks[-2:]
    inputs = bare(years=13, checks=[small, large.changed(man_hours=200_000)])
    assert figures(inputs).planned_mh == 14_000 + 200_000


def test_no_check_is_bought_just_before_retirement():
    inputs = bare(years=12, checks=case().checks[-2:]).with_prognostics(redundancy=1)
    result = simulate_lifecycle(inputs)
    without, change = result.comparison.baseline.mean, result.comparison.difference.mean
    assert (without.planned_mh, without.lost_to_checks, result.timeline.retired_early) == (14_000, 15 * 6, 1)
    assert (change.planned_mh, change.flights) == (pytest.approx(-(941 + 1092 + 5963)), 8 * 6)


def test_a_long_task_goes_into_the_check_and_takes_no_flight():
    overhaul = Task(name="Gear", interval_months=144, man_hours=300, duration=72, type="RS")
    result = simulate_lifecycle(bare(years=25, checks=case().checks[-2:], tasks=[overhaul]))
    assert [(entry.day, entry.location) for entry in result.timeline.entries] == [
        (4382, "D check"),
        (8764, "D check"),
    ]
    mean = result.comparison.baseline.mean
    assert (mean.lost_to_checks, mean.planned_mh) == (504, 2 * (14_000 + 23_499 + 300))


@pytest.mark.parametrize(
    ("size", "flights"),
    [({"man_hours": 10, "duration": 72}, 18), ({"man_hours": 600}, 12)],
    ids=["long", "large"],
)
def test_with_no_check_at_hand_it_grounds_the_aircraft_and_others_join_it(size, flights):
    tasks = [
        Task(name="Paint", interval_days=200, group=4, **size),
        Task(name="Seats", interval_days=250, man_hours=5, duration=30),
    ]
    result = simulate_lifecycle(bare(tasks=tasks))
    assert [(entry.event, entry.day) for entry in result.timeline.entries] == [(1, 200), (1, 200)]
    assert result.comparison.baseline.mean.lost_to_checks == flights
    assert figures(bare(tasks=tasks).with_prognostics(escalation=1)).lost_to_checks == 6  # the seats alone


@pytest.mark.parametrize(("days", "place"), [(7, "Home base"), (3, "Hangar")])
def test_a_long_task_that_cannot_wait_for_the_weekend_grounds_the_aircraft(days, place):
    task = Task(name="Cure", interval_days=days, man_hours=5, duration=30)
    inputs = bare(tasks=[task], operation={"operating_days": ("Mon", "Tue", "Wed", "Thu", "Fri")})
    assert {entry.location for entry in simulate_lifecycle(inputs).timeline.entries} == {place}


def test_each_route_earns_its_own_fares():
    routes = [
        Route(name="S", flight_time=1),
        Route(name="L", flight_time=9, economy_ticket=600, business_ticket=0),
    ]
    revenue = figures(bare(routes=routes, prices={"inflation": 0})).revenue
    assert revenue == pytest.approx(365 * 0.795 * (138 * 111 + 12 * 334 + 138 * 600))


LONG_HAUL = [Route(name="Far", flights_per_day=2, flight_time=11.7, turnaround=3)]


@pytest.mark.parametrize(
    ("routes", "curfew", "departures"),
    [
        (LONG_HAUL, 0, [0, 15, 48]),
        (LONG_HAUL, 7, [0, 15, 48]),  # flies through the night
        (LONG_HAUL, 10, [0, 24, 48]),  # may not leave at 15 h
        ([Route(name="Farthest", flight_time=18.7)], 7, [5, 53, 101]),  # may not land before 24 h
        ([Route(name="Near", flights_per_day=2, flight_time=8.7)], 7, [0, 15, 48]),
    ],
)
def test_a_rotation_takes_as_many_days_as_it_needs(routes, curfew, departures):
    assert lay_out(bare(routes=routes, operation={"curfew": curfew})).departure[:3] == pytest.approx(
        departures
    )


def test_a_long_haul_life_keeps_every_limit_and_accounts_for_every_flight():
    inputs = case(years=7, runs=1, routes=LONG_HAUL, tasks=case().tasks[4:20]).with_prognostics(coverage=1)
    problem = whole_life(inputs)
    assert broken_limits(problem, plan(problem).executions) == []
    mean = figures(inputs)
    assert mean.scheduled_flights == 2556 == mean.flights + mean.cancelled + mean.lost_to_checks
    assert mean.lost_to_checks == 14 and mean.predicted_failures > 400


def test_a_check_with_no_downtime_can_replace_another():
    daily = Check(name="Daily", kind="line", interval_days=1, man_hours=1)
    weekly = Check(name="Weekly", kind="line", interval_days=7, man_hours=10, replaces="Daily")
    assert figures(bare(checks=[daily, weekly])).line_mh == (365 - 52) + 52 * 10


def test_redundancy_scales_groups_1_to_3_and_escalation_stretches_4_and_5():
    tasks = [
        Task(name=kind, type=kind, interval_hours=100, man_hours=8, material=40)
        for kind in ("OP", "GVI", "SDI", "DS", "LU")
    ]
    tasks.append(Task(name="Deferred", group=5, interval_hours=100, man_hours=8))
    jobs = programme_jobs(bare(tasks=tasks), redundancy=0.25, escalation=0.5).routine
    assert [job.man_hours for job in jobs] == [6, 6, 6, 8, 8, 8]
    assert [job.interval[0] for job in jobs] == [100, 100, 100, 150, 100, 150]
    assert (jobs[0].material, jobs[0].duration) == pytest.approx((30, 0.6))
    assert [job.name for job in programme_jobs(bare(tasks=tasks), 1, 0).routine] == ["DS", "LU", "Deferred"]


def test_the_maturity_curve_scales_effort_by_age():
    inputs = case(years=2, runs=1, subsystems=())
    level, doubled = figures(inputs), figures(inputs.changed(maturity=[MaturityPoint(age=5, factor=2)]))
    assert doubled.line_mh == pytest.approx(2 * level.line_mh)
    assert doubled.planned_mh == pytest.approx(2 * level.planned_mh, rel=0.05)
    rising = figures(
        inputs.changed(maturity=[MaturityPoint(age=2, factor=2), MaturityPoint(age=0, factor=1)])
    )
    assert rising.line_mh == pytest.approx(1.5 * level.line_mh, rel=1e-3)
