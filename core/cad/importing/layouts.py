"""What an import does to the things that were already in a bay, and to the saved layouts."""

from collections.abc import Collection, Mapping, Sequence

from reachbay.core.cad.importing.revision import reshaped, with_each_part
from reachbay.core.cad.importing.space import with_structure
from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import Ints, Vector, centimetres, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import RealShape
from reachbay.core.model.space import Space, Structure
from reachbay.core.running import Stop


def without_structure(space: Space, shape_ids: Collection[str]) -> Space:
    return space.changed(
        structure=[structure for structure in space.structure if structure.shape not in shape_ids],
        keep_outs=[box for box in space.keep_outs if box.fitted_to not in shape_ids],
    )


def shifted(bay: Bay, box: Ints) -> Bay:
    """With its space at this box in CAD coordinates. What it holds stays where it is in CAD.

    In a bay that holds nothing else, keep-out boxes go with the space.
    """
    space = bay.space
    shift = (ticks(space.origin) - box[0]) * bool(bay.components or space.structure)

    def moved(position: Vector) -> Vector:
        return centimetres(ticks(position) + shift)

    space = space.changed(
        origin=centimetres(box[0]),
        size=centimetres(box[1] - box[0]),
        keep_outs=[keep_out.changed(position=moved(keep_out.position)) for keep_out in space.keep_outs],
        structure=[structure.changed(position=moved(structure.position)) for structure in space.structure],
    )
    components = [
        c.changed(position=moved(c.position), home=c.home and c.home.changed(position=moved(c.home.position)))
        for c in bay.components
    ]
    return bay.changed(space=space, components=components)


def revised_layouts(
    project: Project,
    earlier: Mapping[str, RealShape],
    revised: Collection[str],
    structure: Sequence[Structure],
    stop: Stop,
) -> tuple[Bay, ...]:
    """With new shapes for the ``earlier`` ones. A part that is not ``revised`` keeps only its box."""

    def updated(part: Component) -> Component:
        if part.shape is None or part.shape not in earlier:
            return part
        if part.shape not in revised:
            return part.changed(shape=None)
        return reshaped(part, earlier[part.shape], project.cad.shape(part.shape))

    def revise(layout: Bay) -> Bay:
        space = layout.space
        if not earlier.keys() & ({p.shape for p in layout.with_parts()} | {s.shape for s in space.structure}):
            return layout
        components = [with_each_part(component, updated) for component in layout.components]
        layout = layout.changed(components=components, space=without_structure(space, earlier))
        shift = ticks(project.space.origin) - ticks(space.origin)
        moved = [part.changed(position=centimetres(ticks(part.position) + shift)) for part in structure]
        return layout.changed(space=with_structure(layout, project.cad, moved, stop)[0])

    return tuple(map(revise, project.layouts))
