"""Tables of tasks, subsystems and failure times."""

import pytest

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.source import pasted
from reachbay.core.files.importing.table.reader import Choices, attempt
from reachbay.core.files.table_export import delimited
from reachbay.core.lifecycle.importers import failure_time_importer, subsystem_importer, task_importer
from reachbay.core.model.lifecycle import a320_case
from reachbay.core.model.lifecycle.programme import Task
from reachbay.core.model.lifecycle.reliability import Subsystem
from reachbay.core.results.records import records_table
from support.lifecycle import bare, case
from support.tables import faults, figures, import_text, read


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
        attempt(task_importer(case()), source, Choices(answers={"unit:interval": "days"}))
        .value.tasks[0]
        .interval_days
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


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "Task,Interval,MH\nA,750FH/4MO,1h30\n",
            {"interval_hours": 750, "interval_months": 4, "man_hours": 1.5},
        ),
        (
            'Task,Interval,MH\nA,"2 weeks, 50 FC, whichever comes first",60 min\n',
            {"interval_days": 14, "interval_cycles": 50},
        ),
        (
            "Task,Interval 1,Unit 1,Interval 2,Unit 2,MH\nA,100,FH,2,MO,1\n",
            {"interval_hours": 100, "interval_months": 2},
        ),
        (
            "Task,Threshold,,Interval,,,MH\n,FH,MO,FH,FC,YE,\nA,100,2,50,,1,1\n",
            {"threshold_hours": 100, "threshold_months": 2, "interval_hours": 50, "interval_months": 12},
        ),
        (
            "Intervals in flight cycles; labour in minutes\nTask,Interval,Labour\nA,100,60\n",
            {"interval_cycles": 100},
        ),
        ("Task,FH,MH,Access MH,Prep MH\nA,50,1,2,0.5\n", {"interval_hours": 50, "man_hours": 3.5}),
        ("Task,FH,Men,Elapsed time [min]\nA,50,2,30\n", {"interval_hours": 50, "duration": 0.5}),
    ],
)
def test_tasks_as_planning_documents_write_them(content, expected):
    assert figures("tasks", content) == [{"man_hours": 1} | expected]


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("tasks", "Task,Interval,MH\nA,750 FH or 4 MO whichever is later,1\n", "row 2, column B"),
        ("tasks", "Task,Interval,MH\nA,1 YE 6 MO,1\n", "row 2, column B"),
        ("tasks", "Task,FH,MH,Access\nA,750,1,811\n", "looks like access_labour"),
        ("times", "Days to failure\n1200\n300\n", "speaks of Days"),
        ("subsystems", "All figures in flight cycles\nName,MTBF\nPump,900\n", "speaks of flight cycles"),
        (
            "tasks",
            "Task,FH,Labour [min],Access time\nA,750,90,30\n",
            "column D (Access time): it has no unit",
        ),
        ("tasks", "Task,Interval,MH\nA,2C,1\n", "'2C' is not"),
        ("tasks", "Task,FH,Calendar limit,MH\nA,750,24,1\n", "looks like interval"),
        ("tasks", "Task,FH,MH,Qty\nA,750,1,4\n", "for one piece or for all"),
        ("tasks", "Task,FH,MH,Material [€]\nA,750,1,5\n", "give the exchange rate"),
        ("subsystems", "Name,MTBF [FC]\nPump,12500\n", "'FC' is not a known unit"),
        ("subsystems", "Times in minutes\nName,MTBF,MTTR\nPump,12500,45\n", "speaks of minutes"),
        ("times", "hours,remark\n1200,\n300,still running\n", "looks like status"),
        ("times", "hours,event\n100,1\n200,0\n", "looks like failed"),
        ("times", "hours\n1200\n300+\n", "row 3"),
        ("times", "Failure time,Suspension time\n100,\n200,50\n", "Suspension time"),
    ],
)
def test_what_would_change_a_row_is_not_left_out(kind, content, cause):
    assert cause in faults(kind, content)


def test_a_quantity_and_a_currency_are_applied_once_they_are_explained():
    answers = {"each:quantity": "each", "exchange": "1.1"}
    found = figures("tasks", "Task,FH,MH,Material [€],Qty\nA,750,1,5,4\n", answers=answers)
    assert found == [{"interval_hours": 750, "man_hours": 4, "material": 22}]


def test_grouped_times_keep_their_state():
    content = "Times in thousands of hours\nNumber in State,State F or S,Time\n2,F,1.2\n1,S,3\n"
    assert figures("times", content) == [(1200, False), (1200, False), (3000, True)]


def test_a_preview_updates_by_name_and_a_replacement_says_what_it_removes():
    before, content = a320_case().subsystems, "Name,MTTR [min]\nsubsystem 2,30\n"
    after = read("subsystems", content, previewed=True).result().subsystems
    assert after == (before[0], before[1].changed(repair_time=0.5), *before[2:])
    assert read("tasks", "Task,FH,MH\nA,750,1\n").notes[-1].startswith("Removes 83 tasks (")


def test_plain_hours_in_an_interval_are_asked_about():
    content = "Task,Interval,MH\nA,48 HR,1\nB,48 FH,1\n"
    assert (
        faults("tasks", content)
        == "row 2, column B (Interval): HR may be flight hours or calendar hours; say which"
    )
    found = figures("tasks", content, answers={"hours": "clock"})
    assert found == [{"interval_days": 2, "man_hours": 1}, {"interval_hours": 48, "man_hours": 1}]


def test_a_weibull_scale_gives_the_mean_life():
    assert figures("subsystems", "Name,Eta [FH],Beta\nPump,1000,2\n") == [
        {"mean_life": pytest.approx(886.227)}
    ]
