"""Columns that change what a row means, values that a table lacks, and what becomes of the project's own."""

import pytest

from reachbay.core.files.importing.bay.suggestions import suggested_system, suggested_type
from reachbay.core.files.importing.bay.supplied import supplied_fields
from reachbay.core.model.problems import find_problems
from support.bays import bay, box, example
from support.tables import PUMP, empty_bay, faults, figures, read

GIVEN = {"value:type": "pump", "value:system": "H"}


def components(content, project=None, answers=(), **choices):
    return read("components", content, project, answers=GIVEN | dict(answers), **choices).result()


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("H x W x L (mm),Mass,MTBUR", "120 x 140 x 220,4.2,12.5k"),
        ("Size,Mass/kg,FR", "H120 x L220 x W140 mm,4.2,80"),
        ("Size,Mass,MTBF (1000 h)", "220x140x120 mm,4.2,12.5"),
        ("Width,Height,Thickness,SW-Mass,FR", "22,12,14,4.2,80"),
        ("X min,Y min,Z min,X max,Y max,Z max,Mass,λ", "1,2,3,23,16,15,4.2,80"),
        ("Size,Qty,Total mass,Total failure rate", "22x14x12,3,12.6,240"),
        ("Size,Qty,Unit weight,Weight,Failure rate,MTBF", "22x14x12,3,4.2,12.6,80,TBD"),
    ],
)
def test_other_spellings_of_the_pump(header, cells):
    assert set(figures("components", f"Name,{header}\nPump,{cells}\n", answers=GIVEN)) == {PUMP}


ROW = "Name,Size,Mass,Failure rate,{}\nPump,10x10x10,4,8,{}\n"


@pytest.mark.parametrize(
    ("content", "key", "answer", "expected"),
    [
        ("Masses are totals\n" + ROW.format("Qty", 2), "each:mass", "total", {"mass": 2}),
        (ROW.format("Qty", 2) + "Fan,9x9x9,6,8,3\nTotal,,10,,5\n", "each:mass", "total", {"mass": 2}),
        (ROW.format("No. fitted", 2), "header:No. fitted", "quantity", {"name": "Pump 1"}),
        (
            "Positions are centres\n" + ROW.format("X,Y,Z", "50,20,30"),
            "point",
            "centre",
            {"position": (45, 15, 25)},
        ),
        (ROW.format("", "").replace("Pump", "2x Pump"), "counts", "quantity", {"name": "Pump 1"}),
        (ROW.format("Status", "deleted") + "Fan,9x9x9,6,8,\n", "deleted", "skip", {"name": "Fan"}),
        (ROW.format("MTBF", 12500), "prefer:failure_rate", "mtbf", {"failure_rate": 80}),
        (ROW.format("", "") + "  Seal,5x5x5,1,8\nFan,9x9x9,6,8\n", "level", "1", {"type": "module"}),
    ],
)
def test_what_may_change_a_row_is_asked(content, key, answer, expected):
    assert read("components", content, answers=GIVEN).rows.questions[key].answer is None
    first = components(content, answers={"each:failure_rate": "each", key: answer}).components[0]
    assert {name: getattr(first, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Xcg [m],Ycg [m],Zcg [m]", "0.5,0.2,0.3"),
        ("X,Y,Z,Reference", "50,20,30,centre"),
        ("Centre", "50; 20; 30"),
    ],
)
def test_a_centre_is_not_taken_for_a_corner(header, cells):
    content = ROW.format(header, cells).replace("10x10x10", "10x10x10 cm")
    assert components(content).components[0].position == (45, 15, 25)


BOM = """Level,Name,Size,Qty,Mass,Failure rate
0,Bay,,1,,
1,Pack,20x20x20,2,4,30
2,Element,5x5x5,2,1,10
3,Screw,,8,,
1,Pump,9x9x9,1,2,3
1,Set,,2,,
2,Switch,5x5x5,3,1,10
"""


def test_a_bill_of_materials_gives_the_level_that_has_several_rows():
    project = components(BOM)
    assert [(c.name, c.mass, c.failure_rate, len(c.parts)) for c in project.components] == [
        ("Pack 1", 4, 30, 0),
        ("Pack 2", 4, 30, 0),
        ("Pump", 2, 3, 0),
        ("Set 1", 3, 10, 3),
        ("Set 2", 3, 10, 3),
    ]
    assert find_problems(project) == []
    assert len(components(BOM.replace("3,Screw,,8,,\n", ""), answers={"level": "3"}).components) == 4 + 1 + 6


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Item", ("1.0", "1.1", "2.0")),
        ("P/N,Item No.", ("A,1", "B,1.1", "C,2")),
        ("Parent", ("Bay", "Pack", "Bay")),
        ("Level", (".1", "..2", ".1")),
    ],
)
def test_levels_in_other_forms(header, cells):
    rows = [f"{start},{name},9x9x9,1,1" for start, name in zip(cells, ("Pack", "Seal", "Pump"), strict=True)]
    project = components("\n".join([f"{header},Name,Size,Mass,Failure rate", *rows]))
    assert [(c.name, len(c.parts)) for c in project.components] == [("Pack", 1), ("Pump", 0)]


