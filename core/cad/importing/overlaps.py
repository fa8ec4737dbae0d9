"""Overlapping boxes, and their two remedies: a module, or a trimmed box."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from reachbay.core.cad.importing.choices import Choices, Remedy
from reachbay.core.cad.upright import translation
from reachbay.core.model.component import Component
from reachbay.core.model.editing.edits import with_components
from reachbay.core.model.editing.modules import Grouping, group_each, installed_parts
from reachbay.core.model.geometry import Ints, centimetres, corners, ticks
from reachbay.core.model.orientation import UPRIGHT
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Piece, RealShape
from reachbay.core.running import Stop, check

_TRIM_AT_MOST = 0.2
"""The share of its volume that a box may lose before a module is suggested instead."""


class Trim(NamedTuple):
    """``loss`` is the share of its volume that the box has then lost, earlier trims included."""

    remedy: Remedy
    name: str
    axis: int
    depth: float
    loss: float
    box: Ints


class Overlap(NamedTuple):
    """``trims`` holds the least trim of each box that can be trimmed, the milder first."""

    names: tuple[str, str]
    merge: Remedy
    trims: list[Trim]

    @property
    def suggested(self) -> Remedy:
        return self.trims[0].remedy if self.trims and self.trims[0].loss <= _TRIM_AT_MOST else self.merge


class Crowd:
    """A bay's boxes while remedies are tried on them. Only the upright parts of ``source`` can be trimmed."""

    def __init__(self, project: Project, source: str) -> None:
        self._project = project
        self._shapes = {shape.id: shape for shape in project.cad.shapes if shape.source == source}
        self._low, self._high = corners(project.components)
        self._boxes = np.stack([self._low, self._high], axis=1)
        self._members = {index: [index] for index in range(len(project.components))}
        self._group = np.arange(len(project.components))
        self._parts = [installed_parts(c) or [c] for c in project.components]
        self._index = {
            self._handle(part): i for i, parts in reversed([*enumerate(self._parts)]) for part in parts
        }
        self.applied: list[Remedy] = []

    def _handle(self, part: Component) -> str:
        return self._shapes[part.shape].node if part.shape in self._shapes else f"id {part.id}"

    def _name(self, group: int) -> str:
        members = sorted(
            self._members[group], key=lambda i: -np.diff(self._boxes[i], axis=0).prod(dtype=float)
        )
        first, *others = (self._project.components[i].name or self._project.components[i].id for i in members)
        return (
            f"{first} + {others[0] if len(others) == 1 else f'{len(others)} more'}"[:300] if others else first
        )

    def _against(self, group: int) -> list[int]:
        met = ((self._low < self._high[group]) & (self._high > self._low[group])).all(axis=1)
        return [other for other in np.flatnonzero(met).tolist() if other != group and other in self._members]

    def pairs(self) -> Iterator[tuple[int, int]]:
        return ((a, b) for a in self._members for b in self._against(a) if a < b)

    def overlap(self, a: int, b: int) -> Overlap:
        trims = sorted(filter(None, (self._trim(a, b), self._trim(b, a))), key=lambda trim: trim.loss)
        return Overlap((self._name(a), self._name(b)), self._remedy("merge", a, b), trims)

    def _remedy(self, kind: Literal["merge", "trim"], a: int, b: int) -> Remedy:
        return Remedy(kind, self._handle(self._parts[a][0]), self._handle(self._parts[b][0]))

    def _trim(self, group: int, other: int) -> Trim | None:
        """Every part of a module must keep some of its box."""
        parts = [part for member in self._members[group] for part in self._parts[member]]
        if any(part.shape not in self._shapes or part.orientation != UPRIGHT for part in parts):
            return None
        box, (low, high), options = np.array([self._low[group], self._high[group]]), corners(parts), []
        untrimmed = high.max(axis=0) - low.min(axis=0)
        for axis in range(3):
            for side, plane in enumerate((self._high[other, axis], self._low[other, axis])):
                left = box.copy()
                left[side, axis] = plane
                if (
                    max(left[0, axis], low[:, axis].max()) < left[1, axis]
                    and left[0, axis] < high[:, axis].min()
                ):
                    depth = abs(plane - box[side, axis])
                    loss = float(1 - ((left[1] - left[0]) / untrimmed).prod())
                    remedy = self._remedy("trim", group, other)
                    options.append(Trim(remedy, self._name(group), axis, depth / 100, loss, left))
        return min(options, key=lambda trim: trim.loss, default=None)

    def apply(self, remedy: Remedy) -> None:
        """One that no longer fits, since a role has changed, does nothing."""
        if remedy.first not in self._index or remedy.second not in self._index:
            return
        a, b = (int(self._group[self._index[handle]]) for handle in remedy[1:])
        if remedy.kind == "merge" and a != b:
            a, b = sorted((a, b))
            self._members[a] += self._members.pop(b)
            self._group[self._members[a]] = a
        elif remedy.kind == "trim" and b in self._against(a) and (trim := self._trim(a, b)):
            self._boxes[self._members[a]] = self._boxes[self._members[a]].clip(*trim.box)
        else:
            return
        boxes = self._boxes[self._members[a]]
        self._low[a], self._high[a] = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        self.applied.append(remedy)

    def settle(self, choices: Choices, stop: Stop) -> None:
        for remedy in choices.remedies:
            self.apply(remedy)
        rounds = {"suggested": ("mild trim", "suggested"), "merge": ("merge",), "trim": ("trim",), None: ()}
        for way in rounds[choices.for_the_rest]:  # trims come first, since a module's box meets still more
            for group in range(len(self._group)):
                check(stop)
                while remedy_found := next(
                    filter(None, self._remedies(group := int(self._group[group]), way)), None
                ):
                    before = len(self.applied)
                    self.apply(remedy_found)
                    if len(self.applied) == before:  # copies of one part, which a remedy cannot tell apart
                        break

    def _remedies(self, group: int, way: str) -> Iterator[Remedy | None]:
        for other in self._against(group):
            overlap = self.overlap(group, other)
            if way == "trim":
                yield overlap.trims[0].remedy if overlap.trims else None
            elif way == "merge":
                yield overlap.merge
            else:
                yield None if way == "mild trim" and overlap.suggested == overlap.merge else overlap.suggested

    def result(self) -> Project:
        project, shapes = self._project, dict(self._shapes)
        changed = (self._boxes != np.stack(corners(project.components), axis=1)).any(axis=(1, 2))
        if trimmed := [
            _clipped(project.components[i], self._boxes[i], shapes) for i in np.flatnonzero(changed)
        ]:
            cad = project.cad.changed(shapes=[shapes.get(shape.id, shape) for shape in project.cad.shapes])
            project = with_components(project.changed(cad=cad), trimmed)
        merged = {
            g: [project.components[i] for i in members] for g, members in self._members.items() if members[1:]
        }
        if not merged:
            return project
        counts = [max(member.connection_count for member in members) for members in merged.values()]
        ids = [{member.id for member in members} for members in merged.values()]
        project = group_each(
            project, [Grouping(keys, 0, count) for keys, count in zip(ids, counts, strict=True)]
        )
        modules = zip(merged, project.components[-len(merged) :], strict=True)
        named = [m.changed(name=self._name(g), assumed=(*m.assumed, "connection_count")) for g, m in modules]
        return with_components(project, named)


