"""Flights leave at 0, 2.3, … 11.5 h and take 1.55 h; the curfew starts at 17 h."""

import numpy as np
import pytest

from reachbay.core.lifecycle.life.disruptions import FlightLine
from reachbay.core.lifecycle.schedule import lay_out
from support.lifecycle import bare


def fly(*events, threshold=2.0, curfew=7.0):
    inputs = bare(operation={"cancellation_threshold": threshold, "curfew": curfew})
    flown = FlightLine(lay_out(inputs), inputs.operation).fly(*map(np.array, zip(*events, strict=True)))
    return dict(
        zip(flown.delayed.tolist(), flown.delays.round(6).tolist(), strict=True)
    ), flown.cancelled.tolist()


def test_a_repair_within_the_turnaround_changes_nothing():
    assert fly((2, 0.75, False)) == ({}, [])


def test_a_longer_repair_delays_the_rest_of_the_day():
    assert fly((2, 1.75, False)) == ({3: 1, 4: 1, 5: 1}, [])


def test_delays_add_up_until_the_threshold_cancels_a_flight():
    assert fly((0, 1.75, False), (2, 2.25, False)) == ({1: 1, 2: 1, 4: 0.2, 5: 0.2}, [3])


def test_a_delay_of_exactly_the_threshold_is_flown():
    assert fly((4, 2.75, False)) == ({5: 2}, [])


def test_a_flight_that_would_land_in_the_curfew_is_cancelled():
    assert fly((4, 4.7, False), threshold=24) == ({5: 3.95}, [])
    assert fly((4, 4.8, False), threshold=24) == ({}, [5])
    assert fly((4, 4.8, False), threshold=24, curfew=0) == ({5: 4.05}, [])


def test_repairs_on_one_ground_time_run_side_by_side():
    assert fly((4, 1.75, False), (4, 1.25, False)) == ({5: 1}, [])


def test_a_deferred_repair_waits_for_the_night_and_can_spill_into_the_morning():
    assert fly((0, 10.9, True)) == ({}, [])
    assert fly((0, 11.45, True)) == (dict.fromkeys(range(6, 12), 0.5), [])


def test_an_event_on_a_cancelled_flight_shows_at_the_next_landing():
    assert fly((1, 3.05, False), (2, 1.75, False)) == ({4: 1, 5: 1}, [2])


def test_a_repair_of_days_cancels_all_flights_meanwhile():
    assert fly((5, 10.95 + 48, False)) == ({}, list(range(6, 18)))


@pytest.mark.parametrize("flight", [2188, 2189])
def test_the_life_may_end_during_a_repair(flight):
    assert fly((flight, 100.0, False), (2189, 1.0, False)) == ({}, list(range(flight + 1, 2190)))
