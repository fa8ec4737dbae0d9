"""glTF, STL, OBJ and 3MF."""

import json
import zipfile

import numpy as np
import pytest
import trimesh

from reachbay.core import InputError, load_example
from reachbay.core.cad import assembly, reading, upright
from reachbay.core.cad.export_file import export_cad
from reachbay.core.cad.import_file import import_cad
from reachbay.core.model.editing import edits
from reachbay.core.model.editing.space_edits import new_project
from support.meshes import assert_same_solids, block, blocks, boxes, solids_of, write_glb

PUMP, VALVE = ((100, 200, 300), (0, 0, 0)), ((50, 60, 70), (400, 10, 20))
EXPECTED = [((0, 0, 0), (10, 20, 30)), ((40, 1, 2), (5, 6, 7))]


def imported(path, **options):
    return import_cad(new_project(), path, **options).project


def obj_text():
    lines = []
    for name, mesh in (("Pump", block(*PUMP)), ("Valve", block(*VALVE))):
        lines += [f"o {name}", *(f"v {x} {y} {z}" for x, y, z in mesh.vertices)]
        lines += [f"usemtl m{a}\nf {a - 8}/1 {b - 8}/1 {c - 8}/1" for a, b, c in mesh.faces]
    return "\n".join(lines) + "\n"


def gltf(tmp_path, **changes):
    files = trimesh.Scene({"Pump": block((1, 2, 3))}).export(file_type="gltf")
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "model.gltf").write_text(json.dumps(json.loads(files["model.gltf"]) | changes))
    return tmp_path / "model.gltf"


@pytest.mark.parametrize("kind", ["stl", "stl_ascii"])
def test_an_stl_file_is_split_into_its_shells_and_needs_a_unit(tmp_path, kind):
    content = blocks(PUMP, VALVE).export(file_type=kind)
    (path := tmp_path / "bay.STL").write_bytes(content if kind == "stl" else content.encode())
    with pytest.raises(InputError, match="names no unit, and measures 450 × 200 × 300"):
        imported(path)
    assert list(boxes(imported(path, unit="mm")).values()) == EXPECTED
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="is cut off"):
        imported(path, unit="mm")


def test_a_cavity_is_no_part_of_its_own(tmp_path):
    hollow = block((8, 8, 8), (1, 1, 1))
    hollow.invert()
    (block((10, 10, 10)) + hollow).export(path := tmp_path / "tank.stl")
    assert boxes(imported(path, unit="in")) == {"tank": ((0, 0, 0), (25.4, 25.4, 25.4))}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_obj_objects_keep_their_names_and_order(tmp_path, encoding):
    (path := tmp_path / "bay.obj").write_text(obj_text(), encoding, newline="\r\n")
    assert boxes(imported(path, unit="mm")) == dict(zip(("Pump", "Valve"), EXPECTED, strict=True))


@pytest.mark.parametrize("kept", [0.55, 0.6, 0.7, 0.9, 0.99])
def test_a_cut_off_obj_file_is_refused(tmp_path, kept):
    (path := tmp_path / "bay.obj").write_text(obj_text()[: int(len(obj_text()) * kept)].rstrip())
    with pytest.raises(InputError, match="cut off"):
        imported(path, unit="mm")


def test_3mf_applies_its_unit_and_its_transforms(tmp_path):
    mesh = block((1, 2, 3))
    vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in mesh.vertices)
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in mesh.faces)
    with zipfile.ZipFile(path := tmp_path / "bay.3mf", "w") as archive:
        archive.writestr(
            "3D/3dmodel.model",
            '<model unit="inch" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources>'
            f'<object id="1" name="Cell"><mesh><vertices>{vertices}</vertices>'
            f"<triangles>{triangles}</triangles>"
            '</mesh></object></resources><build><item objectid="1"/>'
            '<item objectid="1" transform="0 1 0 -1 0 0 0 0 1 10 0 0"/></build></model>',
        )
    assert boxes(imported(path)) == {
        "Cell 1": ((0, 0, 0), (2.54, 5.08, 7.62)),
        "Cell 2": ((20.32, 0, 0), (5.08, 2.54, 7.62)),
    }
    path.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(InputError, match="cut off"):
        imported(path)


