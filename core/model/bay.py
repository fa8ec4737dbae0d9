"""A bay: the space, what is installed in it, and what ties the components to each other."""

from collections.abc import Collection, Iterator
from typing import Annotated, Self

from pydantic import AfterValidator, field_validator, model_validator

from reachbay.core.errors import InputError
from reachbay.core.model.component import Component, Connection
from reachbay.core.model.fields import Distance, Id, Text, declare, require_unique
from reachbay.core.model.record import FieldError, Record
from reachbay.core.model.space import Space

MOST_COMPONENTS = 2000


def _once_each(pairs: tuple[Connection, ...]) -> tuple[Connection, ...]:
    first: dict[frozenset[str], Connection] = {}
    for pair in pairs:
        first.setdefault(frozenset(pair), pair)
    return tuple(first.values())


class Separation(Record):
    """Two components that must keep their distance."""

    first: Id = declare("Component")
    second: Id = declare("Other component")
    distance: Distance = declare(
        "Least distance", "The gap between the two boxes along at least one axis.", unit="cm"
    )


class Bay(Record):
    """The open bay of a project, and equally each of its saved layouts."""

    name: Text = declare("Name", default="")
    space: Space = declare("Space")
    components: tuple[Component, ...] = declare("Components", max_length=MOST_COMPONENTS)
    connections: Annotated[tuple[Connection, ...], AfterValidator(_once_each)] = declare(
        "Connections", "Unordered pairs of component ids.", default=()
    )
    separations: tuple[Separation, ...] = declare("Least distances", default=())

    @field_validator("components", mode="before")
    @classmethod
    def _are_not_too_many(cls, components: object) -> object:
        """``max_length`` counts only sound entries, and only after it has looked at all the others."""
        if isinstance(components, list) and len(components) > MOST_COMPONENTS:
            raise FieldError(f"may have at most {MOST_COMPONENTS:,} entries, not {len(components):,}")
        return components

    @model_validator(mode="after")
    def _ids_are_unique_and_known(self) -> Self:
        require_unique((component.id for component in self.components), "id", "components")
        installed = {component.id for component in self.components}
        everything = set(installed)
        for index, component in enumerate(self.components):
            for number, part in enumerate(component.parts):
                if part.id in everything:
                    raise FieldError(f"repeated id '{part.id}'", "components", index, "parts", number)
                everything.add(part.id)
        for index, pair in enumerate(self.connections):
            _require_two_of(installed, pair, "connections", index)
        for index, rule in enumerate(self.separations):
            _require_two_of(installed, (rule.first, rule.second), "separations", index)
        for index, component in enumerate(self.components):
            if component.moves_with is not None:
                tie = (component.id, component.moves_with)
                _require_two_of(installed, tie, "components", index, "moves_with")
            for pair in component.part_connections:
                _require_two_of(everything, pair, "components", index, "part_connections")
        return self

    def component(self, component_id: str) -> Component:
        for component in self.components:
            if component.id == component_id:
                return component
        raise InputError(f"there is no component with the id '{component_id}'")

    def labels(self, without: Collection[str] = ()) -> dict[str, str]:
        """The components' labels, by id."""
        return {component.id: component.label for component in self.components if component.id not in without}

    def with_parts(self) -> Iterator[Component]:
        """Every component, each module followed by its parts."""
        for component in self.components:
            yield component
            yield from component.parts

    def connected_to(self, component_id: str) -> tuple[str, ...]:
        return tuple(b if a == component_id else a for a, b in self.connections if component_id in (a, b))


def _require_two_of(known: set[str], pair: Connection, *path: str | int) -> None:
    for component_id in pair:
        if component_id not in known:
            raise FieldError(f"unknown component id '{component_id}'", *path)
    if pair[0] == pair[1]:
        raise FieldError(f"links component '{pair[0]}' to itself", *path)
