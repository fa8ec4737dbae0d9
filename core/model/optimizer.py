"""The choices that a layout is optimized with."""

from typing import Annotated, Literal

from pydantic import Field

from reachbay.core.model.fields import Count, Distance, Extent, Flag, Number, declare
from reachbay.core.model.record import Record

Solver = Literal["search", "exact", "surrogate"]

SOLVERS: dict[Solver, str] = {
    "search": "fast search",
    "exact": "exact, with proof",
    "surrogate": "one part at a time",
}

Goal = Literal["score", "balanced", "repair"]

GOALS: dict[Goal, str] = {"score": "Best score", "balanced": "Balanced", "repair": "Fastest repair"}


class OptimizerSettings(Record):
    goal: Goal = declare(
        "Goal",
        "The best score; the best score with repair no slower than now; or the fastest repair.",
        default="score",
        choices=GOALS,
    )
    solver: Solver = declare(
        "Solver",
        "The search moves all components at once. Exact goes on to prove how far from the best the layout "
        "can be. One part at a time is the surrogate scheme of Ortmann's thesis.",
        default="search",
        choices=SOLVERS,
    )
    seconds: Annotated[Number, Field(gt=0, le=1e9)] | None = declare(
        "Time limit",
        "With neither limit, the search takes 10 s for one goal and 20 s for all three, and the exact solver "
        "up to six times that.",
        unit="s",
        default=None,
        blank="automatic",
    )
    evaluations: Annotated[Count, Field(ge=1)] | None = declare(
        "Evaluations",
        "Stop after scoring this many layouts. With the same seed, the run then repeats exactly.",
        default=None,
        blank="no limit",
    )
    seed: Annotated[int, Field(strict=True, ge=0, lt=2**64)] = declare(
        "Seed", "Another seed gives another run of random choices.", default=0
    )
    step: Extent = declare(
        "Position step", "Components move by whole multiples of this.", unit="cm", default=1.0
    )
    movement: Distance | None = declare(
        "Movement",
        "Replaces every component's allowed movement, along each axis. Locked ones stay locked.",
        unit="cm",
        default=None,
        blank="each one's own",
    )
    rotate: Flag = declare(
        "Allow all turns", "Every component that is not locked may make quarter turns.", default=False
    )
    gap: Distance = declare(
        "Least gap", "Room for lines and hands that is kept between all components.", unit="cm", default=0.0
    )
    keep_mounted: Flag = declare(
        "Keep on their walls", "Every component stays on the walls that it touches now.", default=False
    )
    evaluations_per_component: Annotated[Count, Field(ge=1, le=10_000)] = declare(
        "Tries for each part",
        "The most places that are scored for each component, when moving one at a time.",
        default=200,
    )
