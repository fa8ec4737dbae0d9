"""Work in a child process: the CAD kernel holds the interpreter's lock, cannot be stopped, and may crash.

It is a fresh interpreter and not ``multiprocessing``, which would run a user's script a second time.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from reachbay.core.errors import InputError
from reachbay.core.running import OnProgress, Progress, Stop, check

T = TypeVar("T")

FLAG = "--cad-child"
"""A frozen program that is started with this and a folder must call ``serve``."""

inside = False
"""Whether this process is such a child, and so starts none of its own."""


def in_child(work: Callable[..., T], arguments: tuple[Any, ...], stop: Stop, on_progress: OnProgress) -> T:
    """The result of ``work(*arguments, on_progress)``."""
    if inside:
        return work(*arguments, on_progress)
    with tempfile.TemporaryDirectory(prefix="reachbay-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "work").write_bytes(pickle.dumps((work, arguments)))
        entry = [FLAG] if getattr(sys, "frozen", False) else ["-P", "-m", __name__]
        with (folder / "errors").open("wb") as errors:
            child = subprocess.Popen(
                [sys.executable, *entry, name],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        try:
            _watch(child, folder / "progress", stop, on_progress)
        finally:
            child.kill()
            child.wait()
        if child.returncode:
            last = (folder / "errors").read_text(errors="replace").strip().rpartition("\n")[2]
            cause = last[:200] or f"exit code {child.returncode}"
            raise InputError(f"may be damaged: the reader gave up on it ({cause})")
        with (folder / "result").open("rb") as file:
            result: T = pickle.load(file)
    if isinstance(result, InputError):
        raise result
    return result


def _watch(child: "subprocess.Popen[bytes]", report: Path, stop: Stop, on_progress: OnProgress) -> None:
    last = None
    while child.poll() is None:
        check(stop)
        time.sleep(0.03)
        with suppress(OSError, EOFError, pickle.UnpicklingError):  # not there yet, or half written
            if (progress := pickle.loads(report.read_bytes())) != last:
                on_progress(last := progress)


def serve(name: str) -> None:
    global inside
    inside, folder = True, Path(name)
    work, arguments = pickle.loads((folder / "work").read_bytes())

    def report(progress: Progress) -> None:
        with suppress(OSError):
            (folder / "progress").write_bytes(pickle.dumps(progress))

    try:
        result = work(*arguments, report)
    except InputError as error:
        result = error
    (folder / "result").write_bytes(pickle.dumps(result))
    os._exit(0)  # taking the kernel's objects apart one by one takes a second


if __name__ == "__main__":
    from reachbay.core.cad import child

    child.serve(sys.argv[1])
