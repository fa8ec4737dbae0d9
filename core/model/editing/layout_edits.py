"""Saving, renaming and deleting named layouts. Each returns a new project."""

from itertools import chain, count

from reachbay.core.errors import InputError
from reachbay.core.model.project import Project


def unused_layout_name(project: Project) -> str:
    names = {layout.name for layout in project.layouts}
    return next(name for name in (f"Layout {number}" for number in count(1)) if name not in names)


def save_layout(project: Project, name: str) -> Project:
    """Keep a copy of the open bay under this name, in place of any that has it."""
    layouts = {layout.name: layout for layout in project.layouts} | {name: project.as_layout(_checked(name))}
    return project.with_bay(project, layouts=tuple(layouts.values()))


def keep_layout(project: Project, name: str) -> tuple[Project, str]:
    """Make sure that the open bay is among the saved ones, replacing none. Also returns its name there."""
    for layout in project.layouts:
        if layout == project.as_layout(layout.name):
            return project, layout.name
    taken = {layout.name for layout in project.layouts}
    names = chain([name], (f"{name} {number}" for number in count(2)))
    unused = next(each for each in names if each not in taken)
    return save_layout(project, unused), unused


def rename_layout(project: Project, old: str, new: str) -> Project:
    if new != old and any(layout.name == new for layout in project.layouts):
        raise InputError(f"there is already a layout named '{new}'")
    renamed = project.layout(old).changed(name=_checked(new))
    layouts = [renamed if layout.name == old else layout for layout in project.layouts]
    return project.changed(layouts=layouts)


def delete_layout(project: Project, name: str) -> Project:
    return project.with_bay(
        project, layouts=tuple(layout for layout in project.layouts if layout.name != name)
    )


def _checked(name: str) -> str:
    if not name.strip():
        raise InputError("a layout needs a name")
    return name
