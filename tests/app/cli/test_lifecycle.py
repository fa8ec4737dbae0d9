"""``reachbay lifecycle``."""

import json

import pytest
from openpyxl import load_workbook

from reachbay.app.cli import main
from reachbay.core.files.project_file import save_project
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle.programme import Task
from support.lifecycle import case, with_rival

FIGURES = {"flights", "planned_mh", "maintenance_cost", "delay_cost", "revenue", "npv"}
SMALL = case(tasks=case().tasks[6:9], subsystems=case().subsystems[10:14])


@pytest.fixture
def saved(tmp_path):
    def save(inputs=SMALL):
        save_project(with_rival(inputs), tmp_path / "bay.reachbay")
        return str(tmp_path / "bay.reachbay")

    return save


@pytest.fixture
def run(capfd):
    def as_json(*words):
        assert main(["lifecycle", *words, "--json", "--workers", "1"]) == 0
        return json.loads(capfd.readouterr().out)

    return as_json


def test_without_a_file_it_is_the_a320_case_with_no_prognostics(run):
    result = run("--runs", "1", "--programme", "blocks")
    assert all(result[side].keys() >= FIGURES for side in ("baseline", "scenario", "difference"))
    assert result["baseline"]["scheduled_flights"] == 54_786
    assert set(result["difference"].values()) == {0}
    assert result["margin"] is None


def test_options_override_the_project_and_the_workbook_holds_the_results(run, saved, tmp_path):
    file = saved(SMALL.with_prognostics(coverage=0.1, escalation=1))
    result = run(
        file,
        "--coverage",
        "1",
        "--redundancy",
        "0,5",
        "--runs",
        "3",
        "--seed",
        "9",
        "--export",
        str(tmp_path / "out.xlsx"),
    )
    inputs = SMALL.changed(runs=3).with_prognostics(coverage=1, redundancy=0.5, escalation=1)
    expected = simulate_lifecycle(inputs, seed=9).comparison.difference
    assert (result["difference"], result["margin"]) == (expected.mean._asdict(), expected.margin._asdict())
    assert result["break_even_price"] == expected.mean.npv > 0
    assert {"Lifecycle summary", "Cash flow by year", "Lifecycle inputs", "Tasks"} <= set(
        load_workbook(tmp_path / "out.xlsx").sheetnames
    )


def test_the_study_adds_its_275_settings(run, saved):
    result = run(saved(), "--study", "--coverage", "0.5")
    [same] = [
        row
        for row in result["study"]
        if (row["coverage"], row["redundancy"], row["escalation"]) == (0.5, 0, 0)
    ]
    assert len(result["study"]) == 275
    assert same["difference"] == result["difference"]


def test_a_fleet_is_planned(run, saved):
    assert {entry["aircraft"] for entry in run(saved(), "--fleet", "2")["plan"]} == {1, 2}


def test_a_layout_is_valued_in_words(saved, capfd):
    assert main(["lifecycle", saved(), "--against", "Condensed", "--workers", "1"]) == 0
    assert "A repair takes 24.7 min as planned, against 27.4" in capfd.readouterr().out


def test_the_example_aircraft_is_named_beside_the_results(run):
    [warning] = run("b777", "--runs", "1", "--programme", "blocks")["warnings"][:1]
    assert "aircraft, not one that follows from 'Boeing 777" in warning and "Eight of its values" in warning


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--coverage", "1.2"], "--coverage: must be at most 1, not 1.2"),
        (["--escalation", "-1"], "--escalation: must be at least 0"),
        (["--runs", "0"], "--runs: must be at least 1"),
        (["--workers", "0"], "--workers"),
        (["--against", "Old"], "needs a FILE"),
        (["b777", "--against", "Old"], "no saved layout named 'Old'"),
        (["--fleet", "2", "--programme", "blocks"], "needs the task-based programme"),
    ],
)
def test_bad_options_are_named(words, message, capfd):
    assert main(["lifecycle", *words]) == 2
    printed = capfd.readouterr()
    assert message in printed.err and not printed.out


def test_an_impossible_task_names_the_file_and_writes_nothing(saved, tmp_path, capfd):
    file = saved(case(tasks=[Task(name="Respray", interval_days=90, man_hours=9, duration=3000)]))
    assert main(["lifecycle", file, "--export", str(tmp_path / "out.csv")]) == 2
    assert "bay.reachbay: Task 'Respray': would ground the aircraft for 3000 h" in capfd.readouterr().err
    assert not (tmp_path / "out.csv").exists()
