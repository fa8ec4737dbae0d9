from itertools import permutations

from reachbay.core.files.examples import load_example
from reachbay.core.model.editing.space_edits import update_opening
from reachbay.core.model.geometry import WALLS
from reachbay.core.model.problems import opening_problems


def test_an_opening_stays_within_whatever_wall_it_is_moved_to():
    for size in ((150, 60, 80), (150.37, 60.11, 12.34)):
        project = load_example("b777")
        project = project.changed(space=project.space.changed(size=size))
        for faces in permutations(WALLS, 2):
            moved = project
            for face in faces:
                moved = update_opening(moved, "1", {"face": face})
                assert not opening_problems(moved.space), faces


def test_it_keeps_its_size_and_its_place_where_it_can():
    """From the floor, 120 × 40 at (15, 10). In the front wall 40 is a height, in the middle of 80."""
    project = load_example("b777")
    front, left = (update_opening(project, "1", {"face": face}).opening for face in ("y_min", "x_min"))
    assert (front.position, front.size) == ((15, 20), (120, 40))
    assert (left.position, left.size) == ((10, 0), (40, 80))
