import json
import re

import jsonschema
import pytest

from reachbay.core.files.project_file import project_schema
from support import DATA


def test_every_range_is_in_words_that_a_validator_knows():
    assert not re.findall(r'"[lg][et]":', json.dumps(project_schema()))


@pytest.mark.parametrize(("runs", "sound"), [(0, False), (1, True), (10_000, True), (10_001, False)])
def test_a_validator_holds_a_narrowed_range(runs, sound):
    content = json.loads((DATA / "examples" / "b777.reachbay").read_bytes()) | {"lifecycle": {"runs": runs}}
    assert jsonschema.Draft202012Validator(project_schema()).is_valid(content) == sound
