import json
import os
import subprocess
import sys

import openpyxl
import pytest
from pypdf import PdfReader

from reachbay.app.cli import main
from reachbay.core.files.project_file import save_project
from reachbay.core.model.editing.edits import move_components, update_components
from support.bays import example, example_path

B777 = str(example_path("b777"))


def scored(capsys, *words):
    assert main(["score", *words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def command(*words, **environment):
    """In a process of its own, with no display."""
    plain = {
        name: value
        for name, value in os.environ.items()
        if "DISPLAY" not in name and name != "QT_QPA_PLATFORM"
    }
    return subprocess.run([sys.executable, "-P", *words], capture_output=True, env=plain | environment)


def test_json_of_the_14_criteria(capsys):
    result = scored(capsys, B777)
    assert [round(result[key], 2) for key in ("total", "geometry", "accessibility", "human_factor")] == [
        6.68,
        7.63,
        6.26,
        6.13,
    ]
    reservoir = result["components"]["9"]
    assert (reservoir["weight"], reservoir["blockers"], reservoir["scores"]["posture"]) == (1, ["11"], 5)
    assert reservoir["total"] == pytest.approx((23 / 3 + 6 + 31 / 6) / 3, abs=1e-12)


def test_json_of_procedure3(capsys):
    result = scored(capsys, B777, "--method", "procedure3")
    assert (round(result["accessibility_percent"], 2), round(result["mttr"], 2)) == (71.73, 27.62)
    pump = result["components"]["12"]
    assert pump["scores"] == {"A4": 4, "A5": 0, "B3": 4, "B6": 4, "C1": 3, "C2": 3, "steps": 0}
    assert (round(pump["mct"], 2), round(pump["allocated_time"], 2), len(pump["blockers"])) == (
        46.27,
        35.29,
        9,
    )


def test_options_override_the_projects_settings(capsys, tmp_path):
    path = tmp_path / "weighted.reachbay"
    save_project(example().with_settings(weights=(1, 0, 0), failure_rate_weighting=True), path)
    own = scored(capsys, str(path))
    assert (own["total"], own["components"]["12"]["weight"]) == (pytest.approx(own["geometry"]), 12)
    assert scored(capsys, str(path), "--weights", "1,1,1", "--no-failure-rate-weighting") == scored(
        capsys, B777
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--opening", "7"], "no opening with the id '7' (openings: 1)"),
        (["--weights", "0,0,0"], "--weights: at least one weight"),
        (["--weights", "1,-1,1"], "--weights: must be at least 0"),
        (["--export", "no/such/folder.csv"], "its folder does not exist"),
        (["--export", "table.doc"], "must end in"),
    ],
)
def test_bad_options_exit_with_2(capsys, words, message):
    assert main(["score", B777, *words]) == 2
    out, err = capsys.readouterr()
    assert (out, message in err) == ("", True)


def test_an_overlap_is_refused_by_id_and_name_and_nothing_is_written(capsys, tmp_path):
    save_project(move_components(example(), ["10"], (-5, 0, 0)), tmp_path / "bad.reachbay")
    assert main(["score", str(tmp_path / "bad.reachbay"), "--export", str(tmp_path / "out.csv")]) == 2
    assert "bad.reachbay: 9 (Reservoir) overlaps 10 (Sample valve)" in capsys.readouterr().err
    assert not (tmp_path / "out.csv").exists()


def test_the_table_and_a_workbook(capsys, tmp_path):
    assert main(["score", "b777", "--export", str(tmp_path / "out.xlsx")]) == 0
    assert "AC motor pump" in capsys.readouterr().out
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert round(book["14 criteria"]["C12"].value, 2) == 6.68
    assert {"Components", "Space and settings", "Procedure III"} <= set(book.sheetnames)


def test_scoring_loads_neither_qt_nor_the_heavy_libraries():
    loaded = command("-X", "importtime", "-m", "reachbay.app", "score", B777).stderr.decode()
    assert "numpy" in loaded
    assert not [name for name in ("PySide6", "scipy", "ortools", "skopt", "openpyxl") if name in loaded]


def test_a_pdf_needs_no_display_and_keeps_names_as_text(tmp_path):
    names = {"9": {"name": "<b>tank</b>"}, "12": {"name": "=1+1"}, "1": {"name": "50%_a &amp;"}}
    save_project(update_components(example(), names), tmp_path / "bay.reachbay")
    done = command(
        "-m", "reachbay.app", "score", tmp_path / "bay.reachbay", "--json", "--export", tmp_path / "r.pdf"
    )
    assert round(json.loads(done.stdout)["total"], 2) == 6.68
    pages = PdfReader(tmp_path / "r.pdf").pages
    text = " ".join(" ".join(page.extract_text().split()) for page in pages)
    assert all(
        words in text
        for words in ("<b>tank</b>", "=1+1", "50%_a &amp;", "6.68", "71.73", "ground electronics")
    )
    assert sum(len(page.images) for page in pages) >= 5


def test_umlauts_in_names_and_paths_work_with_utf8_mode_off(tmp_path):
    path, out = tmp_path / "Kühler 20°.reachbay", tmp_path / "Kühler 20°.csv"
    save_project(update_components(example(), {"9": {"name": "Kühler 20°"}}), path)
    done = command(
        "-m",
        "reachbay.app",
        "score",
        path,
        "--export",
        out,
        PYTHONUTF8="0",
        PYTHONCOERCECLOCALE="0",
        LC_ALL="C",
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert "Kühler 20°" in out.read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_the_window_says_how_to_score_in_the_terminal():
    done = command("-m", "reachbay.app")
    assert done.returncode == 1
    assert b"no display" in done.stderr
    assert b"score b777" in done.stderr
