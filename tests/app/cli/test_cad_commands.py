"""``reachbay import`` with geometry, and ``reachbay export``."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from reachbay.app.cli import main
from reachbay.core import load_example, load_project
from reachbay.core.cad import child
from reachbay.core.files.examples import EXAMPLE_FOLDER
from support.meshes import block, boxes, open_case, write_glb


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(child, "inside", True)
    parts = {
        "Case": open_case((60, 40, 30)),
        "Pump": block((20, 20, 20), (2, 2, 2)),
        "Valve": block((9, 9, 9), (21, 5, 2)),
    }
    write_glb(tmp_path / "bay.glb", parts)


def imported(*options, file="bay.glb"):
    return main(["import", file, "--into", "b777", "-o", "out.reachbay", *options])


def test_with_no_option_each_part_is_a_component_and_overlaps_are_told(capsys):
    assert imported("--json") == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["components"] == 3 and "see --tree" in err and "Assumed until edited" in err
    assert boxes(load_project("out.reachbay"))["Pump"] == ((2, 2, 2), (20, 20, 20))


def test_options_give_roles_remedies_values_and_the_space(capsys):
    options = (
        "--tree --ignore * --component Pump --component val* --structure Case --trim Valve Pump --fit Case"
    )
    assert imported(*options.split(), "--set", "mass=600g") == 0
    assert "a case whose box overlaps 2 others" in capsys.readouterr().out
    project = load_project("out.reachbay")
    assert boxes(project)["Valve"] == ((21, 4, 1), (8, 9, 9)) and project.components[0].mass == 0.6
    assert main(["score", "out.reachbay"]) == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--open", "Pmup"], "has no part named 'Pmup'"),
        (["--unit", "yd"], "unit must be one of"),
        (["--set", "size=1x2x3"], "gives each part its size"),
        (["--update"], "is no revision"),
    ],
)
def test_a_bad_option_writes_nothing(capsys, options, cause):
    assert imported(*options) == 2
    assert cause in capsys.readouterr().err and not Path("out.reachbay").exists()


def test_a_unit_may_be_spelled_out_and_what_is_lost_is_said(capsys):
    assert imported("--unit", "inches", "--fit", "parts") == 0
    assert boxes(load_project("out.reachbay"))["Pump"][1] == (50.8, 50.8, 50.8)
    said = capsys.readouterr().err
    assert "their connections (9)" in said and "The space changes from 150 × 60 × 80 to" in said


def test_export_writes_geometry_or_the_table_of_moves(capsys):
    assert main(["export", "b777", "-o", "bay.xml", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["checked"] == 10
    assert main(["export", "illustrative-shapes", "-o", "moves.csv"]) == 0
    assert "Electric pump" in Path("moves.csv").read_text(encoding="utf-8")
    assert main(["export", "b777", "-o", "bay.dwg"]) == 2


def test_the_manuals_commands_run_on_the_example():
    pytest.importorskip("OCP")
    shutil.copy(EXAMPLE_FOLDER / "illustrative-shapes.step", "bay.step")
    page = (Path(__file__).parents[3] / "docs" / "cad.md").read_text(encoding="utf-8")
    for line in re.search(r"```sh\n(.*?)```", page, re.S)[1].splitlines():
        assert main(shlex.split(line)[1:]) == 0, line
    sizes = [
        [c.size for c in p.components]
        for p in (load_project("bay.reachbay"), load_example("illustrative-shapes"))
    ]
    assert sizes[0] == sizes[1] and Path("better.step").exists()
