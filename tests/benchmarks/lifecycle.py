"""Times the lifecycle simulation, and holds its figures against the paper's. Exits with 1 on a miss."""

import sys
import time
from importlib.util import find_spec

import numpy as np

from reachbay.core.lifecycle.life.figures import Setting
from reachbay.core.lifecycle.life.one_life import Simulator, plan_tasks
from reachbay.core.lifecycle.planning.planner import plan
from reachbay.core.lifecycle.planning.program import whole_solution
from reachbay.core.lifecycle.planning.search import search
from reachbay.core.lifecycle.simulation import Grid, run_study, simulate_lifecycle
from reachbay.core.lifecycle.workers import worker_pool
from reachbay.core.model.lifecycle import a320_case
from support.benchmark import at_most, require, run
from support.lifecycle import broken_limits, planning_document, whole_life

WORKERS = 2
COVERED = a320_case().with_prognostics(coverage=1)
JOINT = COVERED.changed(runs=1, programme=COVERED.programme.changed(joint_planning=True))


def timed(work, *arguments, **options):
    start = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - start


def near(what, measured, paper, tolerance):
    return what, f"{measured:,.2f}", f"{paper:,} ± {tolerance:.3g}", abs(measured - paper) <= tolerance


def beside(what, measured, paper):
    return what, f"{measured} (paper: {paper})", None, True


def life():
    result, seconds = timed(simulate_lifecycle, JOINT)
    require(result.comparison.scenario.mean.predicted_failures, "no failure was prevented")
    yield at_most("one jointly planned life, with its baseline and timeline", seconds, 10, "s")


def setting():
    def work():
        with worker_pool(WORKERS) as pool:
            return simulate_lifecycle(COVERED.with_prognostics(redundancy=0.5, escalation=0.5), executor=pool)

    result, seconds = timed(work)
    require(result.comparison.scenario.runs == 100, "the lives were not simulated")
    yield at_most("one setting and its baseline, 100 runs", seconds, 20, "s")


def study():
    def work():
        with worker_pool(WORKERS) as pool:
            return run_study(a320_case(), executor=pool)

    result, seconds = timed(work)
    require(sum(each.runs for each in result.differences.values()) == 27_500, "the lives were not simulated")
    yield at_most("the study, 27,500 lives", seconds, 300, "s")
    if sys.platform != "win32":
        yield at_most("its memory: this process and twice the largest worker", peak_memory(), 2000, "MB")
    escalated, redundant = (result.differences[Setting(0, *values)].mean for values in ((0, 1), (1, 0)))
    yield beside("saving at P_IE = 1, labour", f"{-escalated.labour_cost / 1e6:.2f} M", "1.3 M")
    yield beside("saving at P_IE = 1, all maintenance", f"{-escalated.maintenance_cost / 1e6:.2f} M", "1.3 M")
    yield beside("its NPV", f"{escalated.npv / 1e6:.2f} M", "0.5 M")
    yield beside("extra flights at P_TR = 1", f"{redundant.flights:.0f}", "160")
    yield beside("largest NPV gain", f"{result.differences[result.best].mean.npv / 1e6:.2f} M", "4.75 M")


