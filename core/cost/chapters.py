"""The ATA chapters: their names, and Brink and Rieck's time-driven share of their cost."""

import re
from collections.abc import Iterable
from itertools import chain, count
from typing import NamedTuple

from reachbay.core.model.cost import CostSystem


class Chapter(NamedTuple):
    name: str
    time_share: float | None = None


CHAPTERS = {
    21: Chapter("Air conditioning", 0.75),
    22: Chapter("Auto flight", 0.85),
    23: Chapter("Communications", 0.85),
    24: Chapter("Electrical power", 0.80),
    25: Chapter("Equipment and furnishings", 0.30),
    26: Chapter("Fire protection", 0.50),
    27: Chapter("Flight controls", 0.40),
    28: Chapter("Fuel", 0.95),
    29: Chapter("Hydraulic power", 0.60),
    30: Chapter("Ice and rain protection", 0.55),
    31: Chapter("Instruments", 0.90),
    32: Chapter("Landing gear", 0.10),
    33: Chapter("Lights", 0.50),
    34: Chapter("Navigation", 0.80),
    35: Chapter("Oxygen", 0.60),
    36: Chapter("Pneumatic", 0.70),
    37: Chapter("Vacuum"),
    38: Chapter("Water and waste", 0.55),
    42: Chapter("Integrated modular avionics"),
    44: Chapter("Cabin systems"),
    45: Chapter("Central maintenance system"),
    46: Chapter("Information systems"),
    47: Chapter("Inert gas system"),
    49: Chapter("Auxiliary power", 0.25),
    50: Chapter("Cargo compartments"),
    51: Chapter("Structures, general"),
    52: Chapter("Doors", 0.10),
    53: Chapter("Fuselage", 0.40),
    54: Chapter("Nacelles and pylons", 0.50),
    55: Chapter("Stabilisers", 0.45),
    56: Chapter("Windows", 0.35),
    57: Chapter("Wings", 0.50),
    61: Chapter("Propellers"),
    71: Chapter("Power plant", 1.0),
    72: Chapter("Engine", 0.60),
    73: Chapter("Engine fuel and control", 1.0),
    74: Chapter("Ignition", 0.30),
    75: Chapter("Engine air", 1.0),
    76: Chapter("Engine controls", 0.40),
    77: Chapter("Engine indicating", 0.90),
    78: Chapter("Exhaust", 0.40),
    79: Chapter("Oil", 1.0),
    80: Chapter("Starting", 0.0),
}


def chapter_of(system: CostSystem) -> Chapter:
    """A section, such as 29-10, belongs to its chapter."""
    return CHAPTERS.get(int(re.split("[-.]", system.ata)[0]), Chapter(""))


def unused_chapter(systems: Iterable[CostSystem]) -> str:
    """The first that has a time share and is not there yet, or else any free number."""
    used = {system.ata for system in systems}
    usual = (number for number, chapter in CHAPTERS.items() if chapter.time_share is not None)
    return next(str(number) for number in chain(usual, count(81)) if str(number) not in used)


def system_name(system: CostSystem) -> str:
    return system.name or chapter_of(system).name


def system_label(system: CostSystem) -> str:
    return f"{system.ata} {system_name(system)}".strip()


def time_share(system: CostSystem) -> float | None:
    """The share of its cost that flight hours drive (a), if it is typed or the source gives one."""
    return chapter_of(system).time_share if system.time_share is None else system.time_share
