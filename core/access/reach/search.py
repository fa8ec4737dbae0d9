"""The verdict on one face of a component, or on the best of several."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from reachbay.core.access.reach.clearing import Clearing, OrderOf
from reachbay.core.access.reach.limits import Limit, distance_limit
from reachbay.core.access.reach.poses.body import (
    FOREARM,
    HIP,
    WORK,
    BodyPose,
    body_pose,
)
from reachbay.core.access.reach.poses.easing import eased
from reachbay.core.access.reach.poses.rules import Task, Trials, joined
from reachbay.core.access.reach.poses.settling import Settled, settle
from reachbay.core.access.reach.poses.starts import guesses
from reachbay.core.access.reach.poses.worksite import SLACK, Spots
from reachbay.core.model.geometry import Bools, Face, Floats, Vector, is_far, normal_axis
from reachbay.core.model.mechanic import FACES, WorkFace

Verdict = Literal["reached", "blind", "after_removal", "none_found", "out_of_reach"]
VERDICTS: tuple[Verdict, ...] = ("reached", "blind", "after_removal", "none_found", "out_of_reach")
"""From best to worst."""

PLATFORM_STEP = 10
"""In cm."""
_NEAR_MISS = 6.0
"""In cm: after a miss by less, the search is worth another go."""


@dataclass(frozen=True)
class FaceReach:
    """``work`` is the centre of the face. ``platform`` is the height in cm of what the mechanic stands on."""

    verdict: Verdict
    face: Face | None = None
    work: Vector | None = None
    pose: BodyPose | None = None
    sees: bool = False
    removed_first: tuple[str, ...] = ()
    limit: Limit | None = None
    platform: float = 0.0
    sees_later: bool = False
    """Whether blind work is seen once the component's way out has been cleared."""

    @property
    def rank(self) -> tuple[int, int, bool]:
        """Lower is better."""
        return min(VERDICTS.index(self.verdict), 3), len(self.removed_first), not self.sees


