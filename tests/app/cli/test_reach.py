"""``reachbay reach``."""

import json

import pytest

from reachbay.app.cli import main
from reachbay.core.access.reach.poses.body import BodyPose
from reachbay.core.access.reach.search import FaceReach
from support.bays import example, example_path
from support.reach import SIZES, faults

FILE = str(example_path("b777"))


def test_the_json_has_a_pose_that_passes_the_checker(capsys):
    options = ["--mechanic", "large", "--crew", "mixed", "--component", "9", "--component", "8"]
    assert main(["reach", FILE, *options, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["components"]
    summary = {key: (each["verdict"], each["removed_first"], each["people"]) for key, each in found.items()}
    assert summary == {"9": ("reached", [], 2), "8": ("after_removal", ["9"], 1)}
    for key, each in found.items():
        pose = BodyPose(**each["pose"])
        claimed = FaceReach(each["verdict"], each["face"], None, pose, each["sees"], each["removed_first"])
        assert not faults(example(), "1", key, claimed, SIZES["large"])


def test_the_answer_comes_before_its_table_which_is_exported(capsys, tmp_path):
    assert main(["reach", FILE, "--export", str(tmp_path / "reach.csv")]) == 0
    assert capsys.readouterr().out.startswith("The small mechanic, with bare hands, reaches and sees 8 of 10")
    assert "after removals" in (tmp_path / "reach.csv").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--mechanic", "tall", "no mechanic named 'tall'"),
        ("--opening", "7", "no opening with the id '7'"),
        ("--component", "x", "no component with the id 'x'"),
        ("--seed", "-1", "must be at least 0"),
    ],
)
def test_bad_input_is_named(capsys, option, value, message):
    assert main(["reach", FILE, option, value]) == 2
    out, error = capsys.readouterr()
    assert not out and message in error
