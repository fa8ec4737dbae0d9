"""Real shapes in a projection: a small picture of each, kept so that a drag or a pan only moves it."""

import math
from collections import OrderedDict, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from threading import Lock
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from reachbay.app.views.painting.lettering import qcolor
from reachbay.app.views.rendering.batches import body_corners, solids_of
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.rendering.software import render
from reachbay.app.views.scene.things import CLEAR, Body, Scene, vector

_BYTES_KEPT = 60_000_000


class Sprite(NamedTuple):
    nearness: float
    place: QRectF
    image: QImage


class _Recent:
    """The bodies are kept with their picture, since its key holds their meshes' identities."""

    def __init__(self) -> None:
        self._kept: OrderedDict[Hashable, tuple[QImage, list[Body]]] = OrderedDict()
        self._bytes, self._lock = 0, Lock()

    def get(self, key: Hashable) -> QImage | None:
        with self._lock:
            if key not in self._kept:
                return None
            self._kept.move_to_end(key)
            return self._kept[key][0]

    def keep(self, key: Hashable, image: QImage, bodies: list[Body]) -> None:
        with self._lock:
            self._bytes += image.sizeInBytes() * (key not in self._kept)
            self._kept[key] = (image, bodies)
            while self._bytes > _BYTES_KEPT:
                self._bytes -= self._kept.popitem(last=False)[1][0].sizeInBytes()


_recent = _Recent()


def sprites(scene: Scene, mapping: Mapping, ratio: float) -> Iterator[Sprite]:
    groups: dict[object, list[Body]] = defaultdict(list)
    for body in scene.bodies:
        groups[body.stands_for].append(body)
    for bodies in groups.values():
        corners = np.vstack([body_corners(body) for body in bodies])
        left, top, width, height = mapping.rectangles(corners[None])[0].tolist()
        whole = QRectF(left - 1, top - 1, math.ceil(width - 1e-6) + 2, math.ceil(height - 1e-6) + 2)
        place = whole if max(width, height) < 2 * mapping.area.width() else whole & mapping.area
        if not place.intersects(mapping.area):
            continue
        origin, centre = corners.min(axis=0), mapping.to_bay(place.center())
        camera = replace(mapping.camera, target=vector(centre), span=place.height() / mapping.scale)
        shapes = [
            (
                id(b.surface.vertices),
                b.fill,
                b.edge,
                _rounded(b.matrix[:3, :3]),
                _rounded(b.matrix[:3, 3] - origin),
            )
            for b in bodies
        ]
        cut = scene.cut and (scene.cut, _rounded(origin))
        offset = place.topLeft() - whole.topLeft()
        frame = _rounded([offset.x(), offset.y(), place.width(), place.height(), mapping.scale, ratio])
        key = (*shapes, camera.angles, frame, cut)
        if (image := _recent.get(key)) is None:
            solids = solids_of(Scene(None, scene.theme, bodies=bodies, cut=scene.cut))._replace(
                background=CLEAR
            )
            image = _outlined(render(solids, Mapping(camera, place), ratio, smooth=True), bodies[0], ratio)
            _recent.keep(key, image, bodies)
        yield Sprite(float((corners @ camera.axes[2]).max()), place, image)


def _outlined(image: QImage, body: Body, ratio: float) -> QImage:
    """A round shape has no edge to show where it ends."""
    if body.fill[3] == 1:
        shadow, step = image.copy(), round(ratio)
        with QPainter(shadow) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
            painter.fillRect(shadow.rect(), qcolor((*body.edge[:3], 0.5)))
        with QPainter(image) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationOver)
            for offset in ((step, 0), (-step, 0), (0, step), (0, -step)):
                painter.drawImage(*offset, shadow)
    return image


def _rounded(values: object) -> bytes:
    return bytes((np.asarray(values, float).round(4) + 0).data)
