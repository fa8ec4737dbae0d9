"""The launcher's decisions. Its installing is exercised by every run of the test command."""

import importlib.util
import os
import sys
from pathlib import Path

import pytest

from reachbay.app.cli import COMMANDS

_spec = importlib.util.spec_from_file_location(
    "launch", Path(__file__).parent.parent / "packaging" / "launch.py"
)
launch = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(launch)

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")


@pytest.fixture
def bare_debian(monkeypatch):
    """With a display but without two of Qt's libraries. Gives the commands that were run."""
    commands = []
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setenv("DEBIAN_FRONTEND", "")
    monkeypatch.setattr(launch, "is_present", lambda name: "cursor" not in name and "icccm" not in name)
    monkeypatch.setattr(launch.shutil, "which", lambda name: name if name == "apt-get" else None)
    monkeypatch.setattr(launch, "run", lambda command: commands.append(command) or True)
    return commands


@linux_only
def test_a_user_is_given_the_exact_command(bare_debian, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    with pytest.raises(
        SystemExit, match=r"sudo apt-get install -y --no-install-recommends libxcb-cursor0 libxcb-icccm4$"
    ):
        launch.provide_system(launch.system_needs([]))
    assert bare_debian == []


@linux_only
def test_root_has_the_packages_installed(bare_debian, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    launch.provide_system(launch.system_needs(["--test"]))
    assert [command[1] for command in bare_debian] == ["update", "install"]
    assert bare_debian[1][-2:] == ["libxcb-cursor0", "libxcb-icccm4"]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_needs_nothing_of_the_system_unless_it_writes_a_pdf(command):
    assert launch.system_needs([command, "bay.reachbay"]) == {}
    assert "libEGL.so.1" in launch.system_needs([command, "bay.reachbay", "--export=Report.PDF"])


NO_WHEEL = "ERROR: No matching distribution found for ortools>=9.15.6755"


@pytest.mark.parametrize(
    ("complaint", "system", "cause"),
    [
        (NO_WHEEL, "linux-x86_64", r"no wheel of OR-Tools for Python 3\.\d+ on linux-x86_64.*3\.11 to 3\.14"),
        (NO_WHEEL, "win-arm64", "no wheel of OR-Tools.*x86-64 build of Python"),
        (f"WARNING: Retrying after NewConnectionError\n{NO_WHEEL}", "win-amd64", "Check the network"),
        ("OSError: No space left on device", "win-amd64", "pip's message above"),
    ],
)
def test_a_failed_installation_names_its_cause(complaint, system, cause, monkeypatch, tmp_path):
    monkeypatch.setattr(launch, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(launch, "run", lambda command: True)
    monkeypatch.setattr(launch, "install", lambda *requirements: complaint)
    monkeypatch.setattr(launch.sysconfig, "get_platform", lambda: system)
    with pytest.raises(SystemExit, match=cause) as refusal:
        launch.provide_environment(for_tests=False)
    assert ("network" in str(refusal.value)) == ("Retrying" in complaint)
    assert not list(tmp_path.iterdir())


def test_it_goes_on_where_the_cad_kernel_has_no_wheel(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(launch, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(launch, "run", lambda command: True)
    monkeypatch.setattr(launch, "install", lambda *words: "no wheel" * words[-1].startswith("cadquery-ocp"))
    launch.provide_environment(for_tests=True)
    assert "without STEP files" in capsys.readouterr().err
    assert (tmp_path / "reachbay.stamp").exists()
