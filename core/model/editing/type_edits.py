"""Edits to the project's library of component types. Each returns a new project."""

from collections.abc import Collection, Mapping
from itertools import count
from typing import Any

from reachbay.core.errors import InputError
from reachbay.core.model.component import Component
from reachbay.core.model.component_types import ComponentType, built_in_types
from reachbay.core.model.project import Project


def add_type(project: Project) -> Project:
    library = project.type_library()
    name = next(name for name in (f"type_{number}" for number in count(1)) if name not in library)
    return project.changed(types=(*project.types, ComponentType(name=name, color="#8c8c8c", kj1=3)))


def update_type(project: Project, name: str, changes: Mapping[str, Any]) -> Project:
    """Changing a built-in type overrides it in this project. Renaming a type takes its components along."""
    updated = project.type_library()[name].changed(**changes)
    if updated.name != name and _is_built_in(name):
        raise InputError(f"'{name}' is built in and keeps its name; add a type of your own")
    if updated.name != name and updated.name in project.type_library():
        raise InputError(f"there is already a type named '{updated.name}'")

    def retyped(component: Component) -> Component:
        parts = [retyped(part) for part in component.parts]
        return component.changed(type=updated.name if component.type == name else component.type, parts=parts)

    declared = {kind.name: kind for kind in project.types} | {name: updated}
    types = [kind for kind in declared.values() if kind not in built_in_types()]
    if updated.name == name:
        return project.changed(types=types)
    layouts = [layout.changed(components=list(map(retyped, layout.components))) for layout in project.layouts]
    return project.changed(types=types, components=list(map(retyped, project.components)), layouts=layouts)


def delete_types(project: Project, names: Collection[str]) -> Project:
    """A built-in type goes back to its built-in values."""
    declared = {kind.name for kind in project.types}
    for name in names:
        if name not in declared:
            raise InputError(f"'{name}' is built in and cannot be removed")
        users = [c.label for bay in (project, *project.layouts) for c in bay.with_parts() if c.type == name]
        if users and not _is_built_in(name):
            raise InputError(f"'{name}' is the type of {', '.join(list(dict.fromkeys(users))[:5])}")
    return project.changed(types=[kind for kind in project.types if kind.name not in names])


def _is_built_in(name: str) -> bool:
    return any(kind.name == name for kind in built_in_types())