def test_gltf_keeps_its_tree_and_says_which_unit_was_taken(tmp_path):
    parts = {"Unit/Pump": block(*PUMP), "Unit/Valve": block(*VALVE), "Tank": block((9, 9, 9), (0, 500, 0))}
    path = write_glb(tmp_path / "bay.glb", parts, units=None)
    result = import_cad(new_project(), path)
    assert list(boxes(result.project)) == ["Unit", "Tank"] and "taken as mm" in result.notes[0]
    assert boxes(imported(path, opened=["Unit"], up="+y"))["Pump"] == ((0, -30, 0), (10, 30, 20))


def test_gltf_nodes_are_scaled_turned_and_moved_in_that_order(tmp_path):
    node = {
        "mesh": 0,
        "scale": [0.1, 0.1, 0.2],
        "rotation": [0, 0, 0.5**0.5, 0.5**0.5],
        "translation": [1, 0, 0],
    }
    project = imported(gltf(tmp_path, nodes=[node], scenes=[{"nodes": [0]}]))
    assert boxes(project) == {"Pump": ((80, 0, 0), (20, 10, 60))}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"extensionsRequired": ["KHR_draco_mesh_compression"]}, "compressed or extended with KHR_draco"),
        ({"buffers": [{"uri": "gone.bin", "byteLength": 9}] * 2}, "links to gone.bin, which cannot be read"),
        ({"buffers": [{"uri": "https://example.invalid/a.bin"}] * 2}, "is not fetched"),
        ({"nodes": [{"mesh": 0, "children": [0]}]}, "holds itself"),
        ({"nodes": [{"mesh": 7}]}, "is damaged"),
        ({"nodes": [*({"children": [n + 1] * 10} for n in range(9)), {"mesh": 0}]}, "limit of 50,000 parts"),
    ],
)
def test_a_bad_gltf_file_is_named(tmp_path, changes, cause):
    with pytest.raises(InputError, match=rf"model\.gltf: .*{cause}"):
        imported(gltf(tmp_path, **changes))


def test_too_many_triangles_are_refused_and_many_are_thinned_with_the_box_kept(tmp_path, monkeypatch):
    path = write_glb(tmp_path / "ball.glb", {"Ball": trimesh.creation.icosphere(4, 10)})
    monkeypatch.setattr(upright, "KEPT_TRIANGLES", 2000)
    project = imported(path)
    assert 500 < project.cad.meshes[0].triangle_count <= 2000 and project.components[0].size == (20, 20, 20)
    monkeypatch.setattr(assembly, "MOST_TRIANGLES", 5000)
    with pytest.raises(InputError, match="limit of 5,000 triangles"):
        imported(path)


def test_without_the_kernel_step_gets_one_line_on_how_to_add_it(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "find_spec", lambda name: None)
    (path := tmp_path / "bay.step").write_text("ISO-10303-21;")
    for work in (lambda: imported(path), lambda: export_cad(load_example(), path)):
        with pytest.raises(InputError, match=r"^[^\n]*pip install[^\n]*$"):
            work()


def test_glb_goes_out_in_metres_with_y_up_and_comes_back_the_same(tmp_path):
    parts = {
        "Pump": blocks(((10, 20, 5), (0, 0, 0)), ((4, 4, 9), (0, 0, 5))),
        "Valve": block((5, 6, 7), (40, 0, 0)),
    }
    project = edits.turn_components(imported(write_glb(tmp_path / "bay.glb", parts), fit="parts"), ["1"], 1)
    export_cad(project, out := tmp_path / "out.glb")
    found = np.array([(mesh.volume * 1e6, *mesh.center_mass * 100) for mesh in trimesh.load(out).dump()])
    assert_same_solids(found[:, [0, 1, 3, 2]] * [1, 1, -1, 1], solids_of(project))
    export_cad(load_example(), out)
    assert boxes(imported(out)) == boxes(load_example())
