"""STEP in and out. The solids of an export are measured by the kernel, apart from the product's reader."""

import gzip
import os
import re

import numpy as np
import pytest

pytest.importorskip("OCP")

from OCP.BRep import BRep_Builder
from OCP.TopoDS import TopoDS_Compound

from reachbay.core import InputError, Stopped, load_example, optimize_layout
from reachbay.core.cad import child, reading
from reachbay.core.cad.export_file import OriginalUnavailable, export_cad
from reachbay.core.cad.exporting import step as writing
from reachbay.core.cad.import_file import import_cad
from reachbay.core.model.editing import edits
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.orientation import TURNS, UPRIGHT, matrix, quarter_turn
from support.meshes import assert_same_solids, boxes, solids_of, write_cpacs
from support.step import box, cylinder, lopsided, solids, sphere, write_step

PUMP, VALVE = ("Pumpe für Öl", lopsided(120, 60, 200)), ("Valve", lopsided(50, 90, 30))
UNIT = ("Unit", [(PUMP, (0, 0, 0)), (VALVE, (150, 0, 20), matrix(quarter_turn(1)))])
BAY = (
    "Bay",
    [(UNIT, (5000, 100, 300)), (UNIT, (5500, 400, 300), matrix(quarter_turn(2))), (VALVE, (5300, 100, 300))],
)


@pytest.fixture
def original(tmp_path):
    return write_step(tmp_path / "bay.step", BAY)


def imported(path, **options):
    return import_cad(new_project(), path, **options).project


def names(path):
    return [(node.path, node.product.name) for node in reading.read_assembly(path).root.walk()]


@pytest.mark.parametrize(("unit", "schema"), [("MM", "AP203"), ("INCH", "AP214IS"), ("M", "AP242DIS")])
def test_the_first_level_becomes_components_at_the_files_coordinates(tmp_path, unit, schema):
    project = imported(write_step(tmp_path / "bay.stp", ("Wrapper", [(BAY, (0, 0, 0))]), unit, schema))
    assert boxes(project) == {
        "Unit 1": ((500, 10, 27), (18, 9, 23)),
        "Unit 2": ((541, 40, 27), (9, 18, 23)),
        "Valve 3": ((530, 10, 30), (5, 9, 3)),
    }
    assert len(project.cad.meshes) == 2


def test_a_large_round_part_has_its_true_box(tmp_path):
    tank = write_step(tmp_path / "tank.step", ("Tank", sphere(400, (400, 400, 400))))
    assert imported(tank).components[0].size == pytest.approx((80, 80, 80), abs=0.011)


@pytest.mark.parametrize(("unit", "up"), [("MM", "+z"), ("INCH", "+y")])
def test_an_optimized_layout_goes_back_with_every_solid_in_place(tmp_path, unit, up):
    original = write_step(tmp_path / "bay.step", BAY, unit)
    project = imported(original, up=up, opened=["Unit"], fit="parts")
    settings = project.optimizer.changed(rotate=True, evaluations=3000, seconds=20, seed=1, goal="score")
    better = optimize_layout(project.changed(optimizer=settings)).project
    better = edits.turn_components(better, ["1"], 0, -1)
    assert better.components[2].pose != project.components[2].pose
    export = export_cad(better, out := tmp_path / "out.step")
    found = solids(out)
    if up == "+y":
        found[:, 1:] = found[:, [1, 3, 2]] * [1, -1, 1]
    assert_same_solids(found, solids_of(better))
    assert export.checked == 5 and names(out) == names(original)
    assert ("INCH" in out.read_text()) == (unit == "INCH")


def test_moving_a_part_of_one_sub_assembly_leaves_its_twin_alone(original, tmp_path):
    project = imported(original, opened=["Unit 1"])
    moved = edits.with_components(project, [project.components[0].turned(TURNS[13], (400, 0, 0))])
    moved = edits.duplicate_components(edits.new_component(moved), ["2"])
    export_cad(moved, out := tmp_path / "out.step")
    typed = moved.component("5")
    assert_same_solids(solids(out), np.array([*solids_of(moved), (1000, *np.add(typed.position, 5))]))


def test_the_bodies_of_one_part_can_be_split_and_moved(tmp_path):
    BRep_Builder().MakeCompound(both := TopoDS_Compound())
    for body in (box((100, 50, 20)), cylinder(20, 80, (200, 0, 0))):
        BRep_Builder().Add(both, body)
    original = write_step(tmp_path / "bay.step", ("Bay", [(("Pair", both), (0, 0, 500)), (VALVE, (0, 0, 0))]))
    assert len(imported(original).components) == 2
    project = edits.turn_components(imported(original, opened=["Pair"]), ["1"], 2)
    export_cad(project, out := tmp_path / "out.step")
    assert_same_solids(solids(out), solids_of(project))


