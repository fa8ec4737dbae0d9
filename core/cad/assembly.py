"""A geometry file's tree, the same for every format."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from reachbay.core.errors import InputError, short_list
from reachbay.core.model.component import System
from reachbay.core.model.geometry import Floats
from reachbay.core.model.orientation import Direction
from reachbay.core.model.shapes import Surface

Unit = Literal["mm", "cm", "m", "in", "ft"]
UNITS: dict[Unit, float] = {"mm": 0.1, "cm": 1, "m": 100, "in": 2.54, "ft": 30.48}
"""In cm."""

MOST_NODES = 50_000
MOST_TRIANGLES = 20_000_000
DEEPEST = 100

IDENTITY = np.eye(4)


class Facts(NamedTuple):
    """What CPACS says of a component beyond its shape."""

    id: str = ""
    kind: str = ""
    mass: float | None = None
    system: System | None = None
    connection_count: int = 0
    positioned: bool = True


@dataclass(eq=False)
class Product:
    """A part or sub-assembly, defined once however often it is used. Lengths are in the file's unit.

    A part of several ``bodies`` lists them as its ``uses``. ``unread`` says why one has no surface, and
    ``outline`` holds points that give a truer box than the surface does.
    """

    name: str
    surface: Surface | None = None
    uses: list[tuple["Product", Floats]] = field(default_factory=list)
    bodies: bool = False
    unread: str = ""
    outline: Floats | None = None
    facts: Facts = field(default_factory=Facts)


@dataclass
class Contents:
    """What a reader found. ``unit``, the length of 1 in cm, and ``up`` are None unless the file says."""

    root: Product
    unit: float | None = None
    up: Direction | None = None
    notes: list[str] = field(default_factory=list)
    connections: list[tuple[str, str]] = field(default_factory=list)
    models: list[str] = field(default_factory=list)
    model: str = ""
    volume: float = 0


@dataclass(eq=False)
class Node:
    """One use of a product, where the file puts it.

    ``key`` is the names that lead to it, and ``path`` the child numbers. ``box`` holds two corners.
    """

    product: Product
    name: str
    key: str
    path: tuple[int, ...]
    matrix: Floats
    children: list["Node"] = field(default_factory=list)
    box: Floats | None = None

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def pieces(self) -> list[tuple[Surface, Floats]]:
        """Every surface at or below it, with its matrix."""
        return [(node.product.surface, node.matrix) for node in self.walk() if node.product.surface]

    def descended(self) -> "Node":
        """Past the levels that only wrap one child."""
        node = self
        while len(node.children) == 1:
            node = node.children[0]
        return node


@dataclass(eq=False)
class Assembly:
    path: Path
    checksum: str
    contents: Contents
    root: Node

    @cached_property
    def nodes(self) -> dict[str, Node]:
        """By key, in file order."""
        return {node.key: node for node in self.root.walk()}

    @property
    def first_level(self) -> list[Node]:
        """The parts at the first level of the tree that has more than one."""
        top = self.root.descended()
        return top.children or [top]

    @property
    def title(self) -> str:
        return self.root.name if self.contents.model else clean(self.path.stem)

    def named(self, pattern: str) -> list[Node]:
        """By key, by name with or without its number, or by a name with wildcards."""
        if pattern and pattern in self.nodes:
            return [self.nodes[pattern]]
        wanted, nodes = pattern.casefold(), list(self.nodes.values())[1:] or [self.root]
        found = [
            node for node in nodes if wanted in (node.name.casefold(), clean(node.product.name).casefold())
        ]
        if found := found or [node for node in nodes if fnmatchcase(node.name.casefold(), wanted)]:
            return found
        names = short_list([node.name for node in self.first_level])
        raise InputError(f"has no part named '{pattern}' (at its first level: {names})", str(self.path))


def clean(name: str) -> str:
    """Without control characters, and short enough for a label."""
    visible = "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in name[:400])
    return " ".join(re.sub(r"^\s*(NAUO\d+|=>\[[\d:]+\])\s*$", "", visible).split())[:150] or "Part"


def transformed(points: Floats, matrix: Floats) -> Floats:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def box_of(points: Floats) -> Floats:
    by_axis = np.ascontiguousarray(points.T)
    return np.array([by_axis.min(axis=1), by_axis.max(axis=1)])


def box_round(boxes: Sequence[Floats]) -> Floats:
    return box_of(np.concatenate(boxes))


def volume(surface: Surface) -> float:
    """Of a closed surface; negative if it faces inwards."""
    a, b, c = (surface.vertices - surface.vertices[0])[surface.triangles].transpose(1, 0, 2)
    return float(np.einsum("ij,ij->", a, np.cross(b, c))) / 6


def expanded(root: Product) -> Node:
    """Every use as a node of its own. Names that repeat are numbered."""
    _require_within_limits(root)
    tree = _node(root, "", (), IDENTITY)
    nodes = list(tree.walk())[1:]
    repeats, seen = Counter(node.name for node in nodes), Counter[str]()
    for node in nodes:
        if repeats[name := node.name] > 1:
            seen[name] += 1
            node.name = (
                f"{name} {seen[name]}" if f"{name} {seen[name]}" not in repeats else f"{name} ({seen[name]})"
            )
    return tree


def _node(product: Product, key: str, path: tuple[int, ...], matrix: Floats) -> Node:
    node, seen = Node(product, clean(product.name), key, path, matrix), Counter[str]()
    for index, (used, placement) in enumerate(product.uses):
        step = used.facts.id or clean(used.name).replace("/", "\\").replace("#", "№")
        seen[step] += 1
        step += f"#{seen[step]}" if seen[step] > 1 else ""
        node.children.append(_node(used, f"{key}/{step}", (*path, index), matrix @ placement))
    boxes = [child.box for child in node.children if child.box is not None]
    if product.surface is not None:
        points = product.surface.vertices if product.outline is None else product.outline
        with np.errstate(all="ignore"):
            boxes.append(box_of(transformed(np.asarray(points, float), matrix)))
        if not (np.abs(boxes[-1]) < 1e12).all():
            raise InputError(f"is damaged: '{node.name}' has coordinates that are not finite")
    node.box = box_round(boxes) if boxes else None
    return node


def _require_within_limits(root: Product) -> None:
    """Counted without expanding, since a small file can use its parts a great many times."""
    known: dict[Product, tuple[int, int, int]] = {}

    def count(product: Product, depth: int) -> tuple[int, int, int]:
        if product not in known and depth <= DEEPEST:
            below = [count(used, depth + 1) for used, _ in product.uses]
            triangles = len(product.surface.triangles) if product.surface else 0
            known[product] = (
                1 + sum(counts[0] for counts in below),
                triangles + sum(counts[1] for counts in below),
                max((1 + counts[2] for counts in below), default=0),
            )
        if product not in known or depth + known[product][2] > DEEPEST:
            raise InputError(f"has an assembly that holds itself, or more than the limit of {DEEPEST} levels")
        return known[product]

    nodes, triangles, _ = count(root, 0)
    require_few_enough(nodes, triangles)


def require_few_enough(nodes: int = 0, triangles: int = 0) -> None:
    for number, most, what in ((nodes, MOST_NODES, "parts"), (triangles, MOST_TRIANGLES, "triangles")):
        if number > most:
            raise InputError(
                f"has more than the limit of {most:,} {what}; export only the bay, or more coarsely"
            )
