"""A field's label, unit, range and help: declared once with the model, read by forms, tables and import."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import AfterValidator, BeforeValidator, Field, Strict
from pydantic.fields import FieldInfo
from pydantic_core import PydanticUndefined

from reachbay.core.model.record import FieldError, Record

LONGEST = 5000
"""The longest length, in cm."""


def _to_hundredths(length: float) -> float:
    return round(length, 2) + 0.0


def _to_extent(length: float) -> float:
    if _to_hundredths(length) <= 0:
        raise ValueError(f"must be at least 0.01 cm, not {length:g}")
    return _to_hundredths(length)


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _visible(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be empty")
    return text


Number = Annotated[float, Strict()]
NonNegative = Annotated[Number, Field(ge=0, le=1e12)]
Positive = Annotated[Number, Field(gt=0, le=1e12)]
Share = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[int, Strict(), Field(ge=0, le=10**9), BeforeValidator(_whole)]
Flag = Annotated[bool, Strict()]
Text = Annotated[str, Field(max_length=2000)]
Id = Annotated[str, Field(max_length=200), AfterValidator(_visible)]

Coordinate = Annotated[Number, Field(ge=-LONGEST, le=LONGEST), AfterValidator(_to_hundredths)]
Distance = Annotated[Number, Field(ge=0, le=LONGEST), AfterValidator(_to_hundredths)]
Extent = Annotated[Number, Field(gt=0, le=LONGEST), AfterValidator(_to_extent)]
Position = tuple[Coordinate, Coordinate, Coordinate]
Size = tuple[Extent, Extent, Extent]


def declare(
    label: str,
    help: str = "",
    *,
    unit: str = "",
    default: Any = PydanticUndefined,
    choices: Mapping[Any, str] | None = None,
    entries: Iterable[str] = (),
    blank: str = "",
    assumed: bool = False,
    default_factory: Callable[[], Any] | None = None,
    min_length: int | None = None,
    max_length: int | None = None,
) -> Any:
    """Declare a field.

    ``choices`` labels the values of a Literal, ``entries`` names the numbers of a vector (x, y, z if not
    given), ``blank`` says what an empty optional field means, and ``assumed`` marks a default that no
    source gives. A narrower range goes into the type: ``Annotated[NonNegative, Field(le=52)]``.
    """
    extra = {"unit": unit, "choices": dict(choices or {}), "entries": list(entries)}
    shown: dict[str, Any] = {
        f"x-{key}": value for key, value in (extra | {"blank": blank, "assumed": assumed}).items() if value
    }
    start: dict[str, Any] = {"default_factory": default_factory} if default_factory else {"default": default}
    return Field(
        title=label,
        description=help or None,
        json_schema_extra=shown,
        min_length=min_length,
        max_length=max_length,
        **start,
    )


_RANGE_KEYWORDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


def with_standard_ranges(schema: Any) -> Any:
    """pydantic writes a range that narrows a validated type as ``le`` or ``ge``, which validators ignore."""
    if isinstance(schema, list):
        return [with_standard_ranges(entry) for entry in schema]
    if not isinstance(schema, dict):
        return schema
    mended = {key: with_standard_ranges(value) for key, value in schema.items()}
    for key, keyword in _RANGE_KEYWORDS.items():
        if isinstance(mended.get(key), int | float):
            limit = mended.pop(key)
            mended[keyword] = _tighter(key, mended.get(keyword, limit), limit)
    return mended


def _tighter(key: str, one: float, other: float) -> float:
    return max(one, other) if key.startswith("g") else min(one, other)


def require_unique(values: Iterable[str], what: str, field: str) -> None:
    """For validators: refuse the first repeat among the entries of the list ``field``."""
    seen = set()
    for index, value in enumerate(values):
        if value in seen:
            raise FieldError(f"repeated {what} '{value}'", field, index)
        seen.add(value)


Kind = Literal["number", "integer", "text", "flag", "choice", "choices", "vector", "other"]


@dataclass(frozen=True)
class FieldSpec:
    """What a form, a table column or an import needs to know about one field."""

    name: str
    label: str
    kind: Kind
    unit: str
    help: str
    limits: Mapping[str, float]
    choices: Mapping[Any, str]
    entries: tuple[str, ...]
    optional: bool
    required: bool
    default: Any
    blank: str
    assumed: bool

    @property
    def range(self) -> str:
        """The limits in words. An upper limit that only guards against overflow is left out."""
        words = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
        shown = {key: limit for key, limit in self.limits.items() if abs(limit) < 1e9}
        text = ", ".join(f"{words[key]} {shown[key]:g}" for key in words if key in shown)
        return f"{text} {self.unit}".strip() if text else ""


@cache
def describe(record: type[Record]) -> Mapping[str, FieldSpec]:
    """The declarations of a record's fields, in order."""
    return {name: _spec(name, info) for name, info in record.model_fields.items()}