def test_an_export_that_comes_back_as_a_revision_changes_nothing(original, tmp_path):
    project = imported(original, opened=["Unit"], fit="parts")
    project = project.changed(layouts=[project.as_layout("As built")])
    turned = edits.turn_components(edits.move_components(project, ["2"], (1, 2, 3)), ["2", "3"], 0)
    export_cad(turned, out := tmp_path / "out.step")
    back = import_cad(turned, out).project
    assert boxes(back) == boxes(turned) and back.component("2").orientation == UPRIGHT
    assert_same_solids(solids_of(back), solids_of(turned))
    assert_same_solids(solids_of(back.with_bay(back.layouts[0])), solids_of(project))


def test_a_typed_bay_goes_out_as_boxes(tmp_path):
    project = load_example()
    export_cad(project, out := tmp_path / "out.step")
    assert boxes(imported(out)) == boxes(project)


def test_an_export_that_reads_back_wrongly_is_not_kept(original, tmp_path, monkeypatch):
    project = edits.turn_components(imported(original), ["3"], 2, 2)
    write = writing.write
    monkeypatch.setattr(
        writing, "write", lambda changes, *rest: write(type(changes)(changes.original), *rest)
    )
    with pytest.raises(InputError, match="Valve 3 did not lie where"):
        export_cad(project, out := tmp_path / "out.step")
    assert not out.exists()


def test_without_its_original_only_boxes_are_exported(original, tmp_path):
    project, out = imported(original), tmp_path / "out.step"
    with pytest.raises(InputError, match="choose another name"):
        export_cad(project, original)
    (folder := tmp_path / "moved").mkdir()
    moved = original.rename(folder / original.name)
    with pytest.raises(OriginalUnavailable, match=r"bay\.step: the original is missing"):
        export_cad(project, out)
    assert export_cad(project, out, folder=folder).original == moved
    write_step(original, UNIT)
    with pytest.raises(OriginalUnavailable, match="has changed"):
        export_cad(project, out)
    assert export_cad(project, out, boxes=True).checked == 3


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[: len(text) // 2], "is cut off"),
        (lambda text: re.sub(rb"#3\d\d = CARTESIAN_POINT[^;]*;", b"", text), "is damaged"),
        (gzip.compress, "is compressed"),
        (lambda text: b"id,name\n", "is not a STEP file"),
    ],
)
def test_a_spoilt_file_is_named(original, spoil, cause):
    original.write_bytes(spoil(original.read_bytes()))
    with pytest.raises(InputError, match=rf"bay\.step: {cause}"):
        imported(original)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_by_an_editor_keeps_its_names(tmp_path, encoding):
    path = write_step(tmp_path / "pump.step", PUMP)
    path.write_text(path.read_text(encoding="utf-8"), encoding, newline="\r\n")
    assert list(boxes(imported(path))) == ["Pumpe für Öl"]


def test_linked_files_are_read_and_a_missing_one_is_named(tmp_path):
    linked = write_step(
        tmp_path / "bay.step",
        ("Bay", [(VALVE, (0, 0, 0)), (("Rod", box((9, 9, 9))), (99, 0, 0))]),
        linked=True,
    )
    assert len(imported(linked).components) == 2
    next(tmp_path.glob("Rod*")).unlink()
    with pytest.raises(InputError, match="missing or cannot be read: Rod"):
        imported(linked)


def test_cpacs_takes_a_shape_and_a_mass_from_a_linked_file(tmp_path):
    write_step(tmp_path / "tank.stp", ("Tank", box((100, 200, 300))))
    link = '<externals><external><linkToFile format="Step">tank.stp</linkToFile></external></externals>'
    element = f"<geometry>{link}</geometry><mass><density>1000</density></mass>"
    project = imported(write_cpacs(tmp_path / "a.xml", {"e": element}, [("tank", "e", "<transformation/>")]))
    assert (project.components[0].size, project.components[0].mass) == ((10, 20, 30), 6)
    (tmp_path / "elsewhere").mkdir()
    assert export_cad(project, tmp_path / "elsewhere" / "b.xml").checked == 1


def test_it_is_read_in_a_child_process_that_can_be_stopped(original, monkeypatch):
    monkeypatch.setattr(child, "inside", False)
    before = os.times()
    assert len(imported(original).components) == 3
    assert os.name == "nt" or os.times().children_user > before.children_user
    with pytest.raises(Stopped):
        reading.read_assembly(original, stop=lambda: True)
