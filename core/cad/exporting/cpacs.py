"""Writing CPACS: the original tree with new transformations, or a new dataset in the released dialect."""

import copy
import os
import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
from lxml import etree

from reachbay.core.cad.assembly import clean
from reachbay.core.cad.exporting.changes import Changes
from reachbay.core.cad.formats.cpacs import Dataset
from reachbay.core.cad.formats.cpacs_shapes import TIGL_LISTS, angles, point, rotation, text_of
from reachbay.core.cad.formats.text import linked_file
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import Floats
from reachbay.core.model.project import Project

_ORDER = ("scaling", "rotation", "translation")


def write(changes: Changes, project: Project, target: Path) -> None:
    if changes.original is None:
        root, model = _new_dataset(clean(project.name), uids := _Ids())
        ids = _add_boxes(root, model, changes, uids)
        _add_connections(model, project, ids, uids)
        etree.indent(root, "    ")
    else:
        dataset = Dataset(changes.original.path, changes.original.contents.model)
        root, model = dataset.root, dataset.model
        _move(dataset, changes, uids := _Ids(dataset.by_id))
        _add_boxes(root, model, changes, uids)
        if target.parent != dataset.file.parent:
            _relink(root, dataset.file, target)
    text = etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=True) + b"\n"
    windows_lines = changes.original is not None and b"\r\n" in changes.original.path.read_bytes()
    target.write_bytes(text.replace(b"\n", b"\r\n") if windows_lines else text)


def _move(dataset: Dataset, changes: Changes, uids: "_Ids") -> None:
    """A component takes its children along, so each child is put back where it should be, parents first."""
    motions = {dataset.by_id[node.product.facts.id]: motion for node, motion in changes.motions.items()}
    components = list(dataset.components)
    for part, node, motion in changes.copies:
        twin = copy.deepcopy(first := dataset.by_id[node.product.facts.id])
        for inner in twin.xpath(".//*[@uID]"):
            del inner.attrib["uID"]
        twin.set("uID", uids.new(part.id))
        twin.find("name").text = clean(part.name)
        first.getparent().append(twin)
        motions[twin] = motion
        components.append(twin)
    places = {c: point(c, "transformation/translation") + dataset.offset(c) for c in components}
    for component in sorted(components, key=lambda component: _depth(dataset, component)):
        place = places[component]
        if (moved := motions.get(component)) is not None:
            place = moved[:3, :3] @ place + moved[:3, 3]
            if not np.allclose(moved[:3, :3], np.eye(3)):
                turned = moved[:3, :3] @ rotation(point(component, "transformation/rotation"))
                _set_point(component, "rotation", angles(turned))
        elif component.find("transformation") is None:
            continue
        local = place - dataset.offset(component)
        if moved is not None or not np.allclose(
            local, point(component, "transformation/translation"), 0, 1e-9
        ):
            _set_point(component, "translation", local)


def _depth(dataset: Dataset, element: Any) -> int:
    seen = set()
    while element is not None and element not in seen:
        seen.add(element)
        element = dataset.by_id.get(text_of(element, "parentUID"))
    return len(seen)


def _set_point(component: Any, name: str, values: Floats) -> None:
    if (transformation := component.find("transformation")) is None:
        transformation = etree.Element("transformation")
        later = component.find("structuralMountUIDs")
        component.insert(len(component) if later is None else component.index(later), transformation)
    element = _child(transformation, name)
    element[:] = []
    _fill(element, dict(zip("xyz", values, strict=True)))
    transformation[:] = sorted(transformation, key=lambda c: _ORDER.index(c.tag) if c.tag in _ORDER else -1)
    _indent(component)


