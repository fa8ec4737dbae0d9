import multiprocessing
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from scipy import stats

from reachbay.core.errors import InputError
from reachbay.core.lifecycle.drivers import unpriced_flying
from reachbay.core.lifecycle.life.economics import Account, discounted
from reachbay.core.lifecycle.life.figures import Setting
from reachbay.core.lifecycle.life.one_life import Simulator, plan_tasks
from reachbay.core.lifecycle.simulation import PAPER_GRID, Grid, run_study, simulate_lifecycle
from reachbay.core.lifecycle.workers import gather, worker_pool
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import Location
from reachbay.core.present.lifecycle.words import verdict
from reachbay.core.running import Stopped, never
from support.lifecycle import broken_limits, case, halfway_until, ignoring_stop

SMALL_GRID = Grid((0.0, 1.0), (0.0, 0.5), (0.0, 1.0))


@pytest.fixture(scope="module")
def study():
    return run_study(case(runs=30), grid=SMALL_GRID)


def test_the_calibrated_figures_hold_on_a_seed_that_was_not_calibrated_on():
    result = simulate_lifecycle(LifecycleInputs(runs=40).with_prognostics(coverage=1), seed=77)
    comparison = result.comparison
    assert re.search(r"at most 3\.[12]\d M USD.* no crew or fees .* it is 2\.[34]\d M USD", verdict(result))
    change = comparison.difference.mean
    assert (change.planned_mh, change.flights, change.npv) == pytest.approx((8000, 260, 3.2e6), rel=0.05)
    assert change.delay_cost / comparison.baseline.mean.delay_cost == pytest.approx(-0.6, abs=0.03)
    assert change.revenue == pytest.approx(6.3e6, rel=0.15)


def test_a_driver_is_what_raising_that_input_does():
    inputs = case(runs=10, tasks=(), prices={"tax_rate": 0.3}).with_prognostics(coverage=1)
    result = simulate_lifecycle(inputs)

    def added(**changes):
        return simulate_lifecycle(inputs.changed(**changes)).break_even_price - result.break_even_price

    drivers = {driver.input: driver.change for driver in result.drivers}
    assert list(drivers.values()) == sorted(drivers.values(), key=abs, reverse=True)
    assert drivers["load_factor"] == pytest.approx(
        added(operation=inputs.operation.changed(load_factor=0.8745))
    )
    slower = [part.changed(repair_time=1.1 * part.repair_time) for part in inputs.subsystems]
    assert drivers["repair_times"] == pytest.approx(added(subsystems=slower))
    assert unpriced_flying(inputs, result.comparison)[1] == pytest.approx(
        added(prices=inputs.prices.changed(crew=1500, fees=4000))
    )


def test_with_no_prognostics_the_difference_is_exactly_zero(study):
    for difference in (study.result.comparison.difference, study.differences[Setting(0, 0, 0)]):
        assert not difference.figures.any() and not difference.cash.any()
        assert not any(difference.margin)


def test_a_coverage_that_predicts_nothing_changes_nothing():
    difference = simulate_lifecycle(case().with_prognostics(coverage=1, missed=1)).comparison.difference
    assert not difference.figures.any()


@pytest.mark.parametrize("kind", ["tasks", "blocks"])
def test_every_flight_and_every_dollar_is_accounted_for(kind):
    inputs = case(years=7, programme={"kind": kind}, tasks=case().tasks[6:20])
    for side in simulate_lifecycle(inputs.with_prognostics(coverage=0.5, redundancy=0.5)).comparison:
        mean = side.mean
        assert mean.scheduled_flights == 2557 * 6 == mean.flights + mean.cancelled + mean.lost_to_checks
        assert min(mean.cancelled, mean.lost_to_checks) > 0
        assert discounted(side.cash, 0.07).sum() == pytest.approx(mean.npv)
        others = side.cash[[Account.FUEL, Account.AIRCRAFT]].sum()
        assert side.cash.sum() == pytest.approx(
            mean.revenue - mean.maintenance_cost - mean.delay_cost + others
        )


def test_the_interval_is_students_on_the_paired_differences(study):
    difference = study.differences[Setting(1, 0, 0)]
    low, high = stats.ttest_1samp(difference.figures[:, 0], 0).confidence_interval(0.95)
    assert difference.margin.npv == pytest.approx((high - low) / 2)
    assert simulate_lifecycle(case(runs=1)).comparison.difference.margin is None


def test_settings_share_their_random_numbers(study):
    escalated = study.differences[Setting(0, 0, 1)]
    assert escalated.mean.npv > 0
    assert escalated.margin.npv < 1e-9 * escalated.mean.npv


def test_a_setting_of_the_study_equals_that_setting_alone(study):
    alone = simulate_lifecycle(case(runs=30).with_prognostics(coverage=1, redundancy=0.5, escalation=1))
    assert study.best == (1, 0.5, 1)
    assert np.array_equal(alone.comparison.difference.figures, study.differences[study.best].figures)
    assert len(PAPER_GRID.settings) == 275