def peak_memory():
    import resource

    parent, child = (
        resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return (parent + WORKERS * child) / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def tasks():
    """One life of a made-up planning document. Run it first, or the memory is that of earlier cases."""
    import scipy.optimize  # noqa: F401 (so that the smallest does not pay for loading it)

    for scattered, kind in ((False, "on 12 intervals"), (True, "all different")):
        seconds = {}
        for count in (250, 1000, 2000):
            inputs = a320_case().changed(tasks=planning_document(count, scattered), runs=1)
            result, moved = watched(inputs)
            seconds[count] = moved[-1] - moved[0]
            require(len(result.timeline.entries) > 10 * count, "the tasks were not planned")
            yield at_most(f"{count:,} tasks, {kind}", seconds[count], 20 if count == 1000 else None, "s")
            if count == 1000:
                yield at_most("its longest wait for progress", np.diff(moved).max(), 2, "s")
                yield at_most(
                    "its plan above the cheapest, at most", 100 * result.timeline.plan_gap, None, "%"
                )
                problem = whole_life(inputs)
                yield at_most(
                    "its broken limits", len(broken_limits(problem, plan(problem).executions)), 0, ""
                )
        yield at_most("time for 8 times the tasks", seconds[2000] / seconds[250], 16, "times")
    if sys.platform != "win32":
        yield at_most("peak memory", peak_memory(), 1000, "MB")


def watched(inputs):
    """The result, and the times of the start, of each step of the progress, and of the end."""
    moved = {-1: time.perf_counter()}
    result = simulate_lifecycle(
        inputs, on_progress=lambda told: moved.setdefault(told.fraction, time.perf_counter())
    )
    return result, [*moved.values(), time.perf_counter()]


def planner():
    """Against the optimum of every period: the planner as it is, and packing alone."""
    problem = whole_life(a320_case())
    exact = plan(
        problem, solve=lambda period, left: search(period, left) or whole_solution(period, cheapest=True)
    )
    require(exact.executions and not exact.unproven, "the periods were not solved exactly")
    for name, limit, planned in (
        ("planner", 0.1, plan(problem)),
        ("packing", 3, plan(problem, solve=lambda *_: None)),
    ):
        yield at_most(f"{name}: excess of the objective", 100 * (planned.cost / exact.cost - 1), limit, "%")
        yield at_most(f"{name}: broken limits", len(broken_limits(problem, planned.executions)), 0, "")


def insertion():
    """What fitting predicted failures into a finished plan costs, against planning all together."""
    plans, costs, broken = {0: plan_tasks(COVERED, 0, 0)}, [], 0
    simulators = [Simulator(inputs, 0, plans) for inputs in (COVERED, JOINT)]
    for number in range(3):
        for simulator in simulators:
            problem, executions, _ = simulator.itemized(number, Setting(1, 0, 0))
            jobs = problem.fleet[0].jobs
            require(not jobs[-1].recurs, "no failure was prevented")
            broken += len(broken_limits(problem, executions))
            paid = sum(problem.labour_rate * e.man_hours + jobs[e.job].material for e in executions)
            paid += problem.event_cost * len({e.opportunity for e in executions})
            costs.append((paid + sum(e.wasted_life for e in executions), paid))
    minimized, paid = 100 * (np.sum(costs[::2], axis=0) / np.sum(costs[1::2], axis=0) - 1)
    yield at_most("insertion: excess of the planner's objective", minimized, 2, "%")
    yield at_most("insertion: excess of the money paid", paid, 2, "%")
    yield at_most("broken limits in these 6 whole-life plans", broken, 0, "")


def dask():
    """Needs dask[distributed], which Reachbay does not."""
    from distributed import Client

    inputs, grid = a320_case().changed(runs=30), Grid((0.0, 1.0), (0.0, 0.5), (0.0, 1.0))
    with Client(n_workers=WORKERS, threads_per_worker=1, dashboard_address=None) as client:
        there = run_study(inputs, executor=client.get_executor(), grid=grid).differences
    here = run_study(inputs, grid=grid).differences
    require(len(there) == 8, "the study was not run")
    differing = sum(not np.array_equal(there[setting].figures, here[setting].figures) for setting in here)
    yield at_most("settings of 8 that differ on a Dask cluster", differing, 0, "")


def calibration():
    """Seeds 0 to 4 were calibrated on; the others were not."""
    for seed in (0, 1, 2, 100, 101):
        comparison = simulate_lifecycle(COVERED, seed=seed).comparison
        change = comparison.difference.mean
        delay = 100 * change.delay_cost / comparison.baseline.mean.delay_cost
        yield near(f"seed {seed}: extra planned MH", change.planned_mh, 8000, 400)
        yield near(f"seed {seed}: extra flights", change.flights, 260, 13)
        yield near(f"seed {seed}: delay cost, %", delay, -60, 3)
        yield near(f"seed {seed}: NPV, M USD", change.npv / 1e6, 3.2, 0.16)
        yield near(f"seed {seed}: revenue, M USD", change.revenue / 1e6, 6.3, 0.945)


CASES = {case.__name__: case for case in (tasks, life, setting, study, planner, insertion, calibration)}
if find_spec("distributed"):
    CASES["dask"] = dask


if __name__ == "__main__":
    run(__doc__, CASES)
