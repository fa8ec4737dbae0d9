"""The real inputs from which a cost factor is worked out, by Brink and Rieck's tables.

Each record's ``factor`` is a ratio of the project aircraft (x) to the known aircraft (v), and its defaults
give 1.
"""

import math
from statistics import fmean
from typing import Annotated, Literal, TypeVar

from pydantic import Field

from reachbay.core.model.fields import Count, NonNegative, Positive, Share, Text, declare
from reachbay.core.model.record import Record
from reachbay.core.model.space import COVERS, Cover

K = TypeVar("K")

Mechanics = Annotated[Count, Field(ge=1, le=20)]

KNOWN, PROJECT = "Known aircraft", "Project aircraft"

Construction = Literal["same", "improved", "much_improved", "breakthrough"]
CONSTRUCTIONS: dict[Construction, tuple[str, float]] = {
    "same": ("the same", 1.0),
    "improved": ("improved", 0.95),
    "much_improved": ("much improved", 0.9),
    "breakthrough": ("a breakthrough", 0.8),
}
Generation = Literal["first", "second", "third"]
GENERATIONS: dict[Generation, tuple[str, float]] = {
    "first": ("first", 1.0),
    "second": ("second", 0.9),
    "third": ("third", 0.8),
}
Way = Literal[Cover, "behind_mechanical", "behind_hydraulic"]
WAYS: dict[Way, tuple[str, float]] = {
    **{cover: (kind.label.replace("none,", "direct,"), kind.access_factor) for cover, kind in COVERS.items()},
    "behind_mechanical": ("behind mechanical or pneumatic parts", 1.3),
    "behind_hydraulic": ("behind hydraulic, fuel or oil parts", 1.5),
}
Check = Literal["in_flight", "on_ground", "ground_equipment", "at_base", "none_go", "none_no_go"]
CHECKS: dict[Check, tuple[str, float]] = {
    "in_flight": ("indicated in flight", 0.9),
    "on_ground": ("indicated on the ground", 1.0),
    "ground_equipment": ("ground equipment, read on the spot", 1.05),
    "at_base": ("read only at base", 1.1),
    "none_go": ("no check on board, GO system", 1.15),
    "none_no_go": ("no check on board, NO-GO system", 1.3),
}
RemovalAid = Literal["none", "hoist", "forklift", "crane"]
REMOVAL_AIDS: dict[RemovalAid, tuple[str, float]] = {
    "none": ("none", 0.0),
    "hoist": ("hoist", 0.2),
    "forklift": ("forklift", 0.3),
    "crane": ("crane", 0.6),
}
TransportAid = Literal[
    "none", "forklift", "handcart", "hand_trolley", "motor_cart", "medium_transporter", "complex_transporter"
]
TRANSPORT_AIDS: dict[TransportAid, tuple[str, float]] = {
    "none": ("none", 0.0),
    "forklift": ("forklift", 0.0),
    "handcart": ("handcart", 0.1),
    "hand_trolley": ("special hand trolley", 0.2),
    "motor_cart": ("motor cart", 0.2),
    "medium_transporter": ("medium special transporter", 0.5),
    "complex_transporter": ("complex special transporter", 1.0),
}
_PER_MECHANIC = 0.5
_SHARES_MAY_MISS_BY = 1e-6


def _labels(table: dict[K, tuple[str, float]], sign: str = "") -> dict[K, str]:
    return {key: f"{label} ({sign}{value:g})" for key, (label, value) in table.items()}


class Ratio(Record):
    """One figure for each aircraft. Its kinds differ in what the figure is."""

    known: Positive
    project: NonNegative

    @property
    def factor(self) -> float:
        return self.project / self.known


class Complexity(Ratio):
    known: Positive = declare(
        KNOWN, "Maintenance-intensive components (N_v).", unit="components", default=1.0
    )
    project: NonNegative = declare(
        PROJECT, "Maintenance-intensive components (N_x).", unit="components", default=1.0
    )


class Duty(Ratio):
    known: Positive = declare(KNOWN, "Operating hours per flight hour.", unit="h/FH", default=1.0)
    project: NonNegative = declare(PROJECT, "Operating hours per flight hour.", unit="h/FH", default=1.0)


class Removals(Ratio):
    known: Positive = declare(KNOWN, "The rate of removals.", unit="per 1000 FH", default=1.0)
    project: NonNegative = declare(PROJECT, "The rate of removals.", unit="per 1000 FH", default=1.0)


class Reach(Ratio):
    known: Positive = declare(KNOWN, "Your factor for the system's height above the ground.", default=1.0)
    project: NonNegative = declare(
        PROJECT, "Your factor for the system's height above the ground.", default=1.0
    )


class OverhaulTime(Ratio):
    known: Positive = declare(KNOWN, "The work of one overhaul.", unit="MH", default=1.0)
    project: NonNegative = declare(PROJECT, "The work of one overhaul.", unit="MH", default=1.0)


