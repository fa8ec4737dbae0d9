"""``reachbay import``."""

import json

import pytest

from reachbay.app.cli import main
from reachbay.core.files.project_file import load_project
from support.bays import example, example_path
from support.tables import COMPONENTS, PARTS, SAMPLES, table, text, with_column


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.reachbay"


def run(path, out, *options):
    return main(["import", str(path), "--into", str(example_path("b777")), "-o", str(out), *options])


def test_the_table_replaces_the_components(out, capsys):
    assert run(COMPONENTS, out) == 0
    assert load_project(out) == example()
    assert "10 components, 9 connections" in capsys.readouterr().out


def test_a_parts_list_with_a_connection_sheet(out, tmp_path, capsys):
    (tmp_path / "links.csv").write_text("9,10,16\n")
    assert run(PARTS, out, "--json", "--housing-mass", "5", "--connections", str(tmp_path / "links.csv")) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["components"] == 10
    assert "Placed at free spots" in printed.err
    project = load_project(out)
    assert (project.component("10003").mass, project.connections) == (9.2, (("9", "10"), ("9", "10002")))


def test_a_refusal_names_the_options_that_settle_it(out, tmp_path, capsys):
    path = tmp_path / "table.csv"
    path.write_text(text(with_column(with_column(table(), "mass", "mass [st]"), "connected", "conected")))
    assert run(path, out) == 2
    printed = capsys.readouterr()
    assert (printed.out, out.exists()) == ("", False)
    assert all(part in printed.err for part in ("table.csv", "--unit mass=UNIT", "--column 'conected=KEY'"))
    assert run(path, out, "--unit", "mass=kg", "--column", "conected=connected") == 0
    assert load_project(out) == example()


def test_what_a_table_lacks_is_given_and_what_is_removed_is_said(out, capsys):
    path = SAMPLES / "equipment-list.xlsx"
    assert run(path, out) == 2
    assert "--set type=VALUE, --set system=VALUE, --set mass=VALUE" in capsys.readouterr().err
    assert run(path, out, "--suggest-types", "--cell", "6:weight=10", "--skip", "7") == 0
    assert "Removes 10 components (10001 Reservoir" in capsys.readouterr().err
    assert [(c.type, c.mass) for c in load_project(out).components][2:] == [("digital", 4.5359237)]
    assert run(path, out, "--set", "type=pump", "--set", "system=H", "--set", "mass=600g", "--add") == 0
    assert [c.mass for c in load_project(out).components if c.id in ("9", "A3")] == [
        example().component("9").mass,
        0.6,
    ]


def test_an_update_needs_only_the_new_values(out, tmp_path):
    (tmp_path / "masses.csv").write_text("Name,Mass\nReservoir,9000\n")
    assert run(tmp_path / "masses.csv", out, "--update", "--unit", "g") == 0
    assert load_project(out).components == tuple(
        c.changed(mass=9) if c.id == "9" else c for c in example().components
    )


@pytest.mark.parametrize(
    "option",
    [
        "--set=colour=red",
        "--set=mass=heavy",
        "--skip=99",
        "--fit=parts",
        "--answer=level=2",
        "--cell=1:mass=2",
    ],
)
def test_an_option_with_no_effect_is_refused(out, option):
    assert (run(COMPONENTS, out, option), out.exists()) == (2, False)
