"""A module's mass and failure rate, which follow from its parts."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from reachbay.core.model.component import Component

_DERIVED = ("mass", "failure_rate")


def from_parts(
    parts: Sequence[Component], housing_mass: float, marks: Collection[str] = _DERIVED
) -> dict[str, Any]:
    """Its fields. Of its assumed ``marks``, those on these two stay only while a part has them too."""
    inherited = {name for part in parts for name in part.assumed}
    return {
        "mass": round(math.fsum([housing_mass, *(part.mass for part in parts)]), 9),
        "failure_rate": max(part.failure_rate for part in parts),
        "assumed": [name for name in marks if name in inherited or name not in _DERIVED],
    }


def module_fields(module: Component, fields: Mapping[str, Any]) -> dict[str, Any]:
    """A value that is given for a module wins over those that were only assumed for its parts."""
    given, parts = dict(fields), list(module.parts)
    if "housing_mass" in given:
        given["mass"] = round(module.parts_mass + given.pop("housing_mass"), 9)
        return given
    for name in _DERIVED:
        guessed = [index for index, part in enumerate(parts) if name in part.assumed]
        if guessed and isinstance(value := given.get(name), int | float) and value >= 0:
            if name == "mass":
                known = module.mass - math.fsum(parts[index].mass for index in guessed)
                value = max(math.floor((value - known) / len(guessed) * 1e9) / 1e9, 0)
            for index in guessed:
                parts[index] = parts[index].changed(**{name: value}, assumed=parts[index].assumed)
            given["parts"] = parts
    return given
