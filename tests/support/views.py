"""Bays with real shapes, and pointing at places in a view."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from reachbay.core.model.shapes import Mesh, Surface

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def ring(around=24, across=8, twist=0.0):
    """A ring about z that fills the unit cube, of 2 × around × across triangles."""
    turn, roll = np.meshgrid(
        *(np.linspace(0, 2 * np.pi, n, endpoint=False) for n in (around, across)), indexing="ij"
    )
    radius = 0.375 + 0.125 * np.cos(roll).round(6) / np.maximum(abs(np.cos(roll)), abs(np.sin(roll)))
    height = 0.5 * np.sin(roll) / np.maximum(abs(np.cos(roll)), abs(np.sin(roll)))
    points = np.stack([radius * np.cos(turn + twist), radius * np.sin(turn + twist), height], axis=-1) + 0.5
    index = np.arange(around * across).reshape(around, across)
    quads = np.stack(
        [index, np.roll(index, -1, 0), np.roll(index, (-1, -1), (0, 1)), np.roll(index, -1, 1)], -1
    )
    return Surface(
        points.reshape(-1, 3), quads.reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3).astype(np.int32)
    )


def wedge():
    """Half of the unit cube: what lies under the plane from its lower left edge to its upper right one."""
    points = np.array([(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 1, 0), (1, 1, 0), (1, 1, 1)], float)
    faces = [(0, 1, 2), (3, 5, 4), (0, 3, 4), (0, 4, 1), (1, 4, 5), (1, 5, 2), (0, 2, 5), (0, 5, 3)]
    return Surface(points, np.array(faces, np.int32))


def with_shapes(project, surfaces, structure=None):
    """Each surface is stretched to the box of the component with its id; ``structure`` to the space."""
    sizes = {key: project.component(key).size for key in surfaces} | {"frame": project.space.size}
    meshes = {
        key: Mesh.of(surface)
        for key, surface in (surfaces | ({"frame": structure} if structure else {})).items()
    }
    shapes = [
        {
            "id": key, "source": "file", "node": key, "corner": (0, 0, 0), "size": sizes[key],
            "pieces": [{"mesh": mesh.id, "placement": np.diag([*sizes[key], 1.0])[:3].ravel().tolist()}],
        }
        for key, mesh in meshes.items()
    ]  # fmt: skip
    cad = {
        "sources": [{"id": "file", "file": "bay.glb", "checksum": "0"}],
        "shapes": shapes,
        "meshes": list({mesh.id: mesh for mesh in meshes.values()}.values()),
    }
    frames = [{"name": "Frame", "shape": "frame", "position": (0, 0, 0)}] if structure else []
    components = [c.changed(shape=c.id) if c.id in surfaces else c for c in project.components]
    return project.changed(cad=cad, components=components, space=project.space.changed(structure=frames))


def on_screen(view, point):
    return QPoint(*view.mapping.to_screen(np.array(point, float)).round().astype(int).tolist())


def grip(view, kind, axes, sign=None):
    """The middle of one of the selection's handles."""
    [handle] = [h for h in view.handles if (h.kind, h.axes) == (kind, axes) and sign in (None, h.sign)]
    return QPoint(*handle.pixels.mean(axis=0).round().astype(int).tolist())


def drag(view, start, *stops, release=True, button=LEFT):
    """Each place is a pixel or a point of the bay."""
    pixels = [place if isinstance(place, QPoint) else on_screen(view, place) for place in (start, *stops)]
    QTest.mousePress(view, button, pos=pixels[0])
    for stop in pixels[1:]:
        QTest.mouseMove(view, stop)
    if release:
        QTest.mouseRelease(view, button, pos=pixels[-1])
