"""The cost equations and factors, against figures worked out step by step in the tests."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from reachbay.core.cost.chapters import CHAPTERS
from reachbay.core.cost.estimate import estimate_cost
from reachbay.core.cost.factors import FACTORS
from reachbay.core.errors import InputError
from reachbay.core.files.examples import load_example
from reachbay.core.files.project_file import format_project, parse_project
from reachbay.core.model.cost_factors import Effort
from reachbay.core.present.cost.charts import against_flight_time, effects, sensitivity, waterfall
from reachbay.core.present.cost.tables import cost_sections, cost_table, reason_table
from support.cost import pair, study, system

TIMED = [str(number) for number, chapter in CHAPTERS.items() if chapter.time_share is not None]


def typed(*values):
    return dict(zip(FACTORS, values, strict=True))


THREE = study(
    system(
        "21",
        complexity=pair(40, 50),
        maturity={"construction": "much_improved", "generation": "third", "learning": 1.25},
        D3=1.2,
        duty=pair(1.25, 1),
        programme={
            "inspections": [
                pair(2, 1) | {"second_project": 3},  # (1 + 3) / (2 × 2) = 1
                pair(1, 16) | {"second_known": 3},  # 2 × 16 / (1 + 3) = 8
                pair(10, 10),
            ]
        },
        removals=pair(4, 1),
        reach=pair(1.25, 1.5),
        access=pair("wet_sealed_cover", "dry_sealed_cover"),
        checkability=pair("on_ground", "in_flight"),
        handling=pair({"removal_mechanics": 2}, {"removal_mechanics": 2, "removal_aid": "forklift"}),
        overhaul_time=pair(10, 8),
        workshop_cost=pair(80, 120),
        mass=pair(200, 150),
        material_prices={"materials": [pair(10, 20) | {"share": 0.25}, pair(5, 4) | {"share": 0.75}]},
    ),
    system("32", 0.2, 0.1, 40, **typed(2, 0.8, 1.25, 0.5, 1.1, 0.5, 4, 2, 1.5, 1.1, 0.5, 3, 0.5, 0.9, 2)),
    system("46", 1, 2, 3, time_share=0.2, **typed(*[2, 0.9, 0.5, None, 1.25, 0.5, 3, *[2] * 8])),
    labour_rate=50,
    flight_time=2,
    reference_flight_time=1.5,
)


def test_three_systems_with_every_factor_other_than_one():
    estimate = estimate_cost(THREE)
    assert all(factor.differs for chapter in estimate.systems.values() for factor in chapter.factors.values())
    assert estimate.systems["21"].values == approx(
        typed(1.25, 0.9, 1.2, 0.9375, 0.8, 2, 0.25, 1.2, 0.875, 0.9, 1.2, 0.8, 1.5, 0.75, 1.1)
    )
    # 21: D = 1.0125, R = 0.5, M = 1.134, O = 1.2, S = 0.825, so R_W = 0.50625 and a = 0.75.
    # 32: D = 1.1, R = 2, M = 1.65, O = 1.5, S = 1.8, so R_W = 2.2 and a = 0.1.
    # 46: D4 = 0.2 + 0.8 × 0.75 = 0.8, D = 0.9, R = 1.5, M = 16, O = 4, S = 4, so R_W = 1.35.
    # The time-driven shares at 2 h are a ÷ (a + 0.75 b): 0.8, 4 / 31 and 0.25.
    expected = {
        "21": (0.05740875, 0.10935, 8.3379375, 3.75890625, 12.09684375, 9.677475, 4.8387375),
        "32": (0.726, 0.363, 54.45, 158.4, 212.85, 212.85 * 4 / 31, 425.7 * 27 / 31),
        "46": (21.6, 21.6, 2160, 16.2, 2176.2, 544.05, 3264.3),
    }
    for ata, figures in expected.items():
        assert estimate.systems[ata].project == approx(figures, rel=1e-12)
    assert estimate.cost_per_fh == approx(2401.14684375, rel=1e-12)
    assert estimate.known.cost_per_fh == approx(24 + 55 + 153)


@pytest.mark.parametrize("flight_time", [0.5, 1.5, 12])
def test_an_unchanged_system_costs_the_same_per_hour_and_per_flight_at_any_flight_time(flight_time):
    gear = estimate_cost(study(system("32", 0.1, 0.1, 86), flight_time=flight_time)).project
    assert (gear.time_cost_per_fh, gear.cycle_cost_per_flight) == approx((10, 135))


def test_the_reasons_show_the_arithmetic():
    origins = {
        label[:2]: origin
        for ata, label, _, origin, _ in reason_table(estimate_cost(THREE)).rows
        if ata == "21"
    }
    assert [origins[key] for key in ("D1", "D2", "D3", "D4", "R1", "M4", "S2")] == [
        "50 ÷ 40 components",
        "0.9 ÷ (1.25 × 0.8)",
        "typed",
        "0.75 + 0.25 × 1.5 h ÷ 2 h",
        "geometric mean of 1, 8, 1",
        "1.8 ÷ 1.5",
        "0.25 × 20 ÷ 10 + 0.75 × 4 ÷ 5",
    ]


def test_with_no_factors_and_equal_flight_times_the_project_is_the_known_aircraft():
    estimate = estimate_cost(study(*map(system, TIMED), flight_time=2.7, reference_flight_time=2.7))
    assert estimate.project == estimate.known
    assert estimate.cost_per_fh == approx(34 * 30)


FIGURE = st.floats(0.01, 20)
SYSTEMS = st.builds(
    lambda ata, figures, factors: system(ata, *figures, **factors),
    st.sampled_from(TIMED),
    st.tuples(FIGURE, FIGURE, FIGURE),
    st.dictionaries(st.sampled_from(FACTORS), st.floats(0.2, 2)),
)


@given(st.lists(SYSTEMS, min_size=1, max_size=5, unique_by=lambda chapter: chapter["ata"]), FIGURE, FIGURE)
def test_the_parts_add_up_and_the_charts_meet_the_total(systems, flight_time, reference):
    estimate = estimate_cost(study(*systems, flight_time=flight_time, reference_flight_time=reference))
    for cost, time in ((estimate.project, flight_time), (estimate.known, reference)):
        assert cost.time_cost_per_fh + cost.cycle_cost_per_flight / time == approx(cost.cost_per_fh)
    *steps, end = (value for _, value in waterfall(estimate).table.rows)
    assert (steps[0], math.fsum(steps), end) == approx(
        (estimate.known.cost_per_fh, *[estimate.cost_per_fh] * 2)
    )
    curve = {time: costs for time, *costs in against_flight_time(estimate).table.rows}
    assert (curve[reference][0], curve[flight_time][1]) == approx((steps[0], end))


def test_the_waterfall_takes_the_groups_in_order():
    rows = waterfall(estimate_cost(study(system(D1=2, R1=0.25, M3=2, O1=3, S1=2)))).table.rows
    assert [value for _, value in rows] == approx([30, 30, -45, 10.5, 28, 4.5, 58])


def test_the_inputs_that_matter_most_are_ranked():
    estimate = estimate_cost(study(system(S1=2)))
    assert sensitivity(estimate).table.rows[0] == ("ATA 29: any D or R", approx(3.9))
    changes = dict(sensitivity(estimate).table.rows)
    assert (changes["Labour rate"], changes["Project flight time"]) == approx((2.1, 39 * 0.4 * (1 / 1.1 - 1)))
    assert effects(estimate).table.rows == [("ATA 29: S1 mass", approx(9))]


@pytest.mark.parametrize(
    ("effort", "factor"),
    [
        ((1, 1, "none", "none"), 1),
        ((2, 1, "hoist", "handcart"), 1.8),
        ((3, 2, "forklift", "medium_transporter"), 3.3),
        ((3, 2, "crane", "complex_transporter"), 4.1),
    ],
)
def test_handling_gives_the_rows_of_the_source(effort, factor):
    assert Effort.checked(dict(zip(Effort.model_fields, effort, strict=True))).handling_factor == approx(
        factor
    )


def test_a_typed_factor_wins_even_if_it_is_zero():
    chapter = estimate_cost(study(system(D1=0, complexity=pair(1, 2), D4=1), flight_time=9)).systems["29"]
    assert (chapter.values["D1"], chapter.values["D4"], chapter.project.cost_per_fh) == (0, 1, 0)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"mass": pair(0, 1)}, r"mass\.known: must be more than 0"),
        ({"mass": pair(1e-300, 1e12)}, "S1: A divisor"),
        ({"workshop_mh": -1}, "workshop_mh: must be at least 0"),
        ({"M2": -1}, "M2: must be at least 0"),
        ({"material_prices": {"materials": [{"share": 0.9}]}}, "S2: The mass shares must sum to 1, not 0.9"),
        ({"ata": "46"}, "No time share is known for chapter 46"),
    ],
)
def test_bad_input_is_named(fields, message):
    with pytest.raises(InputError, match=message):
        estimate_cost(study(system(**fields)))


@pytest.mark.parametrize(("value", "warned"), [(0.79, True), (0.8, False), (1.3, False), (1.31, True)])
def test_an_unusual_maturity_is_a_warning(value, warned):
    estimate = estimate_cost(study(system(D2=value)))
    assert any("outside its usual range" in note for note in cost_table(estimate).notes) == warned


def test_every_input_survives_the_project_file():
    for project in (THREE, load_example("illustrative-cost")):
        assert parse_project(format_project(project).encode()) == project


def test_the_example_is_labelled_up_to_date_and_reported():
    project = load_example("illustrative-cost")
    assert estimate_cost(project).warnings == ()
    [section] = cost_sections(project)
    assert "Illustrative" in section.blocks[0]
    assert {"Cost by chapter", "From known to project", "ATA 29 from layouts"} <= {
        t.title for t in section.tables()
    }
    assert cost_sections(study()) == []
    assert "No time share" in cost_sections(study(system("46")))[0].blocks[1]
