"""Who can reach which component through an opening."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from reachbay.core.access.measures import openings_in_use
from reachbay.core.access.reach.lifting import Lift, lift_of, room_for_two
from reachbay.core.access.reach.poses.body import Body, BodyPose
from reachbay.core.access.reach.poses.rules import Task
from reachbay.core.access.reach.poses.worksite import Worksite
from reachbay.core.access.reach.search import VERDICTS, FaceReach, FaceSearch, Verdict
from reachbay.core.access.removal.plan import RemovalPlan, plan_with, ways_out
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported


@dataclass(frozen=True)
class Reach:
    """One mechanic at one component. Its verdict, pose and sight are those of its worst face.

    ``faces`` has an entry for each named work face, or one for the best face if none is named.
    ``with_platform`` is the same with a platform wherever one helps. ``room_for_two`` is None if one
    person can lift it, or if not even one can reach it.
    """

    component: str
    opening: str
    mechanic: str
    faces: tuple[FaceReach, ...]
    with_platform: tuple[FaceReach, ...]
    lift: Lift
    room_for_two: bool | None

    @property
    def worst(self) -> FaceReach:
        return worst_of(self.faces)

    @property
    def verdict(self) -> Verdict:
        return self.worst.verdict

    @property
    def pose(self) -> BodyPose | None:
        return self.worst.pose

    @property
    def sees(self) -> bool:
        return all(face.sees for face in self.faces)

    @property
    def removed_first(self) -> tuple[str, ...]:
        """In an order in which they can come out, with all that they need out themselves."""
        return _removed_for(self.faces) if self.pose else ()

    @property
    def people(self) -> int:
        return self.lift.people

    @property
    def platform(self) -> float | None:
        """The height in cm of a platform that gives a better verdict, if there is one."""
        helps = worst_of(self.with_platform).rank[0] < self.worst.rank[0]
        return max(face.platform for face in self.with_platform) if helps else None

    @property
    def removed_with_platform(self) -> tuple[str, ...]:
        return _removed_for(self.with_platform)


def worst_of(faces: Iterable[FaceReach]) -> FaceReach:
    return max(faces, key=lambda face: (VERDICTS.index(face.verdict), face.rank))


def _removed_for(faces: Iterable[FaceReach]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(key for face in faces for key in face.removed_first))


class Doorway:
    """Answers for one opening, by default the project's. They share the removal plans made on the way."""

    def __init__(
        self, project: Project, opening: str | None, stop: Stop = never, seed: int = 0, effort: int = 1
    ) -> None:
        self._ways = ways_out(project, opening, stop)
        self.project, self.opening = project, self._ways.scene.opening
        self.site = Worksite(project, self.opening)
        self._stop, self._seed, self._effort = stop, seed, effort
        self._index = {component.id: index for index, component in enumerate(project.components)}
        self._plans: dict[int, RemovalPlan] = {}

    def plan(self, component: str) -> RemovalPlan:
        """A quick one: valid, but not proven least."""
        index = self._index[component]
        if index not in self._plans:
            self._plans[index] = plan_with(self._ways, index, quick=True)
        return self._plans[index]

    def reach(self, component: str, mechanic: str) -> Reach:
        task = self.task(component, mechanic)
        faces, with_platform = [], []
        for search in self._searches(task):
            found = search.from_the_ground()
            if found.verdict == "blind":
                found = replace(found, sees_later=search.sees_with_way_out_cleared())
            raised = search.from_a_platform(found) or found
            faces.append(found if raised.platform else raised)
            with_platform.append(raised)
        lift = lift_of(self.project, self.opening, self.project.components[task.component])
        shared = None
        if lift.people > 1:
            gone = [self._index[key] for key in (*self.plan(component).removed_first, *_removed_for(faces))]
            levels = sorted({face.platform for face in (*faces, *with_platform) if face.pose})
            shared = (
                None
                if not levels
                else any(room_for_two(task.on(level), gone, self._seed) for level in levels)
            )
        return Reach(component, self.opening.id, mechanic, tuple(faces), tuple(with_platform), lift, shared)

    def roughly(self, component: str, mechanic: str, worst: Verdict = "after_removal") -> list[FaceReach]:
        """Each face's verdict from the ground, for comparing layouts."""
        return [search.roughly(worst) for search in self._searches(self.task(component, mechanic))]

    def task(self, component: str, mechanic: str) -> Task:
        index = self._index[self.project.component(component).id]
        body = Body(self.project.reach.mechanic(mechanic), self.project.reach.clothing)
        return Task(self.site, body, index, self.site.ground + body.mechanic.hip_height)

    def _searches(self, task: Task) -> Iterator[FaceSearch]:
        for work in self.project.components[task.component].work_faces or [None]:
            check(self._stop)
            yield FaceSearch(task, work, self._order_of, self._seed, self._effort)

    def _order_of(self, index: int) -> tuple[int, ...] | None:
        return (
            tuple(self._index[step.id] for step in self.plan(self.project.components[index].id).steps) or None
        )


def doorways_in_use(project: Project, stop: Stop = never, seed: int = 0) -> list[Doorway]:
    """The project's opening, and the others if all count."""
    require_scorable(project)
    return [Doorway(project, opening.id, stop, seed) for opening in openings_in_use(project)]


def check_reach(
    project: Project,
    mechanic: str = "small",
    opening: str | None = None,
    components: Sequence[str] | None = None,
    seed: int = 0,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
) -> dict[str, Reach]:
    """Whether this mechanic can reach, see and lift each component, or those named, by id.

    ``mechanic`` is ``small``, ``large`` or one of the project's. With no ``opening`` it is the project's, or
    each component's best if all openings count. A seed gives the same answer on every machine.
    Raises InputError for an unknown id or name or a layout that cannot be scored, and Stopped if stopped.
    """
    doorways = (
        doorways_in_use(project, stop, seed) if opening is None else [Doorway(project, opening, stop, seed)]
    )
    asked = list(project.labels() if components is None else components)
    found = {}
    for done, key in enumerate(asked):
        on_progress(Progress(done / len(asked), f"Reaching for {project.component(key).label}"))
        found[key] = min((way.reach(key, mechanic) for way in doorways), key=lambda reach: reach.worst.rank)
    return found
