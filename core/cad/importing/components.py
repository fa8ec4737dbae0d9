"""Components made from a file's nodes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from reachbay.core.cad.assembly import Node
from reachbay.core.cad.importing.choices import ASSUMED_VALUES
from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.suggestions import suggested_system, suggested_type
from reachbay.core.model.component import Component
from reachbay.core.model.editing.edits import DEFAULT_MOVEMENT
from reachbay.core.model.editing.placement import free_spots
from reachbay.core.model.geometry import Ints, Pose, centimetres, ticks
from reachbay.core.model.project import Project

_ANY_TYPE = "electromechanical_equipment"
_CPACS_TYPES = {
    "battery": "power_supply",
    "electricMotor": "rotating_machinery",
    "generator": "rotating_machinery",
    "turboGenerator": "rotating_machinery",
    "gearBox": "mechanical_interconnection",
    "gasTurbine": "engine",
    "heatExchanger": "liquid_cooling",
}
_FROM_THE_FILE = ("id", "name", "size", "position", "shape", "orientation")


def new_component(
    project: Project, node: Node, key: str, shape: str, box: Ints, values: Mapping[str, Any]
) -> Component:
    """What the file does not say comes from ``values``, else from the name or a default, and is assumed."""
    facts = node.product.facts
    said = {"mass": facts.mass, "system": facts.system, "connection_count": facts.connection_count or None}
    known = {name: value for name, value in said.items() if value is not None}
    kind = _CPACS_TYPES.get(facts.kind) or suggested_type(node.name, project.type_library()) or _ANY_TYPE
    kind = values.get("type", kind)
    guessed = {"type": kind, "system": suggested_system(node.name, kind) or "electronic"} | ASSUMED_VALUES
    if unusable := [name for name in values if name in _FROM_THE_FILE]:
        raise InputError(f"gives each part its {unusable[0]}, so that cannot be set for all")
    fields = {"allowed_movement": DEFAULT_MOVEMENT} | guessed | dict(values) | known
    fields |= {
        "id": key,
        "name": node.name,
        "shape": shape,
        "assumed": [n for n in guessed if n not in known],
    }
    try:
        return Component.checked(
            fields | {"position": centimetres(box[0]), "size": centimetres(box[1] - box[0])}
        )
    except InputError as error:
        raise InputError(
            fault._replace(place=f"{node.name}, {fault.place}") for fault in error.faults
        ) from None


def places_for(sizes: Sequence[Ints], taken: Ints, space: Ints | None) -> list[Ints]:
    """Boxes in ticks for parts with no position: at free spots in ``space``, else in rows beside it all."""
    spots: Sequence[Any] = [None] * len(sizes)
    if space is not None and sizes:
        inside = (box for box in (taken - space[0]).clip(0, space[1] - space[0]) if (box[1] > box[0]).all())
        poses = [Pose(position=centimetres(low), size=centimetres(high - low)) for low, high in inside]
        spots = free_spots(centimetres(space[1] - space[0]), poses, [centimetres(size) for size in sizes])
    around = taken if space is None else np.concatenate([taken, space[None]])
    start = np.zeros(3, np.int64)
    if len(around):
        start = np.array([around[:, 0, 0].min(), around[:, 1, 1].max(), around[:, 0, 2].min()])
    width = np.sqrt(sum(float(size[0] * size[1]) for size in sizes)) * 1.5
    boxes, at, depth = [], start.copy(), 0
    for size, spot in zip(sizes, spots, strict=True):
        if spot is not None and space is not None:
            boxes.append(space[0] + ticks(spot) + np.outer((0, 1), size))
            continue
        if at[0] - start[0] > width:
            at, depth = np.array([start[0], at[1] + depth, start[2]]), 0
        gap = int(size.max()) // 10
        boxes.append(at + np.array([0, gap, 0]) + np.outer((0, 1), size))
        at[0], depth = at[0] + size[0] + gap, max(depth, size[1] + gap)
    return boxes
