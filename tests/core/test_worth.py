"""What a layout is worth, by the cost method and over the aircraft's life."""

import pytest
from pytest import approx

from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.cost.estimate import estimate_cost
from reachbay.core.cost.layouts import filled, staleness
from reachbay.core.errors import InputError
from reachbay.core.files.examples import load_example
from reachbay.core.model.cost import CostSystem
from reachbay.core.present.lifecycle.worth import money_table, worth_headline, worth_reasons
from reachbay.core.worth.layouts import layout_worth
from reachbay.core.worth.repairs import bay_repairs, layout_factors
from reachbay.core.worth.subsystems import with_components
from support.bays import bay, box, example
from support.cost import pair, study, system
from support.lifecycle import bare, case

THREE = bay(
    box(1, (0, 0, 0), mass=30, failure_rate=10),
    box(2, (0, 0, 20), mass=60, failure_rate=20),
    box(3, (0, 0, 40), mass=61, failure_rate=30),
)
TWO = bay(box(1, (0, 0, 0), mass=10, failure_rate=10), box(2, (50, 0, 0), mass=31, failure_rate=20))


def saved(known=THREE, planned=TWO):
    return TWO.changed(layouts=[known.as_layout("old"), planned.as_layout("new")])


def factors(project):
    return layout_factors(*(bay_repairs(project, layout, layout.name) for layout in project.layouts))


def from_layouts(project, **fields):
    return study(filled(CostSystem.checked(system(**fields)), factors(project)), project=project)


def repair_hours(project, mechanics):
    """Man-hours in a million flight hours."""
    times = planned_repair(project).times
    return sum(
        c.failure_rate * times[c.id] / 60 * n for c, n in zip(project.components, mechanics, strict=True)
    )


def worth_of(project, names=("old", "new")):
    return layout_worth(project, *map(project.layout, names), names)


def test_a_bay_that_is_the_whole_chapter_gives_its_ratios():
    project = from_layouts(saved(), bay_share=1, D1=7, mass=pair(1, 9))
    values = estimate_cost(project).systems["29"].values
    assert [values[key] for key in ("D1", "R2", "S1")] == approx([2 / 3, 15 / 20, 41 / 151])
    ratio = repair_hours(TWO, (1, 2)) / repair_hours(THREE, (1, 2, 2))
    assert values["D1"] * values["R2"] * values["M2"] * values["M4"] == approx(ratio)


def test_the_layouts_change_only_the_bays_share_of_the_chapter():
    def cost(**fields):
        return estimate_cost(from_layouts(saved(), **fields))

    whole = cost(bay_share=1)
    blend = [0.8 * known + 0.2 * changed for known, changed in zip(whole.known, whole.project, strict=True)]
    assert cost(bay_share=0.2).project == approx(blend)
    saved_hours = repair_hours(THREE, (1, 2, 2)) - repair_hours(TWO, (1, 2))
    assert cost().project.on_aircraft_mh == approx(0.1 - saved_hours / 1e6, rel=1e-12)


def test_factors_stored_without_repair_times_keep_their_values_and_are_marked():
    def side(name, access):
        return {
            "layout": name,
            "digest": "0",
            "components": 10,
            "failure_rate": 1,
            "access": access,
            "handling": 1,
            "mass": 1,
        }

    estimate = estimate_cost(study(system(from_layouts=pair(side("old", 1.25), side("new", 1)))))
    assert estimate.systems["29"].values["M2"] == 0.8
    assert "stand for the whole chapter" in estimate.warnings[0]


def test_factors_go_stale_when_a_layout_changes_or_goes():
    project = from_layouts(saved())
    [chapter] = project.cost.systems
    moved = bay(TWO.components[0], TWO.components[1].changed(position=(60, 0, 0)))
    assert staleness(project.with_bay(moved), chapter) == ""
    assert "'new'" in staleness(saved(planned=moved), chapter)
    assert "'old'" in staleness(saved(known=moved), chapter)
    for change in ({"crew": "female"}, {"handling_margin": 3}):
        assert "stale" in staleness(project.with_settings(**change), chapter)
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
    with pytest.raises(InputError, match=f"Layout 'old': .*{message}"):
        factors(saved(known))


