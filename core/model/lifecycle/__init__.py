"""The inputs of the lifecycle simulation. Their defaults are the A320-type case."""

from functools import cache
from typing import Annotated, Self

from pydantic import Field, model_validator

from reachbay.core.model.fields import Count, declare, require_unique
from reachbay.core.model.lifecycle import a320
from reachbay.core.model.lifecycle.operation import Operation, Route, departures
from reachbay.core.model.lifecycle.prices import Prices
from reachbay.core.model.lifecycle.programme import Check, Fleet, Location, MaturityPoint, Programme, Task
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Prognostics, Spares, Subsystem
from reachbay.core.model.record import FieldError, Record

LONGEST_ROTATION = 14
"""In days."""


class LifecycleInputs(Record):
    """Tables may disagree with each other while they are edited; ``lifecycle.review`` says where."""

    operation: Operation = declare("Operation", default_factory=lambda: Operation.model_construct())
    routes: tuple[Route, ...] = declare("Routes", default_factory=a320.routes, min_length=1, max_length=48)
    programme: Programme = declare("Programme", default_factory=lambda: Programme.model_construct())
    checks: tuple[Check, ...] = declare("Checks", default_factory=a320.checks, max_length=100)
    tasks: tuple[Task, ...] = declare("Tasks", default_factory=a320.tasks, max_length=5000)
    locations: tuple[Location, ...] = declare("Locations", default_factory=a320.locations, max_length=20)
    maturity: tuple[MaturityPoint, ...] = declare("Maturity curve", default=(), max_length=200)
    subsystems: tuple[Subsystem, ...] = declare(
        "Subsystems", default_factory=a320.subsystems, max_length=5000
    )
    observed_failures: tuple[ObservedFailure, ...] = declare("Failure times", default=(), max_length=100_000)
    spares: Spares = declare("Spares", default_factory=lambda: Spares.model_construct())
    prognostics: Prognostics = declare("Prognostics", default_factory=lambda: Prognostics.model_construct())
    prices: Prices = declare("Prices", default_factory=lambda: Prices.model_construct())
    fleet: Fleet = declare("Fleet plan", default_factory=lambda: Fleet.model_construct())
    runs: Annotated[Count, Field(ge=1, le=10_000)] = declare(
        "Runs", "Lives simulated for each setting. More runs narrow the confidence intervals.", default=100
    )
    seed: Annotated[int, Field(ge=0, le=10**18)] = declare(
        "Seed", "The same seed gives the same random failures.", default=0
    )

    @model_validator(mode="after")
    def _names_are_unique(self) -> Self:
        for table in ("checks", "tasks", "locations", "subsystems"):
            require_unique((row.name for row in getattr(self, table)), "name", table)
        first_row: dict[str, int] = {}
        for row, part in enumerate(self.subsystems):
            if part.bay_component and first_row.setdefault(part.bay_component, row) != row:
                raise FieldError(
                    "another subsystem stands for it already", "subsystems", row, "bay_component"
                )
        require_unique((f"{point.age:g}" for point in self.maturity), "age", "maturity")
        return self

    @model_validator(mode="after")
    def _the_routes_can_be_flown(self) -> Self:
        flights = self.daily_flights
        if stuck := flights[len(departures(flights, self.operation.curfew)) :]:
            cause = (
                f"'{stuck[0].name}' cannot both leave and land outside a curfew of "
                f"{self.operation.curfew:g} h"
            )
            raise FieldError(cause, "routes")
        if self.flying_day > 24 * LONGEST_ROTATION:
            cause = (
                f"the flights take {self.flying_day / 24:.1f} days, and a rotation at most {LONGEST_ROTATION}"
            )
            raise FieldError(cause, "routes")
        return self

    @property
    def daily_flights(self) -> list[Route]:
        """The flights of one rotation."""
        return [route for route in self.routes for _ in range(route.flights_per_day)]

    @property
    def flying_day(self) -> float:
        """Hours from a rotation's first departure to its last landing."""
        return departures(self.daily_flights, self.operation.curfew)[-1] + self.routes[-1].block_time

    @property
    def active_checks(self) -> list[Check]:
        """Those that the chosen programme runs."""
        return [check for check in self.checks if self.programme.kind == "blocks" or check.kind != "block"]

    @property
    def active_tasks(self) -> tuple[Task, ...]:
        return self.tasks if self.programme.kind == "tasks" else ()

    def following_renames(self, before: Self) -> Self:
        """With references to checks and subsystems kept, where rows of ``before`` were renamed in place."""
        checks = _renamed([row.name for row in before.checks], [row.name for row in self.checks])
        parts = _renamed([row.name for row in before.subsystems], [row.name for row in self.subsystems])
        return self.changed(
            checks=[
                row.changed(replaces=checks[row.replaces]) if row.replaces in checks else row
                for row in self.checks
            ],
            observed_failures=[
                row.changed(subsystem=parts[row.subsystem]) if row.subsystem in parts else row
                for row in self.observed_failures
            ],
        )

    def with_prognostics(self, **changes: object) -> Self:
        return self.changed(prognostics=self.prognostics.changed(**changes))


def _renamed(before: list[str], after: list[str]) -> dict[str, str]:
    return {old: new for old, new in zip(before, after, strict=False) if old != new and old not in after}


@cache
def a320_case() -> LifecycleInputs:
    """Equal to ``LifecycleInputs()``, and quicker, since it builds no validator."""
    return LifecycleInputs.model_construct()
