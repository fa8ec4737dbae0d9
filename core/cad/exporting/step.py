"""Writing STEP. To be used in a child process only.

Each assembly that holds a change is built anew round the original's untouched parts. Editing it in place
would also move the parts of its other uses, and the kernel does not always notice a changed location.
"""

from pathlib import Path
from typing import Any

import numpy as np
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCP.gp import gp_Trsf
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Quantity import Quantity_Color
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import (
    XCAFDoc_ColorGen,
    XCAFDoc_ColorSurf,
    XCAFDoc_ColorTool,
    XCAFDoc_DocumentTool,
    XCAFDoc_ShapeTool,
)

from reachbay.core.cad.assembly import IDENTITY, Node
from reachbay.core.cad.exporting.changes import Changes
from reachbay.core.cad.formats.step import Opened, name_of, new_document, open_document, uses_of
from reachbay.core.cad.formats.step_meshing import bodies_of, matrix_of
from reachbay.core.cad.upright import translation
from reachbay.core.errors import InputError
from reachbay.core.model.geometry import Floats
from reachbay.core.running import unreported

_UNITS = {"inch": "INCH", "foot": "FT", "metre": "M", "centimetre": "CM"}
_SCHEMAS = {"AP242": "AP242DIS", "CONFIG_CONTROL_DESIGN": "AP203", "AP203": "AP203"}

_Use = tuple[Any, Floats, Any]
"""A product's label, its matrix, and the label of the original's instance, if there is one."""


def write(changes: Changes, title: str, target: Path) -> None:
    original = changes.original
    opened = open_document(original.path, unreported) if original else Opened(new_document(), [])
    builder = _Builder(opened, changes)
    root = builder.root(title)
    STEPCAFControl_Controller.Init_s()
    schema = next((name for mark, name in _SCHEMAS.items() if mark in opened.schema), "AP214IS")
    Interface_Static.SetCVal_s("write.step.schema", schema)
    Interface_Static.SetCVal_s("write.step.unit", _UNITS.get(opened.unit, "MM"))
    writer = STEPCAFControl_Writer()
    if not writer.Transfer(root) or writer.Write(str(target)) != IFSelect_RetDone:
        raise InputError("was not written: the CAD kernel could not make it")


class _Builder:
    def __init__(self, opened: Opened, changes: Changes) -> None:
        self._roots, self._changes = opened.roots, changes
        self._shapes = XCAFDoc_DocumentTool.ShapeTool_s(opened.document.Main())
        self._colors = XCAFDoc_DocumentTool.ColorTool_s(opened.document.Main())
        self._changed = {node.path[:depth] for node in changes.motions for depth in range(len(node.path))}
        self._uses: dict[Node, list[_Use]] = {}

    def root(self, title: str) -> Any:
        changes, uses = self._changes, list[_Use]()
        if changes.original is not None:
            top = changes.original.root
            label = self._roots[0] if len(self._roots) == 1 else None
            title = top.product.name if label is None else name_of(label)
            if (
                top.children
                and top not in changes.motions
                and (not top.product.bodies or () in self._changed)
            ):
                uses = self._revised(top, label)
            else:
                uses = [(self._product(top, label), changes.motions.get(top, IDENTITY), None)]
            for _, node, moved in changes.copies:
                uses.append(self._copy(top, label, node, moved))
        for part, (low, high) in changes.boxes:
            box = self._shapes.AddShape(BRepPrimAPI_MakeBox(*(high - low).tolist()).Shape(), False)
            uses.append((_named(box, part.name or part.id), translation(low), None))
        root = self._assembly(title, uses)
        self._shapes.UpdateAssemblies()
        return root

    def _original_uses(self, node: Node, label: Any) -> list[_Use]:
        """One for each of the node's children. The bodies of a part become parts of their own."""
        if node not in self._uses:
            if label is None:
                self._uses[node] = [(root, IDENTITY, None) for root in self._roots]
            elif node.product.bodies:
                bodies = zip(bodies_of(XCAFDoc_ShapeTool.GetShape_s(label)), node.children, strict=True)
                self._uses[node] = [self._body(body, child.name, label) for body, child in bodies]
            else:
                self._uses[node] = [
                    (product, matrix, instance) for instance, product, matrix in uses_of(label)
                ]
        return self._uses[node]

    def _body(self, body: Any, name: str, part: Any) -> _Use:
        label = _named(self._shapes.AddShape(body.Located(TopLoc_Location()), False), name)
        self._copy_colour(part, label)
        return label, matrix_of(body.Location()), None

    def _product(self, node: Node, label: Any) -> Any:
        if node.path not in self._changed and label is not None:
            return label
        made = self._assembly(node.product.name, self._revised(node, label))
        self._copy_colour(label, made)
        return made

    def _revised(self, node: Node, label: Any) -> list[_Use]:
        uses = []
        for child, (product, matrix, instance) in zip(
            node.children, self._original_uses(node, label), strict=True
        ):
            if child in self._changes.motions:
                matrix = np.linalg.inv(node.matrix) @ self._changes.motions[child] @ node.matrix @ matrix
            uses.append((self._product(child, product), matrix, instance))
        return uses

    def _copy(self, top: Node, label: Any, node: Node, moved: Floats) -> _Use:
        for index in node.path:
            label, matrix, _ = self._original_uses(top, label)[index]
            top, moved = top.children[index], moved @ matrix
        return self._product(node, label), moved, None

    def _assembly(self, name: str, uses: list[_Use]) -> Any:
        assembly = _named(self._shapes.NewShape(), name)
        for product, matrix, original in uses:
            placement = gp_Trsf()
            placement.SetValues(*matrix[:3].ravel().tolist())
            if abs(placement.ScaleFactor() - 1) < 1e-6:  # the kernel refuses a location that scales at all
                placement.SetScaleFactor(1)
            instance = self._shapes.AddComponent(assembly, product, TopLoc_Location(placement))
            _named(instance, name_of(product if original is None else original))
            self._copy_colour(original, instance)
        return assembly

    def _copy_colour(self, old: Any, new: Any) -> None:
        for kind in (XCAFDoc_ColorGen, XCAFDoc_ColorSurf) if old is not None else ():
            if XCAFDoc_ColorTool.GetColor_s(old, kind, color := Quantity_Color()):
                self._colors.SetColor(new, color, kind)


def _named(label: Any, name: str) -> Any:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
    return label
