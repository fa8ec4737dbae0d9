"""The library of component types, which give a colour and Chipchak's k_j1."""

import json
import re
from functools import cache
from typing import Annotated

from pydantic import AfterValidator

from reachbay import resources
from reachbay.core.model.fields import Id, NonNegative, declare
from reachbay.core.model.record import Record

MODULE = "module"
"""The type of a module. It is in no library, since its k_j1 comes from its parts."""
MODULE_COLOR = "#009e73"
REPAIR_EFFORT = (
    "How long this kind of equipment takes to repair, from 1 (a light) to 10 (an engine): Chipchak's k_j1. "
    "It sets its share of the allowed repair time."
)


def _color(text: str) -> str:
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        raise ValueError(f"must be a colour such as #0072b2, not '{text[:40]}'")
    return text.lower()


class ComponentType(Record):
    name: Id = declare("Name")
    color: Annotated[str, AfterValidator(_color)] = declare("Colour", "As #rrggbb.")
    kj1: NonNegative = declare("Repair effort", REPAIR_EFFORT)


@cache
def built_in_types() -> tuple[ComponentType, ...]:
    entries = json.loads((resources.FOLDER / "component_types.json").read_bytes())
    return tuple(ComponentType.checked(entry) for entry in entries)
