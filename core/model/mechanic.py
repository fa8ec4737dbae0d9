"""The mechanics who must be able to do the work, their clothing, and the faces that they work on."""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator, Field, model_validator

from reachbay.core.errors import InputError
from reachbay.core.model.fields import Extent, Id, Size, declare, require_unique
from reachbay.core.model.geometry import Boxed, Face, Floats, is_far, normal_axis
from reachbay.core.model.record import FieldError, Record

Clothing = Literal["bare", "gloved", "arctic"]
Limb = Annotated[Extent, Field(ge=10, le=150)]
Radius = Annotated[Extent, Field(ge=1, le=30)]

FACES: dict[Face, str] = {
    "x_min": "left (x min)",
    "x_max": "right (x max)",
    "y_min": "front (y min)",
    "y_max": "back (y max)",
    "z_min": "bottom (z min)",
    "z_max": "top (z max)",
}


class Mechanic(Record):
    """A person as a stick figure, lightly clad. Sizes that are not given are the large mechanic's."""

    name: Id = declare("Name", "The mechanic's name in tables and on the command line.")
    hip_height: Limb = declare("Hip height", "Above the ground, standing.", unit="cm", default=98.5)
    trunk: Limb = declare("Trunk", "From the hip to the neck.", unit="cm", default=56.1)
    shoulder: Limb = declare("Shoulder", "From the neck to one shoulder.", unit="cm", default=22.35)
    upper_arm: Limb = declare("Upper arm", "From the shoulder to the elbow.", unit="cm", default=36.5)
    forearm: Limb = declare("Forearm", "From the elbow to the grip.", unit="cm", default=35.5)
    eye: Limb = declare("Neck to eye", "The head is a sphere about the eye.", unit="cm", default=20.7)
    trunk_radius: Radius = declare("Trunk radius", unit="cm", default=14.9)
    arm_radius: Radius = declare("Arm radius", "Of the upper arm and the shoulders.", unit="cm", default=6.25)
    hand_radius: Radius = declare("Hand radius", "Of the forearm and the hand.", unit="cm", default=5.0)
    head_radius: Radius = declare("Head radius", unit="cm", default=10.6)

    @model_validator(mode="after")
    def _can_stand(self) -> Self:
        if self.hip_height <= self.trunk_radius:
            raise FieldError(f"must be more than the trunk's radius, {self.trunk_radius:g} cm", "hip_height")
        return self


_SMALL = {
    "hip_height": 77.4,
    "trunk": 46.8,
    "shoulder": 16.75,
    "upper_arm": 28.3,
    "forearm": 27.8,
    "eye": 17.9,
    "trunk_radius": 10.25,
    "arm_radius": 4.1,
    "hand_radius": 3.7,
    "head_radius": 8.9,
}
_BUILT_IN: dict[str, dict[str, float]] = {"small": _SMALL, "large": {}}
"""The 5th percentile woman and the 95th percentile man of ANSUR II (Gordon et al., NATICK/TR-15/007)."""


class ReachSettings(Record):
    clothing: Clothing = declare(
        "Clothing",
        "Gloves thicken the hand and forearm; arctic clothing thickens the whole body.",
        default="bare",
        choices={"bare": "bare hands", "gloved": "gloves", "arctic": "arctic clothing"},
    )
    mechanics: tuple[Mechanic, ...] = declare(
        "Further mechanics", "Checked beside the small and the large one.", default=(), max_length=10
    )

    @model_validator(mode="after")
    def _names_are_unique(self) -> Self:
        require_unique((mechanic.name for mechanic in self.mechanics), "name", "mechanics")
        for index, mechanic in enumerate(self.mechanics):
            if mechanic.name in _BUILT_IN:
                raise FieldError(f"'{mechanic.name}' is a built-in mechanic", "mechanics", index, "name")
        return self

    @property
    def names(self) -> list[str]:
        """Of all mechanics, the built-in ones first."""
        return [*_BUILT_IN, *(mechanic.name for mechanic in self.mechanics)]

    def mechanic(self, name: str) -> Mechanic:
        if name in _BUILT_IN:
            return Mechanic.checked({"name": name} | _BUILT_IN[name])
        for mechanic in self.mechanics:
            if mechanic.name == name:
                return mechanic
        raise InputError(f"there is no mechanic named '{name}' (mechanics: {', '.join(self.names)})")


class WorkFace(Record):
    """A face of a component that must be worked on, in the bay's axes as the component now lies."""

    face: Face = declare("Face", "The hand must get to its centre.", choices=FACES)
    tool_room: Size | None = declare(
        "Tool room",
        "A box that must be empty. It stands on the middle of the face.",
        unit="cm",
        default=None,
        blank="none",
    )

    def box_on(self, component: Boxed) -> tuple[Floats, Floats]:
        """The corners of the tool room, or else those of the face itself."""
        axis, half = normal_axis(self.face), np.array(self.tool_room or component.size) / 2
        half[axis] *= self.tool_room is not None
        centre = np.array(component.position) + np.array(component.size) / 2
        centre[axis] += (component.size[axis] / 2 + half[axis]) * (1 if is_far(self.face) else -1)
        return centre - half, centre + half

    def turned(self, turn: ArrayLike) -> Self:
        """After the component has turned by this signed permutation matrix."""
        matrix = np.asarray(turn)
        outwards = matrix[:, normal_axis(self.face)] * (1 if is_far(self.face) else -1)
        axis = int(np.abs(outwards).argmax())
        room = self.tool_room and [self.tool_room[source] for source in np.abs(matrix).argmax(axis=1)]
        return self.changed(face=f"{'xyz'[axis]}_{'max' if outwards[axis] > 0 else 'min'}", tool_room=room)


def _once_each(faces: tuple[WorkFace, ...]) -> tuple[WorkFace, ...]:
    for index, work in enumerate(faces):
        if any(earlier.face == work.face for earlier in faces[:index]):
            raise FieldError(f"repeated face '{work.face}'", index)
    return faces


WorkFaces = Annotated[tuple[WorkFace, ...], AfterValidator(_once_each)]
