"""Times the lifecycle simulation, and holds its figures against the paper's. Exits with 1 on a miss."""

import sys
import time

import numpy as np

from reachbay.core.lifecycle.life.failures import draw_events
from reachbay.core.lifecycle.life.one_life import Setting, plan_tasks
from reachbay.core.lifecycle.life.planned_work import RepairShop, TaskPlan, with_jobs
from reachbay.core.lifecycle.planning.period import objective
from reachbay.core.lifecycle.planning.planner import plan, solve_period
from reachbay.core.lifecycle.planning.program import solve_program
from reachbay.core.lifecycle.planning.workload import planning_problem, routine_jobs
from reachbay.core.lifecycle.schedule import lay_out
from reachbay.core.lifecycle.simulation import run_study, simulate_lifecycle
from reachbay.core.lifecycle.workers import worker_pool
from reachbay.core.model.lifecycle import a320_case
from reachbay.core.running import never
from support.benchmark import at_most, run
from support.lifecycle import broken_limits

WORKERS = 2
COVERED = a320_case().with_prognostics(coverage=1)


def timed(work, *arguments, **options):
    start = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - start


def near(what, measured, paper, tolerance):
    return what, f"{measured:,.2f}", f"{paper:,} ± {tolerance:.3g}", abs(measured - paper) <= tolerance


def beside(what, measured, paper):
    return what, f"{measured} (paper: {paper})", None, True


def life():
    inputs = COVERED.changed(runs=1, programme=COVERED.programme.changed(joint_planning=True))
    result, seconds = timed(simulate_lifecycle, inputs)
    yield at_most("one exactly planned life, with its baseline and timeline", seconds, 10, "s")
    yield at_most("periods not proven optimal", result.comparison.scenario.unproven_periods, 0, "")


def setting():
    def work():
        with worker_pool(WORKERS) as pool:
            simulate_lifecycle(COVERED.with_prognostics(redundancy=0.5, escalation=0.5), executor=pool)

    yield at_most("one setting and its baseline, 100 runs", timed(work)[1], 20, "s")


def study():
    def work():
        with worker_pool(WORKERS) as pool:
            return run_study(a320_case(), executor=pool)

    result, seconds = timed(work)
    yield at_most(f"the study, {sum(d.runs for d in result.differences.values()):,} lives", seconds, 300, "s")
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


def planner():
    """Each period of a life is solved both ways, one straight after the other."""
    import scipy.optimize  # noqa: F401 (so that neither side pays for loading it)

    rows = []

    def both(period):
        (ours, quick), (plain, slow) = timed(solve_period, period), timed(solve_program, period)
        rows.append((quick, slow, abs(objective(period, ours.choices) - objective(period, plain.choices))))
        return ours

    inputs = a320_case()
    plan(planning_problem(inputs, [lay_out(inputs)], routine_jobs(inputs, 0, 0)), solve=both)
    quick, slow, gap = np.mean(rows, axis=0)
    measured = f"{slow / quick:.1f} ({1000 * quick:.1f} ms against {1000 * slow:.1f} ms a period)"
    yield f"times faster than milp alone, {len(rows)} periods", measured, "at least 5", slow >= 5 * quick
    yield at_most("mean difference of the two optima", gap, 0.01, "USD")


def insertion():
    """What fitting predicted failures into a finished plan costs, against planning all together."""
    schedule, jobs = lay_out(COVERED), routine_jobs(COVERED, 0, 0)
    problem = planning_problem(COVERED, [schedule], ())
    shop = RepairShop(COVERED, problem)
    tasks, costs, broken = TaskPlan(shop, jobs, plan_tasks(COVERED, 0, 0)), [], 0
    for number in range(3):
        events = draw_events(COVERED, number, schedule.total_hours)
        forecast = shop.forecast(events, np.flatnonzero(events.subsystem < 12))
        all_jobs, inserted = tasks.itemized(events, forecast)
        for executions in (inserted, tasks.replanned(events, forecast, never).plan.executions):
            broken += len(broken_limits(with_jobs(problem, all_jobs), executions))
            paid = sum(problem.labour_rate * e.man_hours + all_jobs[e.job].material for e in executions)
            paid += problem.event_cost * len({e.opportunity for e in executions})
            costs.append((paid + sum(e.wasted_life for e in executions), paid))
    minimized, paid = 100 * (np.sum(costs[::2], axis=0) / np.sum(costs[1::2], axis=0) - 1)
    yield at_most("insertion: excess of the planner's objective", minimized, 2, "%")
    yield at_most("insertion: excess of the money paid", paid, 2, "%")
    yield at_most("broken limits in these 6 whole-life plans", broken, 0, "")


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


CASES = {case.__name__: case for case in (life, setting, study, planner, insertion, calibration)}


if __name__ == "__main__":
    run(__doc__, CASES)
