"""The renderer that needs no OpenGL and no display: a depth buffer in numpy.

Each pixel is one integer, its depth above its colour, so that the least of all that land on it wins.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.solids.batch import (
    AMBIENT,
    DIFFUSE,
    LIGHT_FROM,
    Batch,
    Layer,
    Solids,
)
from reachbay.app.views.solids.clipping import Points, clipped
from reachbay.core.model.geometry import Floats, Ints

_DEEPEST = 2**28
_EMPTY = np.int64(2 * _DEEPEST) << 32
_MANY_TRIANGLES = 100_000
_AT_ONCE = 60_000
"""Pixels: few enough to stay in the processor's cache."""

_Fragments = Iterator[tuple[Ints, Ints, Ints]]
"""For each: the index of its pixel, its depth, and the index of its line or triangle."""


def render(solids: Solids, mapping: Mapping, ratio: float, smooth: bool) -> QImage:
    """The mapping's area, with ``ratio`` pixels to each of its own.

    Smooth edges come from drawing at twice the size, unless the pixels are that small already. A picture
    that need not be smooth is a passing one, and with very many triangles is coarser and has no edges.
    """
    hurried = not smooth and sum(len(batch.points) for batch in solids.batches) > _MANY_TRIANGLES
    fineness = max(ratio, 2) if smooth else 0.6 if hurried else 1
    size = (mapping.area.size() * fineness).toSize()
    width, height = max(size.width(), 1), max(size.height(), 1)
    to_clip = mapping.projection_matrix(solids.bounds) @ mapping.camera.view_matrix
    to_pixels = np.array([width, -height, _DEEPEST]) / 2
    image = QImage(width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    image.fill(QColor.fromRgbF(*solids.background))
    layers: dict[Layer, list[tuple[Points, Floats]]] = defaultdict(list)
    for batch in (batch for batch in solids.batches if not (hurried and batch.layer == Layer.LINES)):
        points, colors = _seen(batch, mapping, to_clip)
        layers[batch.layer].append((points * to_pixels + abs(to_pixels), colors))
    _paint_backdrop(image, layers.pop(Layer.BACKDROP, []), fineness)
    shades = np.frombuffer(image.bits(), "<u4")
    pixels = shades | _EMPTY
    for layer, seen in layers.items():
        points, colors = (np.concatenate(parts) for parts in zip(*seen, strict=True))
        if layer == Layer.LINES:
            _blend(pixels, _line_fragments(points, width, height, round(fineness)), colors)
        elif not layer.is_opaque:
            points[..., 2] *= layer.can_be_hidden
            _blend(pixels, _triangle_fragments(points, width, height, 0.5 * fineness), colors)
        else:
            packed = _packed(colors).astype(np.int64)
            for place, depth, owner in _triangle_fragments(points, width, height, fineness):
                np.minimum.at(pixels, place, depth << 32 | packed[owner])
    shades[:] = pixels
    return image.scaled(
        (mapping.area.size() * ratio).toSize(), mode=Qt.TransformationMode.SmoothTransformation
    )


def _paint_backdrop(image: QImage, seen: list[tuple[Points, Floats]], thickness: float) -> None:
    """It is large and needs no depth, so Qt paints it sooner."""
    with QPainter(image) as painter:
        for points, colors in seen:
            for corners, color in zip(points[..., :2].tolist(), colors.tolist(), strict=True):
                is_line, tone = len(corners) == 2, QColor.fromRgbF(*color)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, is_line)
                painter.setPen(QPen(tone, thickness) if is_line else Qt.PenStyle.NoPen)
                painter.setBrush(tone)
                (painter.drawPolyline if is_line else painter.drawPolygon)(
                    [QPointF(*corner) for corner in corners]
                )


def _seen(batch: Batch, mapping: Mapping, to_clip: Floats) -> tuple[Points, Floats]:
    """What lies in front of the viewer, in the cube from −1 to 1, and its lit colours."""
    matrix, chosen = to_clip @ batch.matrix, np.arange(len(batch.points))
    light = np.ones(len(chosen))
    if batch.normals is not None:
        normals = mapping.camera.axes @ batch.normal_matrix @ batch.normals.T
        x, y, _, w = matrix[:, :3] @ batch.points[:, 0].T + matrix[:, 3:]
        facing = normals[2] * w - normals[0] * x * mapping.spread[0] - normals[1] * y * mapping.spread[1]
        lengths = np.maximum(np.sqrt(np.einsum("ij,ij->j", normals, normals)), 1e-30)
        light = AMBIENT + DIFFUSE * np.sign(facing) * (LIGHT_FROM @ normals) / lengths
        chosen = np.flatnonzero(facing > 0) if batch.closed else chosen
    corners = batch.points.take(chosen, axis=0)
    points: Points = (corners.reshape(-1, 3) @ matrix[:, :3].T + matrix[:, 3]).reshape(*corners.shape[:2], 4)
    if batch.closed and batch.normals is None:
        chosen = np.flatnonzero(np.linalg.det(points[..., [0, 1, 3]]) > 0)
        points = points[chosen]
    colors = batch.colors.take(chosen, axis=0, mode="clip")
    colors[:, :3] = np.minimum(colors[:, :3] * light[chosen, None], 1)
    sides = [(2, 1), (0, 1), (0, -1), (1, 1), (1, -1)]
    for axis, sign in sides if batch.layer in (Layer.LINES, Layer.BACKDROP) else sides[:1]:
        heights = points[..., 3] + sign * points[..., axis]
        if heights.size and heights.min() < 0:
            points, origins = clipped(points, heights)
            colors = colors[origins]
    return points[..., :3] / points[..., 3:], colors


