import json
import signal

import pytest

from reachbay.app.cli import main
from reachbay.core.access.assessment import system_score
from reachbay.core.files.project_file import load_project, save_project
from reachbay.core.optimize.problem.statement import with_layout_of
from support.bays import bay, box, example, example_path


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.reachbay"


@pytest.fixture
def run(capsys, out, tmp_path):
    def run(*flags, project=None):
        source = example_path("b777") if project is None else tmp_path / "in.reachbay"
        if project is not None:
            save_project(project, source)
        code = main(["optimize", str(source), "-o", str(out), *map(str, flags)])
        return code, *capsys.readouterr()

    return run


def test_the_output_is_the_input_with_new_poses_and_no_flags(run, out):
    flags = "--evaluations", 5000, "--weights", "1,10,10", "--movement", 40, "--rotate", "--seed", 3
    code, printed, said = run(*flags, "--json")
    result, written = json.loads(printed), load_project(out)
    assert (code, result["bound"], result["optimal"]) == (0, None, False)
    assert all(line.startswith("reachbay: warning: ") for line in said.splitlines())
    assert ("slower" in said) == (result["repair_after"] > result["repair_before"])
    assert result["before"] == system_score(example().with_settings(weights=(1, 10, 10)))
    assert result["after"] == system_score(written.with_settings(weights=(1, 10, 10))) > result["before"]
    assert written == with_layout_of(example(), written) and result["seconds"] > 0
    first = out.read_bytes()
    run(*flags)
    assert out.read_bytes() == first


def test_the_table_says_what_was_proven_and_can_be_exported(run, tmp_path):
    code, printed, _ = run("--solver", "exact", "--method", "procedure3", "--export", tmp_path / "moves.csv")
    assert (
        code == 0 and "78.85" in printed and "the best possible score for moves in steps of 1 cm" in printed
    )
    assert "AC motor pump" in (tmp_path / "moves.csv").read_text("utf-8-sig")


def test_a_given_limit_replaces_the_saved_ones(run):
    saved = example().changed(optimizer={"seconds": 1e-9, "solver": "surrogate"})
    result = json.loads(run("--evaluations", 30, "--json", project=saved)[1])
    assert result["evaluations"] == 30


def test_a_repaired_start_has_no_score_before(run):
    code, printed, said = run(
        "--evaluations", 100, "--json", project=bay(box(1, (0, 0, 0)), box(2, (5, 5, 5)))
    )
    assert code == 0 and json.loads(printed)["before"] is None and "repaired" in said


def test_rules_that_cannot_be_met_write_nothing(run, out):
    code, printed, said = run("--movement", 0, project=bay(box(1, (0, 0, 0)), box(2, (5, 5, 5))))
    assert (code, printed, out.exists()) == (2, "", False)
    assert "in.reachbay" in said and "1 Box 1, 2 Box 2" in said


@pytest.mark.parametrize(
    "flags",
    ["--seconds=0", "--evaluations=0", "--evaluations=1.5", "--seed=-1", "--movement=-1", "--step=0.001"],
)
def test_a_bad_option_is_named(run, out, flags):
    code, _, said = run(flags)
    assert code == 2 and flags.split("=")[0] in said and not out.exists()


def test_ctrl_c_writes_the_best_so_far(run, out, monkeypatch):
    def interrupt(progress):
        if progress.best > 7:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("reachbay.app.cli.output.show_progress", interrupt)
    handler = signal.getsignal(signal.SIGINT)
    code, _, said = run("--seconds", 1e6)
    assert code == 0 and "stopped early" in said and system_score(load_project(out)) > 7
    assert signal.getsignal(signal.SIGINT) is handler
