import errno
import json
import os
import random
from pathlib import Path

import jsonschema
import pytest

from reachbay.core.errors import InputError
from reachbay.core.files.examples import EXAMPLES, example_path, load_example
from reachbay.core.files.project_file import format_project, load_project, project_schema, save_project
from reachbay.core.files.storage import require_writable
from reachbay.core.model.editing.edits import move_components
from support import DATA
from support.bays import example
from support.edits import random_edit

SAMPLES = [*sorted(DATA.glob("*/*.reachbay")), *map(example_path, EXAMPLES)]
TEXT = (DATA / "examples" / "b777.reachbay").read_text(encoding="utf-8")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "bay.reachbay"


def refusal(file, content):
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError) as caught:
        load_project(file)
    assert str(caught.value).startswith(str(file))
    return str(caught.value)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_sample_opens_whole_and_fits_the_schema(sample):
    """``data/formats`` holds a project of each released format version, with every kind of content."""
    content = json.loads(sample.read_bytes())
    assert json.loads(format_project(load_project(sample))) == content
    jsonschema.validate(content, project_schema())


def test_the_published_schema_is_the_programs():
    published = Path(__file__).parents[3] / "docs" / "project.schema.json"
    assert json.loads(published.read_bytes()) == json.loads(json.dumps(project_schema()))


@pytest.mark.parametrize("seed", range(20))
def test_any_project_survives_save_and_load(seed, file):
    project, rng = load_example(), random.Random(seed)
    for _ in range(40):
        project = random_edit(project, rng)[1]
    save_project(project, file)
    assert load_project(file) == project


def test_moving_a_component_changes_one_line():
    before, after = (
        format_project(p).splitlines() for p in (example(), move_components(example(), ["9"], (1, 0, 0)))
    )
    assert sum(a != b for a, b in zip(before, after, strict=True)) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version": 1', '"format_version": 2, "later": 1', "from a newer Reachbay"),
        ('"format_version": 1,', "", "format_version: is missing"),
        ('"mass": 28.57', '"mas": 28.57', "(id 9, Reservoir).mas: unknown field; did you mean 'mass'?"),
        ('"mass": 28.57', '"mass": -1', "(id 9, Reservoir).mass: must be at least 0, not -1"),
        ('"mass": 28.57', '"mass": NaN', "(id 9, Reservoir).mass: must be a finite number"),
        ('"mass": 28.57', '"mass": 1e999', "(id 9, Reservoir).mass: must be a finite number"),
        ('"mass": 28.57', '"mass": true', "must be a number, not True"),
        ('"mass": 28.57', '"mass": "28,57"', "must be a number, not '28,57'"),
        ('"mass": 28.57', '"mass": 28.57, "mass": 2', "id 9: the field 'mass' is given twice"),
        ('"mass": 28.57', '"mass": ' + "9" * 5000, "too many digits"),
        ("[37, 37, 37]", "[37, 0, 37]", "size[1]: must be more than 0"),
        ("[37, 37, 37]", "[37, 0.004, 37]", "size[1]: must be at least 0.01 cm"),
        ("[37, 37, 37]", "[37, 5000.5, 37]", "size[1]: must be at most 5000"),
        ("[37, 37, 37]", "[37, 37]", "size[2]: is missing"),
        ('"type": "pump"', '"type": "pmup"', "unknown type 'pmup'"),
        ('"id": "12"', '"id": "11"', "repeated id '11'"),
        ('["9", "12"]', '["9", "99"]', "connections[8]: unknown component id '99'"),
        ('["9", "12"]', '["9", "9"]', "links component '9' to itself"),
        ('"z_min"', '"floor"', "face: must be 'x_min'"),
        (', "kj1": 1', "", "must give kj1"),
        ('"space"', '"settings": {"weights": [1, -1, 1]}, "space"', "weights[1]: must be at least 0"),
        ('"space"', '"settings": {"weights": [0, 0, 0]}, "space"', "at least one weight"),
        ('"name": "Reservoir",', '"name": "\\ud800",', "not valid Unicode"),
        ('"space":', '"space"', "line 4, column 11: the file is damaged"),
    ],
)
def test_a_fault_is_named_with_its_place(file, old, new, message):
    assert old in TEXT
    assert message in refusal(file, TEXT.replace(old, new))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"[]", "one JSON object"),
        (b"[" * 200_000, "nested too deeply"),
        (TEXT[:900].encode(), "damaged"),
        (TEXT.replace("Reservoir", "Behälter").encode("cp1252"), "line 12: is not UTF-8"),
    ],
    ids=["empty", "list", "nested", "cut off", "code page"],
)
def test_a_file_that_is_no_project_is_refused(file, content, message):
    assert message in refusal(file, content)


def test_the_limits_of_size(file):
    data = json.loads(TEXT)
    data["components"] = [data["components"][3] | {"id": str(number)} for number in range(2001)]
    assert "at most 2,000" in refusal(file, json.dumps(data))
    assert "50 MB" in refusal(file, b" " * 50_000_001)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_reads_like_a_clean_one(file, encoding):
    file.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert load_project(file) == example()


def test_a_repeated_connection_counts_once_and_lengths_are_kept_to_hundredths(file):
    file.write_text(
        TEXT.replace('["9", "12"]', '["9", "12"], ["12", "9"]').replace("[37, 37, 37]", "[37.004, 37, 37]")
    )
    assert load_project(file) == example()


def test_a_full_disk_leaves_the_old_file_whole(file, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    file.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"No space left on device.*unchanged"):
        save_project(example(), file)
    assert [(each.name, each.read_text()) for each in file.parent.iterdir()] == [(file.name, "old")]


def test_a_read_only_folder_is_named_as_the_cause(file, monkeypatch):
    file.write_text("old")
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # root may write anywhere
    with pytest.raises(InputError, match="its folder is read-only"):
        save_project(example(), file)
    assert file.read_text() == "old"


def test_too_many_components_are_refused_before_each_is_looked_at():
    with pytest.raises(InputError, match="at most 2,000 entries, not 2,001") as caught:
        example().changed(components=[0] * 2001)
    assert len(caught.value.faults) == 1


def test_a_name_that_the_system_refuses_is_a_message(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        require_writable(tmp_path / ("a" * 300))
