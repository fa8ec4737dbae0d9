"""The projects that ship with the program."""

from pathlib import Path

from reachbay import resources
from reachbay.core.errors import InputError
from reachbay.core.files.project_file import SUFFIX, load_project
from reachbay.core.model.project import Project

EXAMPLE_FOLDER = resources.FOLDER / "examples"
EXAMPLES = {
    "b777": "Boeing 777 hydraulic bay",
    "b777-condensed": "Boeing 777 hydraulic bay, condensed",
    "illustrative-shapes": "A bay from CAD, with illustrative shapes and data",
    "illustrative-cost": "Maintenance cost, with illustrative data",
}


def example_path(name: str) -> Path:
    if name not in EXAMPLES:
        raise InputError(f"there is no example '{name}' (examples: {', '.join(EXAMPLES)})")
    return EXAMPLE_FOLDER / f"{name}{SUFFIX}"


def load_example(name: str = "b777") -> Project:
    """A built-in project: ``b777``, ``b777-condensed``, ``illustrative-shapes`` or ``illustrative-cost``."""
    return load_project(example_path(name))
