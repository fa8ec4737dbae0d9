"""The inputs of the maintenance cost comparison: one system for each ATA chapter."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from reachbay.core.model import cost_factors
from reachbay.core.model.fields import Count, Id, NonNegative, Positive, Share, Text, declare, require_unique
from reachbay.core.model.record import FrozenDict, Record

FactorKey = Literal["D1", "D2", "D3", "D4", "D5", "R1", "R2", "M1", "M2", "M3", "M4", "O1", "O2", "S1", "S2"]
FACTOR_NAMES: dict[FactorKey, str] = {
    "D1": "complexity",
    "D2": "maturity",
    "D3": "environment",
    "D4": "flight time",
    "D5": "duty",
    "R1": "programme",
    "R2": "removals",
    "M1": "reach",
    "M2": "access",
    "M3": "checkability",
    "M4": "handling",
    "O1": "overhaul time",
    "O2": "workshop cost",
    "S1": "mass",
    "S2": "material price",
}
MOST_SYSTEMS = 500


def _chapter(text: str) -> str:
    if not re.fullmatch(r"[0-9]{1,3}([-.][0-9]{1,2}){0,2}", text):
        raise ValueError(f"must be a chapter such as 29, or a section such as 29-10, not '{text[:40]}'")
    return text


class LayoutFigures(Record):
    """What a saved layout gave when the factors were filled in. ``digest`` tells whether it still would.

    With a ``repair_time``, ``access`` is the covers' factor alone and ``handling`` the number of mechanics.
    Older files have none, and the source's tables in both.
    """

    layout: Text = declare("Layout")
    digest: Id = declare("Digest")
    components: Annotated[Count, Field(gt=0)] = declare("Components")
    failure_rate: NonNegative = declare("Mean failure rate", unit="per 10⁶ FH")
    access: Positive = declare("Access factor", "The mean, weighted by failure rate.")
    handling: Positive = declare("Handling factor", "The mean, weighted by failure rate.")
    mass: NonNegative = declare("Mass", unit="kg")
    repair_time: Positive | None = declare(
        "Planned repair time", "The mean, weighted by failure rate.", unit="min", default=None
    )

    @property
    def effort(self) -> float:
        """What M2 compares."""
        return self.access * (self.repair_time or 1)

    @property
    def repair_work(self) -> float | None:
        """The man-hours of the bay's repairs per flight hour."""
        if self.repair_time is None:
            return None
        return self.components * self.failure_rate / 1e6 * self.repair_time / 60 * self.handling


class FromLayouts(Record):
    known: LayoutFigures = declare(cost_factors.KNOWN)
    project: LayoutFigures = declare(cost_factors.PROJECT)


def _typed(key: FactorKey, help: str) -> Any:
    return declare(key, f"{FACTOR_NAMES[key].capitalize()}. {help}", default=None, blank="not typed")


def _working(label: str) -> Any:
    return declare(f"Inputs of {label}", default=None)


