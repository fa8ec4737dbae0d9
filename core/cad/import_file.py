"""An import in one call, with parts given by name: for the command line and for Python."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args

from reachbay.core.cad.assembly import UNITS, Assembly, Node, Unit
from reachbay.core.cad.formats import format_of
from reachbay.core.cad.importing.choices import (
    KEEP_SPACE,
    ROUND_PARTS,
    Branches,
    Choices,
    Existing,
    Remedy,
    Role,
    Roles,
    likely_unit,
)
from reachbay.core.cad.importing.draft import draft_import
from reachbay.core.cad.importing.overlaps import Overlap
from reachbay.core.cad.importing.revision import earlier_model, earlier_source, revision_of
from reachbay.core.cad.importing.suggestions import Suggestion, suggest_roles
from reachbay.core.cad.reading import read_assembly
from reachbay.core.cad.upright import RAISING, Upright
from reachbay.core.errors import InputError
from reachbay.core.files.storage import PathLike
from reachbay.core.model.geometry import Vector
from reachbay.core.model.orientation import Direction
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Source
from reachbay.core.running import OnProgress, Stop, never, unreported


class CadPart(NamedTuple):
    """A node of the file's tree that got a role. ``size`` is in cm, and None if it has no shape."""

    key: str
    name: str
    role: Role
    suggestion: Suggestion
    size: Vector | None
    children: int


class CadImport(NamedTuple):
    """``overlaps`` lists up to 100 of the ``overlap_count`` pairs that keep the bay from being scored."""

    project: Project
    notes: list[str]
    parts: list[CadPart]
    overlaps: list[Overlap]
    overlap_count: int


def import_cad(
    project: Project,
    path: PathLike,
    *,
    unit: Unit | None = None,
    up: Direction | None = None,
    model: str = "",
    opened: Sequence[str] = (),
    suggest: bool = False,
    roles: Mapping[str, Role] | None = None,
    merge: Sequence[tuple[str, str]] = (),
    trim: Sequence[tuple[str, str]] = (),
    overlaps: Literal["suggested", "merge", "trim"] | None = None,
    fit: str = KEEP_SPACE,
    values: Mapping[str, Any] | None = None,
    existing: Existing | None = None,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
) -> CadImport:
    """The project with the parts of a STEP, glTF, STL, OBJ, 3MF or CPACS file.

    Each part at the first level of the tree that has more than one becomes a component, at the file's
    coordinates. Parts are named as in the file, with wildcards. ``opened`` branches give their children
    instead, and ``roles`` override those that ``suggest`` takes. ``merge`` joins pairs into modules, ``trim``
    cuts the first box of a pair clear of the second, and ``overlaps`` settles all that remain. ``fit`` is
    ``keep``, ``parts`` or an enclosure's name. ``values`` are fields for the parts that lack them. Unless
    ``existing`` is given, a revision of an imported file updates its parts, and any other replaces them all.
    """
    options: dict[str, tuple[str | None, Any]] = {
        "unit": (unit, UNITS),
        "up": (up, RAISING),
        "existing": (existing, get_args(Existing)),
    }
    options |= {f"the role of {name}": (role, get_args(Role)) for name, role in (roles or {}).items()}
    for name, (value, allowed) in (
        options | {"overlaps": (overlaps, ("suggested", "merge", "trim"))}
    ).items():
        if value is not None and value not in allowed:
            raise InputError(f"{name} must be one of {', '.join(allowed)}, not '{value}'")
    assembly = read_assembly(path, model or earlier_model(project, path), stop, on_progress)
    try:
        source = earlier_source(project, assembly) if existing in (None, "update") else None
        if existing == "update" and source is None:
            raise InputError("is no revision of a file that the project has imported")
        upright, notes = _settled(assembly, source, unit, up)
        revision = revision_of(project, upright, source) if source else None
        earlier = revision.roles if revision else {}
        chosen, suggestions = _roles(upright, earlier, opened, roles or {}, suggest)
        remedies = [Remedy("trim", *(_component(assembly, chosen, name) for name in pair)) for pair in trim]
        remedies += [
            Remedy("merge", *(_component(assembly, chosen, name) for name in pair)) for pair in merge
        ]
        place = fit if fit in (KEEP_SPACE, ROUND_PARTS) else _one(assembly, fit).key
        mode = existing or ("update" if source else "replace")
        draft = draft_import(
            project, upright, Choices(chosen, mode, place, remedies, overlaps, values or {}), revision, stop
        )
    except InputError as error:
        raise error.within(path) from None
    for remedy in remedies:
        if remedy not in draft.remedies:
            first, second = (assembly.nodes[key].name for key in remedy[1:])
            notes.append(
                f"There was nothing to {remedy.kind} between {first} and {second}, or no trim parts them."
            )
    nodes = [assembly.nodes[key] for key in chosen]
    parts = [
        CadPart(
            n.key, n.name, chosen[n.key], suggestions[n.key], upright.size(n), len(n.descended().children)
        )
        for n in nodes
    ]
    return CadImport(draft.project, notes + draft.notes, parts, draft.overlaps, draft.overlap_count)


def _settled(
    assembly: Assembly, source: Source | None, unit: Unit | None, up: Direction | None
) -> tuple[Upright, list[str]]:
    contents, notes, is_gltf = assembly.contents, [], format_of(assembly.path) == "gltf"
    if unit and contents.unit and not is_gltf:
        raise InputError("states its unit, so none may be given")
    unit = unit or (source.unit if source and (is_gltf or not contents.unit) else None)
    if unit is None and contents.unit is None:
        unit = likely_unit(assembly)
        assert assembly.root.box is not None
        size = " × ".join(f"{side:.4g}" for side in assembly.root.box[1] - assembly.root.box[0])
        if not is_gltf:
            raise InputError(
                f"names no unit, and measures {size}; give one of {', '.join(UNITS)} (--unit {unit})"
            )
        notes.append(
            f"The file names no unit and measures {size}; that was taken as {unit} (--unit changes it)."
        )
    if is_gltf and not (up or source or contents.up):
        notes.append("The file's z was taken as up. glTF often has y up (--up y).")
    return Upright(assembly, unit, up or contents.up or (source.up if source else "+z")), notes


def _roles(
    upright: Upright, earlier: Roles, opened: Sequence[str], given: Roles, suggest: bool
) -> tuple[dict[str, Role], dict[str, Suggestion]]:
    assembly = upright.assembly
    tree = Branches.of(assembly, earlier)
    for node in (node for name in opened for node in assembly.named(name)):
        if not node.descended().children:
            raise InputError(f"'{node.name}' is a single body, so it cannot be opened")
        tree = tree.opened(node)
    for name, role in given.items():
        tree = tree.closed(assembly.named(name), role)
    suggestions = suggest_roles(upright, tree.ends)
    return tree.roles(lambda key: suggestions[key].role if suggest else "component"), suggestions


def _one(assembly: Assembly, name: str) -> Node:
    first, *others = assembly.named(name)
    if others or first.box is None:
        raise InputError(f"'{name}' must name one part with a shape, such as '{first.name}'")
    return first


def _component(assembly: Assembly, roles: Mapping[str, Role], name: str) -> str:
    if roles.get(key := _one(assembly, name).key) != "component":
        raise InputError(f"'{name}' is not a component, so it cannot be merged or trimmed")
    return key
