from itertools import pairwise

import pytest

from reachbay.core.access.assessment import system_score
from reachbay.core.access.ortmann import score_ortmann
from reachbay.core.optimize import studies
from reachbay.core.present.optimize.studies import STUDIES
from reachbay.core.running import Stopped
from support.bays import bay, box, example


def chart(run, series):
    return next(kind for kind in STUDIES if kind.run is run).chart(series)


def quick(project):
    return project.changed(optimizer={"evaluations": 3000})


def test_more_movement_never_gains_less():
    project = quick(example())
    study = studies.study_movement(project)
    movements, scores, gains = zip(*chart(studies.study_movement, study).table.rows, strict=True)
    assert movements == studies.MOVEMENTS and list(scores) == sorted(scores) and scores[0] < scores[-1]
    assert gains[0] == pytest.approx(scores[0] - system_score(project))
    for movement, score, layout in zip(movements, scores, study.layouts, strict=True):
        assert system_score(layout) == score and layout.optimizer == project.optimizer
        for old, new in zip(project.components, layout.components, strict=True):
            assert max(abs(a - b) for a, b in zip(old.position, new.position, strict=True)) <= movement


def test_movements_too_small_to_repair_the_start_are_left_out():
    study = studies.study_movement(quick(bay(box(1, (-12, 0, 0)))))
    assert [row[0] for row in chart(studies.study_movement, study).table.rows] == [15, 20, 30, 50, 100, 150]
    assert chart(studies.study_movement, study).value_label == "Score"


def test_the_tries_are_varied_for_the_surrogate(monkeypatch):
    monkeypatch.setattr(studies, "TRIES", (1, 12))
    (few, little, _), (more, better, _) = chart(
        studies.study_tries, studies.study_tries(quick(example()))
    ).table.rows
    assert (few, more) == (1, 12) and little < better


def test_the_front_trades_geometry_for_accessibility():
    study = studies.study_front(quick(example()).with_settings(method="procedure3"))
    rows = chart(studies.study_front, study).table.rows
    assert len(rows) > 1 and all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(rows))
    for row, layout in zip(rows, study.layouts, strict=True):
        scored = score_ortmann(layout)
        assert (scored.geometry, scored.accessibility, scored.total) == (row[0], row[1], row[3])
        assert layout.settings == study.start.settings


def test_stop_keeps_the_finished_runs():
    texts = []
    study = studies.study_movement(
        quick(example()), lambda: "Run 3 of 8" in texts, lambda progress: texts.append(progress.text)
    )
    assert len(study.layouts) == 2
    with pytest.raises(Stopped):
        studies.study_movement(quick(example()), lambda: True)
