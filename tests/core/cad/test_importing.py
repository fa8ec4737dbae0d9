"""Roles, overlaps, structure, the space, revisions, and what a project keeps."""

import numpy as np
import pytest
import trimesh

from reachbay.core import InputError, assess, load_example, load_project, plan_removal, save_project
from reachbay.core.cad.exporting.moves import part_moves
from reachbay.core.cad.import_file import import_cad
from reachbay.core.files.project_file import format_project, parse_project
from reachbay.core.model.editing import edits
from reachbay.core.model.editing.layout_edits import save_layout
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.geometry import corners
from reachbay.core.model.orientation import quarter_turn
from reachbay.core.model.problems import find_problems
from support.meshes import assert_same_solids, block, blocks, boxes, open_case, solids_of, write_glb

FAR = np.array([9000, -200, 50])


def device(**changes):
    parts = {
        "Thing 7": open_case((60, 40, 30), at=FAR),
        "Top lid": block((60, 40, 0.5), FAR + np.array([0, 0, 30])),
        "Pump": block((20, 20, 20), FAR + 2),
        "Door actuator": block((10, 10, 10), FAR + np.array([21, 5, 2])),
        "Filter": block((10, 10, 10), FAR + np.array([40, 20, 2])),
        "Filter head": block((8, 8, 8), FAR + np.array([41, 21, 7])),
        "M5x20": block((0.8, 0.8, 2), FAR + 3),
        "Item 1": block((0.6, 0.6, 3), FAR + 5),
        "Item 2": block((0.6, 0.6, 3), FAR + 7),
    }
    return {name: mesh for name, mesh in (parts | changes).items() if mesh is not None}


@pytest.fixture
def path(tmp_path):
    return write_glb(tmp_path / "device.glb", device())


@pytest.fixture
def project(path):
    return import_cad(new_project(), path, suggest=True, overlaps="suggested", fit="Thing 7").project


def covered(project, points):
    low, high = corners(project.space.keep_outs)
    at = (np.asarray(points) - project.space.origin)[:, None] * 100
    return ((low - 1 <= at) & (at <= high + 1)).all(axis=2).any(axis=1)


def test_roles_are_suggested_with_their_reasons(path):
    result = import_cad(new_project(), path, suggest=True, fit="parts")
    said = {part.name: (part.role, part.suggestion.reason) for part in result.parts}
    assert said["Thing 7"] == ("structure", "a frame or case: its box is 88% empty and holds 4 others")
    assert said["Top lid"][0] == "ignored" and said["Door actuator"] == ("component", "")
    assert said["M5x20"] == ("ignored", "a fastener by its name (M5) and size")
    assert said["Item 2"] == ("ignored", "a fastener by its size (2 alike, 6 mm across)")
    assert [(o.names, o.suggested.kind) for o in result.overlaps] == [
        (("Pump", "Door actuator"), "trim"),
        (("Filter", "Filter head"), "merge"),
    ]


def test_far_parts_need_a_fitted_space(path):
    with pytest.raises(InputError, match="fit the space to them"):
        import_cad(new_project(), path)


def test_the_space_is_the_inside_of_the_enclosure_and_opens_where_it_does(project):
    space = project.space
    assert (space.origin, space.size) == ((9001, -199, 51), (58, 38, 29))
    assert [opening.face for opening in space.openings] == ["z_max"]
    assert not find_problems(project) and assess(project).score > 0


def test_a_trim_cuts_the_box_and_leaves_the_shape_and_a_merge_makes_a_module(path, project):
    assert boxes(project)["Pump"] == ((1, 1, 1), (19, 20, 20))
    assert [part.name for part in project.components[-1].parts] == ["Filter", "Filter head"]
    untouched = import_cad(new_project(), path, suggest=True, fit="parts").project
    assert_same_solids(solids_of(project), solids_of(untouched))
    chosen = import_cad(new_project(), path, suggest=True, fit="parts", trim=[("Door actuator", "Pump")])
    assert boxes(chosen.project)["Door actuator"][1] == (9, 10, 10) and chosen.overlap_count == 1


def test_values_are_given_for_all_and_stay_assumed(path):
    project = import_cad(new_project(), path, suggest=True, fit="parts", values={"mass": 2.5}).project
    assert {(c.mass, "mass" in c.assumed) for c in project.components} == {(2.5, True)}
    assert project.components[0].type == "pump"


