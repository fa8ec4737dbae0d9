"""A value exactly on a band's edge lands where the tables say, at lengths that floats cannot hold."""

import pytest

from reachbay.core.access.assessment import assess
from support.bays import bay, box

# 0.1 + 0.2, 0.7 + 0.1 and the like are not what they look like in floating point.
AWKWARD = [30.1, 30.2, 30.7, 33.33, 31.07]


def score(project, key):
    return assess(project).ortmann.components["1"].scores[key]


def steps(*edges):
    """From (edge, score on it, score just past it): the cases on and 0.01 past each edge."""
    return [case for edge, on, past in edges for case in ((edge, on), (round(edge + 0.01, 2), past))]


@pytest.mark.parametrize("start", AWKWARD)
@pytest.mark.parametrize(
    ("gap", "expected"),
    [(0, 1), *steps((5.99, 1, 3), (8.99, 3, 5), (9.99, 5, 6), (12.99, 6, 8), (19.99, 8, 9), (28.99, 9, 10))],
)
def test_clearance(start, gap, expected):
    neighbour = box(2, (start + 0.7 + gap, 40, 40))
    assert score(bay(box(1, (start, 40, 40), (0.7, 10, 10)), neighbour), "clearance") == expected


@pytest.mark.parametrize("start", AWKWARD)
@pytest.mark.parametrize(
    ("inside", "expected"),
    steps(
        (0, 1, 2),
        (0.99, 2, 3),
        (1.99, 3, 4),
        (2.99, 4, 5),
        (3.99, 5, 6),
        (5.99, 6, 7),
        (7.49, 7, 8),
        (8.99, 8, 9),
        (9.99, 9, 10),
    ),
)
def test_visible_share(start, inside, expected):
    project = bay(box(1, (start, 40.3, 40), (10, 3.3, 5)), opening=((0.1, 0), (start - 0.1 + inside, 100)))
    assert score(project, "visual") == expected


@pytest.mark.parametrize("start", AWKWARD)
def test_touching_the_corridor_does_not_block_it(start):
    def blockers(overlap):
        project = bay(box(1, (start, 40, 50), (0.2, 10, 10)), box(2, (start + 0.2 - overlap, 40, 10)))
        return assess(project).ortmann.components["1"].blockers

    assert (blockers(0), blockers(0.01)) == ((), ("2",))


@pytest.mark.parametrize(
    ("position", "size", "expected"),
    [
        ((5.99, 5.99, 5.99), (88.02, 88.02, 88.02), 1),
        ((6, 0, 0), (94, 100, 100), 2),
        ((6, 0, 0), (88, 100, 100), 3),
        ((6, 6, 0), (94, 94, 100), 4),
        ((6, 6, 0), (88, 94, 100), 6),
        ((6, 6, 0), (88, 88, 100), 7),
        ((6, 6, 6), (94, 94, 94), 8),
        ((6.1, 6, 6), (87.9, 94, 94), 9),
        ((6, 6, 6), (88, 88, 94), 10),
        ((6, 6, 6), (88, 88, 88), 10),
    ],
)
def test_free_sides(position, size, expected):
    assert score(bay(box(1, position, size)), "haptic") == expected


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ((40, 30, 90), 10),
        ((30, 40, 90), 8),
        ((40.01, 30, 90), 1),
        ((2, 48, 90), 8),
        ((2, 48.2, 90), 1),
        ((30.01, 31, 90), 1),
    ],
)
def test_fit_including_diagonally(size, expected):
    """2 × 48 passes a 40 × 30 hole: (2·48·2·40 + 2300·√708) / 2308 = 29.84 ≤ 30; 2 × 48.2 needs 30.2."""
    assert score(bay(box(1, (0, 0, 0), size), opening=((5, 5), (40, 30))), "fit") == expected


@pytest.mark.parametrize(("height", "expected"), steps((9.99, 10, 9), (29.99, 8, 7), (89.99, 2, 1)))
def test_occupied_volume(height, expected):
    assert (
        score(bay(box(1, (0, 0, 0), (70.7, 30.3, height)), size=(70.7, 30.3, 100)), "occupied_volume")
        == expected
    )


