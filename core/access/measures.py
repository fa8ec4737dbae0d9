"""What is measured of each component at one opening, before any scoring."""

from dataclasses import dataclass, replace

from reachbay.core.access.criteria import blockers, clearance, posture
from reachbay.core.access.criteria.connection_length import ConnectionLength
from reachbay.core.access.criteria.distance import Distance
from reachbay.core.access.criteria.fit import fit
from reachbay.core.access.criteria.free_sides import free_sides
from reachbay.core.access.criteria.handling import masses
from reachbay.core.access.criteria.occupied_volume import occupied_volume
from reachbay.core.access.criteria.visibility import visible_share
from reachbay.core.access.scoring.boxes import Boxes
from reachbay.core.model.geometry import Face
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening


@dataclass(frozen=True, eq=False)
class Measures:
    """The criteria's measures by name, one entry a component. Corners are in ticks, lengths in cm."""

    boxes: Boxes
    opening: Opening
    alternatives: tuple["Measures", ...] = ()
    """At the other openings, if each component counts through its best."""

    bay = property(lambda self: self.boxes.project)
    low = property(lambda self: self.boxes.low.T)
    high = property(lambda self: self.boxes.high.T)
    fit = property(lambda self: fit(self.boxes))
    visible_share = property(lambda self: visible_share(self.boxes))
    free_sides = property(lambda self: free_sides(self.boxes).sum(axis=0))
    directions = property(lambda self: (free_sides(self.boxes) > 0).sum(axis=0))
    blocked_by = property(lambda self: blockers.blocked_by(self.boxes))
    blocker_count = property(lambda self: self.blocked_by.sum(axis=1))
    blockers = property(lambda self: blockers.blockers(self.boxes))
    clearance = property(lambda self: clearance.Clearance().measure(self.boxes))
    occupied_volume = property(lambda self: occupied_volume(self.boxes))
    connection_length = property(lambda self: ConnectionLength().measure(self.boxes))
    distance = property(lambda self: Distance().measure(self.boxes))
    mass = property(lambda self: masses(self.boxes))
    posture = property(lambda self: posture.posture(self.boxes))

    def nearest(self, index: int) -> tuple[tuple[str, ...], tuple[Face, ...]]:
        return clearance.nearest(self.boxes, index)


def measure(project: Project, opening: Opening | None) -> Measures:
    """Raises InputError, naming the components, if the layout cannot be scored."""
    require_scorable(project)
    assert opening is not None
    return Measures(Boxes.installed(project, opening), opening)


def measure_assessed(project: Project) -> Measures:
    """At the opening, or openings, that the project's settings name."""
    measures = measure(project, project.opening)
    others = (Measures(Boxes.installed(project, other), other) for other in openings_in_use(project)[1:])
    return replace(measures, alternatives=tuple(others))


def openings_in_use(project: Project) -> list[Opening]:
    """The project's opening comes first, and so wins a tie."""
    openings = project.space.openings if project.settings.all_openings else [project.opening]
    return sorted(filter(None, openings), key=lambda opening: opening is not project.opening)
