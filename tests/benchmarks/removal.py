"""Times the removal planner, the opening study and the advice. Exits with 1 if a target is missed."""

import time
from collections import Counter
from functools import partial

import numpy as np

from reachbay.core.access.removal.plan import VERDICTS
from reachbay.core.access.removal.survey import survey_removal
from reachbay.core.access.removal.warnings import way_out_problems
from reachbay.core.optimize.advice.heat_map import heat_map
from reachbay.core.optimize.advice.suggestions import suggest
from reachbay.core.optimize.openings.study import study_opening
from support.bays import example
from support.benchmark import at_most, require, run
from support.removal import scattered_bay


def plans(project, quick=False):
    """Of every component through every opening, with their times."""
    survey = survey_removal(project, quick=quick)
    require(len(survey.repair.times) > 0.99 * len(project.components), "components were left without a plan")
    verdicts = Counter(plan.verdict for found in survey.plans.values() for plan in found.values())
    return ", ".join(f"{count} {VERDICTS[verdict]}" for verdict, count in verdicts.items())


def quick(project):
    return plans(project, quick=True)


def problems(project):
    """With the opening made too small for the largest component."""
    side = max(sorted(component.size)[1] for component in project.components) - 0.5
    narrow = project.opening.changed(size=(side, side))
    found = way_out_problems(project.changed(space=project.space.changed(openings=[narrow])))
    require(found, "no component was found to be stuck")
    return f"{len(found)} warnings"


def advice(project, timed=0):
    suggestions = suggest(project, timed=timed).suggestions
    require(suggestions, "nothing was suggested")
    require(timed == 0 or suggestions[0].repair, "no repair was planned")
    return f"{len(suggestions)} suggestions"


def costs(project):
    return advice(project, timed=None)


def heat(project):
    scored = np.isfinite(heat_map(project, project.components[0].id, (0, 1)).values).sum()
    require(scored > 1, "the map is blank")
    return f"{scored} positions"


def study(project):
    found = study_opening(project, needs=False)
    require(len(found.openings) > 1 and found.smallest.opening, "no opening was studied")
    return f"{len(found.openings)} openings"


def needs(project):
    found = study_opening(project).needs
    require(found, "the mechanics were not tried")
    return f"{len(found.lost)} verdicts lost"


CASES = {
    plans: {
        "b777": 2,
        "crowded-16": None,
        "crowded-30": None,
        "two-doors": None,
        "synthetic-30": 20,
        "synthetic-100": None,
        "1000": None,
    },
    quick: {"b777": None, "crowded-16": 1.8, "crowded-30": 1.4, "two-doors": None},
    problems: {"crowded-30": None},
    advice: dict.fromkeys(["b777", "crowded-30", "synthetic-100", "1000"]),
    costs: dict.fromkeys(["b777", "crowded-30", "synthetic-100"]),
    heat: dict.fromkeys(["b777", "synthetic-100", "1000"]),
    study: dict.fromkeys(["b777", "synthetic-100", "1000"]),
    needs: dict.fromkeys(["b777", "crowded-30"]),
}
"""The targets in seconds, by work and by bay."""


def timed(work, name, target):
    project = scattered_bay(int(name)) if name.isdigit() else example(name)
    start = time.perf_counter()
    outcome = work(project)
    yield at_most(outcome, time.perf_counter() - start, target, "s")


if __name__ == "__main__":
    run(
        __doc__,
        {
            f"{work.__name__}-{name}": partial(timed, work, name, target)
            for work, bays in CASES.items()
            for name, target in bays.items()
        },
    )
