"""CPACS 3.5: the components of a model's systems, with their masses and connections."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from reachbay.core.cad.assembly import (
    Contents,
    Facts,
    Product,
    expanded,
    require_few_enough,
    transformed,
    volume,
)
from reachbay.core.cad.formats import format_of
from reachbay.core.cad.formats.cpacs_shapes import (
    PRIMITIVES,
    TIGL_LISTS,
    Primitive,
    fault,
    number,
    point,
    text_of,
    transformation,
)
from reachbay.core.cad.formats.surfaces import joined, placed, welded
from reachbay.core.cad.formats.text import linked_file, parsed_xml
from reachbay.core.errors import InputError, short_list
from reachbay.core.model.component import System
from reachbay.core.model.geometry import Floats

COMPONENTS = "systems/genericSystems/genericSystem/components/component"
_CONNECTIONS = "systemArchitectures/systemArchitecture/connections/connection"
_SYSTEMS: dict[str, System] = {
    "electric": "electronic",
    "data": "electronic",
    "pneumatic": "pneumatic",
    "hydraulic": "hydraulic",
}

ReadLinked = Callable[[Path, str], Contents | str]


class Dataset:
    """A CPACS file and one of its models."""

    def __init__(self, file: Path, model: str) -> None:
        self.file, self.root = file, parsed_xml(file.read_bytes())
        if self.root.tag != "cpacs":
            raise InputError(f"is XML but not CPACS: it begins with <{self.root.tag.rpartition('}')[2]}>")
        self.by_id = {element.get("uID"): element for element in self.root.xpath("//*[@uID]")}
        models = self.root.xpath(f"vehicles/*[self::aircraft or self::rotorcraft]/model[{COMPONENTS}]")
        self.models = {found.get("uID", ""): found for found in models}
        if not self.models:
            version = self.root.xpath("string(header//cpacsVersion)").strip() or "of an unknown version"
            raise InputError(
                f"has no system components, which came with CPACS 3.5; this file is CPACS {version}"
            )
        self.model_id = model or next(iter(self.models))
        if self.model_id not in self.models:
            raise InputError(f"has no model '{model}' with components (models: {short_list([*self.models])})")
        self.model = self.models[self.model_id]
        self.components = self.model.findall(COMPONENTS)
        require_few_enough(nodes=len(self.components))
        uses = Counter(component.get("uID") for component in self.components)
        for component in self.components:
            if not component.get("uID") or uses[component.get("uID")] > 1:
                raise fault(component, f"its uID '{component.get('uID', '')}' is missing or repeated")

    def offset(self, element: Any) -> Floats:
        """What its parents add to its translation."""
        total, seen = np.zeros(3), {element}
        while (key := text_of(element, "parentUID")) and not element.xpath(
            "transformation/translation[@refType='absGlobal']"
        ):
            if key not in self.by_id or self.by_id[key] in seen:
                raise fault(element, f"its parentUID '{key}' is not in the file, or leads in a circle")
            seen.add(element := self.by_id[key])
            total += point(element, "transformation/translation")
        return total


def read(file: Path, model: str, read_linked: ReadLinked) -> Contents:
    dataset = Dataset(file, model)
    links, notes = _connections(dataset)
    by_component: dict[str, list[System | None]] = {}
    for a, b, system in links:
        for end in (a, b):
            by_component.setdefault(end, []).append(system)
    shapes: dict[Any, Primitive | str] = {}
    uses = []
    for component in dataset.components:
        key = text_of(component, "systemElementUID")
        element = dataset.by_id.get(key)
        if key and (element is None or element.find("geometry") is None):
            raise fault(component, f"'{component.get('uID')}' refers to '{key}', which is no system element")
        if element not in shapes:
            shapes[element] = _shape(element, file, read_linked) if key else "a rotor element is not read"
        matrix = transformation(component)
        matrix[:3, 3] += dataset.offset(component)
        systems = by_component.get(component.get("uID"), [])
        uses.append((_product(component, element, shapes[element], matrix, systems), matrix))
    if others := [key for key in dataset.models if key != dataset.model_id]:
        notes.append(f"The model {dataset.model_id} was read. The file also has {short_list(others)}.")
    ids = {product.facts.id for product, _ in uses}
    pairs = [(a, b) for a, b, _ in links if a != b and {a, b} <= ids]
    root = Product(text_of(dataset.model, "name") or file.stem, uses=uses)
    return Contents(root, 100, "+z", notes, pairs, [*dataset.models], dataset.model_id)


def _connections(dataset: Dataset) -> tuple[list[tuple[str, str, System | None]], list[str]]:
    links, dangling = [], []
    for connection in dataset.model.iterfind(_CONNECTIONS):
        a, b = (text_of(connection, f"{end}/componentUID") for end in ("source", "target"))
        dangling += [key for key in (a, b) if key and key not in dataset.by_id]
        links.append((a, b, _SYSTEMS.get(text_of(connection, "connectionType"))))
    lost = short_list(list(dict.fromkeys(dangling)))
    return links, [f"Connections lead to {lost}, which the file does not have."] if dangling else []


def _product(
    component: Any, element: Any, shape: Primitive | str, matrix: Floats, systems: list[System | None]
) -> Product:
    named = Counter(system for system in systems if system).most_common(1)
    facts = Facts(
        id=component.get("uID"),
        kind="" if element is None else element.tag,
        system=named[0][0] if named else None,
        connection_count=len(systems),
        positioned=component.find("transformation") is not None,
    )
    name = text_of(component, "name") or facts.id
    if isinstance(shape, str):
        return Product(name, unread=shape, facts=facts)
    if element.find("mass/mass") is not None:
        facts = facts._replace(mass=number(element, "mass/mass", least=0))
    elif element.find("mass/density") is not None:
        content = shape.volume * abs(np.linalg.det(matrix[:3, :3]))
        facts = facts._replace(mass=float(f"{number(element, 'mass/density', least=0) * content:.6g}"))
    reach = matrix[:3, :3] @ shape.outline.T
    outline = shape.outline[[*reach.argmin(axis=1), *reach.argmax(axis=1)]]
    return Product(name, shape.surface, outline=outline, facts=facts)


def _shape(element: Any, file: Path, read_linked: ReadLinked) -> Primitive | str:
    """All of a system element's geometry, or why it is not read."""
    geometry = element.find("geometry")
    entries = [
        inner for c in geometry.iterfind("*") for inner in (c.iterfind("*") if c.tag in TIGL_LISTS else [c])
    ]
    found = []
    for entry in (entry for entry in entries if entry.tag != "transformation"):
        if entry.find("linkToFile") is not None:
            primitive = _linked(entry, file, read_linked)
        elif entry.tag in PRIMITIVES:
            primitive = PRIMITIVES[entry.tag](entry)
        else:
            return f"its shape, a {entry.tag}, is not read"
        if isinstance(primitive, str):
            return primitive
        found.append((primitive, transformation(geometry) @ transformation(entry)))
    if not found:
        return "it has no geometry"
    return Primitive(
        welded(joined([placed(primitive.surface, matrix) for primitive, matrix in found])),
        np.concatenate([transformed(primitive.outline, matrix) for primitive, matrix in found]),
        sum(primitive.volume * abs(np.linalg.det(matrix[:3, :3])) for primitive, matrix in found),
    )


def _linked(entry: Any, file: Path, read_linked: ReadLinked) -> Primitive | str:
    link = text_of(entry, "linkToFile")
    kind = entry.find("linkToFile").get("format", "").lower() or format_of(link)
    if kind not in ("step", "stl"):
        return f"its linked file {link} is neither STEP nor STL"
    linked = linked_file(file, link)
    try:
        contents = read_linked(linked, kind)
        if isinstance(contents, str):
            return contents
        if not (pieces := expanded(contents.root).pieces()):
            raise InputError("holds no shape")
    except InputError as error:
        raise fault(entry, f"the linked file {link} {error}") from None
    metres = np.diag([*[(contents.unit or 100) / 100] * 3, 1])
    surface = joined([placed(piece, metres @ matrix) for piece, matrix in pieces])
    content = contents.volume * metres[0, 0] ** 3 or volume(surface)
    return Primitive(surface, np.asarray(surface.vertices, float), abs(content))
