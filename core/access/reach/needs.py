"""How large an opening the mechanics need, beyond the least that the components pass."""

from typing import NamedTuple

import numpy as np

from reachbay.core.access.reach.changes import VerdictChange
from reachbay.core.access.reach.poses.body import ENDS, SIGHT, STARTS
from reachbay.core.access.reach.poses.contact import contacts
from reachbay.core.access.reach.poses.rules import Task
from reachbay.core.access.reach.poses.worksite import SLACK
from reachbay.core.access.reach.search import FaceReach
from reachbay.core.access.reach.survey import Doorway, worst_of
from reachbay.core.model.geometry import TICKS_PER_CM, Ints, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.running import Stop, never

_PRECISION = 3 * TICKS_PER_CM


class OpeningNeeds(NamedTuple):
    """``lost`` are the verdicts that the ``smallest`` opening loses against the present one.

    ``needed`` holds the smallest, and is the least found that loses none.
    """

    smallest: Opening
    needed: Opening
    lost: tuple[VerdictChange, ...]


def opening_needs(project: Project, smallest: Opening, stop: Stop = never) -> OpeningNeeds:
    """``smallest`` would replace the project's opening of the same id. Each edge is drawn in by bisection."""
    present = project.space.opening(smallest.id)
    now, narrow = Doorway(project, present.id, stop), _through(project, smallest, stop)
    lost, poses = [], {}
    for key in project.labels():
        for name in project.reach.names:
            faces = now.roughly(key, name)
            if (before := worst_of(faces)).pose is not None:
                after = worst_of(narrow.roughly(key, name))
                if after.rank[0] > before.rank[0]:
                    lost.append(VerdictChange(key, name, before.verdict, after.verdict))
                    poses[lost[-1]] = faces
    if not lost:
        return OpeningNeeds(smallest, smallest, ())
    least = _edges(smallest)
    enough = np.maximum(least, _edges(present))
    for edge in np.argsort(least - enough, kind="stable"):
        too_small, trial = least[edge] - 1, enough.copy()
        trial[edge] = least[edge]
        while enough[edge] - too_small > _PRECISION:
            if _keeps(_through(project, _with_edges(smallest, trial), stop), poses):
                enough = trial.copy()
            else:
                too_small = trial[edge]
            trial[edge] = (too_small + enough[edge]) // (2 * TICKS_PER_CM) * TICKS_PER_CM
    return OpeningNeeds(smallest, _with_edges(smallest, enough), tuple(lost))


def _edges(opening: Opening) -> Ints:
    """In ticks, the lower two negated, so that more is always wider."""
    return np.concatenate([-ticks(opening.position), ticks(opening.position) + ticks(opening.size)])


def _with_edges(opening: Opening, edges: Ints) -> Opening:
    position, size = -edges[:2] / TICKS_PER_CM, (edges[:2] + edges[2:]) / TICKS_PER_CM
    return opening.changed(position=position.tolist(), size=size.tolist())


def _through(project: Project, opening: Opening, stop: Stop) -> Doorway:
    openings = [opening if other.id == opening.id else other for other in project.space.openings]
    return Doorway(project.changed(space=project.space.changed(openings=openings)), opening.id, stop)


def _keeps(doorway: Doorway, poses: dict[VerdictChange, list[FaceReach]]) -> bool:
    """Poses are kept for as long as they hold. One that is lost goes last, to be tried first next time."""
    for change in reversed(list(poses)):
        task = doorway.task(change.component, change.mechanic)
        if not all(_clears_rim(task, face) for face in poses[change]):
            faces = doorway.roughly(change.component, change.mechanic, change.before)
            if worst_of(faces).rank[0] > worst_of(poses[change]).rank[0]:
                poses[change] = poses.pop(change)
                return False
            poses[change] = faces
    return True


def _clears_rim(task: Task, face: FaceReach) -> bool:
    assert face.pose is not None and face.work is not None
    hip, neck, shoulder, elbow, grip, eye = np.array(face.pose)
    points = np.array([grip, elbow, shoulder, neck, 2 * neck - shoulder, hip, eye, face.work]).T
    tested = np.ones((4, len(STARTS)), bool)
    tested[:, SIGHT] = face.sees
    return not contacts(
        points[:, STARTS], points[:, ENDS], task.body.radii, *task.site.rim, tested, -SLACK
    ).box.size
