"""What a component itself asks of the crew: its mass, its size and its connections."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reachbay.core.access.bands import Bands, below, up_to
from reachbay.core.access.scoring.boxes import Boxes, of_project
from reachbay.core.access.scoring.criterion import Placeless, Question
from reachbay.core.model.component import System
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    Floats,
    Ints,
)
from reachbay.core.model.project import Project
from reachbay.core.model.settings import Crew


class CrewLimits(NamedTuple):
    """Each by mass in kg. ``technicians`` has the one-person and the two-person limit as its edges."""

    technicians: Bands
    load_factor: Bands
    endurance: Bands

    @property
    def jigs(self) -> Bands:
        return Bands((up_to(self.technicians.bands[-1].edge, 4),), 0)


def _crew(one: float, two: float, loads: tuple[float, ...], endurance_scale: float) -> CrewLimits:
    return CrewLimits(
        Bands((up_to(one, 4), up_to(two, 2)), 0),
        Bands(tuple(map(below, loads, (1, 2, 4, 7))), 25),
        Bands(tuple(below(edge * endurance_scale, 4 - step) for step, edge in enumerate((8, 15, 23, 40))), 0),
    )


CREWS: dict[Crew, CrewLimits] = {
    "male": _crew(30, 60, (10, 20, 30, 40), 1),
    "mixed": _crew(30, 40, (10, 20, 30, 40), 1),
    "female": _crew(10, 20, (5, 10, 15, 25), 0.5),
}

STRENGTH = Bands((below(10, 4), below(22, 3), below(35, 2), below(50, 1)), 0)
_STRENGTH_BY_MASS = {
    crew: limits.load_factor.mapped(lambda load: int(STRENGTH.score((load + 4 + 1) * 2)))
    for crew, limits in CREWS.items()
}
"""From the points of BGI 582: (load factor + posture 4 + execution 1) × time 2."""


@of_project
def masses(project: Project) -> Floats:
    return np.array([component.mass for component in project.components])


class _ByMass(Placeless):
    unit, sees_opening = "kg", False

    def measure(self, boxes: Boxes) -> Floats:
        return masses(boxes)[boxes.index]


class Mass(_ByMass):
    key, checklist, label, help = "mass", "human_factor", "Mass", "What the mechanic must lift."
    bands = Bands.falling(10, 15, 20, 25, 30, 35, 45, 55, 100)


class Lifting(Question, _ByMass):
    """A question whose bands are the crew's."""

    def __init__(self, key: str, label: str, help: str, by_crew: Callable[[Crew], Bands]) -> None:
        self.key, self.label, self.help, self._bands = (
            key,
            label,
            help,
            {crew: by_crew(crew) for crew in CREWS},
        )
        super().__init__()

    def bands_for(self, project: Project, system: System) -> Bands:
        return self._bands[project.settings.crew]

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        return f"{masses(boxes)[index]:g} kg, {boxes.project.settings.crew} crew"


LIFTING = (
    Lifting("B3", "Jigs", "4 if two people can lift it.", lambda crew: CREWS[crew].jigs),
    Lifting(
        "B6", "Technicians", "4 if one person can lift it, 2 if two can.", lambda c: CREWS[c].technicians
    ),
    Lifting("C1", "Strength", "From its mass, by the load points of BGI 582.", _STRENGTH_BY_MASS.__getitem__),
    Lifting("C2", "Endurance", "From its mass.", lambda crew: CREWS[crew].endurance),
)


class Size(Placeless):
    key, checklist, label, help = "size", "human_factor", "Size", "Its largest dimension."
    unit, bands, sees_opening = "cm", Bands.falling(38, 44, 50, 55, 60, 70, 78, 84, 90), False

    def measure(self, boxes: Boxes) -> Floats:
        return np.asarray(boxes.size.max(axis=0) / TICKS_PER_CM)


_CONNECTIONS: dict[System, Bands] = {
    "hydraulic": Bands((up_to(1, 10), up_to(2, 8), up_to(3, 6), up_to(4, 4), up_to(5, 2)), 1),
    "pneumatic": Bands((up_to(2, 10), up_to(3, 8), up_to(4, 6), up_to(5, 4), up_to(6, 2)), 1),
    "electronic": Bands.falling(*range(5, 14)),
}


class Connections(Placeless):
    key, checklist, label = "connections", "accessibility", "Connections"
    help, unit, sees_opening = "The lines and plugs to undo, by system.", "connections", False

    def measure(self, boxes: Boxes) -> Ints:
        return np.array([component.connection_count for component in boxes.project.components])[boxes.index]

    def bands_for(self, project: Project, system: System) -> Bands:
        return _CONNECTIONS[system]

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        return f"{amount}, {boxes.project.components[index].system}"