def test_a_frame_gives_its_bars_and_not_its_box(tmp_path):
    sizes = [(100, 4, 4), (4, 100, 4), (4, 4, 100)]
    bars = [
        (size, np.insert([a, b], axis, 0))
        for axis, size in enumerate(sizes)
        for a in (0, 96)
        for b in (0, 96)
    ]
    parts = {
        "Frame": blocks(*bars),
        "A": block((9, 9, 9), (1, 40, 40)),
        "B": block((9, 9, 9), (90, 91 - 9, 91 - 9)),
    }
    base = new_project()
    base = base.changed(space=base.space.changed(size=(100, 100, 100)))
    project = import_cad(base, write_glb(tmp_path / "a.glb", parts), suggest=True).project
    assert len(project.space.keep_outs) <= 12 and covered(project, parts["Frame"].vertices).all()
    assert sum(np.prod(box.size) for box in project.space.keep_outs) <= 12 * 1600


@pytest.mark.parametrize("seed", range(3))
def test_fitted_boxes_cover_a_slanting_tube_and_leave_most_of_its_box_free(tmp_path, seed):
    rng = np.random.default_rng(seed)
    tube = trimesh.creation.annulus(2, 3, segment=[rng.uniform(5, 15, 3), rng.uniform(40, 55, 3)])
    path = write_glb(tmp_path / "a.glb", {"Duct": tube, "Pump": block((5, 5, 5), (100, 5, 5))})
    project = import_cad(new_project(), path, roles={"Duct": "structure"}).project
    assert covered(project, trimesh.sample.sample_surface(tube, 2000, seed=seed)[0]).mean() > 0.995
    assert sum(np.prod(box.size) for box in project.space.keep_outs) < 0.2 * tube.extents.prod()


def test_structure_stands_in_the_planners_way_and_a_hole_in_it_does_not(tmp_path):
    def removable(shelf):
        path = write_glb(tmp_path / "a.glb", {"Shelf": shelf, "Pump": block((10, 10, 10), (50, 20, 30))})
        project = import_cad(new_project(), path, suggest=True).project
        return plan_removal(project, "1").removable

    assert not removable(block((120, 60, 0.2), (0, 0, 20)))
    ring = [((45, 60, 0.2), (0, 0, 20)), ((55, 60, 0.2), (65, 0, 20)), ((20, 15, 0.2), (45, 0, 20))]
    assert removable(blocks(*ring, ((20, 25, 0.2), (45, 35, 20))))


def test_a_revision_updates_shapes_and_positions_and_keeps_what_was_typed(project, tmp_path):
    typed = {
        "1": {"name": "Main pump", "mass": 7},
        "3": {"failure_rate": 99},
        "10001": {"name": "Filter unit"},
    }
    project = edits.new_component(edits.update_components(project, typed))
    project = save_layout(edits.delete_components(edits.set_connected(project, "1", ["10001"]), ["2"]), "Old")
    changes = {
        "Pump": block((20, 20, 25), FAR + 3),
        "Filter head": block((8, 8, 12), FAR + np.array([41, 21, 7])),
        "Tank": block((5, 5, 5), FAR + np.array([50, 3, 3])),
    }
    revised = dict(reversed(device(**changes).items()))
    result = import_cad(project, write_glb(tmp_path / "device rev B.glb", revised))
    new, pump = result.project, result.project.component("1")
    assert [c.name for c in new.components] == ["Main pump", "Filter unit", "Component 5", "Tank"]
    assert (pump.mass, pump.position, pump.size) == (
        7,
        (2, 2, 2),
        (19, 20, 25),
    ) and "mass" not in pump.assumed
    assert (new.component("10001").size, new.component("10001").failure_rate) == ((10, 10, 17), 99)
    assert new.connections == project.connections and new.space.openings == project.space.openings
    assert (new.layouts[0].component("1").position, new.layouts[0].component("1").size) == (
        (1, 1, 1),
        pump.size,
    )
    assert len(new.cad.sources) == 1 and "New in this revision: Tank." in result.notes


