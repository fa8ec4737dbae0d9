"""Small lifecycle cases, and a checker and a brute-force planner that share no code with the planner."""

import math
import time
from collections import defaultdict
from itertools import product

import numpy as np

from reachbay.core.lifecycle.planning.problem import Aircraft, PlanningProblem, Site
from reachbay.core.lifecycle.planning.workload import planning_problem
from reachbay.core.lifecycle.schedule import lay_out
from reachbay.core.lifecycle.schedule.jobs import Job
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import Task
from reachbay.core.running import Progress
from support.bays import example

TOLERANCE = 1e-6


def case(years=1, runs=2, **changes):
    """The A320-type case with a short life. A dict changes single fields of that part."""
    inputs = LifecycleInputs(runs=runs)
    changes["operation"] = {"years": years} | changes.get("operation", {})
    return inputs.changed(
        **{
            name: getattr(inputs, name).changed(**value) if isinstance(value, dict) else value
            for name, value in changes.items()
        }
    )


def bare(years=1, runs=1, **changes):
    """An aircraft that only flies."""
    return case(years, runs, **({"checks": (), "tasks": (), "subsystems": ()} | changes))


def whole_life(inputs):
    return planning_problem(inputs, [lay_out(inputs)])


_USUAL_INTERVALS = {
    (750, None, 4): 129,
    (750, 750, 4): 25,
    (1500, None, 8): 58,
    (3000, None, 12): 65,
    (7500, 5000, 24): 250,
    (None, None, 24): 66,
    (12_000, None, 36): 68,
    (15_000, None, 48): 43,
    (None, None, 72): 125,
    (24_000, None, 72): 35,
    (None, None, 144): 129,
    (None, None, 0.25): 7,
}


def planning_document(count, scattered=False):
    """Made-up tasks that crowd on a few intervals, as real ones do, or that each have their own."""
    random = np.random.default_rng(0)
    kinds, weights = list(_USUAL_INTERVALS), np.array(list(_USUAL_INTERVALS.values()))
    tasks = []
    for number, kind in enumerate(random.choice(len(kinds), count, p=weights / weights.sum())):
        stretch = random.uniform(1, 1.5) if scattered else 1
        hours, cycles, months = (limit and limit * stretch for limit in kinds[kind])
        man_hours = round(min(random.lognormal(0, 1) * months**0.3, 50) * 0.75 + 0.1, 1)
        limits = {"interval_hours": hours, "interval_cycles": cycles, "interval_months": months}
        tasks.append(Task(name=f"Task {number}", man_hours=float(man_hours), group=number % 6, **limits))
    return tasks


def used_share(job, last, usage):
    return max((now - then) / limit for now, then, limit in zip(usage, last, job.interval, strict=True))


def broken_limits(problem, executions):
    """Every limit that a plan breaks, in words."""
    broken, done = [], defaultdict(list)
    loads, visitors, whereabouts = defaultdict(float), defaultdict(set), defaultdict(set)
    for execution in executions:
        number, at, place = execution.aircraft, execution.opportunity, execution.site
        aircraft, site = problem.fleet[number], problem.sites[place]
        job = aircraft.jobs[execution.job]
        done[number, execution.job].append(at)
        loads[at, place] += execution.man_hours
        visitors[at, place].add(number)
        whereabouts[number, at].add(place)
        if aircraft.ground[at] < job.duration - TOLERANCE:
            broken.append(f"{job.name}: ground time too short at {at}")
        if not site.open[at] or job.work not in site.work:
            broken.append(f"{job.name}: {site.name} closed or not capable at {at}")
    for number, aircraft in enumerate(problem.fleet):
        for index, job in enumerate(aircraft.jobs):
            broken += _broken_intervals(problem, aircraft, job, sorted(done[number, index]))
    for (at, place), load in loads.items():
        if load > problem.sites[place].man_hours + TOLERANCE:
            broken.append(f"too many man-hours at {at}")
        if len(visitors[at, place]) > problem.sites[place].slots:
            broken.append(f"too many aircraft at {at}")
    return broken + [f"two places at {at}" for (_, at), places in whereabouts.items() if len(places) > 1]


def _broken_intervals(problem, aircraft, job, opportunities):
    last, interval = job.last, job.interval
    job = job._replace(interval=job.threshold or interval)
    for at in opportunities:
        share = used_share(job, last, aircraft.usage[:, at])
        if aircraft.usage[0, at] < job.known_from - TOLERANCE:
            yield f"{job.name}: done before anyone knew of it at {at}"
        if not problem.least_used - TOLERANCE <= share <= 1 + TOLERANCE:
            yield f"{job.name}: done at {share:.3f} of its interval at {at}"
        last, job = aircraft.usage[:, at], job._replace(interval=interval)
    if (job.recurs or not opportunities) and used_share(job, last, aircraft.usage[:, -1]) > 1 + TOLERANCE:
        yield f"{job.name}: overdue at the end"
    if len(opportunities) > (len(set(opportunities)) if job.recurs else 1):
        yield f"{job.name}: done twice"


