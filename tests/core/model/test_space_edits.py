from itertools import permutations

from reachbay.core.files.examples import load_example
from reachbay.core.model.editing.space_edits import delete_keep_outs, update_opening, with_space
from reachbay.core.model.geometry import WALLS
from reachbay.core.model.problems import opening_problems
from reachbay.core.model.space import KeepOut
from support.views import wedge, with_shapes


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


def test_structure_goes_with_its_last_box():
    project = with_shapes(load_example("b777"), {}, wedge())
    boxes = [KeepOut(id=key, position=(0, 0, 0), size=(1, 1, 1), fitted_to="frame") for key in "ab"]
    project = delete_keep_outs(with_space(project, keep_outs=boxes), ["a"])
    assert project.space.structure
    project = delete_keep_outs(project, ["b"])
    assert not project.space.structure and not project.cad.shapes
