"""Tables in the shapes that CAD programs, spreadsheets and planning documents give them."""

import pytest

from reachbay.core.files.project_file import load_project
from support.tables import FILTER, PUMP, SAMPLES, VALVE, faults, figures, read

SMALL_VALVE = ((4.5, 3.5, 3), 0.6, 25)
GVI = {"man_hours": 1, "type": "GVI"}
RIGHT = {
    "bounding-box-headers.csv": [PUMP],
    "centre-group-header.xlsx": [VALVE],
    "diameter-length.csv": [((15, 8, 8), 0.9, 5)],
    "dimensions-group-header.xlsx": [SMALL_VALVE],
    "empty-fill.xlsx": [PUMP, VALVE, FILTER],
    "html-as.xls": [PUMP, VALVE, FILTER],
    "inch-fractions.csv": [((21.59, 13.97, 12.07), 4.2, 80)],
    "indented-bom.csv": [((20, 12, 16), 2.5, 25), PUMP],
    "line-break.xlsx": [PUMP],
    "mtbf-no-unit.csv": [PUMP],
    "mtbf.csv": [PUMP, VALVE],
    "quantity.csv": [PUMP] * 2 + [VALVE] * 4,
    "rate-unit-column.csv": [PUMP, VALVE],
    "rate-unit-in-title.csv": [PUMP, VALVE],
    "ruled-report.txt": [PUMP, VALVE],
    "size-in-one-cell.csv": [PUMP, VALVE],
    "size-xyz-group.xlsx": [SMALL_VALVE],
    "strict.xlsx": [PUMP, VALVE, FILTER],
    "subtotals.csv": [PUMP, FILTER, VALVE],
    "unit-column.csv": [PUMP, VALVE],
    "unit-in-number-format.xlsx": [SMALL_VALVE],
    "units-row-above.xlsx": [SMALL_VALVE],
    "width-depth-height.csv": [PUMP],
    "cost-euro-format.xlsx": [(0.1, 0.2, 9)],
    "cost-per-1000.csv": [(0.01, 0.02, 0.9), (0.005, 0.005, 0.3)],
    "life-censored.csv": [(1200, False), (3400, False), (150, True), (90, True)],
    "life-grouped.csv": [(1200, False)] + [(3400, False)] * 9,
    "subsystem-qty.csv": [{"mean_life": 12500, "quantity": 4}],
    "subsystem-rate.csv": [{"mean_life": 12500}],
    "subsystem-title-unit.csv": [{"mean_life": 12500, "repair_time": 0.75}],
    "task-access-hours.csv": [GVI | {"interval_hours": 750, "man_hours": 4}],
    "task-codes.csv": [
        {"interval_hours": 750, "man_hours": 1, "type": code}
        for code in ("DI", "OP", "FC", "LU", "RS", "DS", "SV", "VC")
    ],
    "task-days.csv": [GVI | {"interval_hours": 7500, "interval_days": 120}],
    "task-hhmm.csv": [{"interval_hours": 6000, "man_hours": 1.5}],
    "task-interval-either.csv": [{"interval_hours": 6000, "interval_months": 24, "man_hours": 1.5}],
    "task-intervals-in-cell.csv": [
        {"interval_hours": 600, "man_hours": 0.3},
        {"interval_months": 24, "man_hours": 1.5},
        {"interval_cycles": 400, "man_hours": 2},
    ],
    "task-months.csv": [GVI | {"interval_hours": 750, "interval_months": 4}],
    "task-threshold.csv": [
        {"threshold_cycles": 24000, "interval_cycles": 6000, "man_hours": 10, "type": "SDI"}
    ],
    "task-years.csv": [GVI | {"interval_months": 72}],
}


def kind_of(name):
    kinds = {"cost": "cost", "task": "tasks", "subsystem": "subsystems", "life": "times"}
    return kinds.get(name.partition("-")[0], "components")


@pytest.mark.parametrize("name", RIGHT)
def test_each_sample_gives_its_figures(name):
    assert figures(kind_of(name), name) == RIGHT[name]


@pytest.mark.parametrize("name", [name for name in RIGHT if name.endswith(".csv")])
def test_another_encoding_separator_and_letter_case_read_the_same(tmp_path, name):
    text = (SAMPLES / name).read_text(encoding="utf-8")
    for content in (
        text.upper().replace(",", ";").encode("utf-16"),
        text.lower().replace(",", "\t").encode("cp1252"),
    ):
        (tmp_path / name).write_bytes(content)
        assert figures(kind_of(name), tmp_path / name) == RIGHT[name]


@pytest.mark.parametrize("name", ["formula-placeholder-zero.xlsx", "cost-formula-placeholder-zero.xlsx"])
def test_a_zero_that_stands_in_for_a_result_is_a_fault(name):
    assert faults(kind_of(name), name).count("never calculated") == 2


def first(name):
    return read("components", name).result().components[0]


def test_what_the_figures_do_not_show():
    assert first("centre-group-header.xlsx").position == (5.5, 1, 3)
    assert first("line-break.xlsx").name == "Boost pump left"
    assert [part.id for part in first("indented-bom.csv").parts] == ["1.1", "1.2"]
    assert read("cost", "cost-euro-format.xlsx").result().cost.currency == "EUR"
    assert "Name Name" not in " ".join(read("components", "size-xyz-group.xlsx").notes)


def test_lists_with_no_types_import_once_the_values_are_given():
    assert "there is no column for type, system, failure_rate" in faults("components", "cad-no-type.csv")
    given = {"value:type": "computer", "value:system": "E"}
    assert figures("components", "cad-no-type.csv", answers=given | {"value:mtbf": "12500"})[0] == PUMP
    assert "row 6, column L (Weight (lb)): 'TBD'" in faults(
        "components", "equipment-list.xlsx", answers=given
    )
    project = read("components", "equipment-list.xlsx", answers=given | {"value:mass": "10 lb"}).result()
    assert [(c.id, round(c.mass, 2), c.failure_rate) for c in project.components][1:3] == [
        ("A2", 6.99, pytest.approx(1e6 / 18000)),
        ("A3", 4.54, pytest.approx(1e6 / 30000)),
    ]
    assert [c.assumed for c in project.components[1:3]] == [("type", "system"), ("type", "system", "mass")]
    assert (len(project.components), project.components[0].position) == (5, (5, 70, 33))


def test_connections_stay_if_the_table_has_no_column_for_them():
    done = read("components", "no-connected-column.csv", load_project(SAMPLES / "two-connected.reachbay"))
    assert (done.result().connections, done.result().components[0].mass) == ((("1", "2"),), 4.5)
    assert done.rows.removed == []