def plain_fields(record: type[Record], names: Sequence[str] | None = None) -> list[FieldSpec]:
    """The named fields or, with no names, all that a form or a table cell can hold."""
    specs = describe(record)
    return [specs[name] for name in names] if names else [s for s in specs.values() if s.kind != "other"]


def _spec(name: str, info: FieldInfo) -> FieldSpec:
    extra: dict[str, Any] = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    base, marks, optional = _unwrap(info.annotation)
    kind = _kind(base)
    entries: tuple[str, ...] = ()
    if kind == "vector":
        entries = tuple(extra.get("x-entries", "xyz"))[: len(get_args(base))]
    if kind in ("vector", "choices"):
        base, marks, _ = _unwrap(get_args(base)[0])
    values = get_args(base) if get_origin(base) is Literal else ()
    return FieldSpec(
        name=name,
        label=info.title or name.replace("_", " ").capitalize(),
        kind=kind,
        unit=extra.get("x-unit", ""),
        help=info.description or "",
        limits=_tightest([*marks, *info.metadata]),
        choices={value: extra.get("x-choices", {}).get(value, str(value)) for value in values},
        entries=entries,
        optional=optional,
        required=info.is_required(),
        default=None if info.is_required() else info.get_default(call_default_factory=True),
        blank=extra.get("x-blank", ""),
        assumed=extra.get("x-assumed", False),
    )


def _unwrap(annotation: Any) -> tuple[Any, list[Any], bool]:
    """The plain type under Annotated and ``| None``, its marks, and whether None is allowed."""
    arguments = get_args(annotation)
    if get_origin(annotation) is Annotated:
        base, marks, optional = _unwrap(arguments[0])
        return base, [*marks, *arguments[1:]], optional
    if get_origin(annotation) in (Union, UnionType) and len(arguments) == 2 and arguments[1] is NoneType:
        return *_unwrap(arguments[0])[:2], True
    return annotation, [], False


def _kind(base: Any) -> Kind:
    if get_origin(base) is Literal:
        return "choice"
    if get_origin(base) is tuple:
        entry = _kind(_unwrap(get_args(base)[0])[0])
        if get_args(base)[-1] is Ellipsis:
            return "choices" if entry == "choice" else "other"
        return "vector" if entry == "number" else "other"
    plain: dict[Any, Kind] = {float: "number", int: "integer", str: "text", bool: "flag"}
    return plain.get(base, "other")


def _tightest(marks: Iterable[Any]) -> dict[str, float]:
    limits: dict[str, float] = {}
    for key, limit in _limits(marks):
        limits[key] = _tighter(key, limits.get(key, limit), limit)
    return limits


def _limits(marks: Iterable[Any]) -> Iterator[tuple[str, float]]:
    for mark in marks:
        if isinstance(mark, FieldInfo):
            yield from _limits(mark.metadata)
        else:
            yield from ((key, getattr(mark, key)) for key in ("gt", "ge", "lt", "le") if hasattr(mark, key))
