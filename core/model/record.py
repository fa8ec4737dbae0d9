"""The base of everything a project holds, and validation faults put into the user's words."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NoReturn, Self, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from reachbay.core.errors import Fault, InputError

K = TypeVar("K")
V = TypeVar("V")


class FieldError(ValueError):
    """Raised by a record's validator to blame the field at ``path`` below that record."""

    def __init__(self, cause: str, *path: str | int) -> None:
        super().__init__(cause)
        self.path = path


class FrozenDict(dict[K, V]):
    """A mapping for use inside a record: hashable, picklable and closed to change."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("this mapping cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class Record(BaseModel):
    """An immutable, validated value. ``checked`` and ``changed`` raise InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def checked(cls, data: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(_faults(cls, data, error)) from None

    def changed(self, **changes: Any) -> Self:
        return self.checked({name: getattr(self, name) for name in type(self).model_fields} | changes)


_MOST_FAULTS = 5000
"""Putting each of a hopeless file's faults into words would take minutes."""

_CAUSES = {
    "missing": "is missing",
    "greater_than": "must be more than {gt:g}, not {value}",
    "greater_than_equal": "must be at least {ge:g}, not {value}",
    "less_than": "must be less than {lt:g}, not {value}",
    "less_than_equal": "must be at most {le:g}, not {value}",
    "finite_number": "must be a finite number, not {value}",
    "float_type": "must be a number, not {value}",
    "int_type": "must be a whole number, not {value}",
    "string_type": "must be text, not {value}",
    "string_too_short": "must not be empty",
    "string_too_long": "must be at most {max_length} characters long",
    "string_unicode": "holds a character that is not valid Unicode",
    "bool_type": "must be true or false, not {value}",
    "literal_error": "must be {expected}, not {value}",
    "tuple_type": "must be a list, not {value}",
    "model_type": "must be an object with named fields, not {value}",
    "too_long": "may have at most {max_length:,} entries",
    "too_short": "needs at least {min_length} entries",
    "recursion_loop": "is nested too deeply",
}


def _faults(root: type[Record], data: object, error: ValidationError) -> list[Fault]:
    """Without the complaint that a list is too short only because its entries were refused."""
    details = error.errors(include_url=False)[:_MOST_FAULTS]
    parents = {detail["loc"][:end] for detail in details for end in range(len(detail["loc"]))}
    causes = [detail for detail in details if detail["type"] != "too_short" or detail["loc"] not in parents]
    return [_fault(root, data, detail) for detail in causes]


def _fault(root: type[Record], data: object, detail: ErrorDetails) -> Fault:
    path, context = detail["loc"], detail.get("ctx", {})
    if detail["type"] == "extra_forbidden":
        close = get_close_matches(str(path[-1]), _field_names(root, path[:-1]), n=1)
        cause = "unknown field" + (f"; did you mean '{close[0]}'?" if close else "")
    elif detail["type"] == "value_error":
        path += getattr(context["error"], "path", ())
        cause = str(context["error"])
    elif detail["type"] in _CAUSES:
        cause = _CAUSES[detail["type"]].format(value=_brief(detail["input"]), **context)
    else:
        cause = detail["msg"]
    return Fault(_place(data, path), cause, path)


def _brief(value: object) -> str:
    if isinstance(value, Mapping | list | tuple):
        return "an object" if isinstance(value, Mapping) else "a list"
    if value is None:
        return "empty"
    text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 40 else text[:39] + "…"


def _field_names(annotation: Any, path: Sequence[str | int]) -> list[str]:
    if not (isinstance(annotation, type) and issubclass(annotation, Record)):
        return [name for inner in get_args(annotation) for name in _field_names(inner, path)]
    fields = annotation.model_fields
    for index, step in enumerate(path):
        if isinstance(step, str) and step in fields:
            return _field_names(fields[step].annotation, path[index + 1 :])
    return list(fields)


def _place(data: Any, path: Sequence[str | int]) -> str:
    """``components[6] (id 9, Reservoir).mass``: the path, with list entries named where they can be."""
    place = ""
    for step in path:
        data = _child(data, step)
        if isinstance(step, str):
            place += f".{step}" if place else step
            continue
        identifier, name = _child(data, "id"), _child(data, "name")
        known = [f"id {identifier}"] if isinstance(identifier, str) else []
        known += [name] if isinstance(name, str) and name else []
        place += f"[{step}]" + (f" ({', '.join(known)[:80]})" if known else "")
    return place


def _child(data: Any, step: str | int) -> Any:
    if isinstance(data, Mapping):
        return data.get(step)
    if isinstance(step, int):
        return data[step] if isinstance(data, list | tuple) and step < len(data) else None
    return getattr(data, step, None) if isinstance(data, Record) else None
