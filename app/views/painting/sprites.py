"""Real shapes in a projection: a small picture of each, kept so that a drag or a pan only moves it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from reachbay.app.views.painting.lettering import qcolor
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.rendering.software import render
from reachbay.app.views.scene.things import CLEAR, Body, Scene, vector
from reachbay.app.views.solids.bodies import body_corners
from reachbay.app.views.solids.gathering import solids_of
from reachbay.app.views.solids.recent import Recent

_APART_AT_MOST = 60
"""More shapes than this share one picture, since a zoom draws each anew."""


class Sprite(NamedTuple):
    nearness: float
    place: QRectF
    image: QImage


_recent = Recent[QImage](QImage.sizeInBytes)


def sprites(scene: Scene, mapping: Mapping, ratio: float) -> Iterator[Sprite]:
    groups: dict[object, list[Body]] = defaultdict(list)
    for body in scene.bodies:
        groups[body.stands_for].append(body)
    for bodies in groups.values() if len(groups) <= _APART_AT_MOST else [scene.bodies]:
        corners = body_corners(bodies).reshape(-1, 3)
        left, top, width, height = mapping.rectangles(corners[None])[0].tolist()
        whole = QRectF(left - 1, top - 1, math.ceil(width - 1e-6) + 2, math.ceil(height - 1e-6) + 2)
        place = whole if max(width, height) < 2 * mapping.area.width() else whole & mapping.area
        if not place.intersects(mapping.area):
            continue
        origin, centre = corners.min(axis=0), mapping.to_bay(place.center())
        camera = replace(mapping.camera, target=vector(centre), span=place.height() / mapping.scale)
        placements = np.array([body.matrix[:3] for body in bodies])
        placements[..., 3] -= origin
        shapes = [(id(body.surface.vertices), body.fill, body.edge) for body in bodies]
        cut = scene.cut and (scene.cut, _rounded(origin))
        offset = place.topLeft() - whole.topLeft()
        frame = _rounded([offset.x(), offset.y(), place.width(), place.height(), mapping.scale, ratio])
        key = (*shapes, _rounded(placements), camera.angles, frame, cut)
        alone = Scene(None, scene.theme, bodies=bodies, cut=scene.cut)
        image = _recent.get(key, partial(_drawn, alone, Mapping(camera, place), ratio), bodies)
        yield Sprite(float((corners @ camera.axes[2]).max()), place, image)


def _drawn(scene: Scene, mapping: Mapping, ratio: float) -> QImage:
    """With an outline, since a round shape has no edge to show where it ends."""
    image = render(solids_of(scene)._replace(background=CLEAR), mapping, ratio, smooth=True)
    if all(body.fill[3] == 1 for body in scene.bodies):
        shadow, step = image.copy(), round(ratio)
        with QPainter(shadow) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
            painter.fillRect(shadow.rect(), qcolor((*scene.bodies[0].edge[:3], 0.5)))
        with QPainter(image) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationOver)
            for offset in ((step, 0), (-step, 0), (0, step), (0, -step)):
                painter.drawImage(*offset, shadow)
    return image


def _rounded(values: object) -> bytes:
    return bytes((np.asarray(values, float).round(4) + 0).data)
