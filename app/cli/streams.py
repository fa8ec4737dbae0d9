"""Standard output and error as Windows has them: in a code page, closing oddly, or missing."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, TextIO

_PLAIN_SIGNS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("\u00a0\u2009\u202f", " "),
    **dict.fromkeys("“”″", '"'),
    **dict.fromkeys("‘’′", "'"),
    **dict(zip("×÷·•▼▲²³", "x/**v^23", strict=True)),
    "→": "->", "←": "<-", "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "…": "...", "⁶": "^6", "°": " deg",
    "λ": "lambda", "Σ": "sum", "Δ": "delta",
}  # fmt: skip


def _in_plain_signs(error: UnicodeError) -> tuple[str, int]:
    """Our typography gets its typewriter form. Any other character is escaped, so that names stay apart."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    plain = (_PLAIN_SIGNS.get(sign) or sign.encode("ascii", "backslashreplace").decode() for sign in signs)
    return "".join(plain), error.end


codecs.register_error("reachbay", _in_plain_signs)


class _Output:
    """On Windows, writing to a closed pipe gives EINVAL. Only here can that be told from any other EINVAL."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with _as_broken_pipe():
            return self._stream.write(text)

    def flush(self) -> None:
        with _as_broken_pipe():
            self._stream.flush()


@contextmanager
def _as_broken_pipe() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BrokenPipeError() if error.errno == errno.EINVAL else error from None


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # a program without a console
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_WRONLY), "w", encoding="utf-8"))
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="reachbay")


@contextmanager
def until_the_reader_leaves() -> Iterator[None]:
    """Ends the work quietly when a reader such as ``head`` has had enough."""
    try:
        with redirect_stdout(_Output(sys.stdout)):
            yield
            sys.stdout.flush()
    except BrokenPipeError:
        with suppress(OSError, AttributeError):  # or Python's last flush would complain again
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