class CostSystem(Record):
    """A factor is its typed value, else worked out from its inputs, else from the layouts, else 1."""

    ata: Annotated[str, AfterValidator(_chapter)] = declare("ATA", "The system's ATA chapter, such as 29.")
    name: Text = declare("Name", "If empty, the chapter's usual name is shown.", default="")
    on_aircraft_mh: NonNegative = declare(
        "On aircraft", "The known aircraft's man-hours per flight hour on the aircraft (L_F).", unit="MH/FH"
    )
    workshop_mh: NonNegative = declare(
        "Workshop", "The known aircraft's man-hours per flight hour in the workshop (L_W).", unit="MH/FH"
    )
    material_cost: NonNegative = declare(
        "Material", "The known aircraft's material cost per flight hour (C_S).", unit="currency/FH"
    )
    time_share: Share | None = declare(
        "Time share",
        "The share of the cost that is driven by flight hours (a). The rest is driven by flights.",
        default=None,
        blank="the chapter's",
    )

    D1: NonNegative | None = _typed("D1", "The ratio of the numbers of maintenance-intensive components.")
    D2: NonNegative | None = _typed("D2", "Construction ÷ (learning × generation); usually 0.8 to 1.3.")
    D3: NonNegative | None = _typed("D3", "Your judgement of the loads, heat and vibration.")
    D4: NonNegative | None = _typed("D4", "a + (1 − a) × known ÷ project flight time; a is the time share.")
    D5: NonNegative | None = _typed("D5", "The ratio of the operating times per flight hour.")
    R1: NonNegative | None = _typed("R1", "The geometric mean of the ratios of the inspection rates.")
    R2: NonNegative | None = _typed("R2", "The ratio of the removal rates.")
    M1: NonNegative | None = _typed("M1", "The ratio of your factors for the height above the ground.")
    M2: NonNegative | None = _typed("M2", "The ratio of the factors for what is in the way.")
    M3: NonNegative | None = _typed("M3", "The ratio of the factors for how a fault is found.")
    M4: NonNegative | None = _typed("M4", "The ratio of the factors for mechanics and aids.")
    O1: NonNegative | None = _typed("O1", "The ratio of the overhaul times.")
    O2: NonNegative | None = _typed("O2", "The ratio of the workshops' full costs per man-hour.")
    S1: NonNegative | None = _typed("S1", "The ratio of the systems' masses.")
    S2: NonNegative | None = _typed("S2", "The ratios of the raw material prices, by mass share.")

    complexity: cost_factors.Complexity | None = _working("D1")
    maturity: cost_factors.Maturity | None = _working("D2")
    duty: cost_factors.Duty | None = _working("D5")
    programme: cost_factors.InspectionProgramme | None = _working("R1")
    removals: cost_factors.Removals | None = _working("R2")
    reach: cost_factors.Reach | None = _working("M1")
    access: cost_factors.Access | None = _working("M2")
    checkability: cost_factors.Checkability | None = _working("M3")
    handling: cost_factors.Handling | None = _working("M4")
    overhaul_time: cost_factors.OverhaulTime | None = _working("O1")
    workshop_cost: cost_factors.WorkshopCost | None = _working("O2")
    mass: cost_factors.Mass | None = _working("S1")
    material_prices: cost_factors.Materials | None = _working("S2")

    from_layouts: FromLayouts | None = declare("From layouts", "Gives D1, R2, M2, M4 and S1.", default=None)
    bay_share: Share | None = declare(
        "Bay's share",
        "The share of the chapter's cost that arises in the bay of the layouts; they change only that. If "
        "empty, the bay's repair man-hours over the chapter's man-hours on the aircraft.",
        default=None,
        blank="from its repairs",
    )
    notes: Annotated[dict[FactorKey, Text], AfterValidator(FrozenDict)] = declare(
        "Notes", "Why a factor is what it is.", default_factory=FrozenDict
    )


class CostInputs(Record):
    labour_rate: NonNegative = declare(
        "Labour rate",
        "The cost of a man-hour, for both aircraft.",
        unit="currency/MH",
        default=70.0,
        assumed=True,
    )
    currency: Annotated[Id, Field(max_length=12)] = declare(
        "Currency", "Only a label: nothing is converted.", default="USD"
    )
    reference_flight_time: Positive = declare(
        "Known flight time",
        "The known aircraft's mean flight time (t_v).",
        unit="h",
        default=1.5,
        assumed=True,
    )
    flight_time: Positive = declare(
        "Project flight time",
        "The project aircraft's mean flight time (t_x).",
        unit="h",
        default=1.5,
        assumed=True,
    )
    data_source: Text = declare(
        "Data source", "Where the data come from. It is printed with the results.", default=""
    )
    systems: tuple[CostSystem, ...] = declare("Systems", default=(), max_length=MOST_SYSTEMS)

    @model_validator(mode="after")
    def _chapters_are_unique(self) -> Self:
        require_unique((system.ata for system in self.systems), "chapter", "systems")
        return self