def _clipped(component: Component, box: Ints, shapes: dict[str, RealShape]) -> Component:
    """Its shape stays where it is, and so sticks out. ``shapes`` is changed to say by how much."""
    old = np.concatenate(corners([component]))
    low, high = new = old.clip(*box)
    parts = [_clipped(part, box, shapes) for part in installed_parts(component)]
    if component.shape is not None:
        shapes[component.shape] = trimmed_shape(shapes[component.shape], np.abs(new - old))
    inside = [part.changed(position=centimetres(ticks(part.position) - low)) for part in parts]
    return component.changed(position=centimetres(low), size=centimetres(high - low), parts=inside)


def trimmed_shape(shape: RealShape, cuts: Ints) -> RealShape:
    """``cuts`` holds what is taken off below and above, in ticks."""
    if not cuts.any():
        return shape
    pieces = [translation(-cuts[0] / 100) @ piece.matrix for piece in shape.pieces]
    return shape.changed(
        corner=centimetres(ticks(shape.corner) + cuts[0]),
        size=centimetres(ticks(shape.size) - cuts.sum(axis=0)),
        trimmed=((ticks(shape.trimmed) + cuts.ravel()) / 100).tolist(),
        pieces=[Piece.of(old.mesh, new) for old, new in zip(shape.pieces, pieces, strict=True)],
    )