def test_components_become_subsystems_with_their_planned_time_and_keep_what_the_user_set():
    project = example()
    repairs, times = bay_repairs(project, project, "").repairs, planned_repair(project).times
    added = with_components(bare(), repairs).subsystems
    for part, component in zip(added, project.components, strict=True):
        assert (part.bay_component, part.distribution, part.repair_spread) == (
            component.id,
            "exponential",
            0.5,
        )
        assert 1e6 / part.mean_life == approx(component.failure_rate)
        assert 60 * part.repair_time == approx(times[component.id], abs=1e-4)
    edited = bare(subsystems=[part.changed(material=1, repair_time=9) for part in added])
    assert with_components(edited, repairs).subsystems == tuple(part.changed(material=1) for part in added)


def test_a_layout_is_worth_exactly_nothing_against_itself():
    worth = worth_of(saved(TWO, TWO).changed(lifecycle=case(tasks=())))
    assert not worth.comparison.difference.figures.any()
    assert "worth the same" in worth_headline(worth)


def test_both_methods_call_the_condensed_bay_dearer_and_say_what_is_left_between_them():
    project = load_example("illustrative-cost").changed(lifecycle=bare(years=25, runs=10))
    worth = worth_of(project, ("Published bay", "Condensed bay"))
    difference = worth.comparison.difference
    extra_hours = (worth.after.figures.repair_work - worth.before.figures.repair_work) * 68_482.5
    assert difference.mean.unscheduled_mh == approx(extra_hours, abs=2 * difference.margin.unscheduled_mh)
    assert worth.chapter.per_flight_hour * 68_482.5 == approx(0.9 * 70 * extra_hours)  # D4 is 0.9
    assert estimate_cost(project).systems["29"].project == approx(worth.chapter.after.project)
    assert difference.mean.npv + difference.margin.npv < 0 < min(extra_hours, difference.mean.delay_cost)
    assert "fleet of 20" in worth_headline(worth)
    assert "differ because the chapter's other factors multiply it by 0.9." in " ".join(worth_reasons(worth))
    table = money_table(worth)
    assert sum(row[-1] for row in table.rows) == approx(table.totals[-1]) == approx(20 * difference.mean.npv)


def test_failing_oftener_narrows_the_interval_and_leaves_the_value(monkeypatch):
    project = load_example("illustrative-cost").changed(lifecycle=bare(years=25, runs=100))
    oftener = worth_of(project, ("Published bay", "Condensed bay")).comparison
    monkeypatch.setattr("reachbay.core.worth.layouts._FLIGHTS_A_FAILURE", 1e9)
    plain = worth_of(project, ("Published bay", "Condensed bay")).comparison
    assert oftener.baseline.mean == plain.baseline.mean
    assert oftener.difference.mean.npv == approx(plain.difference.mean.npv, abs=plain.difference.margin.npv)
    assert oftener.difference.margin.npv < plain.difference.margin.npv / 2


def test_fewer_failures_save_material_at_a_price_that_is_called_assumed():
    worth = worth_of(saved().changed(lifecycle=bare(years=25, runs=10)))
    assert worth.comparison.difference.mean.unscheduled_events < 0
    assert (
        "2.1 against 4.1 of them" in worth_reasons(worth)[1] and "assumed 5000 USD" in worth_reasons(worth)[1]
    )
    assert "do not hold the same components" in worth_reasons(worth)[0]


def test_a_component_with_no_way_out_is_named_before_anything_else():
    tiny = TWO.space.changed(openings=[TWO.opening.changed(size=(1, 1))])
    worth = worth_of(saved(TWO, TWO.changed(space=tiny)).changed(lifecycle=bare()))
    assert worth_reasons(worth)[0].startswith("In new, ") and "cannot come out" in worth_reasons(worth)[0]
