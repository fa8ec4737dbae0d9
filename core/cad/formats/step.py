"""STEP, through the Open CASCADE kernel. To be used in a child process only. Lengths are in mm."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from OCP.collections import Sequence_TCollection_AsciiString, Sequence_TDF_Label
from OCP.IFSelect import IFSelect_RetDone
from OCP.Message import Message
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from reachbay.core.cad.assembly import IDENTITY, Contents, Product, clean, require_few_enough
from reachbay.core.cad.formats.step_meshing import matrix_of, meshed, solid_volume
from reachbay.core.cad.formats.surfaces import MOST_BODIES, joined
from reachbay.core.cad.formats.text import decoded
from reachbay.core.errors import InputError, short_list
from reachbay.core.model.geometry import Floats
from reachbay.core.model.shapes import Surface
from reachbay.core.running import OnProgress, Progress


class Opened(NamedTuple):
    """``unit`` and ``schema`` are as the file names them."""

    document: Any
    roots: list[Any]
    unit: str = ""
    schema: str = ""


def new_document() -> Any:
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    document = TDocStd_Document(TCollection_ExtendedString("MDTV-XCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    return document


def open_document(file: Path, on_progress: OnProgress) -> Opened:
    text = decoded(saved := file.read_bytes()).encode()
    if b"ISO-10303-21" not in text[:4096]:
        raise InputError("is not a STEP file")
    if b"END-ISO-10303-21" not in text[-65536:]:
        raise InputError("is cut off: its last line, END-ISO-10303-21, is missing")
    require_few_enough(nodes=text.count(b"NEXT_ASSEMBLY_USAGE_OCCURRENCE"))
    document, reader = new_document(), STEPCAFControl_Reader()
    reader.SetGDTMode(False)
    with tempfile.TemporaryDirectory(prefix="reachbay-") as folder:
        if text != saved.replace(b"\r\n", b"\n") and b"DOCUMENT_FILE" not in text:
            (file := Path(folder) / "plain.step").write_bytes(text)  # the kernel knows only unmarked UTF-8
        status = reader.ReadFile(str(file))
    if status != IFSelect_RetDone:
        raise InputError("is damaged: it does not follow the syntax of STEP")
    if fails := reader.Reader().WS().Model().GlobalCheck().NbFails():
        raise InputError(f"is damaged: {fails:,} of its entities cannot be read, or refer to missing ones")
    on_progress(Progress(None, "Building the solids…"))
    reader.Transfer(document)
    _require_linked_files(reader)
    roots = Sequence_TDF_Label()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    units = [Sequence_TCollection_AsciiString() for _ in range(3)]
    reader.ChangeReader().FileUnits(*units)
    schema = re.search(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)", text[:65536])
    unit = units[0].Value(1).ToCString() if units[0].Length() else ""
    return Opened(
        document, _labels(roots), unit.lower(), schema[1].decode("latin-1").upper() if schema else ""
    )


def _require_linked_files(reader: Any) -> None:
    links = list(reader.ExternFiles())
    if failed := [link.GetName().ToCString() for link in links if not link.GetTransferStatus()]:
        raise InputError(f"links to files that are missing or cannot be read: {short_list(sorted(failed))}")
    for link in links:
        if link.GetWS().Model().GlobalCheck().NbFails():
            raise InputError(f"links to {link.GetName().ToCString()}, which is damaged")


def _labels(sequence: Any) -> list[Any]:
    return [sequence.Value(number) for number in range(1, sequence.Length() + 1)]


def name_of(label: Any) -> str:
    name = TDataStd_Name()
    if not label.IsAttribute(TDataStd_Name.GetID_s()) or not label.FindAttribute(
        TDataStd_Name.GetID_s(), name
    ):
        return ""
    try:
        return str(name.Get().ToExtString())
    except UnicodeError:
        return ""


def uses_of(label: Any) -> Iterator[tuple[Any, Any, Floats]]:
    """Of an assembly: each instance's label, its product's label, and its matrix."""
    instances = Sequence_TDF_Label()
    XCAFDoc_ShapeTool.GetComponents_s(label, instances)
    for instance in _labels(instances):
        product = TDF_Label()
        XCAFDoc_ShapeTool.GetReferredShape_s(instance, product)
        yield instance, product, matrix_of(XCAFDoc_ShapeTool.GetLocation_s(instance))


def read(file: Path, on_progress: OnProgress, with_volume: bool = False) -> Contents:
    opened = open_document(file, on_progress)
    products: dict[int, Product] = {}
    parts: list[tuple[Product, Any]] = []

    def product_of(label: Any) -> Product:
        if label.Tag() not in products:
            product = products[label.Tag()] = Product(name_of(label))
            if XCAFDoc_ShapeTool.IsAssembly_s(label):
                product.uses = [(product_of(used), matrix) for _, used, matrix in uses_of(label)]
            else:
                parts.append((product, XCAFDoc_ShapeTool.GetShape_s(label)))
        return products[label.Tag()]

    roots = [product_of(label) for label in opened.roots]
    notes, triangles = [], 0
    for number, (product, shape) in enumerate(parts):
        on_progress(Progress(number / len(parts), f"Meshing part {number + 1} of {len(parts)}"))
        surfaces, missed = meshed(shape)
        triangles += sum(len(surface.triangles) for surface in surfaces if surface)
        require_few_enough(triangles=triangles)
        _fill(product, surfaces)
        if missed and not product.unread:
            notes.append(
                f"{missed} of the faces of {clean(product.name)} could not be read; its box may be too small."
            )
    root = roots[0] if len(roots) == 1 else Product(file.stem, uses=[(root, IDENTITY) for root in roots])
    content = sum(solid_volume(XCAFDoc_ShapeTool.GetShape_s(label)) for label in opened.roots if with_volume)
    return Contents(root, unit=0.1, notes=notes, volume=content)


def _fill(product: Product, surfaces: list[Surface | None]) -> None:
    readable = [surface for surface in surfaces if surface]
    if not readable:
        product.unread = "its faces could not be read" if surfaces else "it has no faces"
    elif 1 < len(readable) == len(surfaces) <= MOST_BODIES:
        product.bodies = True
        product.uses = [(Product(f"{clean(product.name)} body", surface), IDENTITY) for surface in readable]
    else:
        product.surface = joined(readable)
