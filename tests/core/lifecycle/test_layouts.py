import pytest

from reachbay.core.access.procedure3 import score_procedure3
from reachbay.core.errors import InputError
from reachbay.core.lifecycle.layouts import compare_layouts, with_components
from reachbay.core.present.lifecycle.report import layout_headline
from support.bays import example
from support.lifecycle import bare, case, with_rival


def test_components_become_subsystems_with_their_rate_and_repair_time():
    project = example()
    added, scores = with_components(project).subsystems[25:], score_procedure3(project).components
    assert [part.bay_component for part in added] == [component.id for component in project.components]
    for part, component in zip(added, project.components, strict=True):
        assert part.distribution == "exponential"
        assert 1e6 / part.mean_life == pytest.approx(component.failure_rate)
        assert 60 * part.repair_time == pytest.approx(scores[component.id].mct, abs=1e-4)
        assert part.man_hours == part.repair_time * (2 if component.mass > 30 else 1)


def test_adding_them_again_updates_them_and_keeps_what_the_user_set():
    inputs = with_components(example())
    edited = inputs.changed(
        subsystems=[part.changed(material=1, repair_time=9) for part in inputs.subsystems]
    )
    again = with_components(example().changed(lifecycle=edited)).subsystems
    assert [(part.material, part.repair_time) for part in again[25:]] == [
        (1, part.repair_time) for part in inputs.subsystems[25:]
    ]


def test_a_layout_is_worth_exactly_nothing_against_itself():
    project = example().changed(lifecycle=case())
    assert not compare_layouts(project, project.as_layout("Same")).comparison.difference.figures.any()


def test_the_layout_that_is_quicker_to_repair_saves_labour_and_delay_on_the_same_failures():
    route = case().routes[0].changed(turnaround=0.25)
    project = with_rival(bare(years=25, runs=20, routes=[route]))
    value = compare_layouts(project, project.layout("Condensed"))
    difference = value.comparison.difference

    def hourly_labour(bay):
        return sum(
            part.man_hours / part.mean_life for part in with_components(project.with_bay(bay)).subsystems
        )

    expected = 68_482.5 * (hourly_labour(project) - hourly_labour(project.layout("Condensed")))
    assert difference.mean.unscheduled_events == 0
    assert difference.mean.unscheduled_mh == pytest.approx(expected, abs=2 * difference.margin.unscheduled_mh)
    assert (
        max(difference.mean.labour_cost, difference.mean.delay_cost)
        < 0
        < difference.mean.npv - difference.margin.npv
    )
    assert layout_headline(value).startswith("Against Condensed, the open bay changes the NPV by +")


def test_a_layout_that_cannot_be_scored_is_named():
    project = example()
    with pytest.raises(InputError, match="Layout 'Empty'"):
        compare_layouts(project, project.as_layout("Empty").changed(components=(), connections=()))
