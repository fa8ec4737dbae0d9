"""Opening a geometry file of any format."""

import hashlib
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from reachbay.core.cad.assembly import Assembly, Contents, expanded
from reachbay.core.cad.child import in_child
from reachbay.core.cad.formats import SUFFIXES, format_of, size_of
from reachbay.core.errors import InputError, short_list
from reachbay.core.files.storage import PathLike
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported

NO_KERNEL = 'STEP needs an extra package. Add it with: python -m pip install "cadquery-ocp-novtk>=8,<9"'

_READ_IN_PLACE = 500_000
"""Up to this size a file is read too quickly to hold up a window."""
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"7z\xbc\xaf", b"Rar!", b"BZh9", b"\xfd7zXZ")


def has_kernel() -> bool:
    return find_spec("OCP") is not None


def read_assembly(
    path: PathLike, model: str = "", stop: Stop = never, on_progress: OnProgress = unreported
) -> Assembly:
    """``model`` is the uID of a CPACS model. Raises InputError naming the file and the cause."""
    file = Path(path).absolute()
    try:
        on_progress(Progress(None, f"Reading {file.name}…"))
        digest = checksum(file)
        contents = read_contents(file, model, stop, on_progress)
        root = expanded(contents.root)
        if root.box is None:
            unread = [f"{node.name} ({node.product.unread})" for node in root.walk() if node.product.unread]
            raise InputError(
                "holds no shape that can be read" + (f": {short_list(unread)}" if unread else "")
            )
    except InputError as error:
        raise error.within(path) from None
    return Assembly(file, digest, contents, root)


def read_contents(
    file: Path, model: str, stop: Stop, on_progress: OnProgress, linked_as: str = ""
) -> Contents:
    """``linked_as`` is the format of a file that a CPACS file links to."""
    kind, size = linked_as or format_of(file), size_of(file)
    with file.open("rb") as stream:
        if kind != "threemf" and stream.read(8).startswith(_ARCHIVES) and file.suffix.lower() != ".fcstd":
            raise InputError("is compressed; unpack it first")
    if kind is None:
        raise InputError(f"is in a format that is not read; export it as one of {', '.join(SUFFIXES)}")
    if kind == "step" and not has_kernel():
        raise InputError(NO_KERNEL)
    if kind in ("step", "threemf") or size > _READ_IN_PLACE:
        return in_child(_read, (kind, file, model, bool(linked_as)), stop, on_progress)
    return _read(kind, file, model, bool(linked_as), on_progress, stop)


def _read(
    kind: str, file: Path, model: str, linked: bool, on_progress: OnProgress, stop: Stop = never
) -> Contents:
    def read_linked(other: Path, other_kind: str) -> Contents | str:
        size_of(other)
        if other_kind == "step" and not has_kernel():
            return NO_KERNEL
        return read_contents(other, "", stop, on_progress, other_kind)

    further = {"cpacs": (model, read_linked), "step": (on_progress, linked)}.get(kind, ())
    contents: Contents = import_module(f"reachbay.core.cad.formats.{kind}").read(file, *further)
    return contents


def checksum(file: Path) -> str:
    """Without carriage returns, which version control adds to a text file on Windows."""
    size_of(file)
    digest = hashlib.sha256()
    with file.open("rb") as stream:
        while block := stream.read(2**20):
            digest.update(block.replace(b"\r", b""))
    return digest.hexdigest()
