"""What the views draw: coloured boxes and lines, made from a project, its scores and an overlay."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtGui import QColor

from reachbay.app.document import Findings, Selection
from reachbay.app.theme import Colors, score_colors
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import Boxed, Floats, Vector, centimetres, is_far, normal_axis
from reachbay.core.model.project import Project
from reachbay.core.model.settings import METHOD_LABELS
from reachbay.core.present.access.tables import score_text, total_column
from reachbay.core.results.sketch import HeatGrid, Moving, Shape

Rgba = tuple[float, ...]
Coloring = Literal["score", "type"]

CORNERS = np.array(list(product((0, 1), repeat=3)))
FACES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
EDGES = np.array([(a, a | bit) for bit in (1, 2, 4) for a in range(8) if not a & bit])

_UNSCORED, _ILLEGAL = "#b4bac2", "#e5281e"


@dataclass(frozen=True)
class Overlay:
    """What a panel asks the views to show besides, or instead of, the open project."""

    caption: str = ""
    project: Project | None = None
    """Shown in place of the open project."""
    before: Project | None = None
    """Compared with the shown project: side by side, or as ghosts with arrows."""
    names: tuple[str, str] = ("Before", "After")
    shapes: Sequence[Shape] = ()
    marked: Collection[str] = ()
    """Components to point out, such as blockers."""
    faded: bool = False
    """Make the other components pale, so that the selected and the marked ones stand out."""
    hidden: Collection[str] = ()
    moving: Moving | None = None
    heat: HeatGrid | None = None
    opening: str | None = None
    """The opening to look through, if not the one that is assessed."""
    show_rules: bool = False


class Box(NamedTuple):
    start: Vector
    end: Vector
    fill: Rgba
    edge: Rgba
    bold: bool = False
    stands_for: Selection | None = None
    name: str = ""
    score: str = ""
    turn: Moving | None = None

    @property
    def key(self) -> str:
        """The id, if it is a component."""
        return self.stands_for.ids[0] if self.stands_for and self.stands_for.kind == "component" else ""


class Line(NamedTuple):
    start: Vector
    end: Vector
    color: Rgba
    bold: bool = False
    arrow: bool = False
    label: str = ""


class Legend(NamedTuple):
    """A colour scale with the labels of its ends, named swatches, or both."""

    title: str = ""
    ends: tuple[str, str] | None = None
    swatches: Sequence[tuple[str, Rgba]] = ()


@dataclass
class Scene:
    space: Vector
    theme: Colors
    boxes: list[Box] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    legend: Legend = field(default_factory=Legend)
    heat: HeatGrid | None = None

    @cached_property
    def corners(self) -> Floats:
        """The eight corners of each box, in the order of ``CORNERS``."""
        ends = np.array([(*box.start, *box.end) for box in self.boxes], float).reshape(-1, 2, 3)
        corners = np.where(CORNERS, ends[:, 1:], ends[:, :1])
        for index, box in enumerate(self.boxes):
            if box.turn is not None:
                centre, plane = ends[index].mean(axis=0), [(box.turn.axis + 1) % 3, (box.turn.axis + 2) % 3]
                cos, sin = np.cos(np.radians(box.turn.angle)), np.sin(np.radians(box.turn.angle))
                turned = (corners[index] - centre)[:, plane] @ np.array([[cos, sin], [-sin, cos]])
                corners[index][:, plane] = centre[plane] + turned
        return corners

    @cached_property
    def has_arrows(self) -> bool:
        """They end in the middle of a box, so labels must stand aside."""
        return any(line.arrow for line in self.lines)

    @cached_property
    def bounds(self) -> Floats:
        """Two corners round the space and all that sticks out of it, but for a box that is moving."""
        still = self.corners[[box.turn is None for box in self.boxes]].reshape(-1, 3)
        points = np.vstack(
            [(0, 0, 0), self.space, still, *((line.start, line.end) for line in self.lines if line.bold)]
        )
        return np.array([points.min(axis=0), points.max(axis=0)])


@lru_cache(maxsize=1024)
def rgba(color: str, opacity: float = 1.0) -> Rgba:
    parsed = QColor(color)
    return parsed.redF(), parsed.greenF(), parsed.blueF(), opacity


def _ends(box: Boxed) -> tuple[Vector, Vector]:
    (x, y, z), (dx, dy, dz) = box.position, box.size
    return (x, y, z), (x + dx, y + dy, z + dz)


def _centre(box: Boxed) -> Vector:
    (x, y, z), (dx, dy, dz) = box.position, box.size
    return x + dx / 2, y + dy / 2, z + dz / 2


def build_scene(
    findings: Findings, theme: Colors, selection: Selection, coloring: Coloring, overlay: Overlay
) -> Scene:
    """``overlay.before`` is drawn as ghosts; the caller chooses the project."""
    project = findings.project
    scene = Scene(project.space.size, theme, heat=overlay.heat)
    _add_space(scene, findings, selection, overlay)
    _add_components(scene, findings, selection, coloring, overlay)
    _add_links(scene, project, selection, overlay)
    if overlay.show_rules and selection.kind == "component" and len(selection.ids) == 1:
        scene.boxes += _movement_range(project, project.component(selection.ids[0]), theme)
    if overlay.before is not None:
        _add_ghosts(scene, overlay.before, project)
    for shape in overlay.shapes:
        tone = getattr(theme, shape.tone)
        if shape.kind == "box":
            scene.boxes.append(
                Box(shape.start, shape.end, rgba(tone, 0.16), rgba(tone), True, name=shape.label)
            )
        else:
            scene.lines.append(
                Line(shape.start, shape.end, rgba(tone), True, shape.kind == "arrow", shape.label)
            )
    if overlay.heat is not None and np.isfinite(overlay.heat.values).any():
        least, most = np.nanmin(overlay.heat.values), np.nanmax(overlay.heat.values)
        scene.legend = Legend(overlay.heat.label, (f"{least:.2f}", f"{most:.2f}"))
    return scene


def _add_space(scene: Scene, findings: Findings, selection: Selection, overlay: Overlay) -> None:
    space, theme, assessed = findings.project.space, scene.theme, findings.project.opening
    faulty = {problem.opening for problem in findings.problems}
    for opening in space.openings:
        thing = Selection("opening", (opening.id,))
        in_use = opening.id == overlay.opening if overlay.opening else opening is assessed
        tone = _ILLEGAL if opening.id in faulty else theme.good if in_use else theme.muted
        edge = theme.accent if thing == selection and opening.id not in faulty else tone
        start, end = map(centimetres, space.opening_corners(opening))
        scene.boxes.append(Box(start, end, rgba(tone, 0.2), rgba(edge), True, thing, f"Opening {opening.id}"))
    for box in space.keep_outs:
        thing = Selection("keep_out", (box.id,))
        edge = theme.accent if thing == selection else theme.text
        name = f"Keep out: {box.name or box.id}"
        scene.boxes.append(
            Box(*_ends(box), rgba(theme.muted, 0.4), rgba(edge), thing == selection, thing, name)
        )


def _add_components(
    scene: Scene, findings: Findings, selection: Selection, coloring: Coloring, overlay: Overlay
) -> None:
    project, theme, method = findings.project, scene.theme, findings.project.settings.method
    by_type = project.colors()
    scores = findings.assessment.component_scores if findings.assessment else {}
    worst, best = total_column(method).scale or (0, 1)
    by_score = coloring == "score" and bool(scores) and overlay.heat is None
    shades = score_colors([(score - worst) / (best - worst) for score in scores.values()]).tolist()
    illegal = {key for problem in findings.problems if problem.blocking for key in problem.components}
    astray = [key for problem in findings.problems for key in problem.components]
    locked = [component.id for component in project.components if component.locked]
    outlines = dict.fromkeys(locked, theme.note) | dict.fromkeys([*astray, *overlay.marked], _ILLEGAL)
    outlines |= dict.fromkeys(selection.ids if selection.kind == "component" else (), theme.accent)
    outlines |= {overlay.moving.id: theme.accent} if overlay.moving else {}

    def fill(index: int, part: Component) -> Rgba:
        if project.components[index].id in illegal:
            return rgba(_ILLEGAL)
        if by_score:
            return tuple(shades[index])
        return rgba(_UNSCORED if overlay.heat is not None or coloring == "score" else by_type[part.type])

    for index, component in enumerate(project.components):
        key = component.id
        if key in overlay.hidden:
            continue
        moving = overlay.moving if overlay.moving and overlay.moving.id == key else None
        tone = outlines.get(key, "")
        pale = overlay.faded and not tone
        see_through = bool(component.parts) and moving is None and not pale
        scene.boxes.append(
            Box(
                *_ends(moving or component),
                fill=(*fill(index, component)[:3], 0.12 if pale else 0.45 if see_through else 1.0),
                edge=rgba(tone) if tone else rgba(theme.text, 0.3 if pale else 0.75),
                bold=bool(tone),
                stands_for=Selection("component", (key,)),
                name=component.label + " (locked)" * component.locked,
                score=f"{scores[key]:.{1 if method == 'ortmann' else 0}f}{' %' * (method != 'ortmann')}"
                if scores
                else "",
                turn=moving,
            )
        )
        for part in component.parts if see_through else ():
            start, end = (tuple(np.add(corner, component.position).tolist()) for corner in _ends(part))
            scene.boxes.append(Box(start, end, fill(index, part), rgba(theme.text, 0.35)))

    swatches = [("overlapping or outside", rgba(_ILLEGAL))] if illegal else []
    if locked or any(component.mounted_on for component in project.components):
        swatches.append(("locked or mounted", rgba(theme.note)))
    if by_score:
        ends = (f"≤ {worst:g}", f"≥ {best:g} {total_column(method).unit}".strip())
        scene.legend = Legend(METHOD_LABELS[method], ends, swatches)
    elif coloring == "type":
        used = dict.fromkeys(part.type for part in project.with_parts())
        scene.legend = Legend(
            swatches=swatches + [(name.replace("_", " "), rgba(by_type[name])) for name in used]
        )
    elif project.components:
        scene.legend = Legend(swatches=[*swatches, ("not scored", rgba(_UNSCORED))])


def _add_links(scene: Scene, project: Project, selection: Selection, overlay: Overlay) -> None:
    """Connections, and the rules between components."""
    gone = {*overlay.hidden, overlay.moving.id} if overlay.moving else set(overlay.hidden)
    centres = {c.id: _centre(c) for c in project.components if c.id not in gone}
    selected, theme = set(selection.ids) if selection.kind == "component" else set(), scene.theme
    links = [(a, b, theme.muted, "") for a, b in project.connections]
    links += [
        (rule.first, rule.second, theme.note, f"≥ {rule.distance:g} cm") for rule in project.separations
    ]
    links += [(c.id, c.moves_with, theme.good, "together") for c in project.components if c.moves_with]
    for a, b, tone, label in links:
        if a in centres and b in centres:
            color = theme.accent if not label and selected & {a, b} else tone
            scene.lines.append(Line(centres[a], centres[b], rgba(color), bold=bool(label), label=label))
    for component in project.components:
        if (wall := component.mounted_on) is not None and component.id in centres:
            plate = np.array(_ends(component)) + np.array([[-2], [2]])
            plate = plate.clip(0, project.space.size)
            plate[:, normal_axis(wall)] = project.space.size[normal_axis(wall)] * is_far(wall)
            start, end = map(tuple, plate.tolist())
            scene.boxes.append(Box(start, end, rgba(theme.note, 0.45), rgba(theme.note), True))


def _movement_range(project: Project, component: Component, theme: Colors) -> Iterator[Box]:
    if not component.locked:
        turns = f", turns {' '.join(component.turns)}" if component.turns else ""
        reach = np.array(_ends(component.home or component)) + np.outer((-1, 1), component.allowed_movement)
        start, end = map(tuple, reach.clip(0, project.space.size).tolist())
        yield Box(
            start, end, rgba(theme.accent, 0.04), rgba(theme.accent, 0.45), name=f"allowed movement{turns}"
        )


def _add_ghosts(scene: Scene, before: Project, after: Project) -> None:
    now, theme = {component.id: component for component in after.components}, scene.theme
    ghost = (rgba(theme.muted, 0.1), rgba(theme.muted, 0.6))
    for old in before.components:
        new = now.get(old.id)
        if new is None or (new.position, new.size) != (old.position, old.size):
            scene.boxes.append(Box(*_ends(old), *ghost))
        if new is not None and _centre(new) != _centre(old):
            scene.lines.append(Line(_centre(old), _centre(new), rgba(theme.text), bold=True, arrow=True))
    for opening in set(before.space.openings) - set(after.space.openings):
        start, end = map(centimetres, before.space.opening_corners(opening))
        scene.boxes.append(Box(start, end, *ghost, bold=True))
    if before.space.size != after.space.size:
        scene.boxes.append(Box((0, 0, 0), before.space.size, rgba(theme.muted, 0), ghost[1]))
    scene.legend = scene.legend._replace(
        swatches=[*scene.legend.swatches, ("earlier place", rgba(theme.muted, 0.2))]
    )


def titled(name: str, findings: Findings) -> str:
    """A layout's name with its score."""
    assessment = findings.assessment
    score = score_text(findings.project.settings.method, assessment.score) if assessment else "not scored"
    return f"{name}: {score}"
