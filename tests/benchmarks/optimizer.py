"""The optimizers against their targets, as the median of five seeds. Needs two idle cores."""

import sys
import time
from importlib import import_module
from statistics import median

from reachbay.core.optimize.solve import optimize
from support.bays import example
from support.benchmark import at_most, require, run
from support.optimizer import assert_sound

REFERENCE, CONDENSED = example("b777"), example("b777-condensed")
REFERENCE_III, CONDENSED_III = (bay.with_settings(method="procedure3") for bay in (REFERENCE, CONDENSED))


def runs(project, seeds, **settings):
    results = [optimize(project.changed(optimizer=settings | {"seed": seed})) for seed in range(seeds)]
    for result in results:
        assert_sound(result)
    return results


def spread(values, digits):
    return f"{median(values):.{digits}f} ({min(values):.{digits}f} to {max(values):.{digits}f})"


def reaches(project, target, seconds, **settings):
    """Targets are given to two or three decimals, so a score meets one if it does at three."""

    def case(seeds):
        results = runs(project, seeds, seconds=seconds, **settings)
        scores, took = [result.after for result in results], max(result.seconds for result in results)
        digits = 3 if project.settings.method == "ortmann" else 2
        met = round(median(scores), digits) >= target and took <= seconds + 0.5
        yield f"score after at most {took:.1f} s", spread(scores, digits), f"{target} in {seconds} s", met

    return case


def proves(project, best, seconds, reached_in=None):
    def case(seeds):
        results = runs(project, seeds, solver="exact", seconds=seconds)
        digits = len(str(best).split(".")[1])
        if reached_in:
            times = [first_reached(result, best - 10**-digits / 2) for result in results]
            yield f"{best} reached", f"{spread(times, 1)} s", f"{reached_in} s", median(times) <= reached_in
        times = [result.seconds if result.optimal else float("inf") for result in results]
        right = all(round(result.after, digits) == best for result in results if result.optimal)
        yield f"{best} proven", f"{spread(times, 1)} s", f"{seconds} s", right and median(times) <= seconds

    return case


def first_reached(result, score):
    return next((seconds for seconds, best in result.history if best >= score - 1e-9), float("inf"))


def sooner_than_surrogate(seeds):
    """Both clocks leave out the loading of libraries, and the surrogate's stops at its last gain."""
    slow, fast = runs(REFERENCE, seeds, solver="surrogate"), runs(REFERENCE, seeds, seconds=2)
    pairs = [(first_reached(s, s.after), first_reached(f, s.after)) for s, f in zip(slow, fast, strict=True)]
    require(all(s.after > s.before for s in slow), "the surrogate gained nothing")
    ratios = [long / short for long, short in pairs]
    detail = f"{median(s.after for s in slow):.3f} in {median(p[0] for p in pairs):.1f} s"
    detail += f" against {median(p[1] for p in pairs):.3f} s"
    yield detail, f"{spread(ratios, 0)} times sooner", "100 times", median(ratios) >= 100


def large_bay(seeds):
    yield from reaches(example("synthetic-100"), 8.00, 60)(seeds)
    if sys.platform != "win32":
        usage = import_module("resource")
        peak = usage.getrusage(usage.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        yield at_most("peak memory of this process so far", peak, 1000, "MB")


def stops(seeds):
    for name, solver, after in (
        ("b777", "search", 1),
        ("b777", "search", 4),
        ("b777", "exact", 5),
        ("b777", "surrogate", 1),
        ("synthetic-100", "search", 2),
        ("synthetic-100", "exact", 6.5),
    ):
        delays = []
        for seed in range(seeds):
            due = time.perf_counter() + after
            project = example(name).changed(optimizer={"solver": solver, "seconds": 8, "seed": seed})
            result = optimize(project, lambda due=due: time.perf_counter() >= due)
            require(result.stopped, "the run had ended before the Stop")
            delays.append(time.perf_counter() - due)
        yield f"{solver}, {name}, at {after} s", f"{spread(delays, 2)} s", "0.5 s", max(delays) <= 0.5


CASES = {
    "synthetic-100": large_bay,
    "synthetic-30": reaches(example("synthetic-30"), 8.39, 30),
    "reference-2s": reaches(REFERENCE, 7.62, 2),
    "reference-8s": reaches(REFERENCE, 7.60, 8),
    "reference-10s": reaches(REFERENCE, 7.66, 10),
    "reference-proof": proves(REFERENCE, 7.682, 300, reached_in=120),
    "condensed-8s": reaches(CONDENSED, 7.40, 8),
    "condensed-10s": reaches(CONDENSED, 7.46, 10),
    "condensed-proof": proves(CONDENSED, 7.48, 180),
    "weights-1-10-10": proves(REFERENCE.with_settings(weights=(1, 10, 10)), 7.349, 40),
    "weights-10-1-1": reaches(REFERENCE.with_settings(weights=(10, 1, 1)), 8.54, 10),
    "failure-rates": reaches(REFERENCE.with_settings(failure_rate_weighting=True), 7.23, 10),
    "movement-150": reaches(REFERENCE, 7.79, 30, movement=150),
    "turning": reaches(REFERENCE, 7.76, 10, rotate=True),
    "reference-iii": reaches(REFERENCE_III, 78.85, 8),
    "condensed-iii": reaches(CONDENSED_III, 78.85, 8),
    "reference-iii-proof": proves(REFERENCE_III, 78.85, 5),
    "condensed-iii-proof": proves(CONDENSED_III, 78.85, 5),
    "turning-iii": reaches(REFERENCE_III, 83.65, 5, rotate=True),
    "surrogate": sooner_than_surrogate,
    "stop": stops,
}


if __name__ == "__main__":
    run(__doc__, CASES, seeds=5)
