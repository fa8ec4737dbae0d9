"""A component's work faces and tool room, drawn."""

from reachbay.core.model.component import Component
from reachbay.core.results.sketch import Shape


def work_shapes(component: Component) -> list[Shape]:
    shapes = []
    for work in component.work_faces:
        (x, y, z), (far_x, far_y, far_z) = (corner.tolist() for corner in work.box_on(component))
        label = "tool room" if work.tool_room else "work face"
        shapes.append(Shape("box", (x, y, z), (far_x, far_y, far_z), "accent", label))
    return shapes