def _indent(element: Any) -> None:
    """As deep as its neighbours are."""
    depth, margin = (
        sum(1 for _ in element.iterancestors()),
        (element.getparent().text or "").rpartition("\n")[2],
    )
    etree.indent(element, margin[: len(margin) // depth] or "    ", level=depth)


def _child(parent: Any, path: str) -> Any:
    for tag in path.split("/"):
        found = parent.find(tag)
        parent = etree.SubElement(parent, tag) if found is None else found
    return parent


def _fill(element: Any, values: Mapping[str, Any]) -> Any:
    for path, value in values.items():
        _child(element, path).text = value if isinstance(value, str) else f"{round(value, 9) + 0.0:.12g}"
    return element


class _Ids:
    """The uIDs of a dataset, each of which must be an XML name and stand once."""

    def __init__(self, used: Iterable[str] = ()) -> None:
        self._used = set(used)

    def new(self, wanted: str) -> str:
        plain = re.sub(r"[^A-Za-z0-9_.-]", "_", wanted)
        key = plain if re.match(r"[A-Za-z_]", plain) else f"component_{plain}"
        while key in self._used:
            key += "_"
        self._used.add(key)
        return key

    def add(self, parent: Any, tag: str, wanted: str, values: Mapping[str, Any]) -> Any:
        return _fill(etree.SubElement(parent, tag, uID=self.new(wanted)), values)


def _new_dataset(name: str, uids: _Ids) -> tuple[Any, Any]:
    root = _fill(etree.Element("cpacs"), {"header/name": name, "header/version": "1.0.0"})
    about = {
        "creator": "Reachbay",
        "timestamp": datetime.now().isoformat(timespec="seconds"),
        "description": "The components of an equipment bay, as boxes",
        "cpacsVersion": "3.5",
    }
    _fill(etree.SubElement(_child(root, "header/versionInfos"), "versionInfo", version="1.0.0"), about)
    return root, uids.add(_child(root, "vehicles/aircraft"), "model", "reachbay_model", {"name": name})


def _add_boxes(root: Any, model: Any, changes: Changes, uids: _Ids) -> dict[str, str]:
    """In the file's own dialect. Returns their uIDs, by component id."""
    if not changes.boxes:
        return {}
    tigl = any(root.find(f"vehicles/systemElements/*/*/geometry/{name}") is not None for name in TIGL_LISTS)
    elements = _child(root, "vehicles/systemElements/genericComponents")
    system = uids.add(
        _child(model, "systems/genericSystems"), "genericSystem", "reachbay_system", {"name": "Bay"}
    )
    ids = {}
    for part, (low, high) in changes.boxes:
        component = uids.add(_child(system, "components"), "component", part.id, {"name": _name(part)})
        ids[part.id] = component.get("uID")
        sides = ("cuboids/cuboid/lengthX", "cuboids/cuboid/depthY", "cuboids/cuboid/heightZ")
        paths = sides if tigl else [f"parallelepiped/{side}" for side in "abc"]
        shape = {f"geometry/{path}": length for path, length in zip(paths, high - low, strict=True)}
        element = uids.add(
            elements, "genericComponent", f"{ids[part.id]}_element", {"name": _name(part)} | shape
        )
        if "mass" not in part.assumed:
            uids.add(element, "mass", f"{ids[part.id]}_mass", {"mass": part.mass})
        _fill(component, {"systemElementUID": element.get("uID")})
        _set_point(component, "translation", low if tigl else (low + high) / 2)
        _indent(element)
    _indent(system)
    return ids


def _name(part: Component) -> str:
    return clean(part.name or part.id)


def _add_connections(model: Any, project: Project, ids: Mapping[str, str], uids: _Ids) -> None:
    ids = {c.id: ids.get(c.id) or ids[c.parts[0].id] for c in project.components}
    if project.connections:
        about = {"name": "Connections in the bay", "systemType": "generic"}
        architecture = uids.add(
            _child(model, "systemArchitectures"), "systemArchitecture", "reachbay_links", about
        )
        for a, b in project.connections:
            ends = {
                "name": f"{ids[a]} to {ids[b]}",
                "source/componentUID": ids[a],
                "target/componentUID": ids[b],
            }
            uids.add(_child(architecture, "connections"), "connection", f"{ids[a]}_to_{ids[b]}", ends)


def _relink(root: Any, original: Path, target: Path) -> None:
    """So that links to files beside the original still lead there."""
    for link in root.iter("linkToFile"):
        if (text := (link.text or "").strip()) and "//" not in text and not Path(text).is_absolute():
            linked = linked_file(original, text).resolve()
            same_drive = linked.drive == target.drive
            link.text = (
                Path(os.path.relpath(linked, target.parent.resolve())) if same_drive else linked
            ).as_posix()
