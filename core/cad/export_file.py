"""An export in one call: write, read back, compare, and only then keep the file."""

import secrets
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

import numpy as np

from reachbay.core.cad.child import in_child
from reachbay.core.cad.exporting.changes import (
    Changes,
    changes_for,
    expected_marks,
    require_same,
    unlike_import,
)
from reachbay.core.cad.exporting.moves import Move, exported_parts, part_moves
from reachbay.core.cad.formats import format_of
from reachbay.core.cad.reading import NO_KERNEL, checksum, has_kernel, read_assembly
from reachbay.core.cad.upright import RAISING, Upright
from reachbay.core.errors import InputError, short_list
from reachbay.core.files.examples import EXAMPLE_FOLDER
from reachbay.core.files.storage import PathLike, require_writable, write_bytes
from reachbay.core.model.orientation import matrix
from reachbay.core.model.problems import blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Source
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported

EXPORT_FORMATS = {".step": "STEP", ".stp": "STEP", ".glb": "GLB", ".xml": "CPACS"}
_CHANGED = "the original has changed since it was imported"
_AGAIN = "Import it again to update the bay, or export plain boxes"


class OriginalUnavailable(InputError):
    """The file that the parts came from is missing or has changed. Boxes can still be exported."""


class CadExport(NamedTuple):
    """``checked`` parts were read back where the project has them. ``original`` is None if none was used."""

    checked: int
    original: Path | None
    moves: list[Move]
    notes: list[str]


def export_cad(
    project: Project,
    path: PathLike,
    *,
    boxes: bool = False,
    original: PathLike | None = None,
    folder: PathLike | None = None,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
) -> CadExport:
    """Write the layout as STEP (.step, .stp), GLB (.glb) or CPACS (.xml).

    Parts that came from a file of that format are moved and turned in a copy of it. All others are plain
    boxes, as all are with ``boxes``. That file is ``original``, or is sought where it was and in ``folder``.
    """
    target = Path(path).absolute()
    try:
        if target.suffix.lower() not in EXPORT_FORMATS:
            raise InputError(f"cannot be exported: the name must end in {', '.join(EXPORT_FORMATS)}")
        require_writable(path)
        if not project.components:
            raise InputError("was not written: the bay has no component")
        kind = format_of(target)
        if kind == "step" and not has_kernel():
            raise InputError(NO_KERNEL)
        source = None if boxes or kind == "gltf" else main_source(project, kind)
        found = find_original(source, original, folder) if source else None
        if target.exists() and any(target.samefile(f) for f in _known_files(project, found) if f.exists()):
            raise InputError(
                "is the file that the parts came from, which later exports need; choose another name"
            )
        with tempfile.TemporaryDirectory(prefix="reachbay-", ignore_cleanup_errors=True) as scratch:
            draft = Path(scratch) / f"layout{target.suffix}"
            if kind == "cpacs":  # its links are relative to its folder
                draft = target.with_name(f".{secrets.token_hex(6)}.xml")
            try:
                work = (project, boxes, source, found, draft)
                checked = (
                    in_child(_written, work, stop, on_progress)
                    if kind == "step"
                    else _written(*work, on_progress, stop)
                )
                write_bytes(path, draft.read_bytes())
            except OSError as error:
                raise InputError(f"cannot be written: {error.strerror or error}") from None
            finally:
                with suppress(OSError):
                    draft.unlink()
    except InputError as error:
        raise error.within(path) from None
    shaped = not boxes and kind == "gltf"
    return CadExport(
        checked,
        found,
        part_moves(project),
        list(_notes(project, source, target.suffix.lower(), boxes or shaped)),
    )


def _known_files(project: Project, found: Path | None) -> list[Path]:
    return [Path(source.file) for source in project.cad.sources] + ([found] if found else [])


