"""No numeric input of either workspace is silently without effect, and what may mislead is said."""

from functools import cache

import pytest

from reachbay.core.cost.estimate import estimate_cost
from reachbay.core.cost.factors import FACTORS, WORKINGS
from reachbay.core.cost.review import unused_settings
from reachbay.core.errors import InputError
from reachbay.core.files.examples import load_example
from reachbay.core.lifecycle.fleet import plan_fleet
from reachbay.core.lifecycle.review.cautions import cautions
from reachbay.core.lifecycle.review.unused import unused_inputs, why_unused
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.cost import CostSystem
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import a320_case
from reachbay.core.model.lifecycle.operation import Route
from reachbay.core.model.lifecycle.programme import Check, Location, Task
from reachbay.core.model.lifecycle.reliability import Subsystem
from reachbay.core.model.paths import value_at, with_value
from reachbay.core.model.record import Record
from reachbay.core.present.lifecycle.words import example_notice, unused_changes
from support.cost import study, system
from support.lifecycle import bare, case

BUSY = bare(
    routes=[Route(name="Hop", flight_time=4.5, flights_per_day=3)],
    checks=[
        Check(name="C", kind="heavy", interval_days=150, downtime=50, man_hours=6, group_man_hours=(1,) * 6)
    ],
    tasks=[Task(name="Oil", interval_days=45, man_hours=20, group=4)],
    locations=[Location(name="Base", fixed_cost=9)],
    maturity=[{"age": 0.1}, {"age": 1, "factor": 1.2}],
    subsystems=[Subsystem(name="Pump", mean_life=100, monitored=True, repair_time=2, no_fault_rate=0.002)],
    fleet={"aircraft": 2, "spacing": 0, "years": 1},
).with_prognostics(coverage=0.5, redundancy=0.5, escalation=0.5)
IDLE = BUSY.changed(
    programme=BUSY.programme.changed(kind="blocks"),
    prices=BUSY.prices.changed(inflation=0, fuel=0),
    operation=BUSY.operation.changed(business_seats=0),
    subsystems=[BUSY.subsystems[0].changed(monitored=False, distribution="empirical")],
    observed_failures=[{"subsystem": "Pump", "hours": 99}],
)


def numbers(record, path=()):
    """The path and the declaration of each numeric field, in the first row of each table."""
    for name, spec in describe(type(record)).items():
        value = getattr(record, name)
        if spec.kind in ("number", "integer", "vector"):
            yield (*path, name), spec
        elif isinstance(value, Record):
            yield from numbers(value, (*path, name))
        elif spec.kind == "other" and isinstance(value, tuple) and value:
            yield from numbers(value[0], (*path, name, 0))


def variations(record, path, spec):
    """The record with other values for that field, as far as they are valid."""
    value = value_at(record, path)
    if spec.kind == "vector":
        others = [(9.0, *value[1:])]
    elif spec.kind == "integer":
        others = [(value or 0) + 1, 0, 30]
    else:
        others = [value / 2, value * 10, value / 20, 0.95] if value else [0.01, 1, 20]
    for other in others:
        try:
            yield with_value(record, path, other)
        except InputError:
            continue


def is_for_fleet(path):
    return "fleet" in path or "slots" in path


@cache
def answer(inputs, path=()):
    try:
        if is_for_fleet(path):
            return plan_fleet(inputs).entries
        return [side.figures.tolist() for side in simulate_lifecycle(inputs).comparison]
    except InputError:
        return None


def has_effect(inputs, path, spec):
    before = answer(inputs, path if is_for_fleet(path) else ())
    return any(answer(other, path) not in (before, None) for other in variations(inputs, path, spec))


def test_every_lifecycle_input_changes_a_result_or_is_shown_as_unused():
    unused = unused_inputs(BUSY)
    fields = [*numbers(BUSY)]
    assert [
        path for path, spec in fields if not (why_unused(unused, path) or has_effect(BUSY, path, spec))
    ] == []
    assert len(fields) > 80 and not unused
    assert has_effect(
        IDLE, ("observed_failures", 0, "hours"), describe(type(IDLE.observed_failures[0]))["hours"]
    )


def test_what_is_shown_as_unused_changes_nothing():
    unused, before = unused_inputs(IDLE), answer(IDLE)
    idle = [(path, spec) for path, spec in numbers(IDLE) if why_unused(unused, path)]
    assert len(idle) > 35
    for path, spec in idle:
        assert answer(next(variations(IDLE, path, spec))) == before, path


def test_unused_inputs_that_were_set_are_told_and_those_of_the_example_are_not():
    assert unused_changes(a320_case()) == []
    checks = [check.changed(man_hours=1000) if check.name in ("A", "D") else check for check in case().checks]
    block, heavy = unused_changes(case(years=25, checks=checks))
    assert block.endswith("single tasks replace the block checks: Checks > A.")
    assert "23,499 MH count" in heavy and heavy.endswith("Checks > D > Labour.")


def test_every_cost_input_changes_the_estimate_or_is_shown_as_unused():
    inputs = {field: kind().model_dump() for field, kind in WORKINGS.values()}
    inputs["programme"], inputs["material_prices"] = {"inspections": [{}]}, {"materials": [{}]}
    project = study(system(**inputs), flight_time=2)
    layouts = load_example("illustrative-cost").cost.systems[5].from_layouts

    def figures(project):
        try:
            return estimate_cost(project).project
        except InputError:
            return None

    silent = [
        path
        for path, spec in numbers(project.cost, ("cost",))
        if all(figures(other) == figures(project) for other in variations(project, path, spec))
    ]
    assert silent == [("cost", "systems", 0, "bay_share")]  # its panel says that it waits for layouts
    assert len({figures(study(system(from_layouts=layouts, bay_share=share))) for share in (0.1, 0.2)}) == 2
    no_workshop = CostSystem.checked(system(workshop_mh=0, **dict.fromkeys(FACTORS, 1.1)))
    warnings = estimate_cost(study(no_workshop)).warnings
    assert [warning.split(": ")[1][:14] for warning in warnings] == ["O1 is not used", "O2 is not used"]
    assert set(unused_settings(study(system("71", 0, 0)).cost)) == {
        "labour_rate",
        "flight_time",
        "reference_flight_time",
    }


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tasks": [Task(name="Spar", interval_months=72, man_hours=40)]}, "Check 'IL': is still active"),
        (
            {"tasks": [Task(name="Paint", interval_days=99, man_hours=9, duration=72)]},
            "grounding the aircraft: Paint",
        ),
        (
            {"routes": [Route(name="S", flight_time=1), Route(name="L", flight_time=9)]},
            "9 h flight earns what a 1 h",
        ),
        ({"routes": [Route(name="Near", flight_time=1.25, flights_per_day=8)]}, "a rotation takes 2 days"),
    ],
)
def test_inputs_that_may_mislead_get_a_caution(changes, words):
    [caution] = cautions(case(years=25, **changes))
    assert words in str(caution)


def test_the_example_is_named_for_as_long_as_parts_of_it_are_in_use():
    assert cautions(a320_case()) == []
    assert "A320-type example aircraft, not one that follows from 'Boeing 777'" in example_notice(
        a320_case(), "Boeing 777"
    )
    assert example_notice(BUSY).endswith("example: prices.")
    assert example_notice(IDLE) == ""
