"""The mechanic at work and the bay coloured by verdict, for the views and the report."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from reachbay.core.access.reach.poses.body import Body
from reachbay.core.access.reach.poses.worksite import Worksite
from reachbay.core.access.reach.search import FaceReach, Verdict
from reachbay.core.access.reach.survey import Reach, worst_of
from reachbay.core.model.geometry import Floats, Vector
from reachbay.core.model.project import Project
from reachbay.core.present.reach.figure import Figure
from reachbay.core.present.reach.words import VERDICT_WORDS, capital, who
from reachbay.core.present.reach.work import work_shapes
from reachbay.core.results.sketch import Eyes, Shape, Sketch, Tone, Verdicts

_TONES: dict[Verdict, Tone] = {
    "reached": "good",
    "blind": "accent",
    "after_removal": "note",
    "none_found": "muted",
    "out_of_reach": "bad",
}
_PLATFORM_BORDER = 15


def verdict_colours(reaches: Mapping[str, Iterable[Reach]], names: Sequence[str]) -> Verdicts:
    """Each component by the worst verdict among these mechanics."""
    by_id = {
        key: VERDICT_WORDS[worst_of(faces).verdict]
        for key, tried in reaches.items()
        if (faces := [reach.worst for reach in tried if reach.mechanic in names])
    }
    title = capital(who(names)) if len(names) == 1 else "Worst-placed mechanic"
    return Verdicts(title, {VERDICT_WORDS[verdict]: tone for verdict, tone in _TONES.items()}, by_id)


def poses_of(reach: Reach) -> list[FaceReach]:
    """All that can be drawn, the one that gives the verdict first."""
    return [face for face in dict.fromkeys([reach.worst, *reach.faces, *reach.with_platform]) if face.pose]


def pose_sketch(project: Project, reach: Reach, face: FaceReach | None = None) -> tuple[str, Sketch]:
    """A caption, and the mechanic in this pose or the first. With no pose, what is in the way is marked."""
    face = face or next(iter(poses_of(reach)), reach.worst)
    site = Worksite(project, project.space.opening(reach.opening))
    component = project.component(reach.component)
    shapes = work_shapes(component)
    in_the_way = face.limit.in_the_way if face.limit else ()
    marked = [obstacle.id for obstacle in in_the_way if obstacle.kind == "component"]
    subject = capital(who([reach.mechanic]))
    if face.pose is None or face.work is None:
        sketch = Sketch(shapes=shapes, marked=marked, subject=component.id, opening=reach.opening)
        return f"{subject}: {VERDICT_WORDS[face.verdict]}", sketch
    body = Body(project.reach.mechanic(reach.mechanic), project.reach.clothing)
    figure = Figure(site.raised(face.platform), body, face.pose, np.array(face.work))
    capsules = figure.capsules()
    shapes.append(Shape("sight", face.pose.eye, face.work, "good" if face.sees else "bad"))
    caption = f"{subject}, {figure.footing}"
    if face.platform:
        top = site.ground + face.platform
        low_parts = np.array(
            [end for rod in capsules for end in rod[:2] if end[2] < top + 2 * rod.radius + 5]
        )
        (x, y, _), (far_x, far_y, _) = (
            low_parts.min(0) - _PLATFORM_BORDER,
            low_parts.max(0) + _PLATFORM_BORDER,
        )
        shapes.append(
            Shape(
                "block", _point(np.array([x, y, site.ground])), _point(np.array([far_x, far_y, top])), "muted"
            )
        )
        caption += f" on a {face.platform:g} cm platform"
    if face.removed_first:
        caption += f", with {', '.join(face.removed_first)} out"
    sketch = Sketch(
        shapes=shapes,
        capsules=capsules,
        ground=site.ground,
        eyes=Eyes(face.pose.eye, face.work),
        subject=component.id,
        marked=marked,
        hidden=face.removed_first,
        opening=reach.opening,
    )
    return f"{caption}: {'sees the work' if face.sees else 'blind'}", sketch


def _point(vector: Floats) -> Vector:
    x, y, z = vector.tolist()
    return x, y, z