@pytest.mark.parametrize(
    "executor", [partial(ThreadPoolExecutor, 3), partial(worker_pool, 2)], ids=["threads", "processes"]
)
def test_results_do_not_depend_on_the_workers(study, executor):
    fractions = []
    with executor() as pool:
        again = run_study(
            case(runs=30), on_progress=lambda p: fractions.append(p.fraction), executor=pool, grid=SMALL_GRID
        )
    for setting, difference in study.differences.items():
        assert np.array_equal(again.differences[setting].figures, difference.figures)
        assert np.array_equal(again.differences[setting].cash, difference.cash)
    assert fractions == sorted(fractions) and fractions[-1] == 1
    assert not multiprocessing.active_children()


def test_inserted_and_joint_plans_keep_every_limit_and_joint_ones_cost_less():
    inputs = case(years=3, locations=[Location(name="Small", man_hours=200)])
    plans = {0: plan_tasks(inputs, 0, 0)}

    def steering_cost(joint):
        chosen = inputs.changed(programme=inputs.programme.changed(joint_planning=joint))
        problem, executions, _ = Simulator(chosen, 0, plans).itemized(0, Setting(1, 0, 0))
        jobs = problem.fleet[0].jobs
        assert broken_limits(problem, executions) == []
        assert sum(not job.recurs for job in jobs) > 90
        work = sum(70 * e.man_hours + jobs[e.job].material + e.wasted_life for e in executions)
        return work + 500 * len({e.opportunity for e in executions})

    assert 1 < steering_cost(joint=False) / steering_cost(joint=True) < 1.03


@pytest.mark.parametrize("joint", [False, True])
def test_the_timeline_is_the_plan_that_was_paid_for(joint):
    result = simulate_lifecycle(
        case(runs=1, programme={"joint_planning": joint}).with_prognostics(coverage=1)
    )
    entries, mean = result.timeline.entries, result.comparison.scenario.mean
    assert sum(entry.man_hours for entry in entries) == pytest.approx(mean.planned_mh)
    assert sum(entry.predicted for entry in entries) == mean.predicted_failures > 0
    assert entries[-1].event == mean.maintenance_events
    assert all(entry.day <= entry.due_day for entry in entries)


def test_an_impossible_period_is_reported_from_a_worker():
    inputs = case(programme={"least_used": 1}).with_prognostics(escalation=0.5)
    with (
        ThreadPoolExecutor(2) as pool,
        pytest.raises(InputError, match=r"escalation 0.5: 'Short \d+' cannot be"),
    ):
        simulate_lifecycle(inputs, executor=pool)


def test_a_grid_outside_0_to_1_is_refused():
    with pytest.raises(InputError, match="redundancy: must be at most 1"):
        run_study(case(), grid=Grid(redundancies=(1.5,)))


def test_stop_ends_the_work():
    reports = []
    with pytest.raises(Stopped):
        run_study(case(), stop=lambda: len(reports) > 2, on_progress=reports.append)
    assert len(reports) == 3


def test_a_worker_that_cannot_notice_stop_is_ended(tmp_path):
    started = tmp_path / "started"
    with pytest.raises(Stopped), worker_pool(1) as pool:
        gather([partial(ignoring_stop, started)] * 5, pool, started.exists, print)
    assert not multiprocessing.active_children()


def test_progress_is_shown_within_a_plan():
    reports = []
    simulate_lifecycle(case(), on_progress=reports.append)
    assert len({report.fraction for report in reports if report.text == "Planning the tasks"}) > 12


def test_a_worker_tells_how_far_it_is_before_it_ends(tmp_path):
    def report(index, fraction):
        reports.append((index, fraction))
        seen.touch()

    with worker_pool(1) as pool:
        for seen in (tmp_path / "first", tmp_path / "second"):
            reports = []
            gather([partial(halfway_until, seen)], pool, never, report)
            assert reports == [(0, 0.5), (0, 1)]


def run_script(folder, text):
    script = folder / "script.py"
    script.write_text(text)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    return subprocess.run(
        [sys.executable, script], capture_output=True, text=True, env=environment, check=False
    )


def test_a_script_needs_no_main_guard_without_an_executor(tmp_path):
    text = "from support.lifecycle import case\nfrom reachbay.core.lifecycle.simulation import *\n"
    done = run_script(tmp_path, text + "print(simulate_lifecycle(case()).comparison.baseline.runs)")
    assert (done.returncode, done.stdout, done.stderr) == (0, "2\n", "")


def test_workers_end_when_their_parent_dies(tmp_path):
    """A worker holds the script's standard error, so ``run`` returns only once it is gone."""
    text = """import os, time
from reachbay.core.lifecycle.workers import worker_pool
if __name__ == "__main__":
    with worker_pool(1) as pool:
        pool.submit(os.getpid).result()
        pool.submit(time.sleep, 3600)
        os._exit(7)
"""
    assert run_script(tmp_path, text).returncode == 7
