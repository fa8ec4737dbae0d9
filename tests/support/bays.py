"""Bays for tests: the published ones, small hand-made ones and seeded random ones."""

import random
from functools import cache

from reachbay.core.files.project_file import load_project
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import WALLS, lateral_axes
from reachbay.core.model.problems import blocking_problems
from reachbay.core.model.project import Project
from support import DATA


def example_path(name):
    return DATA / "examples" / f"{name}.reachbay"


@cache
def example(name="b777"):
    """b777, b777-condensed, synthetic-30 or synthetic-100."""
    return load_project(example_path(name))


def box(id, position, size=(10, 10, 10), **fields):
    plain = {
        "name": f"Box {id}",
        "type": "valve",
        "system": "hydraulic",
        "allowed_movement": (20, 20, 20),
        "mass": 1,
        "failure_rate": 10,
        "connection_count": 1,
    }
    return Component.checked(plain | {"id": str(id), "position": position, "size": size} | fields)


def bay(*components, size=(100, 100, 100), face="z_min", opening=None, height=100, keep_outs=(), **fields):
    """``opening`` is (position, size); by default it is the whole wall."""
    position, extent = opening or ((0, 0), tuple(size[axis] for axis in lateral_axes(face)))
    openings = [{"id": "1", "face": face, "position": position, "size": extent}]
    space = {"size": size, "working_height": height, "openings": openings, "keep_outs": keep_outs}
    return Project.checked({"space": space, "components": components} | fields)


def random_bay(seed, count=6, face=None, size=(80, 60, 70), largest=30, decimals=0):
    """A legal bay of up to ``count`` components, with lengths of that many decimals."""
    rng = random.Random(seed)

    def length(least, most):
        return rng.randint(round(least * 10**decimals), round(most * 10**decimals)) / 10**decimals

    face = face or rng.choice(list(WALLS))
    wall = [size[axis] for axis in lateral_axes(face)]
    extent = [length(max(1, side // 3), side) for side in wall]
    opening = ([length(0, side - own) for side, own in zip(wall, extent, strict=True)], extent)
    project = bay(size=size, face=face, opening=opening, height=length(0, 180))
    for _ in range(30 * count):
        if len(project.components) == count:
            break
        own = [length(1, min(largest, side)) for side in size]
        component = box(
            len(project.components) + 1,
            [length(0, side - extent) for side, extent in zip(size, own, strict=True)],
            own,
            system=rng.choice(["hydraulic", "pneumatic", "electronic"]),
            mass=length(0, 70),
            failure_rate=length(0, 120),
            connection_count=rng.randint(0, 8),
        )
        larger = project.changed(components=(*project.components, component))
        if not blocking_problems(larger):
            project = larger
    ids = [component.id for component in project.components]
    return project.changed(connections=[rng.sample(ids, 2) for _ in ids[1:]])


def with_more_openings(project, seed, count=2):
    """Those of other random bays of the same size."""
    others = [random_bay(1000 * n + seed, 1, size=project.space.size).opening for n in range(1, count + 1)]
    openings = [project.opening, *(opening.changed(id=f"door {n}") for n, opening in enumerate(others))]
    return project.changed(space=project.space.changed(openings=openings))


def crowded_bay(seed, count=12):
    """Up to ``count`` boxes in a small space. Every third bay has decimals, every fourth a duct."""
    side = round(31 * count ** (1 / 3))
    project = random_bay(
        seed, count, size=(side * 3 // 2, side * 3 // 4, side), largest=36, decimals=2 * (seed % 3 == 0)
    )
    if seed % 4 == 1:
        duct = project.components[-1]
        space = project.space.changed(
            keep_outs=[{"id": "duct", "position": duct.position, "size": duct.size}]
        )
        connections = [pair for pair in project.connections if duct.id not in pair]
        project = project.changed(space=space, components=project.components[:-1], connections=connections)
    return project
