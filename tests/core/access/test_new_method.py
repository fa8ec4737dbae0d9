"""A criterion and a method that are defined here alone reach every part of the product."""

import json

import numpy as np
import pytest

from reachbay import core
from reachbay.app.cli import main
from reachbay.core.access.assessment import METHODS, system_score
from reachbay.core.access.bands import Bands, up_to
from reachbay.core.access.method import Method
from reachbay.core.access.ortmann import ORTMANN, Ortmann
from reachbay.core.access.scoring.criterion import Criterion, Solitary
from reachbay.core.model.geometry import TICKS_PER_CM, ticks
from reachbay.core.model.settings import METHOD_LABELS
from reachbay.core.optimize.openings.placing import best_placed, with_opening
from reachbay.core.optimize.openings.study import study_opening
from reachbay.core.present.access.charts import system_charts
from reachbay.core.present.access.explain import explain, summary
from support.bays import random_bay
from support.optimizer import assert_sound, optimized


class SillStep(Criterion):
    """It has neither a fast nor an exact form."""

    key, checklist, label, unit = "sill", "human_factor", "Step to the sill", "cm"
    help = "How far its underside is above or below the opening's lower edge."
    bands = Bands((up_to(0, 10), up_to(2.5, 7), up_to(10, 4)), 1)

    def measure(self, boxes):
        return abs(boxes.low[2] - boxes.hole_low[2]) / TICKS_PER_CM


class FastSillStep(SillStep, Solitary):
    pass


class Sliding(Method):
    key, help, criteria = "sliding", "Whether each component slides out level.", (SillStep(),)


class FastSliding(Sliding):
    key, criteria = "fast_sliding", (FastSillStep(),)


class Fifteen(Ortmann):
    key, criteria = "fifteen", (*ORTMANN.criteria, SillStep())


@pytest.fixture(autouse=True)
def new_methods(monkeypatch):
    for method in (Sliding(), FastSliding(), Fifteen()):
        monkeypatch.setitem(METHODS, method.key, method)
        monkeypatch.setitem(METHOD_LABELS, method.key, method.key.capitalize())


def shelf(method):
    """The sill is at 20 cm, and the undersides are 0, 2 and 13 cm from it."""
    bay = random_bay(0, 3, "y_min", size=(100, 40, 60))
    opening = bay.opening.changed(position=(10, 20), size=(80, 30))
    components = [
        c.changed(position=(15 + 25 * n, 10, z), size=(10, 10, 10), allowed_movement=(0, 0, 15))
        for n, (c, z) in enumerate(zip(bay.components, (20, 18, 33), strict=True))
    ]
    bay = bay.changed(space=bay.space.changed(openings=[opening]), components=components)
    return bay.with_settings(method=method)


def test_it_is_scored_explained_tabled_and_exported(tmp_path):
    assessment = core.assess(shelf("sliding"))
    assert list(assessment.component_scores.values()) == [10, 7, 1] and assessment.score == 6
    (reason,) = explain(assessment, "2")
    assert (reason.label, reason.measure, reason.needs) == ("Step to the sill", "2 cm", "0 cm scores 10")
    assert summary(assessment, "2") == "7.00 of 10."
    assert system_charts(assessment)[1].table.rows == [("Step to the sill", 6)]
    core.export_table(core.score_table(assessment), tmp_path / "scores.csv")
    lines = (tmp_path / "scores.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines[0].split(",")[2:4] == ["Total", "Step to the sill"] and lines[2].split(",")[3] == "7"


def test_the_command_takes_it(tmp_path, capsys):
    core.save_project(shelf("ortmann"), tmp_path / "shelf.reachbay")
    assert main(["score", str(tmp_path / "shelf.reachbay"), "--method", "sliding", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["components"]["3"] == {"total": 1, "scores": {"sill": 1}}


@pytest.mark.parametrize("method", ["sliding", "fast_sliding"])
def test_search_optimizes_it(method):
    result = optimized(shelf(method), evaluations=1500)
    assert_sound(result)
    assert result.after == 10 and [c.position[2] for c in result.project.components] == [20, 20, 20]


def test_it_joins_a_checklist_and_the_search_weighs_it_with_the_rest():
    published, extended = (core.assess(shelf(method)).scores for method in ("ortmann", "fifteen"))
    assert extended.checklists[:, 2] == pytest.approx((6 * published.checklists[:, 2] + [10, 7, 1]) / 7)
    assert_sound(optimized(shelf("fifteen"), evaluations=600))


def test_the_exact_solver_refuses_it_by_name():
    with pytest.raises(core.InputError, match="no form of the criterion Step to the sill"):
        optimized(shelf("fifteen"), solver="exact")


@pytest.mark.parametrize("method", ["sliding", "fast_sliding"])
def test_the_opening_study_uses_it(method):
    bay = shelf(method)
    bay = with_opening(bay, bay.opening.changed(position=(10, 5)))
    placed = best_placed(bay, ticks(bay.opening.size))
    assert placed.position == (10, 18) and system_score(with_opening(bay, placed)) == 6
    if method == "fast_sliding":
        assert system_score(bay) == 1 and np.max([o.score for o in study_opening(bay).openings]) == 6


def test_the_published_scores_are_untouched():
    scores = core.assess(core.load_example("b777").with_settings(method="fifteen"))
    assert (round(scores.ortmann.total, 2), round(scores.procedure3.accessibility_percent, 2)) == (
        6.68,
        71.73,
    )
    assert len(scores.ortmann.criterion_means) == 14 and scores.score != scores.ortmann.total
