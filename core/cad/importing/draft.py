"""The project that an import would give, worked out afresh for each choice."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import count, islice
from typing import NamedTuple, TypeVar

import numpy as np

from reachbay.core.cad.assembly import Node
from reachbay.core.cad.importing.choices import KEEP_SPACE, ROUND_PARTS, Choices, Remedy, Role
from reachbay.core.cad.importing.components import new_component, places_for
from reachbay.core.cad.importing.layouts import revised_layouts, shifted, without_structure
from reachbay.core.cad.importing.overlaps import Crowd, Overlap, trimmed_shape
from reachbay.core.cad.importing.revision import Revision, reshaped, turn_in_file, with_each_part
from reachbay.core.cad.importing.space import fitted_space, with_opening, with_structure
from reachbay.core.cad.upright import Upright
from reachbay.core.errors import InputError, short_list
from reachbay.core.model.bay import MOST_COMPONENTS, Bay
from reachbay.core.model.component import Component
from reachbay.core.model.editing.edits import relink, unused_id
from reachbay.core.model.editing.modules import installed_parts
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.fields import LONGEST
from reachbay.core.model.geometry import Ints, centimetres, corners, ticks
from reachbay.core.model.orientation import UPRIGHT, matrix, turn_between
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Mesh, RealShape, Source
from reachbay.core.model.space import Structure
from reachbay.core.running import Stop, check, never

R = TypeVar("R", Source, RealShape, Mesh)

MOST_STRUCTURE = 600
_OVERLAPS_LISTED = 100


class Draft(NamedTuple):
    """``overlaps`` are the first of the ``overlap_count`` that remain; ``remedies`` those that acted."""

    project: Project
    source: str
    notes: list[str]
    overlaps: list[Overlap]
    overlap_count: int
    remedies: list[Remedy]


def draft_import(
    project: Project, upright: Upright, choices: Choices, revision: Revision | None = None, stop: Stop = never
) -> Draft:
    """``revision`` is needed to update, and is not looked at otherwise."""
    return _Import(
        project, upright, choices, revision if choices.existing == "update" else None, stop
    ).draft()


class _Import:
    def __init__(
        self, project: Project, upright: Upright, choices: Choices, revision: Revision | None, stop: Stop
    ) -> None:
        self.upright, self.choices, self.stop, self.assembly = upright, choices, stop, upright.assembly
        self.notes = list(self.assembly.contents.notes)
        self.space_is_typed = project.space != new_project().space
        self.before = self._emptied(project) if choices.existing == "replace" else project
        sources = {source.id for source in self.before.cad.sources}
        self.source = revision.source.id if revision else unused_id(sources)
        self.parts, self.structure = self._nodes("component"), self._nodes("structure")
        self.earlier = {shape.id: shape for shape in self.before.cad.shapes if shape.source == self.source}
        self.shapes = self._shapes(revision.shapes if revision else {})

    def _emptied(self, project: Project) -> Project:
        if project.components:
            names, links = short_list([c.label for c in project.components], 6), len(project.connections)
            self.notes.append(
                f"Removed from the bay: {names}{f'; and their connections ({links})' * bool(links)}."
            )
        space = without_structure(project.space, {structure.shape for structure in project.space.structure})
        return project.with_bay(Bay(space=space, components=())).without_unused_shapes()

    def _nodes(self, role: Role) -> list[Node]:
        nodes = [self.assembly.nodes[key] for key, given in self.choices.roles.items() if given == role]
        if len(nodes) > (most := MOST_COMPONENTS if role == "component" else MOST_STRUCTURE):
            raise InputError(
                f"{len(nodes):,} parts have the role {role}, and the limit is {most:,}; close or ignore some"
            )
        return nodes

    def _shapes(self, matched: Mapping[str, RealShape]) -> dict[str, RealShape]:
        """By node key. A revised shape keeps its id and its trims."""
        taken = {shape.id for shape in self.before.cad.shapes}
        ids = (key for key in map(str, count(1)) if key not in taken)
        shapes = {}
        for node in (*self.parts, *self.structure):
            check(self.stop)
            old = matched.get(node.key)
            shape = self.upright.shape(node, old.id if old else next(ids), self.source)
            if old and any(old.trimmed) and self.choices.roles[node.key] == "component":
                turn, cuts = matrix(turn_in_file(old, shape)), ticks(old.trimmed).reshape(2, 3)
                cuts = np.where(turn.sum(axis=1) > 0, cuts @ abs(turn).T, cuts[::-1] @ abs(turn).T)
                shape = trimmed_shape(shape, cuts * (cuts.sum(axis=0) < ticks(shape.size)))
            shapes[node.key] = shape
        return shapes

    def draft(self) -> Draft:
        before = self.before
        present = {part.shape for part in before.with_parts()}
        new = [node for node in self.parts if self.shapes[node.key].id not in present]
        boxes, space = self._placed(new)
        bay = self._revised_bay(space, new, boxes)
        project = self._with_shapes(bay)
        crowd = Crowd(project, self.source)
        crowd.settle(self.choices, self.stop)
        project, pairs = crowd.result(), crowd.pairs()
        overlaps = [crowd.overlap(*pair) for pair in islice(pairs, _OVERLAPS_LISTED)]
        project = self._with_space(project)
        self._note_what_was_left_out()
        total = len(overlaps) + sum(1 for _ in pairs)
        return Draft(project.without_unused_shapes(), self.source, self.notes, overlaps, total, crowd.applied)

    def _placed(self, new: list[Node]) -> tuple[dict[str, Ints], Ints]:
        """In CAD coordinates: the boxes of the parts that the import positions, and of the space."""
        origin, fit = ticks(self.before.space.origin), self.choices.fit
        space = np.array([origin, origin + ticks(self.before.space.size)])
        loose = [node for node in new if not node.product.facts.positioned]
        fixed = [self.shapes[node.key] for node in self.parts if node.product.facts.positioned]
        boxes = {s.node: ticks(s.corner) + ticks([(0, 0, 0), s.size]) for s in fixed}
        staying = {self.shapes[node.key].id for node in self.parts if not node.product.facts.positioned}
        installed = (part for c in self.before.components for part in installed_parts(c) or [c])
        kept = [part for part in installed if part.shape not in self.earlier or part.shape in staying]
        taken = np.array([*boxes.values(), *(np.stack(corners(kept), axis=1) + origin)], np.int64).reshape(
            -1, 2, 3
        )
        sizes = [ticks(self.shapes[node.key].size) for node in loose]
        places = places_for(sizes, taken, space if fit == KEEP_SPACE else None)
        boxes |= {node.key: box for node, box in zip(loose, places, strict=True)}
        if loose:
            self.notes.append(
                f"Put at a free place, for lack of a position: {short_list([n.name for n in loose], 4)}."
            )
        everything = np.array([*taken, *places], np.int64).reshape(-1, 2, 3)
        if not len(everything):
            if not self.structure:
                raise InputError("no part is a component or structure")
            everything = np.array([self.upright.box(node) for node in self.structure])
        if fit != KEEP_SPACE:
            space = fitted_space(
                self.upright, everything, None if fit == ROUND_PARTS else self.assembly.nodes[fit]
            )
        _require_near(everything, space)
        return boxes, space

    def _revised_bay(self, space: Ints, new: list[Node], boxes: dict[str, Ints]) -> Bay:
        before, origin = self.before, space[0]
        bay = before.as_layout("")
        bay = bay.changed(space=without_structure(bay.space, self.earlier))
        bay = shifted(bay, space)
        components = [*self._updated(bay, {key: box - origin for key, box in boxes.items()})]
        taken = before.ids_in_use() - {
            part.id for layout in before.layouts for part in layout.with_parts() if self._is_namesake(part)
        }
        taken |= {part.id for component in components for part in (component, *component.parts)}
        numbers = (key for key in map(str, count(1)) if key not in taken)
        for node in new:
            given = node.product.facts.id[:200]
            taken.add(key := given if given and given not in taken else next(numbers))
            box = boxes[node.key] - origin
            components.append(
                new_component(before, node, key, self.shapes[node.key].id, box, self.choices.values)
            )
        if self.earlier and new:
            self.notes.append(f"New in this revision: {short_list([node.name for node in new], 6)}.")
        kept = {component.id for component in components}
        bay = relink(bay, components, lambda key: key if key in kept else None)
        holder = {part.shape: c.id for c in reversed(bay.components) for part in c.parts or [c]}
        ids = {node.product.facts.id: holder[self.shapes[node.key].id] for node in self.parts}
        pairs = [(ids[a], ids[b]) for a, b in self.assembly.contents.connections if a in ids and b in ids]
        return bay.changed(connections=[*bay.connections, *((a, b) for a, b in pairs if a != b)])

    def _is_namesake(self, part: Component) -> bool:
        """A saved layout's component that has a CPACS id of this file, and so is the same one."""
        return f"/{part.id}" in self.assembly.nodes and bool(
            self.assembly.nodes[f"/{part.id}"].product.facts.id
        )

    def _updated(self, bay: Bay, boxes: Mapping[str, Ints]) -> Iterator[Component]:
        """Each goes where the file now has it. A copy that the user made of one only takes its shape."""
        shapes = {self.shapes[node.key].id: self.shapes[node.key] for node in self.parts}
        seen, gone, moved = Counter[str](), [], []

        def updated(part: Component) -> Component | None:
            if part.shape not in self.earlier:
                return part
            if (shape := shapes.get(part.shape)) is None:
                gone.append(part.label)
                return None
            new = reshaped(part, self.earlier[shape.id], shape)
            seen[shape.id] += 1
            if seen[shape.id] == 1 and shape.node in boxes:
                new = new.turned(turn_between(new.orientation, UPRIGHT), centimetres(boxes[shape.node][0]))
            if (new.position, new.size) != (part.position, part.size):
                moved.append(part.label)
            return new

        for component in bay.components:
            if (new := with_each_part(component, updated)) is not None:
                yield new.changed(home=new.pose) if new.home and new.pose != component.pose else new
        if moved:
            self.notes.append(f"Moved or resized as in the file: {short_list(moved, 6)}.")
        if gone:
            self.notes.append(f"Removed, as no longer a component of the file: {short_list(gone, 6)}.")

    def _with_shapes(self, bay: Bay) -> Project:
        cad, upright = self.before.cad, self.upright
        source = Source(
            id=self.source,
            file=str(self.assembly.path),
            checksum=self.assembly.checksum,
            unit=upright.unit,
            up=upright.up,
            model=self.assembly.contents.model,
            ignored=tuple(key for key, role in self.choices.roles.items() if role == "ignored"),
        )
        cad = cad.changed(
            sources=_by_id([*cad.sources, source]),
            shapes=_by_id([*cad.shapes, *self.shapes.values()]),
            meshes=_by_id([*cad.meshes, *upright.made_meshes]),
        )
        unnamed = self.before.name in ("", new_project().name)
        return self.before.with_bay(bay, cad=cad, name=self.assembly.title if unnamed else self.before.name)

    def _with_space(self, project: Project) -> Project:
        origin = ticks(project.space.origin)
        shapes = [(node.name, self.shapes[node.key]) for node in self.structure]
        structure = [
            Structure(name=n, shape=s.id, position=centimetres(ticks(s.corner) - origin)) for n, s in shapes
        ]
        space, notes = with_structure(project, project.cad, structure, self.stop)
        if self.choices.fit != KEEP_SPACE:
            space, more = with_opening(space, project.cad, self.space_is_typed)
            notes += more
            if self.space_is_typed and space.size != self.before.space.size:
                old, new = ("{:g} × {:g} × {:g}".format(*s.size) for s in (self.before.space, space))
                self.notes.insert(0, f"The space changes from {old} to {new} cm.")
        self.notes += notes
        revised = {self.shapes[node.key].id for node in self.parts}
        layouts = revised_layouts(project, self.earlier, revised, structure, self.stop)
        if layouts != project.layouts:
            self.notes.append("The saved layouts have the new shapes too, each at its own positions.")
        return project.with_bay(project.as_layout("").changed(space=space), layouts=layouts)

    def _note_what_was_left_out(self) -> None:
        causes: dict[str, list[str]] = {}
        for node in self.assembly.nodes.values():
            if node.product.unread:
                causes.setdefault(node.product.unread, []).append(node.name)
        self.notes[:0] = [f"Left out: {short_list(names, 30)} ({cause})." for cause, names in causes.items()]
        if self.upright.kept_share < 1:
            self.notes.append(
                f"Shapes are drawn with about {self.upright.kept_share:.0%} of the file's triangles."
            )


def _by_id(records: list[R]) -> list[R]:
    """The last of each id, in the place of the first."""
    return list({record.id: record for record in records}.values())


def _require_near(boxes: Ints, space: Ints) -> None:
    span = max((boxes[:, 1].max(axis=0) - boxes[:, 0].min(axis=0)).max(), (space[1] - space[0]).max()) / 100
    if span > LONGEST:
        raise InputError(f"the parts span {span:,.0f} cm, and the limit is {LONGEST:,} cm; check the unit")
    if (away := np.abs(boxes[:, 0] - space[0]).max() / 100) > LONGEST:
        cause = f"the parts lie up to {away:,.0f} cm from the space, and the limit is {LONGEST:,} cm"
        raise InputError(f"{cause}; fit the space to them (--fit parts)")