@pytest.mark.parametrize(
    ("system", "apart", "expected"),
    [("hydraulic", 29.99, 10), ("hydraulic", 30, 9), ("electronic", 44.99, 10), ("electronic", 45, 9)],
)
def test_connection_length(system, apart, expected):
    pair = box(1, (0.1, 0.2, 0), system=system), box(2, (20.1, 0.2 + apart - 20, 0))
    assert score(bay(*pair, connections=[("1", "2")]), "connection_length") == expected


@pytest.mark.parametrize(
    ("height", "expected"), steps((19, 10, 9), (48, 9, 8), (82, 8, 6), (124, 6, 2), (175, 2, 1))
)
def test_distance(height, expected):
    above_corner = box(1, (30.1 - 0.35, 30.2 - 0.15, height - 0.05), (0.7, 0.3, 0.1))
    assert (
        score(bay(above_corner, size=(100, 100, 200), opening=((30.1, 30.2), (60, 60))), "distance")
        == expected
    )


def test_tables_of_mass_size_and_opening():
    def scores(key, make, values):
        return [score(make(value), key) for value in values]

    def falling(key, make, edges):
        assert scores(key, make, edges) == [10, 9, 8, 7, 6, 5, 4, 3, 2]
        assert scores(key, make, [edge + 0.01 for edge in edges]) == [9, 8, 7, 6, 5, 4, 3, 2, 1]

    falling("mass", lambda mass: bay(box(1, (0, 0, 0), mass=mass)), [10, 15, 20, 25, 30, 35, 45, 55, 100])
    falling("size", lambda side: bay(box(1, (0.1, 0, 0), (side, 1, 1))), [38, 44, 50, 55, 60, 70, 78, 84, 90])
    sides = [45, 45.01, 50, 50.01, 85, 85.01]
    assert scores(
        "access_size", lambda side: bay(box(1, (0, 0, 0)), opening=((0, 0), (100, side))), sides
    ) == [1, 2, 2, 3, 9, 10]


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("hydraulic", [10, 10, 8, 6, 4, 2, 1, 1]),
        ("pneumatic", [10, 10, 10, 8, 6, 4, 2, 1]),
        ("electronic", [10] * 6 + [9, 8, 7, 6, 5, 4, 3, 2, 1, 1]),
    ],
)
def test_connections(system, expected):
    bays = [bay(box(1, (0, 0, 0), system=system, connection_count=count)) for count in range(len(expected))]
    assert [score(project, "connections") for project in bays] == expected


@pytest.mark.parametrize(
    ("face", "height", "light", "medium", "heavy"),
    [
        # The space is 100 high: h is the working height + 50 for a side wall, and + 100 for top and floor.
        ("x_min", 94, 10, 9, 8),
        ("y_max", 94.01, 9, 9, 8),
        ("x_max", 114, 9, 9, 8),
        ("y_min", 114.01, 9, 9, 8),
        ("z_max", 7, 5, 4, 3),
        ("z_max", 7.01, 7, 5, 4),
        ("z_max", 44, 7, 5, 4),
        ("z_max", 44.01, 6, 4, 3),
        ("z_min", 110, 8, 7, 5),
        ("z_min", 110.01, 7, 6, 4),
    ],
)
def test_posture(face, height, light, medium, heavy):
    bays = [bay(box(1, (0, 0, 0), mass=mass), face=face, height=height) for mass in (4.99, 5, 9.99, 10)]
    assert [score(project, "posture") for project in bays] == [light, medium, medium, heavy]
    assert score(bays[0], "overhead") == (1 if face == "z_min" else 10)


def test_a_bay_too_low_to_lie_under_is_scored_with_a_warning():
    low, higher = (assess(bay(box(1, (0, 0, 0)), size=(50, 50, 41), height=height)) for height in (10, 10.01))
    assert "does not fit" in low.measures.posture.warning
    assert not higher.measures.posture.warning
    assert low.ortmann.total == higher.ortmann.total


@pytest.mark.parametrize(("rate", "weight"), [(0, 1), (14.99, 1), (15, 2), (25, 3), (34.99, 3), (121.4, 12)])
def test_failure_rate_weights_round_halves_up(rate, weight):
    project = bay(box(1, (0, 0, 0), failure_rate=rate)).with_settings(failure_rate_weighting=True)
    assert assess(project).ortmann.components["1"].weight == weight