def _runs(lengths: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Counts from 0 up to each length, some at a time: whose count it is, and the count."""
    ends = np.cumsum(lengths)
    breaks = np.searchsorted(ends, np.arange(_AT_ONCE, ends[-1] if len(ends) else 0, _AT_ONCE)).tolist()
    for first, last in pairwise(dict.fromkeys([0, *breaks, len(lengths)])):
        owner = np.repeat(np.arange(first, last), lengths[first:last])
        yield owner, np.arange(ends[first] - lengths[first], ends[last - 1]) - (ends - lengths)[owner]


def _covered(places: Points, end: int) -> tuple[Ints, Ints]:
    """Along one axis, the first pixel whose middle lies between a triangle's corners, and how many do."""
    one, two, three = places.T
    first, past = (
        np.ceil(most(most(one, two), three) - 0.5).clip(0, end).astype(np.int64)
        for most in (np.minimum, np.maximum)
    )
    return first, past - first


def _triangle_fragments(points: Points, width: int, height: int, setback: float) -> _Fragments:
    """Row by row. A face is set back by ``setback`` pixels of its slope, so that its edges lie in front."""
    (_, columns), (top, rows) = (_covered(points[..., axis], end) for axis, end in enumerate((width, height)))
    kept = np.flatnonzero(rows * columns)
    order = points[kept, :, 1].argsort(axis=1)
    (x0, y0, z0), (x1, y1, z1), (x2, y2, z2) = points[kept[:, None], order].transpose(1, 2, 0)
    area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)
    top, rows = top[kept], rows[kept] * (abs(area) > 1e-9)
    area[rows == 0] = 1
    along_x = ((z1 - z0) * (y2 - y0) - (z2 - z0) * (y1 - y0)) / area
    along_y = ((z2 - z0) * (x1 - x0) - (z1 - z0) * (x2 - x0)) / area
    steep = np.minimum(np.maximum(abs(along_x), abs(along_y)), _DEEPEST / 200)
    at_origin = z0 - along_x * (x0 - 0.5) - along_y * y0 + setback * (steep + 50)
    long, upper, lower = (
        (xb - xa) / np.maximum(yb - ya, 1e-12)
        for xa, ya, xb, yb in [(x0, y0, x2, y2), (x0, y0, x1, y1), (x1, y1, x2, y2)]
    )
    for triangle, count in _runs(rows):
        row = top[triangle] + count
        y = row + 0.5
        # Each edge from its upper end, so that two triangles which share it leave no crack.
        from_top, from_bend = y - y0[triangle], y - y1[triangle]
        across = x0[triangle] + long[triangle] * from_top
        bent = np.where(
            from_bend < 0,
            x0[triangle] + upper[triangle] * from_top,
            x1[triangle] + lower[triangle] * from_bend,
        )
        left, right = (
            np.ceil(end(across, bent) - 0.5).clip(0, width).astype(np.int64)
            for end in (np.minimum, np.maximum)
        )
        slope, first, owner = along_x[triangle], row * width + left, kept[triangle]
        start = at_origin[triangle] + slope * left + along_y[triangle] * y
        for span, step in _runs(right - left):
            yield first[span] + step, (start[span] + slope[span] * step).astype(np.int64), owner[span]


def _line_fragments(points: Points, width: int, height: int, thickness: int) -> _Fragments:
    start, change = points[:, 0], points[:, 1] - points[:, 0]
    steps, steep = np.maximum(abs(change[:, :2]).max(axis=1), 1e-9), abs(change[:, 1]) > abs(change[:, 0])
    aside = np.column_stack([steep, ~steep])
    for line, step in _runs(np.ceil(steps).astype(np.int64)):
        at = start[line] + change[line] * (step / steps[line])[:, None]
        for offset in np.arange(thickness) - (thickness - 1) / 2:
            x, y = (at[:, :2] + offset * aside[line]).astype(np.int64).T
            yield y.clip(0, height - 1) * width + x.clip(0, width - 1), at[:, 2].astype(np.int64), line


def _blend(pixels: Ints, fragments: _Fragments, colors: Floats) -> None:
    """Lays them over what is opaque, in the order in which they come."""
    paint, passing = _packed(colors), np.rint(256 * (1 - colors[:, 3])).astype(np.uint32)
    shades, turn = pixels.view("<u4")[::2], np.empty(len(pixels), np.int32)
    for place, depth, owner in fragments:
        shown = depth << 32 < pixels[place]
        place, owner = place[shown], owner[shown]
        for _ in range(12):  # more layers than this change nothing that can be seen
            count = np.arange(len(place), dtype=np.int32)
            turn[place[::-1]] = count[::-1]
            now = turn[place] == count
            under, share = shades[place[now]], passing[owner[now]]
            red_blue, green_alpha = (under & 0xFF00FF) * share >> 8, (under >> 8 & 0xFF00FF) * share
            shades[place[now]] = (red_blue & 0xFF00FF | green_alpha & 0xFF00FF00) + paint[owner[now]]
            place, owner = place[~now], owner[~now]
            if not len(place):
                break


def _packed(colors: Floats) -> np.ndarray:
    opacities = 255 * colors[:, 3:]
    channels = (colors * opacities).astype(np.uint8, order="C")
    channels[:, 3:] = opacities
    return channels.view("<u4").ravel()
