"""Putting a scene together: the space, the components, their links and rules, and an overlay."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reachbay.app.document import Appraisal, Selection
from reachbay.app.theme import Colors
from reachbay.app.views.scene.choices import Display, Overlay
from reachbay.app.views.scene.components import add_components
from reachbay.app.views.scene.sketched import add_ghosts, add_sketch, add_walls
from reachbay.app.views.scene.things import (
    CLEAR,
    FILLS,
    ILLEGAL,
    Body,
    Box,
    Line,
    Scene,
    centre_of,
    ends_of,
    rgba,
    vector,
)
from reachbay.core.access.measures import openings_in_use
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import centimetres, is_far, normal_axis
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import placed_meshes
from reachbay.core.present.access.tables import score_text
from reachbay.core.present.reach.work import work_shapes

CONNECTIONS_AT_MOST = 40
"""More hide the bay, so they are drawn only on request."""


def build_scene(
    appraisal: Appraisal, theme: Colors, selection: Selection, overlay: Overlay, display: Display
) -> Scene:
    """``overlay.before`` is drawn as ghosts; the caller chooses the project."""
    project = appraisal.project
    scene = Scene(np.array([(0, 0, 0), project.space.size], float), theme)
    scene.looked_at = overlay.eyes.target if overlay.eyes and display.from_eyes else None
    chosen = {overlay.subject, *(selection.ids if selection.kind == "component" else ())}
    selected = [component for component in project.components if component.id in chosen]
    _add_openings(scene, appraisal, selection, overlay)
    _add_structure(scene, project, selection, display)
    add_components(scene, appraisal, chosen, overlay, display)
    if display.from_eyes:
        add_walls(scene, project.space, overlay.opening or (project.opening.id if project.opening else ""))
    else:
        _add_links(scene, project, chosen, overlay, display)
    if overlay.show_rules and len(selected) == 1:
        scene.boxes += _movement_range(project, selected[0], theme)
    if overlay.heat is not None:
        places = [centre_of(component) for component in selected] or [
            vector(np.divide(project.space.size, 2))
        ]
        scene.heat, scene.heat_level = overlay.heat, places[0][3 - sum(overlay.heat.axes)]
    if overlay.before is not None:
        add_ghosts(scene, overlay.before, project, chosen, display.hidden)
    if scene.bodies:
        scene.legend = scene.legend._replace(note="Scores use the boxes round the shapes.")
    if display.cut is not None and not display.from_eyes:
        scene.cut = display.cut
        _cut_boxes(scene, normal_axis(display.cut.face), is_far(display.cut.face), display.cut.at)
    if len(selected) == 1 and overlay == Overlay(show_rules=overlay.show_rules):
        overlay = replace(overlay, shapes=work_shapes(selected[0]))
    add_sketch(scene, overlay)
    return scene


def _add_openings(scene: Scene, appraisal: Appraisal, selection: Selection, overlay: Overlay) -> None:
    space, theme, assessed = appraisal.project.space, scene.theme, openings_in_use(appraisal.project)
    faulty = {problem.opening for problem in appraisal.problems}
    for opening in space.openings:
        thing = Selection("opening", (opening.id,))
        in_use = opening.id == overlay.opening if overlay.opening else opening in assessed
        tone = ILLEGAL if opening.id in faulty else theme.good if in_use else theme.muted
        edge = theme.accent if thing == selection and opening.id not in faulty else tone
        start, end = map(centimetres, space.opening_corners(opening))
        fill = CLEAR if scene.from_eyes else rgba(tone, 0.16)
        scene.boxes.append(Box(start, end, fill, rgba(edge), True, thing, f"Opening {opening.id}"))


def _add_structure(scene: Scene, project: Project, selection: Selection, display: Display) -> None:
    """See-through, since a case would hide all that is in it."""
    theme, selected = scene.theme, selection.ids if selection.kind == "keep_out" else ()
    for box in project.space.keep_outs:
        chosen, fitted = box.id in selected, box.fitted_to is not None
        if chosen or not fitted or (display.scored_boxes and not scene.from_eyes):
            fill = rgba(FILLS["muted"], 1 if scene.from_eyes else 0.2 if fitted else 0.5)
            edge, name = rgba(theme.accent if chosen else theme.muted), f"Keep out: {box.name or box.id}"
            thing = Selection("keep_out", (box.id,))
            scene.boxes.append(Box(*ends_of(box), fill, edge, chosen, thing, name * (chosen or not fitted)))
    fill = rgba(FILLS["muted"], 1 if scene.from_eyes else 0.13)
    for structure in project.space.structure:
        meshes = placed_meshes(project.cad, structure)
        scene.bodies += [Body(mesh, matrix, fill, rgba(theme.muted, 0.55)) for mesh, matrix in meshes]


def _add_links(
    scene: Scene, project: Project, selected: set[str], overlay: Overlay, display: Display
) -> None:
    """Connections, and the rules between components."""
    gone = {*overlay.hidden, *display.hidden, *([overlay.moving.id] if overlay.moving else [])}
    centres, theme = {c.id: centre_of(c) for c in project.components if c.id not in gone}, scene.theme
    busy = bool(overlay.capsules or overlay.before or overlay.moving)
    for a, b in () if busy else project.connections:
        chosen = a in selected or b in selected
        if (chosen or display.connections) and a in centres and b in centres:
            scene.lines.append(Line(centres[a], centres[b], rgba(theme.accent if chosen else theme.muted)))
    rules = [(rule.first, rule.second, theme.note, f"≥ {rule.distance:g} cm") for rule in project.separations]
    rules += [(c.id, c.moves_with, theme.good, "together") for c in project.components if c.moves_with]
    for a, b, tone, label in rules:
        if a in centres and b in centres:
            scene.lines.append(Line(centres[a], centres[b], rgba(tone), bold=True, label=label))
    for component in project.components:
        if (wall := component.mounted_on) is not None and component.id in centres:
            plate = np.array(ends_of(component)) + np.array([[-2], [2]])
            plate = plate.clip(0, project.space.size)
            plate[:, normal_axis(wall)] = project.space.size[normal_axis(wall)] * is_far(wall)
            start, end = map(vector, plate)
            scene.boxes.append(Box(start, end, rgba(theme.note, 0.45), rgba(theme.note), True))


def _movement_range(project: Project, component: Component, theme: Colors) -> Iterator[Box]:
    if not component.locked:
        turns = f", turns {' '.join(component.turns)}" if component.turns else ""
        reach = np.array(ends_of(component.home or component)) + np.outer((-1, 1), component.allowed_movement)
        start, end = map(vector, reach.clip(0, project.space.size))
        name = f"allowed movement{turns}"
        yield Box(start, end, rgba(theme.accent, 0.05), rgba(theme.accent, 0.45), name=name)


def _cut_boxes(scene: Scene, axis: int, from_far: bool, at: float) -> None:
    """A cut box stays a box, and so shows a solid face. Meshes and lines are cut as they are drawn."""
    kept = []
    for box in scene.boxes:
        start, end = list(box.start), list(box.end)
        if from_far:
            end[axis] = min(end[axis], at)
        else:
            start[axis] = max(start[axis], at)
        if box.turn is not None:
            kept.append(box)
        elif start[axis] < end[axis] or (box.start[axis], box.end[axis]) == (start[axis], end[axis]):
            kept.append(box._replace(start=vector(start), end=vector(end)))
    scene.boxes = kept


def titled(name: str, appraisal: Appraisal) -> str:
    """A layout's name with its score."""
    assessment = appraisal.assessment
    score = score_text(appraisal.project.settings.method, assessment.score) if assessment else "not scored"
    return f"{name}: {score}"
