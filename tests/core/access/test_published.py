"""Every value of the thesis's result tables (Ortmann, 2021, appendix C)."""

import json

import pytest

from reachbay.core.access.assessment import assess
from support import DATA
from support.bays import example

CASES = json.loads((DATA / "thesis.json").read_bytes())["cases"]


def cases_with(method):
    return [pytest.param(case, id=case["tables"]) for case in CASES if method in case]


def published_layout(case):
    project = example(case["example"].removesuffix(".reachbay"))
    return project.changed(
        components=[c.changed(position=case["positions"][c.id]) for c in project.components]
    )


@pytest.mark.parametrize("case", cases_with("ortmann"))
def test_fourteen_criteria(case):
    expected = case["ortmann"]
    project = published_layout(case).with_settings(
        weights=expected["weights"], failure_rate_weighting=expected["failure_rate_weighting"]
    )
    result = assess(project).ortmann
    assert {
        key: [score.scores[column] for column in expected["columns"]]
        for key, score in result.components.items()
    } == expected["rows"]
    for figure in ("geometry", "accessibility", "human_factor", "total"):
        assert getattr(result, figure) == pytest.approx(expected[figure], abs=0.01)


@pytest.mark.parametrize("case", cases_with("procedure3"))
def test_procedure3(case):
    expected = case["procedure3"]
    result = assess(published_layout(case)).procedure3
    assert result.accessibility_percent == pytest.approx(expected["accessibility_percent"], abs=0.01)
    for key, row in expected["rows"].items():
        score = result.components[key]
        values = score._asdict() | score.scores
        assert [values[column] for column in expected["columns"]] == pytest.approx(row, abs=0.01)


def test_only_two_components_meet_their_allocation_with_automatic_fault_isolation():
    result = assess(example().with_settings(fault_isolation="automatic")).procedure3
    assert {key for key, score in result.components.items() if not score.over_allocation} == {"10003", "9"}
