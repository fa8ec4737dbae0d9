"""``reachbay cost``."""

import json

import pytest
from openpyxl import load_workbook
from pytest import approx

from reachbay.app.cli import main
from reachbay.core.files.project_file import save_project
from support.cost import CHAPTERS, study, system


@pytest.fixture
def chapters(tmp_path):
    path = tmp_path / "chapters.csv"
    path.write_text(CHAPTERS)
    return str(path)


def test_a_table_with_the_defaults(chapters, capsys):
    assert main(["cost", chapters, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    expected = {"on_aircraft_mh": 0.1, "workshop_mh": 0.1, "material_cost": 6, "cost_per_fh": 20}
    expected |= {"time_cost_per_fh": 12, "cycle_cost_per_flight": 12}
    assert result["cost_per_fh"] == approx(50)
    assert {key: result["systems"]["29"][key] for key in expected} == approx(expected)


def test_options_override_a_project(tmp_path, capsys):
    save_project(study(system(), labour_rate=10, flight_time=7), tmp_path / "study.json")
    options = ["--labour-rate", "0", "--flight-time", "1", "--reference-flight-time", "2", "--json"]
    assert main(["cost", str(tmp_path / "study.json"), *options]) == 0
    assert json.loads(capsys.readouterr().out)["cost_per_fh"] == approx(9 * (0.6 + 0.4 * 2))


def test_the_example_prints_its_label_and_exports(tmp_path, capsys):
    assert main(["cost", "illustrative-cost", "--export", str(tmp_path / "cost.xlsx")]) == 0
    assert "Illustrative" in capsys.readouterr().out
    assert {"Direct maintenance cost", "Cost factors"} <= set(
        load_workbook(tmp_path / "cost.xlsx").sheetnames
    )


def test_bad_input_exits_with_two(chapters, capsys):
    assert main(["cost", chapters, "--flight-time", "0"]) == main(["cost", "b777"]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "--flight-time: must be more than 0" in printed.err
    assert "b777: has no cost data" in printed.err
