"""Times the search for both mechanics' poses, platforms and removals included. Exits with 1 if too slow."""

import time
from collections import Counter
from functools import partial
from itertools import product

from reachbay.core.access.reach.needs import opening_needs
from reachbay.core.access.reach.replacement import survey_replacement
from reachbay.core.access.reach.survey import Doorway, worst_of
from support.bays import example
from support.benchmark import at_most, require, run
from support.reach import reach_faults


def timed(project, component=None):
    """The whole answer, as the window asks for it. Every pose is then replayed by the checker."""
    start = time.perf_counter()
    answers = survey_replacement(project, component=component).answers
    seconds = time.perf_counter() - start
    reaches = [reach for answer in answers.values() for reach in answer.reaches.values()]
    require(len(reaches) == 2 * (1 if component else len(project.components)), "a verdict for each mechanic")
    require(not any(reach_faults(project, reach) for reach in reaches), "poses that pass the checker")
    return seconds, Counter(reach.verdict for reach in reaches)


def whole_bay(name, limit):
    seconds, verdicts = timed(example(name))
    require(verdicts["reached"], "a pose")
    yield at_most(f"{verdicts['reached']} of {verdicts.total()} reached and seen", seconds, limit, "s")


def one_component(name):
    project = example(name)
    times = sorted(timed(project, component.id)[0] for component in project.components)
    yield at_most("one component, median", times[len(times) // 2], None, "s")
    yield at_most("one component, slowest", times[-1], 0.3, "s")


def opening():
    project, start = example(), time.perf_counter()
    needs = opening_needs(project, project.opening.changed(position=(83, 20), size=(37, 37)))
    require(needs.lost, "a verdict that the smallest opening loses")
    yield at_most("{:g} × {:g} cm needed".format(*needs.needed.size), time.perf_counter() - start, None, "s")


def thoroughness():
    """How many verdicts a search with four times as many poses betters."""
    bays = [
        example(name)
        for name in ("b777", "b777-condensed", "crowded-10", "crowded-16", "crowded-30", "two-doors")
    ]
    pairs = []
    for project in bays:
        for opening in project.space.openings:
            doorways = Doorway(project, opening.id), Doorway(project, opening.id, seed=1, effort=4)
            for key, name in product(project.labels(), project.reach.names):
                pairs.append([worst_of(doorway.roughly(key, name)).rank[0] for doorway in doorways])
    require(any(usual for usual, _ in pairs), "a verdict that could be bettered")
    missed = sum(thorough < usual for usual, thorough in pairs)
    yield "verdicts bettered by four times the work", f"{missed} of {len(pairs)}", None, True


CASES = {
    "bay-b777": partial(whole_bay, "b777", 2),
    "bay-crowded-30": partial(whole_bay, "crowded-30", 10),
    "bay-100": partial(whole_bay, "synthetic-100", None),
    "one-b777": partial(one_component, "b777"),
    "one-crowded-30": partial(one_component, "crowded-30"),
    "opening-b777": opening,
    "thoroughness": thoroughness,
}

if __name__ == "__main__":
    run(__doc__, CASES)
