"""The installation space, its access openings and its keep-out boxes."""

from typing import Literal, NamedTuple, Self

from pydantic import model_validator

from reachbay.core.errors import InputError
from reachbay.core.model.fields import (
    Coordinate,
    Distance,
    Extent,
    Id,
    Position,
    Size,
    Text,
    declare,
    require_unique,
)
from reachbay.core.model.geometry import WALLS, Face, Ints, is_far, lateral_axes, normal_axis, ticks
from reachbay.core.model.record import Record
from reachbay.core.model.shapes import Point

Cover = Literal[
    "direct_outside",
    "direct_inside",
    "quick_release_door_outside",
    "quick_release_door_inside",
    "quick_release_fairing",
    "screwed_fairing",
    "screwed_cover",
    "dry_sealed_cover",
    "wet_sealed_cover",
]


class CoverKind(NamedTuple):
    label: str
    access_factor: float


COVERS: dict[Cover, CoverKind] = {
    "direct_outside": CoverKind("none, from outside", 1.0),
    "direct_inside": CoverKind("none, from inside", 1.05),
    "quick_release_door_outside": CoverKind("quick-release door, outside", 1.05),
    "quick_release_door_inside": CoverKind("quick-release door, inside", 1.1),
    "quick_release_fairing": CoverKind("fairing with quick release", 1.1),
    "screwed_fairing": CoverKind("screwed fairing", 1.3),
    "screwed_cover": CoverKind("screwed cover", 1.3),
    "dry_sealed_cover": CoverKind("screwed cover with dry seal", 1.4),
    "wet_sealed_cover": CoverKind("wet-sealed cover", 1.6),
}
"""The covers in Brink and Rieck's access table."""

_ON_WALL = ("1st axis", "2nd axis")


class Opening(Record):
    """A rectangle in one wall. Position and size hold the wall's two axes in x, y, z order."""

    id: Id = declare("Id", "The opening's name in tables and on the command line.")
    face: Face = declare("Wall", "The wall that the opening is cut into.", choices=WALLS)
    position: tuple[Coordinate, Coordinate] = declare(
        "Position", "Its corner nearest the origin, along the wall's two axes.", unit="cm", entries=_ON_WALL
    )
    size: tuple[Extent, Extent] = declare("Size", "Along the wall's two axes.", unit="cm", entries=_ON_WALL)
    cover: Cover = declare(
        "Cover",
        "What closes the opening. It enters the maintenance cost, not the scores.",
        default="quick_release_door_outside",
        choices={key: kind.label for key, kind in COVERS.items()},
    )

    @property
    def label(self) -> str:
        return f"{self.id}: {WALLS[self.face]}"


class KeepOut(Record):
    """A box that components must stay clear of, such as structure or a duct."""

    id: Id = declare("Id")
    name: Text = declare("Name", "What is there: a frame, a duct.", default="")
    position: Position = declare("Position", "Its corner nearest the origin.", unit="cm")
    size: Size = declare("Size", "Along each axis.", unit="cm")
    fitted_to: Id | None = declare(
        "Fitted to", "The real shape of the structure that it stands for.", default=None
    )

    @property
    def label(self) -> str:
        return f"{self.id} {self.name}".strip()


class Structure(Record):
    """A frame or a case from CAD. It is drawn; what stands in the way is the keep-out boxes fitted to it."""

    name: Text = declare("Name")
    shape: Id = declare("Real shape")
    position: Point = declare("Position", "The corner of the box around it.", unit="cm")


class Space(Record):
    """A box with one corner at the origin; z points up."""

    size: Size = declare("Size", "Inside length (x), depth (y) and height (z).", unit="cm")
    working_height: Distance = declare(
        "Working height", "From the floor the mechanic stands on to the bottom of the space.", unit="cm"
    )
    openings: tuple[Opening, ...] = declare("Openings", max_length=200)
    keep_outs: tuple[KeepOut, ...] = declare("Keep-out boxes", default=(), max_length=2000)
    structure: tuple[Structure, ...] = declare("Structure", default=(), max_length=2000)
    origin: Point = declare(
        "Origin in CAD", "Where the space's corner lies in CAD, with z up.", unit="cm", default=(0, 0, 0)
    )

    @model_validator(mode="after")
    def _ids_are_unique(self) -> Self:
        require_unique((opening.id for opening in self.openings), "id", "openings")
        require_unique((box.id for box in self.keep_outs), "id", "keep_outs")
        return self

    def opening(self, opening_id: str) -> Opening:
        for opening in self.openings:
            if opening.id == opening_id:
                return opening
        known = ", ".join(opening.id for opening in self.openings) or "none"
        raise InputError(f"there is no opening with the id '{opening_id}' (openings: {known})")

    def opening_corners(self, opening: Opening) -> tuple[Ints, Ints]:
        """The opening as a box of no thickness: its lower and upper corner in ticks."""
        normal, lateral = normal_axis(opening.face), list(lateral_axes(opening.face))
        low = ticks((0, 0, 0))
        low[normal] = ticks(self.size[normal]) if is_far(opening.face) else 0
        low[lateral] = ticks(opening.position)
        high = low.copy()
        high[lateral] += ticks(opening.size)
        return low, high
