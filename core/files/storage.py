"""Reading and writing whole files: bounded, atomic, and with errors that name the file."""

import contextlib
import os
import secrets
import shutil
import time
from pathlib import Path

from reachbay.core.errors import InputError

LARGEST_FILE = 50_000_000

_IN_USE = (
    "it is open in another program, such as Excel or a PDF viewer, or else protected. Close it and try again"
)
_PATIENCE = (0.05, 0.15, 0.3)
"""Seconds between tries. A virus scanner or an indexer holds a file for a moment."""

PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        locked = isinstance(error, PermissionError) and os.path.isfile(path) and os.access(path, os.R_OK)  # noqa: PTH113
        raise InputError(
            f"cannot be read: {_IN_USE if locked else error.strerror or error}", str(path)
        ) from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"is larger than the limit of {LARGEST_FILE // 10**6} MB", str(path))
    return content


def require_writable(path: PathLike) -> None:
    """Refuse early, before long work whose result could not be written."""
    target = Path(os.path.realpath(path))
    try:
        cause = _obstacle(target)
    except OSError as error:  # a name that is too long, or a folder that may not be looked into
        cause = error.strerror or str(error)
    if cause:
        raise _not_written(path, cause)


def _obstacle(target: Path) -> str:
    if target.is_dir():
        return "it is a folder"
    if not target.parent.is_dir():
        return "its folder does not exist"
    if not os.access(target.parent, os.W_OK):
        return "its folder is read-only"
    return "it is read-only" if target.exists() and not os.access(target, os.W_OK) else ""


def write_bytes(path: PathLike, content: bytes) -> None:
    """Write beside the target and swap, so that a failure leaves the old file whole."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(6)}.reachbay-tmp")
    try:
        require_writable(path)
        if target.exists() and not target.is_file():  # a device or a pipe must not be replaced
            target.write_bytes(content)
            return
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        _swap(draft, target)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise _not_written(path, error.strerror or str(error)) from None


def _swap(draft: Path, target: Path) -> None:
    """Windows refuses to replace a file that is open, and calls that "Access is denied"."""
    for pause in (0, *_PATIENCE):
        time.sleep(pause)
        with contextlib.suppress(PermissionError):
            draft.replace(target)
            return
    raise OSError(_IN_USE)


def _not_written(path: PathLike, cause: str) -> InputError:
    kept = " The existing file is unchanged." if os.path.isfile(path) else ""  # noqa: PTH113 (never raises)
    return InputError(f"cannot be written: {cause}.{kept}", str(path))
