"""What the opening itself asks of the mechanic."""

from reachbay.core.access.bands import Bands, up_to
from reachbay.core.access.scoring.boxes import Boxes
from reachbay.core.access.scoring.criterion import Placeless
from reachbay.core.model.geometry import TICKS_PER_CM

ACCESS_SIZE = Bands(tuple(up_to(45 + 5 * step, 1 + step) for step in range(9)), 10)


class OverheadWork(Placeless):
    key, checklist, label = "overhead", "human_factor", "Overhead work"
    help = "An opening in the floor means working overhead."
    bands = Bands.of_cases([("opening in the floor", 1), ("opening in another wall", 10)])

    def measure(self, boxes: Boxes) -> int:
        return int(boxes.face != "z_min")


class AccessSize(Placeless):
    key, checklist, label = "access_size", "human_factor", "Access size"
    help, unit, bands = "The opening's shorter side.", "cm", ACCESS_SIZE

    def measure(self, boxes: Boxes) -> float:
        return int(boxes.hole_size.min()) / TICKS_PER_CM
