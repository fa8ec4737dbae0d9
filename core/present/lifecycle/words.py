"""The lifecycle's answers and their reservations, in sentences."""

import math

from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.lifecycle.drivers import unpriced_flying
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.outcome import Outcome
from reachbay.core.lifecycle.review.cautions import cautions, example_parts
from reachbay.core.lifecycle.review.unused import Path, unused_inputs
from reachbay.core.lifecycle.simulation import LifecycleResult
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.paths import value_at
from reachbay.core.model.record import Record
from reachbay.core.results.table import Column

MILLION = 1e6
CALIBRATION = (
    "Eight of its values were fitted to four published figures, so agreeing with those proves nothing: seven "
    "for its failures (two mean lives, labour, repair time, its spread, the deferrable share and the "
    "cancellation threshold), and its warning time."
)
DRIVERS = {
    "fares": "fares",
    "load_factor": "load factor",
    "fuel": "fuel price",
    "delay": "price of delay",
    "labour": "labour rate",
    "material": "material cost",
    "events": "cost of events",
    "spares": "cost of spares",
    "crew_and_fees": "crew and fees",
    "discount_rate": "discount rate",
    "failure_rates": "failure rates",
    "repair_times": "repair times",
    "deferrable": "deferrable share",
    "cancellation": "cancellation threshold",
}
_PLAUSIBLE_UNITS = {"crew": "a flight hour for crew", "fees": "a flight for fees"}


def money(amount: float, signed: bool = False, like: float | None = None) -> str:
    """In millions from 100,000 on; ``like`` gives another amount whose form to take."""
    if abs(amount if like is None else like) >= 1e5:
        return f"{Column('', digits=2, signed=signed).text(amount / MILLION)} M USD"
    return f"{Column('', digits=0, signed=signed).text(amount)} USD"


def npv_change(difference: Outcome) -> str:
    """The mean with its confidence interval, such as ``+3.21 ± 0.04 M USD``."""
    mean, margin = difference.mean.npv, difference.margin
    if margin is None:
        return money(mean, signed=True)
    return f"{money(mean, signed=True).split(' ')[0]} ± {money(margin.npv, like=mean)}"


def setting_text(inputs: LifecycleInputs) -> str:
    system = inputs.prognostics
    return (
        f"Coverage {system.coverage:g}, task redundancy {system.redundancy:g}, "
        f"interval escalation {system.escalation:g}"
    )


def headline(result: LifecycleResult) -> str:
    change = npv_change(result.comparison.difference)
    return f"Prognostics change the net present value (NPV) by {change}. {verdict(result)}"


def verdict(result: LifecycleResult) -> str:
    """What the system may cost, and what that would be if flying cost crew and fees."""
    if not result.has_prognostics:
        return "No prognostics act, so nothing differs. Raise coverage, redundancy or escalation."
    price, running = result.break_even_price, " on top of its yearly cost"
    if price < 0:
        return "The system does not pay, even if it costs nothing to buy."
    sentence = (
        f"The system may cost at most {money(price)} to "
        f"buy{running * bool(result.inputs.prognostics.yearly_cost)}."
    )
    missing, change = unpriced_flying(result.inputs, result.comparison)
    if missing and change < -0.005 * price:
        values = in_words([f"{money(value)} {_PLAUSIBLE_UNITS[name]}" for name, value in missing.items()])
        left = f"is {money(price + change, like=price)}" if price + change > 0 else "does not pay at all"
        sentence += (
            f" That is too high, since the recovered flights cost no {' or '.join(missing)} here: "
            f"at an assumed {values} it {left}."
        )
    return sentence


def strongest_drivers(result: LifecycleResult) -> str:
    strongest = [
        f"{DRIVERS[driver.input]} ({money(driver.change, True, like=result.drivers[0].change)})"
        for driver in result.drivers[:3]
    ]
    return f"Raised by a tenth, these move it most: {in_words(strongest)}." if strongest else ""


def example_notice(inputs: LifecycleInputs, project_name: str = "") -> str:
    """How much of the aircraft is still the built-in one; nothing if none is."""
    parts = example_parts(inputs)
    if {"routes", "subsystems", "prices"} <= set(parts):
        whose = f"'{project_name}'" if project_name else "the project"
        return f"This is the built-in A320-type example aircraft, not one that follows from {whose}."
    labels = [describe(LifecycleInputs)[part].label.lower() for part in parts]
    return f"Still as in the built-in A320-type example: {in_words(labels)}." if parts else ""


def reservations(inputs: LifecycleInputs, project_name: str = "") -> list[str]:
    """What a reader of any result should know about the inputs."""
    notice = example_notice(inputs, project_name)
    if "subsystems" in example_parts(inputs):
        notice += f" {CALIBRATION}"
    return [*filter(None, [notice]), *(f"{fault}." for fault in cautions(inputs))]


def unused_changes(inputs: LifecycleInputs, most: int = 5) -> list[str]:
    """The unused inputs that somebody has set. Those of one kind are told once."""
    found: dict[tuple[str, ...], list[Path]] = {}
    for path, reason in unused_inputs(inputs).items():
        if _was_set(inputs, path):
            found.setdefault((reason, *(step for step in path if isinstance(step, str))), []).append(path)
    return [
        f"Not used, since {reason}: {_named(inputs, first)}" + (f" and {len(more)} more." if more else ".")
        for (reason, *_), (first, *more) in list(found.items())[:most]
    ]


def _was_set(inputs: LifecycleInputs, path: Path) -> bool:
    value, holder = value_at(inputs, path), value_at(inputs, path[:-1])
    if isinstance(holder, Record) and value == describe(type(holder))[str(path[-1])].default:
        return False
    if len(path) == 1 or isinstance(path[1], str):
        return bool(value)
    name = getattr(value_at(inputs, path[:2]), "name", None)
    rows = value_at(a320_case(), path[:1])
    return not any(row.name == name and value_at(row, path[2:]) == value for row in rows)


def _named(inputs: LifecycleInputs, path: Path) -> str:
    steps = []
    for end, step in enumerate(path):
        holder = value_at(inputs, path[:end])
        if isinstance(holder, Record):
            steps.append(describe(type(holder))[str(step)].label)
        else:
            steps.append(getattr(holder[step], "name", f"row {int(step) + 1}"))
    return " > ".join(steps)


def retirement(timeline: Timeline) -> list[str]:
    days = timeline.retired_early
    return [
        f"The aircraft retires {days} day{'s' * (days > 1)} early, when a grounding falls due that is "
        "not worth buying."
    ] * bool(days)


def caveats(difference: Outcome) -> list[str]:
    runs = f"Means of {difference.runs} lives." if difference.runs > 1 else "One life, so no intervals."
    return [f"{runs} Only the NPV is discounted.", *plan_quality(difference.plan_gap)]


def plan_quality(gap: float) -> list[str]:
    percent = math.ceil(1000 * gap - 1e-6) / 10
    return [
        f"The plan of the tasks costs at most {percent:g} % more than the cheapest that keeps every limit."
    ] * (percent > 0)