class WorkshopCost(Ratio):
    known: Positive = declare(
        KNOWN, "The workshop's full cost of a man-hour.", unit="currency/MH", default=1.0
    )
    project: NonNegative = declare(
        PROJECT, "The workshop's full cost of a man-hour.", unit="currency/MH", default=1.0
    )


class Mass(Ratio):
    known: Positive = declare(KNOWN, "The system's mass.", unit="kg", default=1.0)
    project: NonNegative = declare(PROJECT, "The system's mass.", unit="kg", default=1.0)


class Maturity(Record):
    construction: Construction = declare(
        "Construction",
        "The project's construction against the known aircraft's (BF).",
        default="same",
        choices=_labels(CONSTRUCTIONS),
    )
    generation: Generation = declare(
        "Generation", "Of the known aircraft's system (GF).", default="first", choices=_labels(GENERATIONS)
    )
    learning: Positive = declare(
        "Learning factor", "Of the known aircraft (LF): 1 in its third year of service.", default=1.0
    )

    @property
    def factor(self) -> float:
        return CONSTRUCTIONS[self.construction][1] / self.learning / GENERATIONS[self.generation][1]


class Inspection(Record):
    """One kind of inspection. Where an aircraft has two kinds for the other's one, their mean counts."""

    name: Text = declare("Kind", default="")
    known: Positive = declare("Known", "Inspections of the known aircraft.", unit="per 1000 FH", default=1.0)
    project: Positive = declare("Project", "Inspections of the project.", unit="per 1000 FH", default=1.0)
    second_known: Positive | None = declare(
        "Known, 2nd", "If two of its kinds match one of the project.", unit="per 1000 FH", default=None
    )
    second_project: Positive | None = declare(
        "Project, 2nd",
        "If two of its kinds match one of the known aircraft.",
        unit="per 1000 FH",
        default=None,
    )

    @property
    def ratio(self) -> float:
        project = fmean(filter(None, (self.project, self.second_project)))
        return project / fmean(filter(None, (self.known, self.second_known)))


class InspectionProgramme(Record):
    inspections: tuple[Inspection, ...] = declare("Inspections", default=(), max_length=100)

    @property
    def factor(self) -> float:
        return math.prod((kind.ratio ** (1 / len(self.inspections)) for kind in self.inspections), start=1.0)


class Access(Record):
    known: Way = declare(KNOWN, "The way to the system.", default="direct_outside", choices=_labels(WAYS))
    project: Way = declare(PROJECT, "The way to the system.", default="direct_outside", choices=_labels(WAYS))

    @property
    def factor(self) -> float:
        return WAYS[self.project][1] / WAYS[self.known][1]


class Checkability(Record):
    known: Check = declare(KNOWN, "How a fault shows.", default="on_ground", choices=_labels(CHECKS))
    project: Check = declare(PROJECT, "How a fault shows.", default="on_ground", choices=_labels(CHECKS))

    @property
    def factor(self) -> float:
        return CHECKS[self.project][1] / CHECKS[self.known][1]


class Effort(Record):
    """What it takes to get a component out of one aircraft and to the workshop."""

    removal_mechanics: Mechanics = declare("Mechanics to remove", "Each beyond one adds 0.5.", default=1)
    transport_mechanics: Mechanics = declare("Mechanics to carry", "Each beyond one adds 0.5.", default=1)
    removal_aid: RemovalAid = declare("Removal aid", default="none", choices=_labels(REMOVAL_AIDS, "+"))
    transport_aid: TransportAid = declare(
        "Transport aid", default="none", choices=_labels(TRANSPORT_AIDS, "+")
    )

    @property
    def handling_factor(self) -> float:
        helpers = self.removal_mechanics + self.transport_mechanics - 2
        aids = REMOVAL_AIDS[self.removal_aid][1], TRANSPORT_AIDS[self.transport_aid][1]
        return math.fsum((1, _PER_MECHANIC * helpers, *aids))


class Handling(Record):
    known: Effort = declare(KNOWN, default_factory=Effort)
    project: Effort = declare(PROJECT, default_factory=Effort)

    @property
    def factor(self) -> float:
        return self.project.handling_factor / self.known.handling_factor


class Material(Record):
    name: Text = declare("Material", default="")
    share: Share = declare("Mass share", "Of the system's mass (g). The shares must sum to 1.", default=1.0)
    known: Positive = declare("Known price", "Of the raw material.", unit="currency/kg", default=1.0)
    project: NonNegative = declare("Project price", "Of the raw material.", unit="currency/kg", default=1.0)


class Materials(Record):
    """Shares that do not sum to 1 can be kept while they are typed, but give no estimate."""

    materials: tuple[Material, ...] = declare("Materials", default=(), max_length=100)

    @property
    def share_fault(self) -> str:
        total = math.fsum(material.share for material in self.materials)
        whole = not self.materials or abs(total - 1) <= _SHARES_MAY_MISS_BY
        return "" if whole else f"The mass shares must sum to 1, not {total:.7g}."

    @property
    def factor(self) -> float:
        return sum(m.share * m.project / m.known for m in self.materials) if self.materials else 1.0


Working = Ratio | Maturity | InspectionProgramme | Access | Checkability | Handling | Materials
