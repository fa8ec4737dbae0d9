"""What the benchmark scripts share: choosing cases, and printing each figure beside its target."""

import argparse
import math
import sys


def run(description, cases, **options):
    """Each case yields (what, measured, target, met), and is given the whole-number ``options``.

    Exits with 1 if a target is missed, or if a case's work did not happen: see ``require``.
    """
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"default: all of {', '.join(cases)}")
    for name, default in options.items():
        parser.add_argument(f"--{name}", type=int, default=default, metavar="N", help=f"default: {default}")
    given = vars(parser.parse_args())
    chosen = given.pop("cases") or cases
    if unknown := set(chosen) - cases.keys():
        parser.error(f"unknown case: {', '.join(sorted(unknown))}")
    missed = False
    for case in chosen:
        try:
            verdicts = [_print_figure(case, *figure) for figure in cases[case](**given)]
            require(verdicts, "it measured nothing")
        except NotDone as error:
            print(f"{case:<20} FAILED: {error}", flush=True)
            verdicts = [False]
        missed |= not all(verdicts)
    sys.exit(int(missed))


def _print_figure(case, what, measured, target, met):
    verdict = f"target {target}: {'met' if met else 'MISSED'}" if target else "no target"
    print(f"{case:<20} {what:<44} {measured:<34} {verdict}", flush=True)
    return met


class NotDone(Exception):
    """The work that was to be timed did not happen, so its time means nothing."""


def require(evidence, otherwise):
    """Call this before yielding a time, with something that only the finished work makes true."""
    if not evidence:
        raise NotDone(otherwise)


def at_most(what, value, limit, unit):
    """A figure against its upper limit, which may be None."""
    require(not math.isnan(value), f"{what}: there is no figure")
    return (
        what,
        f"{value:.2f} {unit}",
        None if limit is None else f"{limit} {unit}",
        limit is None or value <= limit,
    )
