"""The choices that an assessment is made with."""

from typing import Annotated, Literal, Self

from pydantic import Field, WrapValidator, model_validator

from reachbay.core.model.fields import Count, Distance, Flag, Id, NonNegative, Number, Positive, declare
from reachbay.core.model.record import FieldError, Record

Crew = Literal["male", "female", "mixed"]
FaultIsolation = Literal["automatic", "semiautomatic", "manual"]
Steps = Annotated[Count, Field(le=1000)]

METHOD_LABELS = {"ortmann": "14 criteria", "procedure3": "Procedure III"}
MethodKey = Annotated[
    Literal["ortmann", "procedure3"],
    WrapValidator(lambda key, check: key if str(key) in METHOD_LABELS else check(key)),
]


class Settings(Record):
    method: MethodKey = declare(
        "Method",
        "Ortmann's 14 criteria or MIL-HDBK-472 Procedure III: the score that is shown and optimized.",
        default="ortmann",
        choices=METHOD_LABELS,
    )
    opening: Id | None = declare(
        "Opening", "The opening that the mechanic works through.", default=None, blank="the first"
    )
    all_openings: Flag = declare(
        "Use every opening",
        "Each component is scored, planned and optimized through its best opening.",
        default=False,
    )

    weights: tuple[NonNegative, NonNegative, NonNegative] = declare(
        "Weights",
        "Of the geometry, accessibility and human factor checklists in a component's total.",
        default=(1.0, 1.0, 1.0),
        entries=("geometry", "access", "human"),
    )
    failure_rate_weighting: Flag = declare(
        "Weight by failure rate",
        "A component counts once for every 10 failures per million flight hours, and at least once.",
        default=False,
    )

    crew: Crew = declare("Crew", "Sets the masses that one and two people may lift.", default="male")
    approach: Literal["simple", "complete"] = declare(
        "Approach",
        "Simple: one sum a checklist for all components. Complete: the wizard's answers for each.",
        default="simple",
    )
    sum_a: Annotated[Number, Field(ge=0, le=52)] = declare(
        "Checklist A: design", "Sum over the 13 design questions that the bay does not answer.", default=39.0
    )
    sum_b: Annotated[Number, Field(ge=0, le=20)] = declare(
        "Checklist B: facilities",
        "Sum over the 5 facility questions that the bay does not answer.",
        default=15.0,
    )
    sum_c: Annotated[Number, Field(ge=0, le=4)] = declare(
        "Checklist C: human factors",
        "The one human factor question that the bay does not answer.",
        default=3.0,
    )
    removal_steps: Steps = declare("Removal steps", "Steps to take one component out.", default=4)

    fault_isolation: FaultIsolation = declare(
        "Fault isolation",
        "How a fault is traced to its component. It weights the allocated times.",
        default="semiautomatic",
        choices={"semiautomatic": "semi-automatic"},
    )
    mttr_source: Literal["mean", "given", "availability"] = declare(
        "MTTR from",
        "The mean time to repair (MTTR) that is allocated to the components.",
        default="mean",
        choices={
            "mean": "mean of the repair times",
            "given": "a given time",
            "availability": "an availability",
        },
    )
    given_mttr: Positive = declare(
        "Given MTTR", "The required mean time to repair.", unit="min", default=30.0
    )
    availability: Annotated[Number, Field(gt=0, lt=1)] = declare(
        "Availability", "The required inherent availability.", default=0.9998
    )

    handling_margin: Distance = declare(
        "Handling margin",
        "The gap that a removal path keeps to everything else, away from the installed position.",
        unit="cm",
        default=0.0,
    )

    @model_validator(mode="after")
    def _something_has_weight(self) -> Self:
        if not any(self.weights):
            raise FieldError("at least one weight must be more than 0", "weights")
        return self