def random_problem(seed, aircraft=1, jobs=3, opportunities=7):
    """One period in which every kind of limit may bind. Some have no plan."""
    random = np.random.default_rng(seed)
    pick = lambda *values: values[random.integers(len(values))]  # noqa: E731
    sites = [
        Site(
            f"site {index}",
            random.random(opportunities) < pick(0.8, 1, 1),
            frozenset(pick("ab", "ab", "a") if index == 0 else pick("ab", "b")),
            pick(9, 14, 100, 100),
            pick(1, 2),
            pick(0, 0, 30, 200),
        )
        for index in range(pick(1, 1, 2))
    ]

    def job(index):
        interval = pick(
            (random.uniform(18, 55), math.inf, math.inf),
            (math.inf, math.inf, pick(3, 4, 6)),
            (random.uniform(20, 60), pick(14, 25), pick(3, 5)),
        )
        size = float(random.integers(1, 9)), float(random.integers(0, 200)), pick(0.5, 0.5, 5, 9)
        last = -random.uniform(0, 6), -float(pick(0, 3)), -float(pick(0, 1))
        return Job(f"job {index}", pick(*"aab"), *size, interval, last, recurs=pick(True, True, False))

    def flown(number):
        cycles = random.choice([0, 4, 6, 6, 6], opportunities)
        usage = np.cumsum(
            [cycles * random.uniform(1, 1.5, opportunities), cycles, np.ones(opportunities)], axis=1
        )
        ground = random.choice([1.0, 6, 11, 11, 11], opportunities)
        return Aircraft(
            f"aircraft {number}", usage, ground, np.ones(opportunities), [job(i) for i in range(jobs)]
        )

    fleet = [flown(number) for number in range(aircraft)]
    days = np.arange(opportunities)
    return PlanningProblem(fleet, sites, days, opportunities, 0, pick(0, 0.3, 0.5), pick(0, 40, 300), 10.0)


def brute_force(problem):
    """The least cost of a one-period problem, by trying every plan. Infinite if there is none."""
    options = [
        list(_chains(problem, number, job, job.last, 0))
        for number, aircraft in enumerate(problem.fleet)
        for job in aircraft.jobs
    ]
    return min((_cost(problem, sum(chains, ())) for chains in product(*options)), default=math.inf)


def _chains(problem, number, job, last, first):
    """Every legal run of executions, each as (aircraft, opportunity, site, man-hours, cost with waste)."""
    aircraft = problem.fleet[number]
    if used_share(job, last, aircraft.usage[:, -1]) <= 1:
        yield ()
        return
    leading = np.argmax(aircraft.usage[:, -1] / job.interval)
    cost = job.man_hours * problem.labour_rate + job.material
    for at, (place, site) in product(range(first, len(problem.days)), enumerate(problem.sites)):
        usage = aircraft.usage[:, at]
        suitable = site.open[at] and job.work in site.work and aircraft.ground[at] >= job.duration
        if suitable and problem.least_used <= used_share(job, last, usage) <= 1:
            remaining = 1 - (usage[leading] - last[leading]) / job.interval[leading]
            step = number, at, place, job.man_hours, cost + cost * remaining
            for rest in _chains(problem, number, job, usage, at + 1) if job.recurs else [()]:
                yield (step, *rest)


def _cost(problem, steps):
    loads, visitors, events = defaultdict(float), defaultdict(set), {}
    for number, at, place, man_hours, _ in steps:
        loads[at, place] += man_hours
        visitors[at, place].add(number)
        site = problem.sites[place]
        full = loads[at, place] > site.man_hours or len(visitors[at, place]) > site.slots
        if full or events.setdefault((number, at), place) != place:
            return math.inf
    rent = sum(problem.sites[place].cost for place in set(events.values()))
    return sum(step[-1] for step in steps) + problem.event_cost * len(events) + rent


def ignoring_stop(started, stop, on_progress):
    """Work for a worker process that, like a solver in one long call, never looks at ``stop``."""
    started.touch()
    time.sleep(3600)


def halfway_until(seen, stop, on_progress):
    """Work for a worker process that stays half done until the file ``seen`` exists."""
    on_progress(Progress(0.5))
    deadline = time.monotonic() + 60
    while not seen.exists() and time.monotonic() < deadline:
        time.sleep(0.01)


def with_rival(inputs):
    """The reference bay, with the condensed one saved as a layout."""
    return example().changed(lifecycle=inputs, layouts=[example("b777-condensed").as_layout("Condensed")])
