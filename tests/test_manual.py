"""The manual's examples are run as they are printed, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from reachbay import core
from reachbay.app.cli import COMMANDS, main
from reachbay.core.files.project_file import parse_project
from support import DATA

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S)[1]


def test_the_commands(qapp, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DATA / "examples" / "b777-components.csv", "components.csv")
    commands = [shlex.split(line)[1:] for line in block("command-line.md", "sh").splitlines()]
    assert {words[0] for words in commands} == COMMANDS.keys() - {"schema"}
    for words in commands:
        assert main(words) == 0, words
        assert capsys.readouterr().out
    assert all(Path(name).exists() for name in ("times.xlsx", "report.pdf", "imported.reachbay"))


def test_the_python_session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = doctest.DocTestParser().get_doctest(block("command-line.md", "python"), {}, "manual", None, 0)
    failed, attempted = doctest.DocTestRunner().run(session)
    assert (failed, attempted > 10) == (0, True)


@pytest.mark.parametrize("name", core.__all__)
def test_each_public_name_is_documented(name):
    assert getattr(core, name).__doc__
    assert f"`{name}`" in (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")


def test_the_smallest_project_file_is_scored():
    assert list(core.assess(parse_project(block("files.md", "json").encode())).component_scores) == ["1"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
