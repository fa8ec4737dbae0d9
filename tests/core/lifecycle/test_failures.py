import math

import numpy as np
import pytest
from scipy import stats

from reachbay.core.lifecycle.life.failures import draw_events, empirical
from reachbay.core.lifecycle.life.spares import carrying_cost, stock_level, stocks
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle.programme import Check, Location, Task
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Subsystem
from support.lifecycle import bare


def pump(**changes):
    return Subsystem(**{"name": "Pump", "mean_life": 100, "monitored": True} | changes)


def clockwork(hours, *others, **changes):
    """A pump that fails every so many hours."""
    subsystems = [pump(distribution="empirical", **changes), *others]
    return bare(subsystems=subsystems, observed_failures=[ObservedFailure(subsystem="Pump", hours=hours)])


def compared(inputs, **prognostics):
    return [side.mean for side in simulate_lifecycle(inputs.with_prognostics(**prognostics)).comparison]


@pytest.mark.parametrize(
    ("changes", "distribution"),
    [
        ({"shape": 3}, stats.weibull_min(3, scale=100 / math.gamma(4 / 3))),
        ({"distribution": "exponential", "shape": 3}, stats.expon(scale=100)),
    ],
)
def test_lifetimes_follow_their_distribution(changes, distribution):
    lifetimes = draw_events(bare(subsystems=[pump(**changes)]), 0, 500_000).lifetime
    assert stats.kstest(lifetimes, distribution.cdf).pvalue > 0.01


def test_empirical_lifetimes_are_drawn_evenly_from_the_list():
    observed = [ObservedFailure(subsystem="Pump", hours=hours) for hours in (300, 100, 100)]
    lifetimes = draw_events(clockwork(1).changed(observed_failures=observed), 0, 500_000).lifetime
    assert set(lifetimes) == {100, 300}
    assert (lifetimes == 100).mean() == pytest.approx(2 / 3, abs=0.03)


def test_spread_repair_times_keep_their_mean():
    events = draw_events(bare(subsystems=[pump(repair_time=3, repair_spread=0.5, deferrable=0.3)]), 0, 1e6)
    measured = events.repair_time.mean(), np.log(events.repair_time).std(), events.deferrable.mean()
    assert measured == pytest.approx((3, 0.5, 0.3), rel=0.04)


def test_a_subsystem_keeps_its_failures_whatever_else_changes():
    alone = draw_events(bare(subsystems=[pump()]), 3, 2000).hours
    crowded = draw_events(bare(subsystems=[pump(name="Fan"), pump(no_fault_rate=0.01)]), 3, 9000)
    pumps = crowded.hours[(crowded.subsystem == 1) & (crowded.cause == 0)]
    assert pumps[: len(alone)].tolist() == alone.tolist()
    assert draw_events(bare(subsystems=[pump()]), 4, 2000).hours[0] != alone[0]
    assert draw_events(bare(subsystems=[pump()], seed=1), 3, 2000).hours[0] != alone[0]


def test_a_failure_every_hundred_days_worked_out_step_by_step():
    # They come on legs 1, 2 and 3 of days 101, 201 and 301, and delay 5, 4 and 3 flights by 1 h.
    without, covered = compared(clockwork(751, repair_time=1.75, unit_price=0), coverage=1)
    assert (without.unscheduled_events, without.unscheduled_mh, without.planned_mh) == (3, 24, 0)
    assert without.delay_hours == pytest.approx(12)
    assert (covered.predicted_failures, covered.planned_mh, covered.delay_hours) == (3, 24, 0)
    assert covered.maintenance_cost - without.maintenance_cost == pytest.approx(3 * 500 * 1.02**5)


def test_each_unit_fails_on_its_own():
    assert compared(clockwork(751, quantity=4))[0].unscheduled_events == 12


def test_a_prediction_with_no_ground_time_in_its_window_is_a_failure_after_all():
    _, covered = compared(clockwork(2.5), coverage=1)  # three a day, and only one is due at a night
    assert (covered.predicted_failures, covered.unscheduled_events) == (364, 730)


def test_a_prediction_that_finds_no_capacity_is_a_failure_after_all():
    inputs = clockwork(750, quantity=3).changed(locations=[Location(name="Shed", man_hours=16)])
    _, covered = compared(inputs.changed(programme=inputs.programme.changed(least_used=1)), coverage=1)
    assert (covered.predicted_failures, covered.unscheduled_events) == (6, 3)


@pytest.mark.parametrize(
    ("changes", "prognostics", "share"),
    [
        ({}, {"coverage": 0.6}, 0.6),
        ({}, {"coverage": 0.6, "missed": 0.5}, 0.3),
        ({"coverage": 0.2}, {"coverage": 0.9}, 0.2),
        ({"coverage": 0.2}, {}, 0.2),
        ({"monitored": False, "coverage": 1}, {"coverage": 1}, 0),
    ],
)
def test_the_covered_share_is_predicted_unless_missed(changes, prognostics, share):
    without, covered = compared(bare(runs=4, subsystems=[pump(quantity=20, **changes)]), **prognostics)
    assert without.predicted_failures == 0
    removals = covered.predicted_failures + covered.unscheduled_events
    assert removals > without.unscheduled_events if share else removals == without.unscheduled_events
    assert covered.predicted_failures / removals == pytest.approx(share, abs=0.03)


