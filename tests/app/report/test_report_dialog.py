import errno
from pathlib import Path

import pytest

from reachbay.core.present.report.topics import TOPICS
from support.report import export_report, pages_of, report_dialog
from support.window import click, type_into


@pytest.fixture
def file(tmp_path):
    return tmp_path / "review.pdf"


def test_the_details_are_kept_in_one_undo_step_and_only_chosen_sections_appear(window, asked, qtbot, file):
    dialog = report_dialog(window, "inputs")
    assert not dialog.boxes["comparison"].isEnabled() and dialog.sizeHint().height() <= 500
    dialog.author.setText("Bay design")
    asked.files.append(file)
    with qtbot.waitSignal(dialog.accepted, timeout=60_000):
        type_into(dialog.revision, "B")
    pages = pages_of(file)
    assert "Bay design" in pages[0] and "Not chosen for this report: Reach and removal" in pages[0]
    assert pages[2].startswith("2 Appendix") and "revision B" in pages[2]
    assert (window.document.project.author, window.document.project.revision) == ("Bay design", "B")
    window.document.undo_stack.undo()
    assert (window.document.project.author, window.document.project.revision) == ("", "")


def test_a_missing_result_is_computed(window, asked, qtbot, file):
    assert "Widen opening 1" in export_report(window, asked, qtbot, file, "advice")[1]


@pytest.mark.parametrize("button", ["Stop", "Cancel"])
@pytest.mark.parametrize("phase", ["computing", "writing"])
def test_stopping_writes_nothing(button, phase, window, asked, qtbot, file, monkeypatch):
    dialog = report_dialog(window, "optimization" if phase == "computing" else "inputs")
    asked.files.append(file)
    pressed = []
    if phase == "writing":
        monkeypatch.setattr(
            "reachbay.app.report.pdf.add_front_page", lambda *_: pressed.append(click(dialog, button))
        )
    click(dialog, "Export…")
    if phase == "computing":
        pressed.append(click(dialog, button))
    qtbot.waitUntil(lambda: bool(pressed) and not window.jobs.running, timeout=60_000)
    assert not file.exists()
    assert any(child.isVisible() for child in window.findChildren(type(dialog))) == (button == "Stop")


def test_a_locked_file_is_named_and_the_next_try_computes_nothing(window, asked, qtbot, file, monkeypatch):
    def denied(*paths):
        raise PermissionError(errno.EACCES, "Access is denied")

    dialog = report_dialog(window, "advice")
    asked.files += [file, file]
    with monkeypatch.context() as locked:
        locked.setattr(Path, "replace", denied)
        click(dialog, "Export…")
        qtbot.waitUntil(lambda: "open in another program" in dialog.message.text(), timeout=60_000)
    monkeypatch.setitem(TOPICS, "advice", TOPICS["advice"]._replace(compute=None))
    with qtbot.waitSignal(dialog.accepted, timeout=60_000):
        click(dialog, "Export…")
    assert "Widen opening 1" in pages_of(file)[1]
