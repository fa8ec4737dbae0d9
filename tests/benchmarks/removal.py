"""Times the removal planner, the opening study and the advice. Exits with 1 if a target is missed."""

import time
from collections import Counter
from functools import partial

from reachbay.core.access.removal.plan import VERDICTS, plan_removal
from reachbay.core.optimize.advice.heat_map import heat_map
from reachbay.core.optimize.advice.suggestions import suggest
from reachbay.core.optimize.openings.study import study_opening
from support.bays import example
from support.benchmark import at_most, run
from support.removal import cluttered_bay, scattered_bay


def all_plans(*projects):
    """Each plan is made afresh, as the command line would."""
    verdicts = Counter(plan_removal(p, c.id).verdict for p in projects for c in p.components)
    return ", ".join(f"{count} {VERDICTS[verdict]}" for verdict, count in verdicts.items())


def cluttered_plans(_):
    return all_plans(*(cluttered_bay(seed, None) for seed in range(12)))


def advice(project):
    return f"{len(suggest(project).suggestions)} suggestions"


def heat(project):
    return f"{heat_map(project, project.components[0].id, (0, 1)).values.size} positions"


def study(project):
    return f"{len(study_opening(project).openings)} openings"


CASES = {
    "plans-b777": (all_plans, "b777", 2),
    "plans-30": (all_plans, "synthetic-30", 20),
    "plans-100": (all_plans, "synthetic-100", None),
    "plans-cluttered": (cluttered_plans, "b777", None),
} | {
    f"{work.__name__}-{size}": (work, name, None)
    for work in (advice, heat, study)
    for size, name in (("b777", "b777"), ("100", "synthetic-100"), ("1000", None))
}


def timed(work, name, target):
    project = example(name) if name else scattered_bay(1000)
    start = time.perf_counter()
    outcome = work(project)
    yield at_most(outcome, time.perf_counter() - start, target, "s")


if __name__ == "__main__":
    run(__doc__, {case: partial(timed, *given) for case, given in CASES.items()})