def main_source(project: Project, kind: str | None) -> Source | None:
    """Of the imported files in this format, the one that most parts came from."""
    used = [project.cad.shape(part.shape).source for part in exported_parts(project) if part.shape]
    fitting = [
        source for source in project.cad.sources if format_of(source.file) == kind and source.id in used
    ]
    return max(fitting, key=lambda source: used.count(source.id), default=None)


def find_original(source: Source, given: PathLike | None, folder: PathLike | None) -> Path:
    name = PureWindowsPath(source.file).name
    places = [Path(source.file), *([Path(folder) / name] if folder else []), EXAMPLE_FOLDER / name]
    present = []
    for place in [Path(given)] if given else places:
        with suppress(InputError):
            if checksum(place) == source.checksum:
                return place.absolute()
            present.append(place)
    if present:
        raise OriginalUnavailable(f"{_CHANGED}. {_AGAIN}", str(present[0]))
    cause = "the original is missing. Put it beside the project, or export plain boxes"
    raise OriginalUnavailable(cause, str(given or source.file))


def _written(
    project: Project,
    boxes: bool,
    source: Source | None,
    original: Path | None,
    draft: Path,
    on_progress: OnProgress,
    stop: Stop = never,
) -> int:
    kind = format_of(draft)
    if kind == "gltf":
        from reachbay.core.cad.exporting import gltf

        expected = gltf.write(project, boxes, draft)
    else:
        changes = _changes(project, source, original, 0.1 if kind == "step" else 100, stop, on_progress)
        on_progress(Progress(None, "Writing…"))
        if kind == "step":
            from reachbay.core.cad.exporting import step

            step.write(changes, project.name or "Bay", draft)
        else:
            from reachbay.core.cad.exporting import cpacs

            cpacs.write(changes, project, draft)
        expected = expected_marks(changes)
    on_progress(Progress(None, "Reading it back…"))
    try:
        written = read_assembly(draft, source.model if source else "", stop)
    except InputError as error:
        raise InputError(f"was not written: read back, it {error.faults[0]}") from None
    return require_same(expected, written)


def _changes(
    project: Project,
    source: Source | None,
    original: Path | None,
    unit: float,
    stop: Stop,
    on_progress: OnProgress,
) -> Changes:
    if source is None or original is None:
        from_up = np.eye(4)
        from_up[:3, :3] = (
            matrix(RAISING[project.cad.sources[0].up if project.cad.sources and unit < 1 else "+z"]) * unit
        )
        return changes_for(project, from_up)
    try:
        upright = Upright(read_assembly(original, source.model, stop, on_progress), source.unit, source.up)
    except InputError as error:
        raise OriginalUnavailable(error.faults, error.source) from None
    if unlike := unlike_import(project, upright, source.id):
        raise OriginalUnavailable(f"{_CHANGED} ({short_list(unlike)}). {_AGAIN}", str(original))
    return changes_for(project, upright.matrix, upright.assembly, source.id)


def _notes(project: Project, source: Source | None, suffix: str, as_asked: bool) -> Iterator[str]:
    parts = list(exported_parts(project))
    boxed = [p for p in parts if not (source and p.shape and project.cad.shape(p.shape).source == source.id)]
    if boxed and not as_asked and (source or any(part.shape for part in boxed)):
        names = short_list([part.label for part in boxed], 6)
        yield f"Plain boxes stand for what is not from the {EXPORT_FORMATS[suffix]} original: {names}."
    if source and (left := len(source.ignored)) and any(move.is_moved for move in part_moves(project)):
        yield f"Parts that were ignored or deleted ({left}) are still in the file, where they were."
    trimmed = [p.label for p in parts if p.shape and any(project.cad.shape(p.shape).trimmed)]
    if trimmed and any(move.is_moved for move in part_moves(project)):
        yield f"Check for collisions where shapes stick out of trimmed boxes: {short_list(trimmed, 6)}."
    if problems := blocking_problems(project):
        yield f"The layout has problems: {problems[0].message}"
