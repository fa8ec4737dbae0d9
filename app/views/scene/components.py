"""The components in a scene: what colours them, and their boxes or real shapes."""

from typing import NamedTuple

import numpy as np

from reachbay.app.document import Appraisal, Selection
from reachbay.app.theme import score_colors
from reachbay.app.views.scene.choices import Display, Overlay
from reachbay.app.views.scene.things import (
    CLEAR,
    FILLS,
    ILLEGAL,
    UNSCORED,
    Body,
    Box,
    Legend,
    Rgba,
    Scene,
    centre_of,
    crease_color,
    ends_of,
    rgba,
    rotation,
    vector,
)
from reachbay.core.access.assessment import method_of
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import Floats
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import placed_meshes
from reachbay.core.present.access.tables import total_column
from reachbay.core.results.sketch import Moving

_PALE, _HOUSING = 0.14, 0.55
_WORST_LABELLED = 3


class _Paint(NamedTuple):
    """Fills by id. A module's part that is not among them takes its module's."""

    fills: dict[str, Rgba]
    legend: Legend


def _paint(appraisal: Appraisal, overlay: Overlay, display: Display) -> _Paint:
    project = appraisal.project
    if (verdicts := overlay.verdicts) is not None:
        swatches = {verdict: rgba(FILLS[tone]) for verdict, tone in verdicts.tones.items()}
        fills = {key: swatches[verdict] for key, verdict in verdicts.by_id.items() if verdict in swatches}
        used = [(verdict, fill) for verdict, fill in swatches.items() if verdict in verdicts.by_id.values()]
        used += [("not checked", rgba(UNSCORED))] * any(c.id not in fills for c in project.components)
        return _Paint(fills, Legend(verdicts.title, swatches=used))
    if overlay.heat is not None:
        known = overlay.heat.values[np.isfinite(overlay.heat.values)]
        ends = (f"{known.min():.2f}", f"{known.max():.2f}") if known.size else None
        return _Paint({}, Legend(overlay.heat.label, ends) if ends else Legend())
    if display.coloring == "type":
        by_type, parts = project.colors(), list(project.with_parts())
        types = {part.type.replace("_", " "): rgba(by_type[part.type]) for part in parts}
        return _Paint({p.id: rgba(by_type[p.type]) for p in parts}, Legend(swatches=list(types.items())))
    if appraisal.assessment is None:
        return _Paint({}, Legend(swatches=[("not scored", rgba(UNSCORED))] if project.components else []))
    scores, column = appraisal.assessment.component_scores, total_column(project.settings.method)
    worst, best = column.scale or (0, 1)
    shades = score_colors([(score - worst) / (best - worst) for score in scores.values()]).tolist()
    legend = Legend(method_of(project).label, (f"≤ {worst:g}", f"≥ {best:g} {column.unit}".strip()))
    return _Paint(dict(zip(scores, map(tuple, shades), strict=True)), legend)


def add_components(
    scene: Scene, appraisal: Appraisal, selected: set[str], overlay: Overlay, display: Display
) -> None:
    project, theme = appraisal.project, scene.theme
    fills, legend = _paint(appraisal, overlay, display)
    scores = appraisal.assessment.component_scores if appraisal.assessment and not overlay.verdicts else {}
    unit = total_column(project.settings.method).unit
    worst = sorted(scores, key=scores.__getitem__)[:_WORST_LABELLED]
    illegal = {key for problem in appraisal.problems if problem.blocking for key in problem.components}
    astray = [key for problem in appraisal.problems for key in problem.components]
    locked = [component.id for component in project.components if component.locked]
    outlines = dict.fromkeys(locked, theme.note) | dict.fromkeys([*astray, *overlay.marked], ILLEGAL)
    outlines |= dict.fromkeys([*selected, *([overlay.moving.id] if overlay.moving else [])], theme.accent)
    hidden = {*overlay.hidden, *display.hidden}
    faded = (overlay.faded or overlay.heat is not None) and not display.from_eyes

    for component in project.components:
        if (key := component.id) in hidden:
            continue
        moving = overlay.moving if overlay.moving and overlay.moving.id == key else None
        tone = outlines.get(key, "")
        color = rgba(ILLEGAL) if key in illegal else fills.get(key, rgba(UNSCORED))
        fill = (*color[:3], _PALE) if faded and not tone else color
        box = Box(
            *ends_of(moving or component),
            fill=fill,
            edge=rgba(tone) if tone else crease_color(fill) if fill[3] == 1 else rgba(theme.muted, 0.5),
            bold=bool(tone),
            stands_for=Selection("component", (key,)),
            name=component.label + " (locked)" * component.locked,
            score=(f"{scores[key]:.0f} {unit}" if unit else f"{scores[key]:.1f}") if scores else "",
            turn=moving,
            notable=key in worst,
            solid=fill[3] == 1,
        )
        if component.parts or component.shape is not None:
            box = _add_contents(scene, project, component, box, {} if key in illegal else fills, display)
        scene.boxes.append(box)

    swatches = [("overlapping or outside", rgba(ILLEGAL))] if illegal else []
    if locked or any(component.mounted_on for component in project.components):
        swatches.append(("locked or mounted", rgba(theme.note)))
    scene.legend = legend._replace(swatches=[*swatches, *legend.swatches])


def _add_contents(
    scene: Scene, project: Project, component: Component, box: Box, fills: dict[str, Rgba], display: Display
) -> Box:
    """Its real shape, or its parts. Returns its box as it must then be, for them to be seen."""
    shaped = any(part.shape is not None for part in component.parts or [component])
    if not shaped and (not component.parts or box.turn or box.fill[3] < 1 or display.from_eyes):
        return box
    for part in component.parts or [component]:
        shift = component.position if component.parts else (0, 0, 0)
        fill = (*fills.get(part.id, box.fill)[:3], box.fill[3])
        meshes = placed_meshes(project.cad, part, shift)
        if box.turn is not None:
            meshes = [(mesh, _motion(component, box.turn) @ matrix) for mesh, matrix in meshes]
        edge = crease_color(fill)
        scene.bodies += [Body(mesh, matrix, fill, edge, box.stands_for) for mesh, matrix in meshes]
        if not meshes and box.turn is None:
            start, end = (vector(np.add(corner, shift)) for corner in ends_of(part))
            scene.boxes.append(Box(start, end, fill, edge))
    if not shaped:
        return box._replace(fill=(*box.fill[:3], _HOUSING))
    if display.scored_boxes:
        return box._replace(
            fill=(*box.fill[:3], _PALE), edge=box.edge if box.bold else rgba(scene.theme.muted)
        )
    return box._replace(fill=CLEAR, edge=box.edge if box.bold else CLEAR)


def _motion(component: Component, moving: Moving) -> Floats:
    """From where it is installed to where it is on its way."""
    motion = np.eye(4)
    for axis, degrees in (*moving.turned, (moving.axis, moving.angle)):
        motion[:3, :3] = rotation(axis, degrees) @ motion[:3, :3]
    motion[:3, 3] = centre_of(moving) - motion[:3, :3] @ centre_of(component)
    return motion
