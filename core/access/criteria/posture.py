"""The mechanic's posture at an opening, rated by REBA (Hignett and McAtamney, 2000)."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reachbay.core.access.bands import Bands, below, up_to
from reachbay.core.access.criteria.handling import masses
from reachbay.core.access.scoring.boxes import Boxes
from reachbay.core.access.scoring.criterion import Placeless
from reachbay.core.model.geometry import Face, Floats, Ints, ticks

LOAD = Bands((below(5, 0), below(10, 1)), 2)
RISK = Bands((up_to(1, 0), up_to(3, 1), up_to(7, 2), up_to(10, 3)), 4)
RISK_NAMES = ("negligible", "low", "medium", "high", "very high")

LOWEST_UNDERSIDE = 51
"""At or below this height, in cm, a person lying down does not fit under the bay."""

# The cells of REBA's table C that can occur: by score B, then by score A + load from 2 to 8.
_TABLE_C = {4: (3, 3, 4, 5, 7, 8, 9), 5: (4, 4, 5, 6, 8, 9, 10)}


class PostureCase(NamedTuple):
    """Holds above the height ``above`` in cm. ``trunk`` and ``arms`` are REBA's scores A and B."""

    above: float
    trunk: int
    arms: int
    platform: bool
    words: str


SIDE_CASES = (
    PostureCase(164, 2, 4, True, "at a side opening above 164 cm, on a platform"),
    PostureCase(144, 2, 5, False, "at a side opening above 144 cm and up to 164 cm"),
    PostureCase(-1e9, 3, 4, False, "at a side opening up to 144 cm"),
)
TOP_CASES = (
    PostureCase(144, 5, 5, True, "reaching down into a bay whose top is above 144 cm, on a platform"),
    PostureCase(107, 5, 5, False, "reaching down into a bay whose top is above 107 cm and up to 144 cm"),
    PostureCase(-1e9, 6, 5, False, "reaching down into a bay whose top is at 107 cm or lower"),
)
BOTTOM_CASES = (
    PostureCase(210, 4, 5, True, "reaching up into a bay whose top is above 210 cm, on a platform"),
    PostureCase(-1e9, 4, 5, False, "reaching up into a bay whose top is at 210 cm or lower"),
)


class Posture(NamedTuple):
    """``height`` is the thesis's h: of a side opening's centre, else of the top of the space."""

    height: float
    case: PostureCase
    warning: str

    def reba(self, masses: ArrayLike) -> Ints:
        return _reba(self.case).score(masses)


@cache
def _reba(case: PostureCase) -> Bands:
    """By the mass."""
    return LOAD.mapped(lambda load: _TABLE_C[case.arms][case.trunk + load - 2] + case.platform)


def posture_cases(face: Face) -> tuple[PostureCase, ...]:
    return {"z_min": BOTTOM_CASES, "z_max": TOP_CASES}.get(face, SIDE_CASES)


def _heights(boxes: Boxes) -> Floats:
    twice_above_bottom = (
        2 * boxes.space[2] if boxes.face[0] == "z" else boxes.hole_low[2] + boxes.hole_high[2]
    )
    return np.asarray((2 * ticks(boxes.project.space.working_height) + twice_above_bottom) / 200)


def posture(boxes: Boxes) -> Posture:
    height = float(_heights(boxes)[0])
    case = next(case for case in posture_cases(boxes.face) if height > case.above)
    warning = ""
    if boxes.face == "z_min" and height <= LOWEST_UNDERSIDE:
        warning = (
            f"The top of the space is only {height:g} cm above the floor: a person lying down does not fit "
            "under this opening. The posture is scored as for a higher bay."
        )
    return Posture(height, case, warning)


class WorkingPosture(Placeless):
    key, checklist, label = "posture", "human_factor", "Posture"
    help = "Rapid Entire Body Assessment (REBA) of the working position and the load."
    unit, bands = "REBA", Bands.falling(*range(3, 12))

    def measure(self, boxes: Boxes) -> Ints:
        heights, loads, reba = _heights(boxes), masses(boxes)[boxes.index], np.zeros(1, np.int64)
        for case in reversed(posture_cases(boxes.face)):
            reba = np.where(heights > case.above, _reba(case).score(loads), reba)
        return reba

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        held, mass = posture(boxes), masses(boxes)[index]
        return (
            f"{amount}, {RISK_NAMES[int(RISK.score(held.reba(mass)))]} risk: {held.case.words} "
            f"(here {held.height:g} cm), with load score {LOAD.score(mass)} for {mass:g} kg"
        )
