"""Both dialects of CPACS 3.5, in and out. The boxes are worked by hand."""

import pytest
from lxml import etree

from reachbay.core import InputError, load_example
from reachbay.core.cad.export_file import export_cad
from reachbay.core.cad.import_file import import_cad
from reachbay.core.model.editing import edits
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.orientation import TURNS
from support.meshes import assert_same_solids, boxes, solids_of, write_cpacs, xyz

BRICK = "<geometry><parallelepiped><a>0.2</a><b>0.1</b><c>0.4</c></parallelepiped></geometry>"
WEDGE = (
    "<geometry><cuboids><cuboid><lengthX>0.3</lengthX><depthY>0.2</depthY><heightZ>0.1</heightZ>"
    "<upperFaceXmin>0.2</upperFaceXmin><upperFaceYmax>0.25</upperFaceYmax></cuboid></cuboids></geometry>"
)


def at(x=0, y=0, z=0, before="", attributes=""):
    return f"<transformation>{before}{xyz('translation', x, y, z, attributes)}</transformation>"


def imported(path, **options):
    return import_cad(new_project(), path, **options).project


@pytest.mark.parametrize(
    ("geometry", "box", "litres"),
    [
        (BRICK, ((90, 95, 80), (20, 10, 40)), 8),
        (
            "<frustum><lowerRadius>0.1</lowerRadius><height>0.4</height></frustum>",
            ((90, 90, 80), (20, 20, 40)),
            12.566,
        ),
        ("<sphere><radius>0.1</radius></sphere>", ((90, 90, 90), (20, 20, 20)), 4.189),
        (
            "<cones><cone><lowerRadius>0.1</lowerRadius><upperRadius>0</upperRadius>"
            "<height>0.3</height></cone></cones>",
            ((90, 90, 100), (20, 20, 30)),
            3.142,
        ),
        (
            "<ellipsoids><ellipsoid><radiusX>0.1</radiusX><radiusY>0.2</radiusY>"
            "<diskAngle>3.14159265</diskAngle></ellipsoid></ellipsoids>",
            ((90, 100, 90), (20, 20, 20)),
            4.189,
        ),
    ],
)
def test_each_primitive_has_its_origin_and_its_volume(tmp_path, geometry, box, litres):
    geometry = geometry if geometry.startswith("<geometry") else f"<geometry>{geometry}</geometry>"
    element = f"{geometry}<mass><density>1000</density></mass>"
    [part] = imported(
        write_cpacs(tmp_path / "a.xml", {"e": element}, [("part", "e", at(1, 1, 1))])
    ).components
    assert (part.position, part.size) == box and part.mass == pytest.approx(litres, abs=0.001)
    assert "mass" not in part.assumed and "failure_rate" in part.assumed


@pytest.fixture
def family(tmp_path):
    turned = xyz("scaling", 2, 1, 1) + xyz("rotation", x=90, z=90)
    components = [
        ("child", "wedge", "<parentUID>parent</parentUID>" + at(x=1)),
        ("parent", "wedge", at(1, 1, 1, turned)),
        ("free", "wedge", "<parentUID>parent</parentUID>" + at(z=2, attributes='refType="absGlobal"')),
        ("loose", "wedge", ""),
    ]
    links = [("child", "parent"), ("parent", "plane")]
    return write_cpacs(tmp_path / "a.xml", {"wedge": WEDGE}, components, links)


def test_a_parent_gives_its_translation_only_and_connections_come_along(family):
    result = import_cad(new_project(), family)
    project = result.project
    assert boxes(project) == {
        "Child": ((200, 100, 100), (30, 25, 10)),
        "Parent": ((75, 90, 100), (25, 10, 60)),
        "Free": ((0, 0, 200), (30, 25, 10)),
        "Loose": (project.component("loose").position, (30, 25, 10)),
    }
    assert project.connections == (("child", "parent"),) and "position: Loose" in result.notes[0]
    assert (project.component("parent").connection_count, project.component("parent").system) == (
        2,
        "hydraulic",
    )


@pytest.mark.parametrize("turn", TURNS[::3])
def test_an_export_moves_a_parent_without_its_child(family, tmp_path, turn):
    project = imported(family, fit="parts")
    project = edits.with_components(project, [project.component("parent").turned(turn, (1, 2, 3))])
    project = edits.duplicate_components(project, ["child"])
    export_cad(project, out := tmp_path / "out.xml")
    assert_same_solids(solids_of(imported(out)), solids_of(project))
    written = etree.parse(out)
    order = [child.tag for child in written.find(".//component[@uID='parent']/transformation")]
    assert order == ["scaling", "rotation", "translation"] and "<!-- kept -->" in out.read_text()


def test_a_typed_component_joins_the_file_in_its_dialect(family, tmp_path):
    project = edits.new_component(imported(family))
    export_cad(project, out := tmp_path / "out.xml")
    assert boxes(imported(out)) == boxes(project) and "parallelepiped" not in out.read_text()


def test_a_typed_bay_goes_out_with_masses_and_connections(tmp_path):
    project = load_example()
    export_cad(project, out := tmp_path / "out.xml")
    back = imported(out)
    assert boxes(back) == boxes(project)
    assert [c.mass for c in back.components] == [c.mass for c in project.components]
    assert back.connections == tuple((f"component_{a}", f"component_{b}") for a, b in project.connections)


def test_a_shape_that_is_not_read_is_named(tmp_path):
    loft = "<geometry><multiSegmentShapes><multiSegmentShape/></multiSegmentShapes></geometry>"
    path = write_cpacs(
        tmp_path / "a.xml", {"e": BRICK, "loft": loft}, [("pump", "e", at()), ("duct", "loft", at())]
    )
    result = import_cad(new_project(), path)
    assert list(boxes(result.project)) == ["Pump"]
    assert result.notes == ["Left out: Duct (its shape, a multiSegmentShape, is not read)."]


@pytest.mark.parametrize(
    ("element", "content", "cause"),
    [
        (BRICK.replace("0.2", "0,2"), at(), "line 2, a: '0,2' is not a number"),
        (BRICK, "<parentUID>pump</parentUID>" + at(), "leads in a circle"),
        ("", at(), "'pump' refers to 'e', which is no system element"),
        (
            '<geometry><externals><external><linkToFile format="Stl">gone.stl</linkToFile>'
            "</external></externals></geometry>",
            at(),
            "gone.stl cannot be read",
        ),
        ("<geometry>", at(), "cut off, damaged or not XML"),
    ],
)
def test_a_fault_is_named(tmp_path, element, content, cause):
    with pytest.raises(InputError, match=rf"a\.xml: .*{cause}"):
        imported(write_cpacs(tmp_path / "a.xml", {"e": element}, [("pump", "e", content)]))


def test_no_entity_is_resolved(tmp_path):
    (secret := tmp_path / "length.txt").write_text("0.2")
    prologue = f'<!DOCTYPE cpacs [<!ENTITY length SYSTEM "{secret.as_uri()}">]>'
    path = write_cpacs(
        tmp_path / "a.xml", {"e": BRICK.replace("0.2", "&length;")}, [("p", "e", at())], (), prologue
    )
    with pytest.raises(InputError, match="uses XML entities"):
        imported(path)


def test_an_older_version_says_why_it_has_no_components(tmp_path):
    (path := tmp_path / "a.xml").write_text(
        "<cpacs><header><cpacsVersion>3.2</cpacsVersion></header></cpacs>"
    )
    with pytest.raises(InputError, match=r"this file is CPACS 3\.2"):
        imported(path)
