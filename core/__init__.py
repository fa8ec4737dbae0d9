"""Reachbay without its window. ``__all__`` is the public interface; all else is private.

A Project is immutable: its ``changed`` and ``with_settings`` return a new, validated one.
Bad input raises InputError, whose message names the place and the cause. Long work takes ``stop``, a function
that returns True to end it early, and ``on_progress``; stopped with nothing to show, it raises Stopped.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reachbay.core._public import *  # noqa: F403

__version__ = "1.0.0"

# ruff: noqa: F405
__all__ = [
    "InputError",
    "Project",
    "Stopped",
    "assess",
    "check_reach",
    "estimate_cost",
    "export_cad",
    "export_table",
    "import_cad",
    "import_components",
    "layout_worth",
    "load_example",
    "load_project",
    "optimize_goals",
    "optimize_layout",
    "part_moves",
    "plan_removal",
    "planned_repair",
    "run_study",
    "save_project",
    "score_table",
    "simulate_lifecycle",
]


def __getattr__(name: str) -> Any:
    """Loads the interface on first use, so that a command pays only for the modules that it needs."""
    if name in __all__:
        return getattr(import_module("reachbay.core._public"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