class FaceSearch:
    """With no ``work`` face named, any will do. ``effort`` multiplies the number of poses that are tried."""

    def __init__(
        self, task: Task, work: WorkFace | None, order_of: OrderOf, seed: int = 0, effort: int = 1
    ) -> None:
        self._task, self._effort = task, effort
        self._faces = [work.face] if work else list(FACES)
        self._lots = np.random.default_rng(seed)
        self._clearing = Clearing(task, order_of)
        site = task.site
        self._everything = np.ones(site.boxes, bool)
        centres = site.face_centres(task.component, self._faces)
        self._spots, self._in_hand = site.spots(*centres, task.body.radii[FOREARM])
        room = work.box_on(site.bay.components[task.component]) if work and work.tool_room else None
        self._in_tool = frozenset(site.entered_by(*room) if room else ())

    def from_the_ground(self) -> FaceReach:
        found, poses = self._search(self._task)
        return found if poses is None else self._posed(self._task, found, eased(self._task, poses))

    def roughly(self, worst: Verdict) -> FaceReach:
        """From the ground, with the first pose found. No verdict is sought beyond ``worst``."""
        found, poses = self._search(self._task, worst)
        return found if poses is None else self._posed(self._task, found, poses)

    def sees_with_way_out_cleared(self) -> bool:
        return bool(self._with_way_out_cleared(self._task, np.ones(len(self._faces), bool), looking=True))

    def from_a_platform(self, to_beat: FaceReach) -> FaceReach | None:
        """The lowest platform found that gives a better verdict."""
        task = self._task
        if to_beat.verdict == "reached" or task.site.on_top or self._spots.work[2].max() < task.highest_hip:
            return None
        found, poses = self._search(task._replace(highest_hip=np.inf), VERDICTS[to_beat.rank[0] - 1])
        if poses is None or found.rank >= to_beat.rank:
            return None
        present, looking = poses.present[:, 0], bool(poses.looking[0])
        spots = self._spots.take(self._in_hand[present].sum(axis=0) == 0)
        too_low, enough = 0, int(self._steps_up(poses).min())
        while too_low + 1 < enough:
            steps = (too_low + enough) // 2
            lowered = task._replace(highest_hip=task.highest_hip + steps * PLATFORM_STEP)
            if len(lower := self._try(lowered, spots, present, looking, poses, enough=4, rounds=1).sound):
                poses, enough = lower, int(self._steps_up(lower).min())
            else:
                too_low = steps
        height = float(enough * PLATFORM_STEP)
        on_it = task.on(height)
        poses = settle(on_it, poses, 10, 4).sound
        return (
            self._posed(on_it, replace(found, platform=height), eased(on_it, poses)) if len(poses) else None
        )

    def _steps_up(self, poses: Trials) -> Floats:
        above = self._task.points(poses)[2, HIP] - self._task.highest_hip - SLACK
        return np.asarray(np.maximum(np.ceil(above / PLATFORM_STEP), 0))

    def _search(self, task: Task, worst: Verdict = "after_removal") -> tuple[FaceReach, Trials | None]:
        limits = [self._limit(task, spot) for spot in range(len(self._faces))]
        hopeful = np.array([limit is None for limit in limits])
        if not hopeful.any():
            return self._without_pose("out_of_reach", min(filter(None, limits), key=_telling)), None
        free = self._spots.take(hopeful & ~self._in_hand.any(axis=0))
        stuck = None
        if free.work.size and not self._in_tool:
            sound, stuck = self._try(task, free, self._everything, looking=True, enough=20)
            if len(sound):
                return FaceReach("reached", sees=True), sound
            if worst == "reached":
                return FaceReach("none_found"), None
            sound, stuck = self._try(task, free, self._everything, looking=False, known=stuck)
            if len(sound):
                if len(seeing := settle(task, sound.looking_too()).sound):
                    return FaceReach("reached", sees=True), seeing
                return FaceReach("blind"), sound
        if worst in ("reached", "blind"):
            return FaceReach("none_found"), None
        return self._after_removal(task, hopeful, stuck)

    def _after_removal(
        self, task: Task, hopeful: Bools, stuck: Trials | None
    ) -> tuple[FaceReach, Trials | None]:
        clearing = self._clearing
        while True:
            fixed = clearing.fixed.copy()
            usable = hopeful & ~self._in_hand[fixed].any(axis=0)
            if not usable.any() or not all(map(clearing.can_go, self._in_tool)):
                held = self._in_hand[:, hopeful].sum(axis=1) > 0
                held[list(self._in_tool)] = True
                in_the_way = task.site.obstacles(np.flatnonzero(held & clearing.fixed).tolist())
                return self._without_pose("none_found", Limit("search", 0, in_the_way)), None
            sound, missed = self._try(task, self._spots.take(usable), fixed, looking=False, enough=32)
            if not len(sound):
                return self._without_pose("none_found", self._nearest_miss(task, missed)), None
            sound = joined(*self._with_way_out_cleared(task, usable, looking=False), sound)
            if stuck is not None:
                nearest = stuck.take(np.arange(min(len(stuck), 48)))
                cleared = replace(nearest, present=fixed[:, None] | ~task.in_the_way(nearest, deeper_than=1))
                sound = joined(settle(task, cleared, 5, 16).sound, sound)
            if (found := clearing.fewest(task, sound, self._in_tool)) is not None:
                break
        order, poses = found
        present = poses.present[:, 0]
        free = self._spots.take(hopeful & ~self._in_hand[present].any(axis=0))
        seeing = self._try(task, free, present, looking=True, known=poses, rounds=1).sound
        verdict: Verdict = "after_removal" if order else "reached" if len(seeing) else "blind"
        ids = tuple(task.site.bay.components[index].id for index in order)
        return FaceReach(verdict, sees=bool(len(seeing)), removed_first=ids), seeing if len(seeing) else poses

    def _with_way_out_cleared(self, task: Task, usable: Bools, looking: bool) -> list[Trials]:
        """Sound poses, if any, once all is out that must be for the component to follow, or for the tool."""
        present = self._everything.copy()
        present[[*self._clearing.anyway(), *self._in_tool]] = False
        free = self._spots.take(usable & ~self._in_hand[present].any(axis=0))
        if present.all() or not free.work.size:
            return []
        return [sound] if len(sound := self._try(task, free, present, looking, rounds=1).sound) else []

    def _try(
        self,
        task: Task,
        spots: Spots,
        present: Bools,
        looking: bool,
        known: Trials | None = None,
        enough: int = 8,
        rounds: int = 2,
    ) -> Settled:
        """Fresh guesses beside the best ``known`` ones. Each spot gets a go of its own after a near miss."""
        trials = guesses(task, spots, present, looking, 56 * self._effort, self._lots)
        if known is not None:
            known = known.take(np.arange(min(len(known), 24 * self._effort)))
            trials = joined(trials, replace(known, looking=np.full(len(known), looking)))
        settled = settle(task, trials, enough=enough)
        if (
            rounds > 1
            and not len(settled.sound)
            and task.faults(settled.stuck)[0] < _NEAR_MISS * self._effort
        ):
            fresh = guesses(task, spots, present, looking, 128 * self._effort, self._lots, evenly=True)
            return settle(task, joined(fresh, settled.stuck.take(np.arange(8))), 20, enough)
        return settled

    def _limit(self, task: Task, spot: int) -> Limit | None:
        count = task.site.count
        if fixed := [box for box in sorted(self._in_tool) if box >= count]:
            return Limit("tool_room", 0, task.site.obstacles(fixed))
        grip = self._spots.work[:, spot] + task.body.radii[FOREARM] * self._spots.outwards[:, spot]
        limit = distance_limit(task, grip)
        fixed = (np.flatnonzero(self._in_hand[count:, spot]) + count).tolist()
        if fixed and (limit is None or limit.cause != "opening"):
            return Limit("hand_room", 0, task.site.obstacles(fixed))
        return limit

    def _nearest_miss(self, task: Task, missed: Trials) -> Limit:
        nearest = missed.take(np.arange(1))
        boxes = sorted(set(task.contacts(nearest, 0).box.tolist()) - {task.component})
        return Limit("search", float(task.faults(nearest)[0]), task.site.obstacles(boxes))

    def _without_pose(self, verdict: Verdict, limit: Limit) -> FaceReach:
        return FaceReach(verdict, self._faces[0] if len(self._faces) == 1 else None, limit=limit)

    def _posed(self, task: Task, found: FaceReach, poses: Trials) -> FaceReach:
        if not found.sees and (seeing := task.faults(poses.looking_too()) == 0).any():
            verdict = "reached" if found.verdict == "blind" else found.verdict
            found, poses = replace(found, verdict=verdict, sees=True), poses.take(seeing)
        best = poses.take(np.arange(1))
        points, outwards = task.points(best)[..., 0], best.spots.outwards[:, 0]
        face = next(f for f in FACES if outwards[normal_axis(f)] == (1 if is_far(f) else -1))
        hiding = task.contacts(best.looking_too(), -SLACK)
        limit = None if found.sees else Limit("sight", 0, task.site.obstacles(hiding.box.tolist()))
        x, y, z = points[:, WORK].tolist()
        return replace(found, face=face, work=(x, y, z), pose=body_pose(points), limit=limit)


def _telling(limit: Limit) -> tuple[bool, float]:
    """Of the faces' limits, that of the face which comes nearest to being reached."""
    return limit.cause == "hand_room", limit.short_by
