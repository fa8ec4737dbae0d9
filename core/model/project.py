"""The project: one open bay, and everything that is kept with it."""

from collections.abc import Iterator
from typing import Self

from pydantic import model_validator

from reachbay.core.errors import InputError
from reachbay.core.model.answers import Answers
from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component
from reachbay.core.model.component_types import MODULE, MODULE_COLOR, ComponentType, built_in_types
from reachbay.core.model.cost import CostInputs
from reachbay.core.model.fields import Text, declare, require_unique
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case
from reachbay.core.model.mechanic import ReachSettings
from reachbay.core.model.optimizer import OptimizerSettings
from reachbay.core.model.record import FieldError
from reachbay.core.model.settings import Settings
from reachbay.core.model.shapes import Cad
from reachbay.core.model.space import Opening

_BAY_CONTENT = tuple(name for name in Bay.model_fields if name != "name")


class Project(Bay):
    """Immutable: ``changed`` returns a new, validated project."""

    author: Text = declare("Author", default="")
    revision: Text = declare("Revision", "Of the design, as the report's first page states it.", default="")
    types: tuple[ComponentType, ...] = declare(
        "Types", "Added to the built-in types; one with a built-in's name replaces it.", default=()
    )
    settings: Settings = declare("Settings", default_factory=Settings)
    answers: tuple[Answers, ...] = declare("Procedure III answers", default=())
    optimizer: OptimizerSettings = declare("Optimizer", default_factory=OptimizerSettings)
    reach: ReachSettings = declare("Mechanics", default_factory=ReachSettings)
    layouts: tuple[Bay, ...] = declare("Saved layouts", "Named copies of the whole bay.", default=())
    cost: CostInputs = declare("Maintenance cost", default_factory=CostInputs)
    lifecycle: LifecycleInputs = declare("Lifecycle", default_factory=a320_case)
    cad: Cad = declare("CAD", "Real shapes, and the files that they came from.", default_factory=Cad)

    @model_validator(mode="after")
    def _references_are_known(self) -> Self:
        require_unique((kind.name for kind in self.types), "type", "types")
        require_unique((layout.name for layout in self.layouts), "name", "layouts")
        require_unique((answers.id for answers in self.answers), "id", "answers")
        for index, kind in enumerate(self.types):
            if kind.name == MODULE:
                raise FieldError(f"'{MODULE}' is kept for modules", "types", index, "name")
        library = self.type_library()
        shapes = {None, *(shape.id for shape in self.cad.shapes)}
        for bay, path in self._bays():
            for index, structure in enumerate(bay.space.structure):
                if structure.shape not in shapes:
                    raise FieldError(
                        f"unknown shape id '{structure.shape}'", *path, "space", "structure", index
                    )
        for component, path in self._everywhere():
            if component.shape not in shapes:
                raise FieldError(f"unknown shape id '{component.shape}'", *path, "shape")
            if component.type != MODULE and component.type not in library:
                known = ", ".join([*library, MODULE])
                raise FieldError(f"unknown type '{component.type}' (types: {known})", *path, "type")
        ids = self.ids_in_use() if self.answers else set()
        for index, answers in enumerate(self.answers):
            if answers.id not in ids:
                raise FieldError(f"unknown component id '{answers.id}'", "answers", index)
        chosen = self.settings.opening
        if chosen is not None and all(opening.id != chosen for opening in self.space.openings):
            known = ", ".join(opening.id for opening in self.space.openings) or "none"
            raise FieldError(f"unknown opening id '{chosen}' (openings: {known})", "settings", "opening")
        return self

    def _bays(self) -> list[tuple[Bay, tuple[str | int, ...]]]:
        return [(self, ()), *((layout, ("layouts", index)) for index, layout in enumerate(self.layouts))]

    def _everywhere(self) -> Iterator[tuple[Component, tuple[str | int, ...]]]:
        for bay, path in self._bays():
            for index, component in enumerate(bay.components):
                yield component, (*path, "components", index)
                for number, part in enumerate(component.parts):
                    yield part, (*path, "components", index, "parts", number)

    def ids_in_use(self) -> set[str]:
        """Of components and parts, in the open bay and in saved layouts."""
        return {component.id for component, _ in self._everywhere()}

    def without_unused_shapes(self) -> Self:
        used = {component.shape for component, _ in self._everywhere() if component.shape}
        used |= {structure.shape for bay, _ in self._bays() for structure in bay.space.structure}
        return self if len(used) == len(self.cad.shapes) else self.changed(cad=self.cad.keeping(used))

    def type_library(self) -> dict[str, ComponentType]:
        return {kind.name: kind for kind in (*built_in_types(), *self.types)}

    def kj1_values(self) -> list[float]:
        """Each component's k_j1: its own, else its parts' largest, else its type's."""
        library = self.type_library()

        def kj1(component: Component) -> float:
            if component.kj1 is not None:
                return component.kj1
            return max(map(kj1, component.parts)) if component.parts else library[component.type].kj1

        return [kj1(component) for component in self.components]

    def colors(self) -> dict[str, str]:
        """By type name."""
        return {name: kind.color for name, kind in self.type_library().items()} | {MODULE: MODULE_COLOR}

    @property
    def opening(self) -> Opening | None:
        """The opening that is assessed, if there is any."""
        if self.settings.opening is not None:
            return self.space.opening(self.settings.opening)
        return self.space.openings[0] if self.space.openings else None

    def with_settings(self, **changes: object) -> Self:
        return self.changed(settings=self.settings.changed(**changes))

    def as_layout(self, name: str) -> Bay:
        """A named copy of the open bay."""
        return Bay.checked({"name": name} | {field: getattr(self, field) for field in _BAY_CONTENT})

    def layout(self, name: str) -> Bay:
        for layout in self.layouts:
            if layout.name == name:
                return layout
        raise InputError(f"there is no saved layout named '{name}'")

    def with_bay(self, bay: Bay, **changes: object) -> Self:
        """This project with another bay open, dropping the choices and answers that no longer apply."""
        content = {field: getattr(bay, field) for field in _BAY_CONTENT}
        if all(opening.id != self.settings.opening for opening in bay.space.openings):
            content["settings"] = self.settings.changed(opening=None)
        if self.answers:
            kept = self.model_copy(update=content | changes).ids_in_use()
            content["answers"] = tuple(answers for answers in self.answers if answers.id in kept)
        return self.changed(**(content | changes))
