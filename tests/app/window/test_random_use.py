"""An exception in any slot or worker fails these tests, through pytest-qt."""

import pytest

from reachbay.app.pages.workspace import WORKSPACES
from reachbay.core.files.project_file import format_project, parse_project
from support.monkey import Monkey


@pytest.mark.parametrize("seed", range(len(WORKSPACES)))
def test_random_actions_find_no_error(window, seed):
    window.files.open_example("illustrative-cost" if seed % 2 else "b777")
    window.workspaces.show(list(WORKSPACES)[seed % len(WORKSPACES)])
    monkey = Monkey(window, seed)
    try:
        monkey.walk(150)
    finally:
        print(*monkey.log, sep="\n")
    assert parse_project(format_project(window.document.project).encode()) == window.document.project
    assert sum(outcome is not None for _, outcome in monkey.log) > 50
