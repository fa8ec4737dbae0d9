import pytest

from reachbay.core.errors import InputError
from reachbay.core.files.project_file import format_project, parse_project
from reachbay.core.lifecycle.importers import failure_time_importer
from reachbay.core.lifecycle.review.problems import problems
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.lifecycle.operation import Route
from reachbay.core.model.lifecycle.programme import Check, Location, Task
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Subsystem
from support.bays import example
from support.lifecycle import bare, case
from support.tables import import_text


def task(**changes):
    return Task(**{"name": "Seal", "interval_hours": 500, "man_hours": 5} | changes)


def check(**changes):
    return Check(**{"name": "A", "kind": "heavy", "interval_days": 10, "man_hours": 5} | changes)


def test_the_built_in_case_is_valid_and_sound():
    assert LifecycleInputs.checked(a320_case().model_dump()) == a320_case() == LifecycleInputs()
    assert problems(a320_case()) == []


def test_the_built_in_tasks_give_the_published_man_hours():
    tasks = a320_case().tasks
    published = [(1902, 2454, 1193, 8881, 3588, 4612), (3298, 2355, 2453, 3773, 8250, 9871)]
    for family, expected in zip((tasks[:12], tasks[12:]), published, strict=True):
        life = [
            sum(t.man_hours * (67_852 // t.interval_hours) for t in family if t.group == g)
            for g in (1, 2, 3, 4, 5, 0)
        ]
        assert life == pytest.approx(expected, rel=0.002)
    assert [tasks[i].interval_hours for i in (0, 11, 12, 82)] == [80, 1000, 4500, 13_500]


def test_a_stored_project_that_lists_no_subsystems_keeps_the_released_ones():
    found = {
        (s.mean_life, s.man_hours, s.repair_time, s.repair_spread, s.deferrable)
        for s in example().lifecycle.subsystems
    }
    assert found == {(815, 8, 3, 0.5, 0.59), (1325, 8, 3, 0.5, 0.59)}


def test_inputs_survive_the_project_file():
    inputs = case(
        tasks=[task(type="GVI", interval_days=9)], checks=(), prices={"fuel_trend": 0.0}
    ).with_prognostics(missed=0.1)
    project = example().changed(lifecycle=inputs)
    assert parse_project(format_project(project).encode()) == project
    assert "lifecycle" not in format_project(example())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"routes": [Route(name="Far", flight_time=11, flights_per_day=40)]}, "a rotation at most 14"),
        ({"routes": [Route(name="Far", flight_time=11)], "operation": {"curfew": 20}}, "'Far' cannot both"),
        ({"operation": {"operating_days": ()}}, "at least one day"),
        ({"prognostics": {"missed": 1.5}}, "missed: must be at most 1"),
        ({"tasks": [task(), task()]}, "repeated name 'Seal'"),
        ({"tasks": [{"name": "Seal", "man_hours": 1}]}, "Seal.*needs an interval"),
    ],
)
def test_impossible_values_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        case(**changes)


@pytest.mark.parametrize(
    ("changes", "field", "message"),
    [
        ({"tasks": [task(duration=72, interval_days=3)]}, "duration", r"Task 'Seal': would ground .* 72 h"),
        ({"tasks": [task(man_hours=3000, interval_days=9)]}, "man_hours", "for 272 h, which outlasts"),
        ({"tasks": [task(threshold_hours=5)]}, "threshold_hours", "less than the 7.5 FH"),
        ({"tasks": [task(interval_hours=5)]}, "interval_hours", "less than the 7.5 FH between two nights"),
        ({"tasks": [task(group=2)], "locations": [Location(name="B", work=("1",))]}, "group", "group 2"),
        ({"checks": [check(downtime=240)]}, "downtime", "outlast"),
        ({"checks": [check(downtime=1, interval_cycles=2)]}, "interval_cycles", "less than the 6 FC"),
        ({"checks": [check(replaces="B")]}, "replaces", "no check has that name"),
        ({"checks": [check(replaces="A")]}, "replaces", "replaces itself"),
        ({"subsystems": [Subsystem(name="Fan")]}, "mean_life", "needs a mean life"),
        (
            {"subsystems": [Subsystem(name="Fan", mean_life=1e-3)]},
            "mean_life",
            "removed about 2,737,500 times",
        ),
        (
            {"subsystems": [Subsystem(name="Fan", distribution="empirical")]},
            "distribution",
            "no failure times",
        ),
        (
            {"subsystems": [Subsystem(name="Fan", mean_life=9, monitored=True)], "locations": ()},
            "monitored",
            "no location is capable",
        ),
        ({"observed_failures": [ObservedFailure(subsystem="Fan", hours=1)]}, "subsystem", "'Fan'"),
    ],
)
def test_inputs_that_are_impossible_together_are_named(changes, field, message):
    with pytest.raises(InputError, match=message) as caught:
        simulate_lifecycle(bare(**changes))
    assert caught.value.faults[0].path == (next(iter(changes)), 0, field)


def test_a_long_task_is_done_on_the_day_off():
    inputs = bare(
        tasks=[task(duration=30)], operation={"operating_days": ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat")}
    )
    entries = simulate_lifecycle(inputs).timeline.entries
    assert {entry.day % 7 for entry in entries} == {4}  # day 4 was a Saturday


def test_references_follow_a_rename():
    before = import_text(failure_time_importer(case()), "subsystem,hours\nSubsystem 1,40\n")[0]
    renamed = before.changed(
        checks=[row.changed(name="4C") if row.name == "IL" else row for row in before.checks],
        subsystems=[before.subsystems[0].changed(name="Pack"), *before.subsystems[1:]],
    )
    assert len(problems(renamed)) == 3
    assert problems(renamed.following_renames(before)) == []
