"""The ``.reachbay`` file: JSON with one component a line, so that a change gives a small diff."""

import json
from functools import lru_cache
from typing import Any

from reachbay.core.errors import Fault, InputError
from reachbay.core.files.storage import LARGEST_FILE, PathLike, read_bytes, write_bytes
from reachbay.core.model.fields import with_standard_ranges
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Cad

FORMAT_VERSION = 1
SUFFIX = ".reachbay"


def load_project(path: PathLike) -> Project:
    """Read a project file. Raises InputError naming the file, the place and the cause."""
    try:
        return parse_project(read_bytes(path))
    except InputError as error:
        raise error.within(path) from None


def save_project(project: Project, path: PathLike) -> None:
    """Write a project file atomically: a failure raises InputError and leaves the old file whole."""
    content = format_project(project).encode()
    if len(content) > LARGEST_FILE:
        cause = f"would pass the limit of {LARGEST_FILE // 10**6} MB; delete some saved layouts"
        raise InputError(cause, str(path))
    write_bytes(path, content)


def parse_project(content: bytes) -> Project:
    data = _parse_json(content)
    if not isinstance(data, dict):
        raise InputError("is not a Reachbay project: it must hold one JSON object")
    version = data.pop("format_version", None)
    if isinstance(version, bool) or not isinstance(version, int | float) or version < 1 or version % 1:
        cause = (
            "is missing, so this is no Reachbay project" if version is None else "must be 1 or a later number"
        )
        raise InputError([Fault("format_version", cause)])
    if version > FORMAT_VERSION:
        cause = (
            f"the file is from a newer Reachbay (format {version}, and this one reads up to format "
            f"{FORMAT_VERSION}); update Reachbay to open it"
        )
        raise InputError([Fault("format_version", cause)])
    return Project.checked(data)


def _parse_json(content: bytes) -> Any:
    try:
        text = content.decode(json.detect_encoding(content))
        if not text.strip():
            raise InputError("the file is empty")
        return json.loads(text, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError([Fault(f"line {line}", "is not UTF-8 text; save the file as UTF-8")]) from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError([Fault(place, f"the file is damaged or not JSON ({error.msg})")]) from None
    except RecursionError:
        raise InputError("is nested too deeply to be a Reachbay project") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("holds a number with too many digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would silently keep the last of two values."""
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            place = f"id {fields['id']}" if isinstance(fields.get("id"), str) else ""
            raise InputError([Fault(place, f"the field '{name}' is given twice")])
        fields[name] = value
    return fields


def format_project(project: Project) -> str:
    """Optional fields that hold their default are left out."""
    data = project.model_dump(mode="json", exclude_defaults=True, exclude={"cad"})
    core = {"format_version": FORMAT_VERSION, "name": project.name}
    core |= {name: data.get(name, []) for name in ("space", "components", "connections")}
    text = _layout(_plain(core | data), "").removesuffix("\n}")
    return f"{text}{_cad_text(project.cad)}\n}}\n"


@lru_cache(maxsize=1)
def _cad_text(cad: Cad) -> str:
    """It comes last, since it is long. It is remembered, since unsaved work is written after every edit."""
    data = cad.model_dump(mode="json", exclude_defaults=True)
    return f',\n  "cad": {_layout(_plain(data), "  ")}' if data else ""


def _plain(value: Any) -> Any:
    """With 20.0 written as 20."""
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [_plain(inner) for inner in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def _layout(value: Any, indent: str, in_list: bool = False) -> str:
    """A list's entries get a line each, unless they hold lists of objects themselves."""
    inner = indent + "  "
    if isinstance(value, dict) and value and (not in_list or _holds_objects(value)):
        lines = [f"{_compact(name)}: {_layout(entry, inner)}" for name, entry in value.items()]
        brackets = "{}"
    elif isinstance(value, list) and value and isinstance(value[0], dict | list):
        lines = [_layout(entry, inner, in_list=True) for entry in value]
        brackets = "[]"
    else:
        return _compact(value)
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"


def _holds_objects(value: dict[str, Any]) -> bool:
    """The one piece of a real shape stays on its line."""
    lists = (entry for name, entry in value.items() if name != "pieces" or len(entry) > 1)
    return any(isinstance(entry, list) and entry and isinstance(entry[0], dict) for entry in lists)


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def project_schema() -> dict[str, Any]:
    """The JSON Schema of the whole format."""
    schema = with_standard_ranges(Project.model_json_schema())
    version = {"title": "Format version", "const": FORMAT_VERSION}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "Reachbay project",
        "description": "Lengths are in cm, masses in kg, failure rates per 10⁶ flight hours; z points up.",
        "properties": {"format_version": version, **schema["properties"]},
        "required": ["format_version", *schema["required"]],
    }
