"""Parts lists, connection sheets, and the table that imports again unchanged."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachbay.core.files.examples import load_example
from reachbay.core.files.importing.bay.component_export import component_table
from reachbay.core.files.importing.bay.importer import import_components
from reachbay.core.files.table_export import delimited, export_table
from reachbay.core.model.editing.modules import dissolve
from reachbay.core.model.problems import find_problems
from support.bays import bay, box, example
from support.tables import PARTS, empty_bay, refusal, table, tried, with_column


def pairs(project):
    return {frozenset(pair) for pair in project.connections}


def test_a_parts_list_is_grouped_placed_and_explained():
    result = tried(table(PARTS), answers={"housing_mass": "5"})
    project = result.result()
    assert {c.id: (c.mass, c.failure_rate, c.system) for c in project.components} == {
        c.id: (c.mass, c.failure_rate, c.system) for c in example().components
    }
    assert [part.id for part in project.component("10002").parts] == ["13", "14", "15", "16"]
    assert find_problems(project) == []
    for module in ("10001", "10002", "10003"):
        project = dissolve(project, module)
    assert find_problems(project) == []
    told = " ".join(result.notes)
    assert all(
        word in told for word in ("free spots", "housing of 5 kg", "movement", "number of connections")
    )


def test_connections_of_parts_go_to_their_module_and_come_back():
    header, *body = table(PARTS)
    links = {"2": "1, 3", "16": "Hydraulic Reservoir"}
    project = tried([[*header, "connected"], *([*row, links.get(row[0], "")] for row in body)]).result()
    assert pairs(project) == {frozenset(("1", "10001")), frozenset(("9", "10002"))}
    assert {frozenset("12"), frozenset("23")} <= pairs(dissolve(project, "10001"))


def test_a_row_of_its_own_names_and_places_a_module():
    header, *body = table(PARTS)
    head = ["10002", "Return filter", "", "", "", "20", "10", "20", "7.304", "", "50", "0", "20"]
    module = tried([[*header, "x", "y", "z"], head, *body]).result().component("10002")
    assert (module.name, module.position, module.size) == ("Return filter", (50, 0, 20), (20, 10, 20))
    assert module.housing_mass == 5


def test_what_finds_no_room_is_said():
    result = tried(table(PARTS), bay(size=(36, 100, 100)))
    assert any("No free spot was found for 9;" in note for note in result.notes)


def test_adding_keeps_the_bay_and_refuses_its_ids():
    rows = "id,type,system,size x,size y,size z,mass,failure rate,connected\n{},pump,H,5,5,5,1,2,9"
    project = tried(rows.format("P1"), example(), answers={"existing": "add"}).result()
    assert project.components[:-1] == example().components
    assert pairs(project) == pairs(example()) | {frozenset(("P1", "9"))}
    assert find_problems(project) == []
    assert "already has a component with the id '7'" in refusal(
        rows.format(7), example(), answers={"existing": "add"}
    )


@pytest.mark.parametrize(
    "sheet",
    [
        "10001,1,7\n9,8,10\n",
        "10001;1;7;0\n9;8;10;0\n1;10001;0;0\n12;0;0;0",
        "Connections of the bay\nComponent\tConnection 1\tConnection 2\n10001\t1\t7\n9\t8\t10",
        "Komponente;Verbindungen\n10001;1;7\n9;8;10",
        'Nr,Connected components\n10001,"1, 7"\n9,8 10',
    ],
)
def test_a_connection_sheet_replaces_the_connections(sheet):
    project = tried(sheet, example()).result()
    assert project.connections == (("10001", "1"), ("10001", "7"), ("9", "8"), ("9", "10"))
    assert project.components == example().components


def test_a_connection_sheet_names_unknown_ids():
    message = refusal("n/a,1\n9,77\n8,8\n7,1\n1,9", example())
    assert "row 1, column A: unknown component id 'n/a'" in message
    assert "row 2, column B: unknown component id '77'" in message
    assert "row 3, column B: connects component '8' to itself" in message


def with_everything():
    project = load_example()
    changes = {
        "1": {"locked": True, "home": {"position": (1, 2, 3), "size": (6, 4, 8)}, "name": "=1+1"},
        "7": {"moves_with": "8", "mounted_on": "y_max", "turns": ("z", "x"), "name": " two\nlines "},
        "9": {"type": "Heat exchanger", "kj1": 0.0, "name": 'Kühler 20°; "R&D", <b>'},
    }
    return project.changed(
        types=[{"name": "Heat exchanger", "color": "#123456", "kj1": 2.5}],
        components=[c.changed(**changes.get(c.id, {})) for c in project.components],
        separations=[
            {"first": "12", "second": "9", "distance": 2.5},
            {"first": "1", "second": "7", "distance": 9},
        ],
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_export_imports_again_unchanged(tmp_path, suffix):
    project, path = with_everything(), tmp_path / f"components{suffix}"
    export_table(component_table(project), path)
    assert import_components(project, path) == (project, [])
    elsewhere, _ = import_components(empty_bay(), path)
    assert (elsewhere.components, elsewhere.types) == (project.components, project.types)
    assert (pairs(elsewhere), set(elsewhere.separations)) == (pairs(project), set(project.separations))


TRICKY = st.sampled_from(
    ["0", "007", "7", "1.0", "-", "n/a", "a b", "1,5", "Total", "# x", '"q"', "'=1", "a:b"]
)
WORDS = TRICKY | st.text(st.characters(codec="utf-8"), min_size=1, max_size=6).filter(str.strip)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.lists(WORDS, min_size=3, max_size=3, unique=True), WORDS, st.floats(0, 1e6))
def test_any_ids_names_and_numbers_survive_the_export(ids, name, number):
    first, second, third = ids
    project = bay(
        box(first, (0, 0, 0), name=name, mass=number, failure_rate=number, moves_with=third),
        box(second, (20, 0, 0), name=first, failure_rate=number),
        box(third, (40, 0, 0), name="", failure_rate=number),
        connections=[(first, second), (third, second)],
        separations=[{"first": first, "second": third, "distance": 1}],
    )
    assert tried(delimited(component_table(project), ","), project).result() == project


def test_rows_with_no_ids_are_numbered():
    rows = with_column([row[1:-1] for row in table()], "name", "Component")
    assert [c.id for c in tried(rows).result().components] == [str(number) for number in range(1, 11)]
