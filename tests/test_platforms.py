"""What Windows and macOS do differently, imitated."""

import errno
import io
import sys
from pathlib import Path

import pytest

from reachbay.app.cli import main, score
from reachbay.core.errors import InputError
from reachbay.core.files.storage import read_bytes, write_bytes
from support.bays import example_path


def printed_in(encoding, monkeypatch, *words):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", pipe)
    assert main(words) == 0
    return pipe.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932"])
@pytest.mark.parametrize("command", ["score b777 --method procedure3", "cost illustrative-cost"])
def test_no_sign_of_ours_is_escaped_in_a_code_page(encoding, command, monkeypatch):
    assert "\\" not in printed_in(encoding, monkeypatch, *command.split())


def test_signs_keep_their_meaning_and_names_stay_apart(monkeypatch):
    monkeypatch.setattr(score, "run", lambda arguments: print("−3 → 12\u202f000 per 10⁶ FH, Kühler, 泵"))
    assert printed_in("cp1252", monkeypatch, "score", "b777") == "-3 -> 12 000 per 10^6 FH, Kühler, \\u6cf5\n"


def invalid(*arguments):
    raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("failing", ["write", "flush"])
def test_a_closed_pipe_ends_the_command_quietly(failing, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdout", type("Pipe", (io.StringIO,), {failing: invalid, "close": id})())
    assert main(["schema"]) == 0
    assert capsys.readouterr().err == ""


def test_the_same_error_from_elsewhere_is_not_hidden(monkeypatch):
    monkeypatch.setattr(score, "run", invalid)
    with pytest.raises(OSError, match="Invalid argument"):
        main(["score", "b777"])


def test_a_command_runs_without_a_console(monkeypatch, tmp_path):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert main(["score", "b777", "--export", str(tmp_path / "scores.csv")]) == 0
    for stream in (sys.stdout, sys.stderr):
        stream.close()
    assert (tmp_path / "scores.csv").exists()


def denied(*arguments):
    raise PermissionError(errno.EACCES, "Access is denied")


def test_a_file_that_excel_holds_is_named_as_such_and_kept(monkeypatch, tmp_path):
    file = tmp_path / "scores.xlsx"
    file.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", denied)
    with pytest.raises(InputError, match=r"scores\.xlsx.*open in another program.*unchanged"):
        write_bytes(file, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]
    monkeypatch.setattr(Path, "open", denied)
    with pytest.raises(InputError, match=r"cannot be read: it is open in another program"):
        read_bytes(file)


def test_a_file_that_is_held_for_a_moment_is_written(monkeypatch, tmp_path):
    attempts = [Path.replace, denied]
    monkeypatch.setattr(Path, "replace", lambda *paths: attempts.pop()(*paths))
    write_bytes(tmp_path / "bay", b"new")
    assert (tmp_path / "bay").read_bytes() == b"new"


def test_a_file_from_the_finder_opens_once_no_dialog_is_up(qtbot, qapp):
    from PySide6.QtGui import QFileOpenEvent
    from PySide6.QtWidgets import QDialog

    from reachbay.app.application import when_a_file_is_handed_over

    opened, given, clicked = [], Path("b777"), Path(example_path("b777"))
    when_a_file_is_handed_over(opened.append, given)
    qapp.sendEvent(qapp, QFileOpenEvent(str(given)))
    dialog = QDialog()
    qtbot.addWidget(dialog)
    dialog.open()
    qapp.sendEvent(qapp, QFileOpenEvent(str(clicked)))
    assert opened == []
    dialog.reject()
    qtbot.waitUntil(lambda: opened == [clicked])
    qapp.file_opened.disconnect()


@pytest.mark.parametrize("answer", [lambda name: None, lambda name: 1 / 0])
def test_opengl_that_only_qt_can_reach_fails_the_probe(answer, qapp, monkeypatch):
    from reachbay.app.views.opengl import why_no_opengl

    if reason := why_no_opengl.__wrapped__():
        pytest.skip(reason)
    monkeypatch.setattr("OpenGL.GL.glGetString", answer)
    assert "no graphics driver" in why_no_opengl.__wrapped__()
