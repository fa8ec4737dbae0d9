"""A benchmark fails when its work did not happen."""

import sys

import pytest
from benchmarks import responsiveness

from support.benchmark import at_most, run


def outcome(case, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["benchmark"])
    with pytest.raises(SystemExit) as ended:
        run("", {"case": case})
    return ended.value.code, capsys.readouterr().out


@pytest.mark.parametrize(
    ("figures", "code", "word"),
    [([1], 0, "met"), ([1, 3], 1, "MISSED"), ([], 1, "FAILED"), ([float("nan")], 1, "FAILED")],
)
def test_the_verdict(figures, code, word, monkeypatch, capsys):
    status, printed = outcome(
        lambda: (at_most("time", each, 2, "s") for each in figures), monkeypatch, capsys
    )
    assert (status, word in printed) == (code, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux can a display be missing")
def test_no_window_is_timed_without_a_display(monkeypatch, capsys):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    status, printed = outcome(responsiveness.window_start, monkeypatch, capsys)
    assert status == 1 and "there is no display" in printed and "met" not in printed
