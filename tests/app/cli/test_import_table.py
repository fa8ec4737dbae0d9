"""``reachbay import``."""

import json

import pytest

from reachbay.app.cli import main
from reachbay.core.files.project_file import load_project
from support.bays import example, example_path
from support.tables import COMPONENTS, PARTS, table, text, with_column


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