def test_a_revision_tells_parts_of_one_name_apart_by_their_places(tmp_path):
    def cells(*places):
        lines = []
        for x in places:
            mesh = block((5, 5, 5), (x, 0, 0))
            lines += ["o Cell", *(f"v {x} {y} {z}" for x, y, z in mesh.vertices)]
            lines += [f"f {a - 8} {b - 8} {c - 8}" for a, b, c in mesh.faces]
        (tmp_path / "cells.obj").write_text("\n".join(lines) + "\n")
        return tmp_path / "cells.obj"

    project = import_cad(new_project(), cells(0, 10, 20), unit="cm").project
    assert len(project.cad.meshes) == 1
    result = import_cad(project, cells(10, 22))
    assert {c.id: c.position[0] for c in result.project.components} == {"2": 10, "3": 22}
    assert "Removed, as no longer a component of the file: 1 Cell 1." in result.notes


def test_another_file_replaces_or_joins_the_components(path):
    b777 = load_example()
    replaced = import_cad(b777, path, suggest=True, fit="parts")
    assert len(replaced.project.components) == 4 and "Removed from the bay" in " ".join(replaced.notes)
    near = write_glb(path, {"Tank": block((5, 5, 5), (-50, 0, 0))})
    added = import_cad(b777, near, existing="add", fit="parts").project
    assert added.connections == b777.connections and not find_problems(added)
    assert np.add(added.components[0].position, added.space.origin) == pytest.approx(
        b777.components[0].position
    )


def test_a_project_opens_whole_without_its_file_and_layouts_share_its_meshes(project, path, tmp_path):
    path.unlink()
    save_project(many := save_layout(save_layout(project, "A"), "B"), tmp_path / "a.reachbay")
    assert load_project(tmp_path / "a.reachbay") == many and many.cad == project.cad
    before, after = (format_project(p).splitlines() for p in (many, edits.turn_components(many, ["1"], 0)))
    assert sum(old != new for old, new in zip(before, after, strict=True)) == 1
    assert len(edits.delete_components(project, ["10001"]).cad.meshes) < len(project.cad.meshes)


def test_a_damaged_mesh_or_an_unknown_shape_is_refused(project):
    text = format_project(project)
    with pytest.raises(InputError, match=r"meshes\[0\].*the mesh is damaged"):
        parse_project(text.replace(project.cad.meshes[0].data, project.cad.meshes[0].data[:-8]).encode())
    with pytest.raises(InputError, match="unknown shape id 'x'"):
        parse_project(text.replace('"shape": "1"', '"shape": "x"').encode())


def test_moves_are_given_in_the_files_axes(path):
    project = import_cad(new_project(), path, up="+y", suggest=True, fit="parts").project
    project = edits.turn_components(edits.move_components(project, ["1"], (0, 0, 5)), ["1"], 2)
    first, second, *_ = part_moves(project)
    assert (first.shift, first.turn, first.centre) == ((0, 5, 0), quarter_turn(1), (9012, -183, 62))
    assert not second.is_moved


def test_a_value_for_a_module_wins_over_those_assumed_for_its_parts(project):
    project = edits.update_components(project, {"3": {"mass": 0.1}})
    module = edits.update_components(project, {"10001": {"mass": 0.225, "failure_rate": 2}}).component(
        "10001"
    )
    assert [part.mass for part in module.parts] == pytest.approx([0.1, 0.125]) and module.failure_rate == 2
    assert module.assumed == ("connection_count",)
    housed = edits.update_components(project, {"10001": {"housing_mass": 3}}).component("10001")
    assert (housed.housing_mass, housed.parts) == (3, project.component("10001").parts)


def test_few_boxes_do_not_shut_a_narrow_way_out(tmp_path):
    ribs = [((4, 60, 0.2), (10 * n, 0, 10 + n)) for n in range(12) if n != 5]
    split = [((4, 28, 0.2), (50, 0, 20)), ((4, 30, 0.2), (50, 30, 20))]
    parts = {"Probe": block((1, 1, 9), (52, 28.5, 30)), "Rack": blocks(*ribs, *split)}
    project = import_cad(new_project(), write_glb(tmp_path / "a.glb", parts), suggest=True).project
    assert covered(project, [(52.5, 27, 20.1), (52.5, 29, 20.1)]).tolist() == [True, False]
