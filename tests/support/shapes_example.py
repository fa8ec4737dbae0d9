"""Makes the example with real shapes, all of it invented. In tests/: ``python -m support.shapes_example``."""

from reachbay.core import save_project
from reachbay.core.cad.import_file import import_cad
from reachbay.core.files.examples import EXAMPLE_FOLDER, example_path
from reachbay.core.model.editing.edits import update_components
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.orientation import matrix, quarter_turn
from reachbay.core.model.space import Opening, Space
from support.step import box, cut, cylinder, fused, sphere, write_step

X, Y = (1, 0, 0), (0, 1, 0)

DATA = {
    "Reservoir": ("reservoir", "hydraulic", 14, 25, 4),
    "Electric pump": ("pump", "hydraulic", 16, 120, 4),
    "Filter 1": ("filter", "hydraulic", 2.5, 80, 2),
    "Filter 2": ("filter", "hydraulic", 2.5, 80, 2),
    "Accumulator": ("reservoir", "hydraulic", 6, 30, 2),
    "Valve block": ("valve", "hydraulic", 5, 60, 5),
    "Controller": ("computer", "electronic", 3, 150, 3),
    "Pressure switch": ("pressure_switch", "hydraulic", 0.4, 200, 2),
}
"""Type, system, mass, failure rate and connections."""
LINES = [
    ("1", "2"),
    ("2", "3"),
    ("3", "6"),
    ("6", "4"),
    ("4", "1"),
    ("6", "5"),
    ("2", "7"),
    ("8", "6"),
    ("8", "7"),
]


def assembly():
    tank = fused(
        cylinder(130, 260, (130, 130, 40)),
        cylinder(90, 340, (130, 130, 0)),
        cylinder(22, 40, (170, 130, 340)),
    )
    reservoir = fused(tank, cylinder(16, 60, (240, 130, 80), X))
    motor = (
        "Motor",
        fused(
            cylinder(85, 230, (0, 85, 100), X),
            box((170, 150, 30), (30, 10, 0)),
            box((80, 70, 40), (60, 50, 175)),
        ),
    )
    head = "Pump head", fused(cylinder(60, 110, (230, 85, 100), X), cylinder(16, 110, (295, 85, 100)))
    pump = [(motor, (0, 0, 0)), (head, (0, 0, 0))]
    bowl = (
        "Filter",
        fused(
            cylinder(45, 170, (60, 50, 0)),
            box((100, 100, 55), (10, 0, 170)),
            cylinder(14, 135, (0, 50, 198), X),
        ),
    )
    accumulator = fused(
        cylinder(65, 200, (65, 65, 65), Y), sphere(64, (65, 65, 65)), cylinder(20, 60, (65, 265, 65), Y)
    )
    coils = (cylinder(22, 70, (35 + 60 * n, 45, 80)) for n in range(3))
    valves = fused(box((190, 110, 80)), *coils, cylinder(14, 30, (190, 55, 40), X))
    fins = (box((18, 220, 25), (16 + 34 * n, 0, 105)) for n in range(4))
    controller = fused(cut(box((152, 220, 130)), *fins), cylinder(20, 25, (50, 220, 45), Y))
    switch = fused(cylinder(22, 70, (22, 22, 25)), cylinder(10, 25, (22, 22, 0)))
    rib = "Frame", cut(box((30, 700, 700)), box((30, 620, 660), (0, 40, 0)))
    shelf, screw = ("Shelf", box((1140, 280, 12))), ("Screw M6x25", cylinder(5, 25))
    parts = [
        (("Reservoir", reservoir), (80, 120, 60)),
        (("Electric pump", pump), (440, 80, 50)),
        (bowl, (860, 90, 60)),
        (bowl, (1010, 250, 60)),
        (("Accumulator", accumulator), (900, 440, 372), matrix(quarter_turn(2))),
        (("Valve block", valves), (560, 440, 120)),
        (("Controller", controller), (940, 400, 372)),
        (("Pressure switch", switch), (430, 520, 372)),
        (rib, (0, 0, 0)),
        (rib, (1170, 0, 0)),
        (shelf, (30, 380, 360)),
        *((screw, (x, y, 350)) for x in (45, 1155) for y in (400, 640)),
    ]
    return "Illustrative bay", parts


def example(step_file):
    door = Opening(id="1", face="z_min", position=(15, 8), size=(90, 50))
    space = Space(size=(120, 70, 70), working_height=130, openings=(door,))
    empty = new_project().changed(name="Hydraulic bay from CAD (illustrative shapes and data)", space=space)
    project = import_cad(empty, step_file, suggest=True).project
    fields = ("type", "system", "mass", "failure_rate", "connection_count")
    typed = {
        c.id: dict(zip(fields, DATA[c.name], strict=True)) | {"turns": ["z"]} for c in project.components
    }
    sources = [source.changed(file=step_file.name) for source in project.cad.sources]
    return update_components(project, typed).changed(
        connections=LINES, cad=project.cad.changed(sources=sources)
    )


if __name__ == "__main__":
    written = write_step(EXAMPLE_FOLDER / "illustrative-shapes.step", assembly())
    save_project(example(written), example_path("illustrative-shapes"))
