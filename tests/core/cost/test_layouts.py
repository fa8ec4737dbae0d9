"""Factors from two saved layouts."""

import pytest
from pytest import approx

from reachbay.core.cost.estimate import estimate_cost
from reachbay.core.cost.layouts import filled, layout_factors, staleness
from reachbay.core.errors import InputError
from reachbay.core.model.cost import CostSystem
from reachbay.core.present.cost.layouts import working_table
from support.bays import bay, box
from support.cost import pair, study, system

# The opening is the floor, so a box blocks those above it.
STACKED = bay(
    box(1, (0, 0, 0), system="pneumatic", mass=30, failure_rate=10),
    box(2, (0, 0, 20), system="hydraulic", mass=60, failure_rate=20),
    box(3, (0, 0, 40), mass=61, failure_rate=30),
)
SPREAD = bay(box(1, (0, 0, 0), mass=10, failure_rate=10), box(2, (50, 0, 0), mass=31, failure_rate=20))


def saved(known=STACKED, planned=SPREAD):
    return SPREAD.changed(layouts=[known.as_layout("old"), planned.as_layout("new")])


def from_layouts(project, **fields):
    chapter = filled(CostSystem.checked(system(**fields)), layout_factors(project, "old", "new"))
    return study(chapter, project=project)


def test_the_five_factors():
    values = estimate_cost(from_layouts(saved(), D1=7, mass=pair(1, 9), D3=1.1)).systems["29"].values
    assert {key: value for key, value in values.items() if value != 1} == approx(
        {
            "D1": 2 / 3,
            "D3": 1.1,
            "R2": 15 / 20,
            "M2": 1.05 / ((10 * 1.05 + 20 * 1.3 + 30 * 1.5) / 60),
            "M4": ((10 * 1 + 20 * 1.5) / 30) / ((10 * 1 + 20 * 1.5 + 30 * 1.8) / 60),
            "S1": 41 / 151,
        }
    )
    assert values["D1"] * values["R2"] == approx(30 / 60)


def test_a_cover_counts_where_it_is_worse_than_the_blockers_and_the_crew_sets_the_limits():
    sealed = STACKED.space.changed(openings=[STACKED.opening.changed(cover="dry_sealed_cover")])
    project = saved(STACKED.changed(space=sealed)).with_settings(crew="mixed")
    assert [(row[3], row[6]) for row in working_table(project, "old").rows] == [
        (1.4, 1),
        (1.4, 1.8),
        (1.5, 1.8),
    ]


def test_factors_go_stale_when_a_layout_changes_or_goes():
    project = from_layouts(saved())
    [chapter] = project.cost.systems
    moved = bay(SPREAD.components[0], SPREAD.components[1].changed(position=(60, 0, 0)))
    assert staleness(project.with_bay(moved), chapter) == ""
    assert "'new'" in staleness(saved(planned=moved), chapter)
    assert "'old'" in staleness(saved(known=moved), chapter)
    assert "crew" in staleness(project.with_settings(crew="female"), chapter)
    [warning] = estimate_cost(project.changed(layouts=project.layouts[:1])).warnings
    assert "'new' is no longer saved" in warning


@pytest.mark.parametrize(
    ("known", "message"),
    [
        (bay(box(1, (0, 0, 0), failure_rate=0)), "total failure rate is 0"),
        (bay(box(1, (0, 0, 0), mass=0)), "total mass is 0"),
        (bay(box(1, (0, 0, 0)), box(2, (5, 5, 5))), "overlaps"),
        (bay(), "no component"),
    ],
)
def test_a_layout_that_gives_no_divisor_is_refused(known, message):
    with pytest.raises(InputError, match=f"layout 'old': .*{message}"):
        layout_factors(saved(known), "old", "new")
