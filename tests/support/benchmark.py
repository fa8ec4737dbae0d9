"""What the benchmark scripts share: choosing cases, and printing each figure beside its target."""

import argparse
import sys


def run(description, cases, **options):
    """Each case yields (what, measured, target, met), and is given the whole-number ``options``.

    Exits with 1 if a target is missed.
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
        for what, measured, target, met in cases[case](**given):
            verdict = f"target {target}: {'met' if met else 'MISSED'}" if target else "no target"
            print(f"{case:<20} {what:<44} {measured:<34} {verdict}", flush=True)
            missed |= not met
    sys.exit(int(missed))


def at_most(what, value, limit, unit):
    """A figure against its upper limit, which may be None."""
    return (
        what,
        f"{value:.2f} {unit}",
        None if limit is None else f"{limit} {unit}",
        limit is None or value <= limit,
    )
