"""The geometry formats. Each has a module whose ``read`` gives the file's Contents."""

import os
from pathlib import Path

from reachbay.core.errors import InputError

LARGEST_FILE = 500_000_000

FORMATS = {
    "step": (".step", ".stp", ".p21"),
    "cpacs": (".xml", ".cpacs"),
    "gltf": (".glb", ".gltf"),
    "stl": (".stl",),
    "obj": (".obj",),
    "threemf": (".3mf",),
}
"""The suffixes, by the module that reads them."""
SUFFIXES = tuple(suffix for suffixes in FORMATS.values() for suffix in suffixes)
_PACKED = (".stpz", ".stpx", ".stpxz")
_NATIVE = (
    ".iges",
    ".igs",
    ".sldasm",
    ".sldprt",
    ".catproduct",
    ".catpart",
    ".iam",
    ".ipt",
    ".f3d",
    ".fcstd",
    ".jt",
)


def format_of(path: str | os.PathLike[str]) -> str | None:
    suffix = Path(path).suffix.lower()
    return next((name for name, suffixes in FORMATS.items() if suffix in suffixes), None)


def is_geometry(path: str | os.PathLike[str]) -> bool:
    """Also true of CAD files that cannot be read, so that they get the advice that suits them."""
    file = Path(path)
    suffix = file.suffix.lower()
    if suffix in (".gz", ".zip"):
        return format_of(file.stem) is not None
    return suffix in (*SUFFIXES, *_PACKED, *_NATIVE)


def size_of(file: Path) -> int:
    """Refuses what is missing, empty, too large or no ordinary file."""
    try:
        size = file.stat().st_size
        if not file.is_file():
            raise InputError("cannot be read: it is not a file")
        file.open("rb").close()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    if not 0 < size <= LARGEST_FILE:
        raise InputError(f"is larger than the limit of {LARGEST_FILE // 10**6} MB" if size else "is empty")
    return size
