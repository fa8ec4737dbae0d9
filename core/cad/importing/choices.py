"""What the user decides about an import."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

from reachbay.core.cad.assembly import Assembly, Node, Unit
from reachbay.core.cad.formats import format_of
from reachbay.core.model.fields import LONGEST

Role = Literal["component", "structure", "ignored"]
Roles = Mapping[str, Role]
"""By node key, for the nodes that are closed. Together they cover the tree once."""
Existing = Literal["replace", "add", "update"]

KEEP_SPACE, ROUND_PARTS = "keep", "parts"
ASSUMED_VALUES = {"mass": 1.0, "failure_rate": 10.0, "connection_count": 1}


class Remedy(NamedTuple):
    """For an overlap: merge two components into a module, or trim the first clear of the second.

    A component is named by its node's key or, if it is not from this file, by ``id`` and its id.
    """

    kind: Literal["merge", "trim"]
    first: str
    second: str


@dataclass(frozen=True)
class Choices:
    """``fit`` is KEEP_SPACE, ROUND_PARTS or an enclosure's key. ``values`` are fields for all that lack them.

    ``for_the_rest`` settles the overlaps that ``remedies`` leave.
    """

    roles: Roles
    existing: Existing = "replace"
    fit: str = KEEP_SPACE
    remedies: Sequence[Remedy] = ()
    for_the_rest: Literal["suggested", "merge", "trim"] | None = None
    values: Mapping[str, Any] = field(default_factory=dict)


def likely_unit(assembly: Assembly) -> Unit:
    """For a file that does not say. glTF prescribes metres, but CAD programs often write millimetres."""
    assert assembly.root.box is not None
    longest = float((assembly.root.box[1] - assembly.root.box[0]).max())
    return "m" if longest * 100 <= (LONGEST if format_of(assembly.path) == "gltf" else 500) else "mm"


def keys_above(key: str) -> list[str]:
    """The nearest first."""
    return [key.rsplit("/", depth)[0] for depth in range(1, key.count("/") + 1)]


@dataclass(frozen=True)
class Branches:
    """Which branches of a tree are open, and the roles that the user has decided."""

    assembly: Assembly
    open: frozenset[str]
    decided: Roles

    @classmethod
    def of(cls, assembly: Assembly, decided: Roles) -> Self:
        """Open down to the decided nodes or, with none, to the first level that has more than one part."""
        keys = decided or [assembly.first_level[0].key]
        return cls(assembly, frozenset(above for key in keys for above in keys_above(key)), decided)

    def opened(self, node: Node) -> Self:
        """The parts of structure or of an ignored branch stay so. A chain of single children opens as one."""
        last = node.descended().key
        chain = {last, *keys_above(last)}
        decided = {key: role for key, role in self.decided.items() if key not in chain or role != "component"}
        return replace(self, open=self.open | chain, decided=decided)

    def closed(self, nodes: Sequence[Node], role: Role | None = None) -> Self:
        """What was decided within them is forgotten."""
        keys = {node.key for node in nodes}
        shown = self.open | {above for key in keys for above in keys_above(key)}
        decided = {key: old for key, old in self.decided.items() if keys.isdisjoint(keys_above(key))}
        return replace(
            self,
            open=frozenset(key for key in shown if keys.isdisjoint([key, *keys_above(key)])),
            decided=decided | dict.fromkeys(keys, role) if role else decided,
        )

    @cached_property
    def ends(self) -> list[str]:
        """The closed nodes in file order, which together cover the tree once."""

        def below(node: Node) -> Iterator[str]:
            if node.key in self.open and node.children:
                for child in node.children:
                    yield from below(child)
            else:
                yield node.key

        return list(below(self.assembly.root))

    def decision(self, key: str) -> Role | None:
        """For this node, or the nearest branch above it."""
        return next((self.decided[k] for k in (key, *keys_above(key)) if k in self.decided), None)

    def roles(self, otherwise: Callable[[str], Role]) -> dict[str, Role]:
        """What has no shape is ignored."""
        nodes = self.assembly.nodes
        return {k: "ignored" if nodes[k].box is None else self.decision(k) or otherwise(k) for k in self.ends}