def test_coverage_removes_its_share_of_no_fault_founds_or_all_of_them():
    inputs = bare(runs=4, subsystems=[pump(mean_life=1e9, no_fault_rate=0.2)])
    without, covered = compared(inputs, coverage=0.25)
    assert without.unscheduled_events == pytest.approx(0.2 * 2737.5, rel=0.05)
    assert covered.unscheduled_events == pytest.approx(0.75 * without.unscheduled_events, rel=0.05)
    assert compared(inputs, coverage=0.25, ends_no_fault_found=True)[1].unscheduled_events == 0


def test_false_alarms_grow_with_the_coverage():
    inputs = bare(runs=4, subsystems=[pump(mean_life=1e9), pump(name="Fan", mean_life=1e9, monitored=False)])
    without, covered = compared(inputs, coverage=0.5, false_alarm_rate=0.2)
    assert (without.unscheduled_events, without.delay_cost) == (0, 0)
    assert covered.unscheduled_events == pytest.approx(0.5 * 0.2 * 2737.5, rel=0.05)
    assert compared(inputs, coverage=0.001, false_alarm_rate=0.2)[1].unscheduled_events < 2
    assert covered.delay_cost > 0


@pytest.mark.parametrize("demand", [0, 0.01, 0.7, 5.5, 300, 40_000])
@pytest.mark.parametrize("service_level", [0.5, 0.95, 0.9999])
def test_the_stock_is_the_poisson_quantile(demand, service_level):
    assert stock_level(demand, service_level) == stats.poisson.ppf(service_level, demand)


def test_spares_follow_utilization_quantity_unscheduled_removals_and_fleet():
    # 7.5 FH × 30 days × 20 aircraft × 2 units × (1 / 1000 + 0.001) per FH = 18 removals; half covered, 9.
    inputs = bare(subsystems=[pump(mean_life=1000, no_fault_rate=0.001, quantity=2)])
    assert [stocks(inputs, np.array([coverage]), 7.5) for coverage in (0.0, 0.5, 1.0)] == [[25], [14], [0]]
    assert carrying_cost(inputs, np.zeros(1), 7.5) == 25 * 20_000 * 0.2 / 20
    assert stocks(inputs.with_prognostics(warning_time=0), np.ones(1), 7.5) == [14]
    assert stocks(inputs.with_prognostics(warning_time=112.5), np.ones(1), 7.5) == [stock_level(4.5, 0.95)]


def beside_a_task(inputs):
    """For 25 years, with an event every 600 FH that a cheap repair is glad to join."""
    task = Task(name="T", interval_hours=600, man_hours=1)
    return inputs.changed(tasks=[task], operation=inputs.operation.changed(years=25))


@pytest.mark.parametrize(("warning", "removals"), [(50, 68), (250, 75), (450, 113)])
def test_a_unit_replaced_early_starts_its_next_life_early(warning, removals):
    # Of 68,482 FH. Used: all of each life; 1,005 and 795 FH in turn; 600 FH each time.
    inputs = beside_a_task(clockwork(1005, man_hours=1, material=100))
    without, covered = compared(inputs, coverage=1, warning_time=warning)
    assert (without.unscheduled_events, covered.predicted_failures) == (68, removals)


def test_units_replaced_with_a_fifth_of_their_life_left_need_a_quarter_more_removals():
    inputs = beside_a_task(bare(subsystems=[pump(mean_life=1000, shape=100, man_hours=1, material=100)]))
    result = simulate_lifecycle(inputs.with_prognostics(coverage=1))
    left = np.mean([entry.wasted_life / 170 for entry in result.timeline.entries if entry.predicted])
    assert left == pytest.approx(0.19, abs=0.02)
    assert result.comparison.scenario.mean.predicted_failures == pytest.approx(68.48 / (1 - left), abs=1.5)


def test_a_long_predicted_repair_goes_into_a_check_or_grounds_the_aircraft():
    inputs = clockwork(1503, repair_time=72, man_hours=300).with_prognostics(coverage=1)  # on day 201
    grounded = simulate_lifecycle(inputs)
    mean = grounded.comparison.scenario.mean
    assert (mean.lost_to_checks, mean.cancelled, mean.planned_mh, mean.unscheduled_events) == (18, 0, 300, 0)
    short = compared(clockwork(1503, repair_time=11.5), coverage=1)[1]  # half an hour more than the night
    assert (short.lost_to_checks, short.delay_hours) == (1, 0)
    assert [(entry.day, entry.location) for entry in grounded.timeline.entries] == [(200, "Hangar")]
    check = Check(name="C", kind="heavy", interval_days=190, downtime=96, man_hours=0)
    mean = simulate_lifecycle(inputs.changed(checks=[check])).comparison.scenario.mean
    assert (mean.lost_to_checks, mean.planned_mh, mean.predicted_failures) == (24, 300, 1)


def test_units_that_are_still_running_count_as_far_as_they_have_come():
    def estimate(failed, running):
        units = [ObservedFailure(subsystem="P", hours=h, running=h in running) for h in (*failed, *running)]
        return empirical(units)

    # A quarter fail at 100; the running unit's quarter goes to the two that outlast it.
    assert estimate((100, 300, 400), (200,)).mean == pytest.approx(100 / 4 + 300 * 3 / 8 + 400 * 3 / 8)
    oldest_running = estimate((100,), (300,))
    assert oldest_running.mean == pytest.approx(100 / 2 + (300 + 400) / 2)
    assert oldest_running.quantile((np.arange(20_000) + 0.5) / 20_000).mean() == pytest.approx(400, rel=1e-3)
