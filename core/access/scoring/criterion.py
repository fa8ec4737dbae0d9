"""All that one criterion is: its measure, bands, words and sketch, and its fast and exact forms."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, get_args

import numpy as np
from numpy.typing import ArrayLike

from reachbay.core.access.bands import Bands
from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.access.scoring.move import Move, Tracker
from reachbay.core.model.component import System
from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.project import Project
from reachbay.core.results.sketch import Shape

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim

_SYSTEMS = get_args(System)


class Criterion(ABC):
    """Only the words, ``bands`` and ``measure`` are needed.

    Without ``moved`` and ``at_openings`` the search and the opening study take the measure again for each
    candidate, which is slow. Without ``claims`` the exact solver refuses the criterion by name.
    """

    key: str
    checklist: str
    label: str
    help: str
    unit = ""
    bands: Bands

    sees_opening = True
    """Whether the measure depends on the opening."""
    common = False
    """Whether the measure is one number for the whole bay."""
    reach: int | None = None
    """In ticks: how near to a move ``moved`` needs the others, beyond linked and tracked ones. None: all."""
    tracker: type[Tracker] | None = None
    usual_step = 1
    """Between the scores of two bands. It sets how hot the search must be to cross an edge."""
    grain = 1
    """Whole numbers from ``moved`` count in parts of this many to the unit."""

    @abstractmethod
    def measure(self, boxes: Boxes) -> ArrayLike:
        """For each installed component, or one value for all."""

    def bands_for(self, project: Project, system: System) -> Bands:
        return self.bands

    def bands_in(self, project: Project) -> list[tuple[Bands, Bools | bool]]:
        """Each band table that is in use, and which components it scores."""
        tables = {system: self.bands_for(project, system) for system in _SYSTEMS}
        if len(set(map(id, tables.values()))) == 1:
            return [(tables["hydraulic"], True)]
        systems = np.array([component.system for component in project.components])
        return [(bands, systems == system) for system, bands in tables.items()]

    def scores(self, project: Project, values: Array) -> Ints:
        """``values`` begins with the axis of the components."""
        (bands, _), *others = self.bands_in(project)
        scores = bands.score(values)
        for bands, whose in others:
            scores[whose] = bands.score(values[whose])
        return scores

    @property
    def title(self) -> str:
        """Its name in a list of its method's criteria."""
        return self.label

    def amount(self, value: float, bands: Bands) -> str:
        if bands.cases:
            return bands.cases[int(value)]
        return with_unit(bands.rounded(value, 2 if self.unit in ("cm", "kg") else 1), self.unit)

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        """What was measured of one component: the amount, and what that leaves out."""
        return amount

    def needs(self, boxes: Boxes, index: int) -> str | None:
        """What would score higher, where the bands do not tell."""
        return None

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        return []

    def involved(self, boxes: Boxes, index: int) -> tuple[str, ...]:
        """The ids of the other components that the measure turns on."""
        return ()

    def moved(self, move: Move) -> Array:
        """The fast form: the measure by candidate, for as many of the move's rows as it can change."""
        values = np.array(
            [np.broadcast_to(self.measure(one), len(one.index)) for one in move.layouts()], float
        )
        return values[:, 0] if self.common else values.T[move.rows]

    def slack(self, values: Array) -> Floats | float:
        """How much of a step the search should charge for lying far from the next better band."""
        return 0.0

    def at_openings(self, boxes: Boxes, first: Ints, second: Ints) -> ArrayLike:
        """The measure by component and by the opening's place along each of its axes."""
        values = np.empty((len(boxes.index), len(first), len(second)))
        for i, j in np.ndindex(len(first), len(second)):
            values[:, i, j] = self.measure(boxes.opening_at(first[i], second[j]))
        return values

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        """The exact form: for each edge of the bands, the claim that the component is on its better side."""
        raise NotImplementedError

    def best(self, boxes: Boxes, bands: Bands) -> Ints | int:
        """A score that a box of this size cannot beat."""
        return int(bands.scores.max())


class Solitary(Criterion):
    """The measure does not depend on other components, and it broadcasts, so it is its own fast form."""

    reach = 0

    def moved(self, move: Move) -> Array:
        return np.asarray(self.measure(move.scored))

    def at_openings(self, boxes: Boxes, first: Ints, second: Ints) -> ArrayLike:
        return self.measure(boxes.opening_at(first[:, None], second))


class Placeless(Solitary):
    """Nor does it depend on where the component is, so the solvers score it once for each turn."""


class Question(Criterion):
    """A score of Procedure III, and the handbook's ``questions`` that it answers."""

    questions: tuple[str, ...] = ()

    def __init__(self) -> None:
        self.questions = self.questions or (self.key,)
        self.checklist = f"Checklist {self.questions[0][0]}"

    @property
    def title(self) -> str:
        return (
            f"{self.label} ({self.key if len(self.questions) == 1 else f'{len(self.questions)} questions'})"
        )


def with_unit(value: float, unit: str) -> str:
    if unit == "REBA":
        return f"REBA {value:g}"
    return f"{value:.12g} {unit.removesuffix('s') if value == 1 else unit}"
