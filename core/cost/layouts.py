"""Keeping a system's factors from two saved layouts, and knowing when they are out of date."""

import hashlib
from functools import lru_cache

from reachbay.core.cost.factors import LAYOUT_FIGURES, WORKINGS
from reachbay.core.model.bay import Bay
from reachbay.core.model.cost import CostSystem, FromLayouts
from reachbay.core.model.project import Project

_REPAIR_SETTINGS = {"approach", "sum_a", "sum_b", "sum_c", "removal_steps", "handling_margin", "all_openings"}


def filled(system: CostSystem, layouts: FromLayouts) -> CostSystem:
    """The system with these five factors from the layouts, whatever was typed for them before."""
    cleared = {name: None for key in LAYOUT_FIGURES for name in (key, WORKINGS[key][0])}
    return system.changed(from_layouts=layouts, **cleared)


def staleness(project: Project, system: CostSystem) -> str:
    """Why the factors from layouts are out of date, or nothing if they are not."""
    if system.from_layouts is None:
        return ""
    saved = {layout.name: layout for layout in project.layouts}
    for figures in (system.from_layouts.known, system.from_layouts.project):
        name = figures.layout
        if figures.repair_time is None:
            whole = " and stand for the whole chapter" * (system.bay_share is None)
            return f"The factors from layouts were filled in without planned repair times{whole}."
        if name not in saved:
            return f"The factors from layouts are stale, since '{name}' is no longer saved."
        if digest(project, saved[name]) != figures.digest:
            return (
                f"The factors from layouts are stale, since '{name}', the crew or the way of repair has "
                "changed."
            )
    return ""


def digest(project: Project, layout: Bay) -> str:
    """Of all that the layout's repair times depend on."""
    settings = project.settings
    opening = next((o.id for o in layout.space.openings if o.id == settings.opening), None)
    others = settings.model_dump_json(include={"crew", *_REPAIR_SETTINGS}, exclude_defaults=True)
    answers = "".join(answers.model_dump_json(exclude_defaults=True) for answers in project.answers)
    return _hashed(layout, f"{opening}|{others}|{answers}")


@lru_cache(maxsize=16)
def _hashed(layout: Bay, settings: str) -> str:
    text = layout.model_dump_json(exclude_defaults=True) + settings
    return hashlib.sha256(text.encode()).hexdigest()[:16]
