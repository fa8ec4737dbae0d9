import pytest

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.source import pasted
from reachbay.core.files.importing.table.reader import Choices, attempt
from reachbay.core.files.project_file import format_project, parse_project
from reachbay.core.files.table_export import delimited
from reachbay.core.lifecycle.importers import failure_time_importer, subsystem_importer, task_importer
from reachbay.core.lifecycle.problems import problems
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.lifecycle.operation import Route
from reachbay.core.model.lifecycle.programme import Check, Location, Task
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Subsystem
from reachbay.core.results.records import records_table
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
        ({"routes": [Route(name="Far", flight_time=1.25, flights_per_day=8)]}, "day holds.*17.65 h.*17 h"),
        ({"operation": {"curfew": 11}}, "more flying than the day holds"),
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
        ({"tasks": [task(duration=11)]}, "duration", r"Task 'Seal': takes 11 h, longer than any .*10.95 h"),
        ({"tasks": [task(man_hours=300)]}, "man_hours", "needs 300 MH"),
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
            "removed about 2,739,375 times",
        ),
        (
            {"subsystems": [Subsystem(name="Fan", distribution="empirical")]},
            "distribution",
            "no failure times",
        ),
        (
            {"subsystems": [Subsystem(name="Fan", mean_life=9, monitored=True, repair_time=12)]},
            "repair_time",
            "12 h",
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


@pytest.mark.parametrize(
    ("importer", "kind", "name"),
    [(task_importer, Task, "tasks"), (subsystem_importer, Subsystem, "subsystems")],
)
def test_an_exported_table_imports_unchanged(importer, kind, name):
    rows = getattr(a320_case(), name)
    assert (
        getattr(import_text(importer(bare()), delimited(records_table("", kind, rows), ";", ","))[0], name)
        == rows
    )


def test_tasks_come_with_a_column_of_units_and_their_type_codes():
    text = "Task;Interval;Unit;MH;Code\nSeal;2;YE;2,5;gvi\nOil;600;FH;1;SV\nTyre;300;cycles;1;\n"
    inputs, notes = import_text(task_importer(case()), text)
    found = [(t.interval_months, t.interval_hours, t.interval_cycles, t.task_group) for t in inputs.tasks]
    assert found == [(24, None, None, 2), (None, 600, None, 4), (None, None, 300, 0)]
    assert "group 0" in notes[0] and "Tyre" in notes[0]


def test_an_interval_with_no_unit_is_asked_about():
    source = pasted("Task,Interval,MH\nSeal,30,2\n")
    with pytest.raises(InputError, match="needs a unit"):
        attempt(task_importer(case()), source).result()
    assert (
        attempt(task_importer(case()), source, Choices(answers={"unit": "days"})).value.tasks[0].interval_days
        == 30
    )


def test_subsystems_are_read_in_their_units_and_the_defaults_are_told():
    inputs, notes = import_text(
        subsystem_importer(case()), "System,MTBF [h],MTTR [min],PHM\nPack,900,90,yes\n"
    )
    assert inputs.subsystems == (Subsystem(name="Pack", mean_life=900, repair_time=1.5, monitored=True),)
    assert "labour 8 MH" in notes[0]
    with pytest.raises(InputError, match=r"row 3.*is empty"):
        import_text(subsystem_importer(case()), "Name,MTBF\nPack,900\nFan,\n")


def test_a_plain_list_of_times_goes_to_the_chosen_subsystem():
    before = import_text(failure_time_importer(case()), "Subsystem,Hours\nsubsystem 1,40\nSubsystem 2,50\n")[
        0
    ]
    with pytest.raises(InputError, match="names no subsystem"):
        import_text(failure_time_importer(before), "100\n250\n")
    after = attempt(
        failure_time_importer(before), pasted("100\n250\n"), Choices(answers={"subsystem": "Subsystem 2"})
    ).value
    assert [(f.subsystem[-1], f.hours) for f in after.observed_failures] == [
        ("1", 40),
        ("2", 100),
        ("2", 250),
    ]
    assert [part.distribution for part in after.subsystems[:3]] == ["empirical", "empirical", "weibull"]
