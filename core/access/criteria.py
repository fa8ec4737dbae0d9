"""The 14 criteria of Ortmann's method: for each, its measure and its score bands."""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reachbay.core.access.bands import Bands, below, up_to
from reachbay.core.access.measures import Measures
from reachbay.core.model.component import System
from reachbay.core.model.geometry import Floats, Ints

Checklist = Literal["geometry", "accessibility", "human_factor"]
CHECKLISTS: dict[Checklist, str] = {
    "geometry": "Geometry",
    "accessibility": "Accessibility",
    "human_factor": "Human factor",
}


def _falling(*edges: float) -> Bands:
    """10 up to the first edge, one less up to each further one, and 1 beyond."""
    return Bands(tuple(up_to(edge, 10 - step) for step, edge in enumerate(edges)), 1)


FIT = Bands.of_cases([("does not fit", 1), ("fits turned", 8), ("fits straight", 10)])
TENTHS = Bands(tuple(below(10 * step, 11 - step) for step in range(1, 10)), 1)
HAPTIC = Bands.of_cases(
    [
        ("no free side", 1),
        ("1 free side", 2),
        ("2 free sides on 1 axis", 3),
        ("2 free sides on 2 axes", 4),
        ("3 free sides on 2 axes", 6),
        ("4 free sides on 2 axes", 7),
        ("3 free sides on 3 axes", 8),
        ("4 free sides on 3 axes", 9),
        ("5 or 6 free sides", 10),
    ]
)
VISUAL = Bands(
    (up_to(0, 1), *(below(edge, 2 + step) for step, edge in enumerate((10, 20, 30, 40, 60, 75, 90, 100)))), 10
)
PACKAGING = _falling(*range(9))
CLEARANCE = Bands((below(6, 1), below(9, 3), below(10, 5), below(13, 6), below(20, 8), below(29, 9)), 10)
CONNECTIONS: dict[System, Bands] = {
    "hydraulic": Bands((up_to(1, 10), up_to(2, 8), up_to(3, 6), up_to(4, 4), up_to(5, 2)), 1),
    "pneumatic": Bands((up_to(2, 10), up_to(3, 8), up_to(4, 6), up_to(5, 4), up_to(6, 2)), 1),
    "electronic": _falling(*range(5, 14)),
}
OVERHEAD = Bands.of_cases([("opening in the floor", 1), ("opening in another wall", 10)])
MASS = _falling(10, 15, 20, 25, 30, 35, 45, 55, 100)
SIZE = _falling(38, 44, 50, 55, 60, 70, 78, 84, 90)
ACCESS_SIZE = Bands(tuple(up_to(45 + 5 * step, 1 + step) for step in range(9)), 10)
DISTANCE = Bands((up_to(19, 10), up_to(48, 9), up_to(82, 8), up_to(124, 6), up_to(175, 2)), 1)
POSTURE = _falling(*range(3, 12))


def haptic_case(free_sides: Ints, directions: Ints) -> Ints:
    """The index into ``HAPTIC.cases``. With d directions there are d to 2d free sides."""
    first_case = np.array([0, 1, 3, 6])
    return np.asarray(np.minimum(first_case[directions] + free_sides - directions, len(HAPTIC.cases) - 1))


class Criterion(NamedTuple):
    key: str
    checklist: Checklist
    label: str
    help: str
    unit: str
    measure: Callable[[Measures], ArrayLike]
    bands: Bands | Mapping[System, Bands]

    def bands_for(self, system: System) -> Bands:
        return self.bands if isinstance(self.bands, Bands) else self.bands[system]

    def values(self, measures: Measures) -> Floats:
        return np.full(len(measures.mass), self.measure(measures), dtype=float)

    def scores(self, measures: Measures, values: Floats) -> Ints:
        if isinstance(self.bands, Bands):
            return self.bands.score(values)
        systems = np.array([component.system for component in measures.bay.components])
        return np.select(
            [systems == key for key in self.bands], [b.score(values) for b in self.bands.values()]
        )


# fmt: off
CRITERIA = (
    Criterion("fit", "geometry", "Fit", "Whether it passes the opening straight, turned, or not at all.",
              "", lambda m: m.fit, FIT),
    Criterion("occupied_volume", "geometry", "Occupied volume",
              "The box around all components, as a share of the space.",
              "%", lambda m: TENTHS.snap(m.occupied_volume), TENTHS),
    Criterion("connection_length", "geometry", "Connection length",
              "Mean distance to its connected components, as a share of the space's three sizes added up.",
              "%", lambda m: m.connection_length, TENTHS),
    Criterion("haptic", "accessibility", "Haptic access",
              "Its sides that are at least 6 cm from their wall, and on how many axes.",
              "", lambda m: haptic_case(m.free_sides, m.directions), HAPTIC),
    Criterion("visual", "accessibility", "Visual access", "The share of its footprint inside the opening.",
              "%", lambda m: m.visible_share, VISUAL),
    Criterion("packaging", "accessibility", "Packaging", "How many other components block its way out.",
              "blockers", lambda m: m.blocker_count, PACKAGING),
    Criterion("clearance", "accessibility", "Clearance", "The room on all six sides, for hands and tools.",
              "cm", lambda m: m.clearance, CLEARANCE),
    Criterion("connections", "accessibility", "Connections", "The lines and plugs to undo, by system.",
              "connections", lambda m: [c.connection_count for c in m.bay.components], CONNECTIONS),
    Criterion("overhead", "human_factor", "Overhead work", "An opening in the floor means working overhead.",
              "", lambda m: m.opening.face != "z_min", OVERHEAD),
    Criterion("mass", "human_factor", "Mass", "What the mechanic must lift.", "kg", lambda m: m.mass, MASS),
    Criterion("size", "human_factor", "Size", "Its largest dimension.",
              "cm", lambda m: (m.high - m.low).max(axis=1) / 100, SIZE),
    Criterion("access_size", "human_factor", "Access size", "The opening's shorter side.",
              "cm", lambda m: min(m.opening.size), ACCESS_SIZE),
    Criterion("distance", "human_factor", "Distance", "From its centre to the opening's nearest corner.",
              "cm", lambda m: m.distance, DISTANCE),
    Criterion("posture", "human_factor", "Posture",
              "Rapid Entire Body Assessment (REBA) of the working position and the load.",
              "REBA", lambda m: m.posture.reba(m.mass), POSTURE),
)
# fmt: on
