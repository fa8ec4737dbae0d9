"""The goals, all openings, and the limits and proofs on odd bays. Needs two idle cores."""

import time
from statistics import median

from benchmarks.optimizer import runs, spread
from reachbay.core.optimize.solve import optimize
from support.bays import crowded_bay, example, random_bay
from support.benchmark import at_most, require, run
from support.optimizer import assert_no_slower, optimized


def reaches(name, seconds, goal, score=None, minutes=None):
    """Each target is compared at the digits that it is given with."""

    def case(seeds, bays):
        results = runs(example(name), seeds, seconds=seconds, goal=goal)
        require(all(result.repair_after for result in results), "a result was not planned")
        for result in results:
            assert_no_slower(result)
        scores, times = [r.after for r in results], [r.repair_after for r in results]
        # For the goal of fastest repair, the score decides only between equal times.
        wanted = None if minutes and round(median(times)) < round(minutes) else score
        yield "score", spread(scores, 3), wanted, round(median(scores), 2) >= (wanted or 0)
        yield (
            "planned repair time, min",
            spread(times, 2),
            minutes,
            round(median(times), 1) <= (minutes or 1e9),
        )
        yield at_most("longest run", max(result.seconds for result in results), seconds + 0.5, "s")

    return case


def worst_seed(seeds, bays):
    scores = [result.after for result in runs(example("crowded-16"), seeds, seconds=10)]
    yield "score", spread(scores, 3), "8.10 on every seed", min(scores) >= 8.10


def two_doors(seeds, bays):
    scores = [r.after for r in runs(example("two-doors").with_settings(all_openings=True), seeds, seconds=20)]
    yield "score through both doors", spread(scores, 3), "above 8.09", median(scores) > 8.09


def never_slower(seeds, bays):
    """Fifty bays of 6 to 15 components."""
    gains = []
    for number in range(50):
        for seed in range(seeds):
            result = optimized(
                crowded_bay(number, 6 + number % 10), goal="balanced", evaluations=100_000, seed=seed
            )
            assert_no_slower(result)
            gains.append(result.after - result.before)
    require(median(gains) > 0, "the layouts were left as they were")
    yield f"{len(gains)} runs, none slower; gain in score", spread(gains, 2), "none slower", True


def odd_bays(seeds, bays):
    """Small bays with decimal sizes. A search that beats a proof or a bound shows it false."""
    overruns, delays, proven, refuted = [], [], 0, 0
    for number in range(bays):
        project = random_bay(number, 3 + number % 3, size=(190, 60, 70), largest=40, decimals=2)
        project = project.with_settings(failure_rate_weighting=number % 2 == 0)
        settings = {"step": (5, 1, 0.25)[number // 3 % 3], "rotate": number % 5 == 0}
        exact = project.changed(optimizer=settings | {"solver": "exact", "seconds": 0.6, "seed": number})
        due = time.perf_counter() + (0.35 if number % 4 == 3 else 1e9)
        result = optimize(exact, lambda due=due: time.perf_counter() >= due)
        (delays if result.stopped else overruns).append(
            time.perf_counter() - due if result.stopped else result.seconds - 0.6
        )
        proven += result.optimal
        refuted += (
            optimized(project, evaluations=15_000, seed=1, **settings).after > (result.bound or 10) + 1e-9
        )
    require(proven and delays, "nothing was proven, or nothing was stopped")
    yield at_most(f"longest overrun of the limit, {bays} bays", max(overruns), 0.5, "s")
    yield at_most(f"longest wait for Stop, {len(delays)} bays", max(delays), 0.5, "s")
    yield f"bounds beaten by a search; {proven} proofs", str(refuted), "0", not refuted


def stalling_bay(seeds, bays):
    yield at_most("a limit of 3 s", optimize(example("slow-presolve")).seconds, 3.5, "s")


CASES = {
    "balanced-reference": reaches("b777", 10, "balanced", 7.66),
    "balanced-condensed": reaches("b777-condensed", 10, "balanced", 7.45),
    "balanced-10": reaches("crowded-10", 10, "balanced", 7.93),
    "balanced-16": reaches("crowded-16", 20, "balanced", 7.94),
    "balanced-30": reaches("crowded-30", 30, "balanced", 8.33),
    "repair-reference": reaches("b777", 10, "repair", minutes=21.6),
    "repair-condensed": reaches("b777-condensed", 10, "repair", 7.30, 24.0),
    "repair-10": reaches("crowded-10", 10, "repair", minutes=22.8),
    "repair-16": reaches("crowded-16", 20, "repair", minutes=22.8),
    "repair-30": reaches("crowded-30", 30, "repair", minutes=21.8),
    "worst-seed": worst_seed,
    "two-doors": two_doors,
    "never-slower": never_slower,
    "odd-bays": odd_bays,
    "slow-presolve": stalling_bay,
}


if __name__ == "__main__":
    run(__doc__, CASES, seeds=5, bays=300)
