"""A component: one replaceable box, which may be a module of parts."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal, Self, get_args

import numpy as np
from pydantic import model_validator

from reachbay.core.model.component_types import MODULE, REPAIR_EFFORT
from reachbay.core.model.fields import Count, Distance, Flag, Id, NonNegative, Position, Size, Text, declare
from reachbay.core.model.geometry import WALLS, Axis, Face, Pose, Vector, centimetres, corners, ticks
from reachbay.core.model.mechanic import WorkFaces
from reachbay.core.model.orientation import UPRIGHT, Orientation, Turn, followed_by, matrix, turned_size
from reachbay.core.model.record import FieldError, Record

System = Literal["hydraulic", "pneumatic", "electronic"]
Connection = tuple[Id, Id]
Assumable = Literal["type", "system", "mass", "failure_rate", "connection_count", "allowed_movement"]

BASIC_FIELDS = (
    "id",
    "name",
    "type",
    "system",
    "size",
    "position",
    "mass",
    "failure_rate",
    "kj1",
    "connection_count",
)
RULE_FIELDS = ("allowed_movement", "turns", "mounted_on", "moves_with", "locked")


class Component(Record):
    id: Id = declare("Id", "Identifies the component in connections, layouts and tables.")
    name: Text = declare("Name")
    type: Id = declare("Type", "Gives the colour and the repair effort.")
    system: System = declare("System", "Decides how its connections are scored.")
    size: Size = declare("Size", "Of the box around it, along each axis.", unit="cm")
    position: Position = declare("Position", "Its corner nearest the origin; z points up.", unit="cm")
    allowed_movement: tuple[Distance, Distance, Distance] = declare(
        "Allowed movement", "How far the optimizer may move it, either way along each axis.", unit="cm"
    )
    mass: NonNegative = declare("Mass", "As the mechanic lifts it.", unit="kg")
    failure_rate: NonNegative = declare(
        "Failure rate", "Failures per million flight hours (λ).", unit="per 10⁶ FH"
    )
    connection_count: Count = declare(
        "Connections", "Lines and plugs to undo, those that leave the bay included. Typed, not counted."
    )
    kj1: NonNegative | None = declare(
        "Repair effort", f"{REPAIR_EFFORT} Overrides the type's value.", default=None, blank="from type"
    )

    locked: Flag = declare("Locked", "It neither moves nor turns.", default=False)
    mounted_on: Face | None = declare(
        "Mounted on", "It must touch this wall.", default=None, choices=WALLS, blank="no wall"
    )
    moves_with: Id | None = declare(
        "Moves with", "It moves by the same amount as this other component.", default=None, blank="nothing"
    )
    turns: tuple[Axis, ...] = declare(
        "May turn about", "The optimizer may give it quarter turns about these axes.", default=()
    )
    home: Pose | None = declare(
        "Home", "Where movement is measured from. If not given, where the component is.", default=None
    )

    work_faces: WorkFaces = declare(
        "Work faces", "The faces that must be worked on. With none, any face will do.", default=()
    )

    orientation: Orientation = declare(
        "Orientation", "Where its x, y and z axes point since it was turned.", default=UPRIGHT
    )
    shape: Id | None = declare(
        "Real shape", "Drawn in place of the box, which is still scored.", default=None
    )
    assumed: tuple[Assumable, ...] = declare(
        "Assumed", "The fields that an import had to make up, until they are edited.", default=()
    )

    parts: tuple["Component", ...] = declare(
        "Parts", "A module's parts, positioned relative to its corner.", default=(), max_length=2000
    )
    part_connections: tuple[Connection, ...] = declare(
        "Connections of the parts", "They come back when the module is dissolved.", default=()
    )

    @model_validator(mode="after")
    def _is_a_sound_module(self) -> Self:
        if not self.parts:
            if self.type == MODULE and self.kj1 is None:
                raise FieldError("a module that lists no parts must give kj1", "kj1")
            return self
        if self.type != MODULE:
            raise FieldError(f"a component with parts must have the type '{MODULE}'", "type")
        if any(part.parts for part in self.parts):
            raise FieldError("a part cannot have parts of its own", "parts")
        low, high = corners(self.parts)
        if (low < 0).any() or (high > ticks(self.size)).any():
            needed = " × ".join(f"{length:g}" for length in high.max(axis=0) / 100)
            raise FieldError(f"the module's box must hold its parts, which reach to {needed} cm", "size")
        if self.housing_mass < 0:
            raise FieldError(f"must be at least the {self.parts_mass:g} kg of the module's parts", "mass")
        largest = max(part.failure_rate for part in self.parts)
        if self.failure_rate != largest:
            raise FieldError(f"must be the largest of the module's parts, {largest:.12g}", "failure_rate")
        return self

    def changed(self, **changes: Any) -> Self:
        """A field that gets another value is no longer assumed."""
        marks = tuple(n for n in self.assumed if n not in changes or changes[n] == getattr(self, n))
        return super().changed(**{"assumed": marks} | changes)

    def turned(self, turn: Turn, position: Vector | None = None) -> Self:
        """The one way to turn it: its size, real shape, parts and work faces follow.

        Unless a new ``position`` is given, its centre stays, to the half tick.
        """
        size, rotation = turned_size(self.size, turn), matrix(turn)
        if position is None:
            position = centimetres(ticks(self.position) + np.fix((ticks(self.size) - ticks(size)) / 2))
        low, high = corners(self.parts)
        starts = np.minimum(low @ rotation.T, high @ rotation.T) - np.minimum(rotation @ ticks(self.size), 0)
        return self.changed(
            position=position,
            size=size,
            orientation=followed_by(self.orientation, turn),
            parts=[part.turned(turn, centimetres(at)) for part, at in zip(self.parts, starts, strict=True)],
            work_faces=tuple(face.turned(rotation) for face in self.work_faces),
        )

    @property
    def label(self) -> str:
        named_by_id = self.name in (f"Module {self.id}", f"Component {self.id}")
        return self.name if named_by_id else f"{self.id} {self.name}".strip()

    @property
    def pose(self) -> Pose:
        return Pose(position=self.position, size=self.size, orientation=self.orientation)

    @property
    def parts_mass(self) -> float:
        return round(math.fsum(part.mass for part in self.parts), 9)

    @property
    def housing_mass(self) -> float:
        """What a module weighs beyond its parts."""
        return round(self.mass - self.parts_mass, 9)


def assumed_summary(components: Iterable[Component]) -> str:
    """One sentence on what is still assumed, or nothing. A module and its parts count as one."""
    everything = list(components)
    inner = {part.id for component in everything for part in component.parts}
    counts = Counter(
        name
        for component in everything
        if component.id not in inner
        for name in {*component.assumed, *("type" for part in component.parts if "type" in part.assumed)}
    )
    words = {"connection_count": "number of connections"}
    by_count: dict[int, list[str]] = {}
    for name in get_args(Assumable):
        if counts[name]:
            by_count.setdefault(counts[name], []).append(words.get(name, name.replace("_", " ")))
    said = [f"{', '.join(names)} of {n} component{'s' * (n > 1)}" for n, names in by_count.items()]
    return f"Assumed until edited: {'; '.join(said)}." if said else ""
