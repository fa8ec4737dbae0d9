"""An exception in any slot or worker fails these tests, through pytest-qt."""

import pytest

from reachbay.app.pages.workspace import WORKSPACES
from reachbay.core.files.project_file import format_project, parse_project
from support import DATA
from support.meshes import block, write_glb
from support.monkey import Monkey


@pytest.mark.parametrize("seed", range(len(WORKSPACES)))
def test_random_actions_find_no_error(window, seed, tmp_path):
    parts = {"Pump": block((20, 20, 20), (2, 2, 2)), "Valve": block((10, 10, 10), (21, 5, 2))}
    files = [write_glb(tmp_path / "parts.glb", parts), DATA / "examples" / "b777-components.csv"]
    window.files.open_example(
        ("b777", "illustrative-shapes", "b777", "illustrative-cost", "illustrative-cost")[seed]
    )
    window.workspaces.show(list(WORKSPACES)[seed % len(WORKSPACES)])
    monkey = Monkey(window, seed, files)
    try:
        monkey.walk(100)
    finally:
        print(*monkey.log, sep="\n")
    assert parse_project(format_project(window.document.project).encode()) == window.document.project
    assert sum(outcome is not None for _, outcome in monkey.log) > 30
