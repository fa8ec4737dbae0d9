"""``reachbay removal``."""

import json

import pytest

from reachbay.app.cli import main
from support.bays import example, example_path
from support.removal import replay

FILE = str(example_path("b777"))


def result(capsys, *words):
    assert main(["removal", FILE, *words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_json_replays(capsys):
    plan = result(capsys, "--component", "12", "--opening", "1")
    assert (plan["removable"], [step["id"] for step in plan["steps"]]) == (True, ["9", "12"])
    assert plan["steps"][1]["path"][0] == {"position": [127, 5, 45], "size": [23, 49, 23]}
    replay(example(), plan["steps"])


def test_no_way_out_is_an_answer_and_not_an_error(capsys):
    plan = result(capsys, "--component", "9", "--margin", "2")
    assert (plan["removable"], plan["steps"], plan["verdict"]) == (False, [], "impossible")
    assert "handling margin of 2 cm" in plan["reason"]


def test_the_whole_bay_exports(capsys, tmp_path):
    plans = result(capsys, "--all", "--export", str(tmp_path / "out.csv"))["components"]
    assert (len(plans), plans["12"]["best_opening"]) == (10, "1")
    assert "12,AC motor pump,1,9,proven least" in (tmp_path / "out.csv").read_text(encoding="utf-8")


def test_the_whole_bay_has_its_planned_repair_time(capsys):
    whole = result(capsys, "--all", "--all-openings")
    rates = {component.id: component.failure_rate for component in example().components}
    weighted = sum(rates[key] * plan["mct"] for key, plan in whole["components"].items())
    assert (whole["repair_time"], whole["removals"]) == (pytest.approx(weighted / sum(rates.values())), 1)


def test_the_readable_output(capsys):
    assert main(["removal", FILE, "--component", "10"]) == 0
    assert "Slide 34 cm down" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--component", "99"], "no component with the id '99'"),
        (["--component", "9", "--opening", "door"], "no opening with the id 'door'"),
        (["--all", "--margin", "-1"], "--margin: must be at least 0"),
    ],
)
def test_bad_input_names_the_file_and_the_cause(capsys, words, cause):
    assert main(["removal", FILE, *words]) == 2
    out, err = capsys.readouterr()
    assert not out and FILE in err and cause in err