def test_pieces_share_their_row_s_connections_but_not_its_position():
    rows = (
        "id,Qty,Size,X,Y,Z,Mass,Failure rate,connected\nP,2,9x9x9,5,5,5,1,1,F "
        "R\nF,2,9x9x9,,,,1,1,\nR,1,9x9x9,,,,1,1,\n"
    )
    project = components(rows + "S,0,,,,,,,\n")
    assert set(project.connections) == {("P-1", "F-1"), ("P-2", "F-2"), ("P-1", "R"), ("P-2", "R")}
    assert (project.component("P-1").position, find_problems(project)) == ((5, 5, 5), [])


def test_a_radius_is_half_a_diameter():
    assert components("Name,Radius,Length,Mass,FR\nFilter,4,15,1,1\n").components[0].size == (15, 8, 8)


def test_a_name_with_the_word_total_is_no_total():
    assert len(components(ROW.format("", "") + "Total air temperature probe,5x5x5,1,8\n").components) == 2


def test_a_cell_is_typed_over_and_a_row_skipped():
    rows = ROW.format("", "") + "Fan,9x9x9,TBD,8\nDuct,long,1,1\n"
    project = components(rows, edits={(3, "mass"): "600 g", (2, "type"): "valve"}, skipped={4})
    assert [(c.type, c.mass, c.assumed) for c in project.components] == [
        ("valve", 4, ("system",)),
        ("pump", 0.6, ("type", "system")),
    ]
    assert "the mass for all rows: 'lots' is not a number" in faults(
        "components", rows, answers={"value:mass": "lots"}
    )


@pytest.mark.parametrize(
    ("name", "kind", "system"),
    [
        ("Bleed air shut-off valve", "valve", "pneumatic"),
        ("Hydraulic pump controller", "computer", "electronic"),
        ("VALVE, PUMP BYPASS", "valve", None),
        ("Absperrventil", "valve", None),
        ("CaseFilter_2", "filter", "hydraulic"),
        ("Widget", None, None),
    ],
)
def test_a_name_suggests_a_type_and_a_system(name, kind, system):
    assert (suggested_type(name, example().type_library()), suggested_system(name, kind)) == (kind, system)


def test_values_for_all_are_read_as_cells_are():
    texts = {"Weight": "600 g", "mtbf": "12500", "system": "H", "allowed_movement": "50 mm"}
    expected = {"mass": 0.6, "failure_rate": 80, "system": "hydraulic", "allowed_movement": (5, 5, 5)}
    assert supplied_fields(empty_bay(), texts) == expected


def cells():
    assumed = {"assumed": ("mass", "failure_rate")}
    return bay(
        box("1", (0, 0, 0), name="Cell 1", **assumed),
        box("2", (20, 0, 0), name="Cell 2", **assumed),
        box("3", (40, 0, 0), name="Board", **assumed),
        connections=[("1", "3")],
    )


def test_an_update_by_name_or_id_changes_only_what_the_table_gives():
    before = cells()
    done = read(
        "components", "Item,Name,Mass [g],MTBF\n3,cell,45,\n1,Board,200,50000\n", before, previewed=True
    )
    assert [(c.id, c.mass, c.assumed) for c in done.result().components] == [
        ("1", 0.045, ("failure_rate",)),
        ("2", 0.045, ("failure_rate",)),
        ("3", 0.2, ()),
    ]
    assert (done.rows.outcome, done.rows.removed) == ("Updates 3 components.", [])
    by_id = read("components", "id,failure_rate\n2,7\n", before, answers={"existing": "update"}).result()
    assert by_id == before.changed(
        components=[
            *before.components[:1],
            before.components[1].changed(failure_rate=7),
            before.components[2],
        ]
    )


def test_a_row_that_matches_nothing_is_named_in_an_update():
    said = faults("components", "Name,Mass\nBoard,1\nBaord 2,3\n", cells(), previewed=True)
    assert said.startswith("row 3: matches nothing in the project, and to be added it needs type, system")


def test_an_update_reaches_the_parts_of_a_module():
    before = components(BOM)
    after = read("components", "Name,Mass,Failure rate\nSwitch,2,12\n", before, previewed=True).result()
    assert [(c.mass, c.failure_rate) for c in after.components[3:]] == [(6, 12), (6, 12)]


def test_a_preview_starts_on_what_loses_nothing_and_a_command_says_what_it_removes():
    rows, before = "id,Name,Size,Mass,Failure rate,connected\n1,Pump,9x9x9,2,3,2\n2,Fan,9x9x9,2,3,\n", cells()
    after = components(rows, before, previewed=True)
    assert (after.components[:3], after.connections) == (before.components, (("1", "3"), ("4", "5")))
    assert read("components", rows, before, answers=GIVEN).notes[-2:] == [
        "Removes 3 components (1 Cell 1, 2 Cell 2, 3 Board).",
        "Removes 1 connection (1–3).",
    ]
