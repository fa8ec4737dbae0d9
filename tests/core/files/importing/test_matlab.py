"""MATLAB files of plain structs, written here with scipy."""

import struct

import numpy as np
import pytest
from scipy.io import savemat
from scipy.io.matlab import MatlabObject

from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.importer import import_components
from support import DATA
from support.bays import bay, example
from support.tables import table


def struct_array(entries):
    return np.array([tuple(entry.values()) for entry in entries], [(name, object) for name in entries[0]])


def system():
    header, *rows = table(DATA / "messy" / "matlab-fields.csv")
    entries = []
    for row in rows:
        fields = dict(zip(header[1:4], row[1:4], strict=True))
        fields |= {
            name: np.array(cell.split(), float) for name, cell in zip(header[4:], row[4:], strict=True)
        }
        entries.append({"Nr": float(row[0]), "Name": row[1], "Type": row[2], "Component": fields})
    return entries


def space(*planes):
    hole = {"xDim": 120, "yDim": 40, "zDim": 30, "xPos": 15, "yPos": 10, "zPos": 5}
    holes = [{"Nr": number, **hole, "Plane": plane} for number, plane in enumerate(planes, 1)]
    return {"xDim": 150, "yDim": 60, "zDim": 80, "AccessHoles": struct_array(holes)}


def imported(tmp_path, **variables):
    savemat(tmp_path / "bay.mat", variables)
    return import_components(bay().changed(name=example().name), tmp_path / "bay.mat")[0]


@pytest.mark.parametrize("as_array", [struct_array, list], ids=["struct array", "cell array"])
def test_system_and_space_give_the_published_bay(tmp_path, as_array):
    assert imported(tmp_path, system=as_array(system()), space=space("xy z = 0")) == example()


def test_single_precision_gives_the_digits_that_were_typed(tmp_path):
    entries = system()
    entries[0]["Component"]["Weight"] = np.float32(6.66)
    assert imported(tmp_path, system=entries).components[0].mass == 6.66


def test_a_hole_takes_the_two_axes_of_its_plane(tmp_path):
    project = imported(tmp_path, system=system(), space=space("xy z = max", "xz y = min", "yz x=max"))
    assert [(o.face, o.position, o.size) for o in project.space.openings] == [
        ("z_max", (15, 10), (120, 40)),
        ("y_min", (15, 5), (120, 30)),
        ("x_max", (10, 5), (40, 30)),
    ]


def test_a_single_component_and_no_space(tmp_path):
    only = system()[6]
    del only["Component"]["connected"]
    project = imported(tmp_path, system=only)
    assert (project.components, project.space) == ((example().component("9"),), bay().space)


def test_faults_name_the_entry_and_the_field(tmp_path):
    entries = system()
    entries[2]["Component"]["Weight"] = -1
    with pytest.raises(InputError) as caught:
        imported(tmp_path, system=entries, space=space("xy x = 0"))
    assert "system(3), field Weight: must be at least 0, not -1" in str(caught.value)
    assert "AccessHoles(1), field Plane: must name a wall" in str(caught.value)


def test_class_objects_get_the_line_that_converts_them(tmp_path):
    with pytest.raises(InputError, match=r"(?s)class objects.*arrayfun\(@struct, system\)"):
        imported(tmp_path, system=MatlabObject(struct_array([{"Nr": 1}]), "System"))


@pytest.mark.parametrize(("kind", "advice"), [(b"System", "class objects"), (b"string", "double quotes")])
def test_so_do_objects_of_a_classdef_and_strings(tmp_path, kind, advice):
    def element(kind, content):
        return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)

    def matrix(array_class, *parts):
        return element(14, element(6, struct.pack("<II", array_class, 0)) + b"".join(parts))

    handle = matrix(13, element(5, struct.pack("<ii", 1, 1)), element(1, b""), element(6, bytes(4)))
    opaque = matrix(17, *(element(1, text) for text in (b"system", b"MCOS", kind)), handle)
    (tmp_path / "bay.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + opaque)
    with pytest.raises(InputError, match=f"(?s){advice}.*convertContainedStringsToChars"):
        import_components(bay(), tmp_path / "bay.mat")


def test_a_file_without_structs_says_what_it_holds(tmp_path):
    with pytest.raises(InputError, match=r"no struct 'system' \(variables: a\)"):
        imported(tmp_path, a=1)
