"""A unit that a file mentions, wherever it does, is applied or asked about."""

import random
from decimal import Decimal

import pytest
from openpyxl.comments import Comment

from reachbay.core.errors import InputError
from reachbay.core.files.importing.cells.typed import parse_quantity
from support.tables import PUMP, VALVE, faults, figures, read, text, workbook

HEAD = "Name,Type,System,Length,Width,Height,Mass,Failure rate\n"
BODY = "Pump,pump,H,220,140,120,4200,80\nValve,valve,P,90,70,60,600,25\n"
IN_CM = "Pump,pump,H,22,14,12,4.2,80\nValve,valve,P,9,7,6,0.6,25\n"
COST = "ata,on_aircraft_mh,workshop_mh,material_cost\n21,10,20,900\n"


@pytest.mark.parametrize(
    "content",
    [
        "Dimensions in mm; weights in grams\n" + HEAD + BODY,
        "UNITS: MM AND G\n" + HEAD + BODY,
        "Maße in mm; Gewichte in g\n" + HEAD + BODY,
        "Length, width and height in millimetres. Mass in grams.\n" + HEAD + BODY,
        "Length unit:,mm\nMass unit:,g\n" + HEAD + BODY,
        HEAD + BODY + "\nNote: all dimensions are in mm unless otherwise stated; masses in g\n",
        ",,,mm,,,g,\n" + HEAD + BODY,
        ",,,Dimensions [mm],,,Weight [g],\n" + HEAD + BODY,
        "Name,Type,System,Envelope (mm),,,Mass,Failure rate\n,,,L,W,H,g,FPMH\n" + BODY,
        "E/E bay, rack E5, A350-1000 jet, Rev G, 100 items\n" + HEAD + IN_CM,
        "Bay of 1500 x 600 mm\n" + HEAD.replace("th,", "th [cm],").replace("ht,", "ht [cm],") + IN_CM,
        HEAD.replace("\n", ",Remarks\n") + IN_CM.replace("\n", ",hose 300 mm; fitted in bay 2\n"),
    ],
)
def test_what_is_clear_is_applied_and_what_is_no_unit_is_not(content):
    assert figures("components", content) == [PUMP, VALVE]


@pytest.mark.parametrize(
    ("content", "key", "cause"),
    [
        ("Equipment list (mm)\n" + HEAD + BODY, "size", "row 1 speaks of mm"),
        ("All values in SI base units\n" + HEAD + IN_CM, "size", "speaks of m"),
        (HEAD + "Pump,pump,H,0.22,0.14,0.12,4.2,80\n", "size", "its values (up to 0.22)"),
        ("Imperial units\n" + HEAD + BODY, "mass", "speaks of lb"),
        ("Masses in stone\n" + HEAD + BODY, "mass", "speaks of stone"),
        ("Masses in kg/10\n" + HEAD + BODY, "mass", "speaks of kg/10"),
        ("Masses in g (valves in kg)\n" + HEAD + BODY, "mass", "Masses in g (valves in kg)"),
        (
            "Masses in g\n" + HEAD.replace("Mass", "Mass [kg]") + BODY,
            "mass",
            "in kg by the header, but row 1",
        ),
        ("Failure rates per 1000 landings\n" + HEAD + BODY, "failure_rate", "per 1000 landings"),
        (HEAD + BODY + "* in grams\n", "mass", "row 4 speaks of grams"),
        (HEAD + IN_CM + "Supplier B (dimensions in inches)\nFan,pump,H,3,3,3,1,1\n", "size", "row 4"),
        (
            HEAD.replace("Mass", "Mass [kg]")[:-1] + ",Note\n" + IN_CM[:-1] + ",weight in lb\n",
            "mass",
            "row 3",
        ),
        (HEAD[:-1] + ",Units\n" + BODY.replace("\n", ",mm/g\n"), "size", "column I (Units) speaks of mm"),
        (HEAD + IN_CM.replace("0.6", "600 g"), "mass", "some cells have no unit, but others are in g"),
        (HEAD.replace("Length", "Length [mm]") + BODY, "size", "but column D (Length [mm]) is in mm"),
        ("Weights (daN)\n" + HEAD + IN_CM, "mass", "speaks of dan"),
        (
            HEAD + ",,,cm,cm,cm,kg,\n" + IN_CM + HEAD + ",,,in,in,in,lb,\nFan,pump,H,3,3,3,1,1\n",
            "size",
            "row 6",
        ),
        (HEAD + BODY, "mass", "its values (up to 4200) leave the unit in doubt"),
        (HEAD + IN_CM.replace("22", "8 1/2"), "size", "fraction"),
    ],
)
def test_what_is_mentioned_and_not_applied_is_asked(content, key, cause):
    assert cause in faults("components", content)
    assert read("components", content).rows.questions[f"unit:{key}"].answer is None


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("All figures per 1,000 FH\n" + COST, (0.01, 0.02, 0.9)),
        ("Per 1000 FH\n" + COST.replace("900", "$900"), (0.01, 0.02, 0.9)),
        ("ATA,Line MH/1000FH,Shop MH/100 FH,Material €/FH\n21,10,20,9\n", (0.01, 0.2, 9)),
        ("Costs in thousands of USD per FH\n" + COST, (10, 20, 900_000)),
        ("Man-hours per 1000 FH; material in k€ per FH\n" + COST, (0.01, 0.02, 900_000)),
        ("2019 USD, labour rate 70 USD/h, flight time 90 min\n" + COST, (10, 20, 900)),
        (
            COST.replace("cost\n", "cost,Currency,Basis\n").replace("900", "900,EUR,1000 FH"),
            (0.01, 0.02, 0.9),
        ),
    ],
)
def test_the_parts_of_a_unit_add_up(content, expected):
    assert figures("cost", content) == [expected]


@pytest.mark.parametrize(
    "title",
    [
        "Figures per flight cycle",
        "Annual figures",
        "Costs per block hour",
        "(in thousands)",
        "Basis: 1000 FH",
    ],
)
def test_another_basis_of_costs_is_asked(title):
    assert "column D (material_cost): it has no unit, but row 1" in faults("cost", f"{title}\n{COST}")


def test_a_change_in_per_cent_is_no_factor():
    assert "'+20%' is a change" in faults(
        "cost", COST.replace("cost\n", "cost,D1\n").replace("900", "900,+20%")
    )


def test_totals_over_the_hours_flown_are_asked_about():
    content = COST.replace("cost\n", "cost,Flight hours\n").replace("900", "900,1000")
    assert "may be totals over these hours" in faults("cost", content)
    assert figures("cost", content, answers={"basis": "total"}) == [(0.01, 0.02, 0.9)]


def test_an_answer_holds_for_all_sides_that_state_no_unit():
    assert figures("components", HEAD + BODY, answers={"unit:size": "mm", "unit:mass": "g"}) == [PUMP, VALVE]


def test_a_comment_and_a_cover_sheet_count(tmp_path):
    book = workbook(
        Cover=[["All lengths in mm"]], Parts=[row.split(",") for row in (HEAD + BODY).split("\n")]
    )
    book["Parts"]["G1"].comment = Comment("grams", "")
    book.save(tmp_path / "bay.xlsx")
    said = faults("components", tmp_path / "bay.xlsx")
    assert "sheet Cover speaks of mm" in said and "the comment on G1 speaks of grams" in said
    assert (
        figures("components", tmp_path / "bay.xlsx", answers={"unit:size": "mm", "unit:mass": "g"})[0] == PUMP
    )


def test_each_column_tells_where_its_unit_came_from():
    content = (
        "Masses in g\n" + HEAD.replace("Length,Width,Height", "Size [mm]") + "Pump,pump,H,22x14x12,4200,80\n"
    )
    units = read("components", content).rows.units
    assert (units["mass"][:2], units["size_xyz"][:2]) == (("g", "row 1"), ("mm", "header"))


LENGTHS = {"0.1": "mm millimetres", "1": "cm centimeters", "100": "m metres", "2.54": "in inches inch"}
MASSES = {"0.001": "g grams", "1": "kg kilograms", "0.45359237": "lb lbs pounds"}
RATES = {
    "0.001": "FIT per_10^9_h 1e-9/h",
    "1": "FPMH per_million_hours 1/10⁶_FH",
    "1000": "per_1000_FH 1/1000_h",
}
LABOUR = {"1": "MH/FH man-hours_per_flight_hour", "0.001": "MH/1000_FH hours_per_1000_FH"}
MONEY = {"1": "USD/FH $_per_FH", "0.001": "USD_per_1000_FH $/1000_h", "1000": "k$/FH thousand_USD_per_FH"}
LIVES = {"1": "h FH flight_hours", "1000": "kFH thousands_of_hours 1000_h"}
TIMES = {"1": "h hours", "0.01666666666667": "min minutes"}
TABLES = {
    "components": (
        [("Name", "Pump", "Valve"), ("Type", "pump", "valve"), ("System", "H", "P")],
        [
            ("dimensions", ("Length", "Width", "Height"), LENGTHS, [PUMP[0], VALVE[0]]),
            ("masses", ("Mass",), MASSES, [[4.2], [0.6]]),
            ("failure rates", ("Failure rate",), RATES, [[80], [25]]),
        ],
    ),
    "cost": (
        [("ATA", "21", "29")],
        [
            ("labour", ("On aircraft", "Workshop"), LABOUR, [[0.1, 0.2], [0.05, 0.03]]),
            ("material costs", ("Material",), MONEY, [[9], [3]]),
        ],
    ),
    "subsystems": (
        [("Name", "Pump", "Valve")],
        [("MTBF", ("MTBF",), LIVES, [[12500], [40000]]), ("repair times", ("MTTR",), TIMES, [[0.75], [2]])],
    ),
}
"""For each kind: its columns of text; and each quantity's name, headers, units and values."""
PLACES = ("header", "above", "below", "group", "title", "footnote", "cell", "column", "format")
SENTENCES = (
    "{} in {}",
    "All {} are in {}.",
    "{} ({})",
    "{}: {}",
    "Note: {} given in {}",
    "We gave the {} in {} here",
)


def written(chance, kind):
    """A table with its units in random places: rows of cells, and each column's number format."""
    texts, quantities = TABLES[kind]
    quantities = chance.sample(quantities, len(quantities))
    columns = [["", "", header, "", *cells] for header, *cells in texts]
    titles, footnotes, formats = [], [], {}
    for subject, names, units, values in quantities:
        (size, spellings), place = chance.choice(list(units.items())), chance.choice(PLACES)
        unit = chance.choice(spellings.split()).replace("_", " ")
        place = "header" if place in ("cell", "format") and unit[0].isdigit() else place
        for index, name in enumerate(names):
            cells = [
                f"{Decimal(str(row[index])) / Decimal(size):.10f}".rstrip("0").rstrip(".") for row in values
            ]
            formats |= {len(columns): unit} if place == "format" else {}
            column = [
                f"{subject} [{unit}]" if place == "group" and index == 0 else "",
                unit if place == "above" else "",
                chance.choice(("{} [{}]", "{} ({})", "{} in {}", "{}, {}")).format(name, unit)
                if place == "header"
                else name,
                chance.choice(("{}", "[{}]")).format(unit) if place == "below" else "",
            ]
            columns.append(column + [f"{cell} {unit}" if place == "cell" else cell for cell in cells])
        if place == "column":
            columns.append(
                ["", "", chance.choice(("Unit", "UoM", f"{subject.removesuffix('s')} unit")), "", unit, unit]
            )
        elif place in ("title", "footnote"):
            (titles if place == "title" else footnotes).append(
                [chance.choice(SENTENCES).format(subject, unit)]
            )
    case = chance.choice((str, str.upper, str.lower))
    rows = [*titles, *(row for row in zip(*columns, strict=True) if any(row)), *footnotes]
    return [[case(cell) for cell in row] for row in rows], formats


def outcome(kind, seed, folder):
    chance = random.Random(seed)
    rows, formats = written(chance, kind)
    if not formats:
        return read(kind, text(rows, chance.choice(",;\t")), answers={"decimal": "point"})
    book = workbook(Bay=rows)
    for column, unit in formats.items():
        for cell in next(book["Bay"].iter_cols(column + 1, column + 1)):
            if (cell.value or "").replace(".", "").isdigit():
                cell.value, cell.number_format = float(cell.value), f'0.0" {unit}"'
    book.save(folder / "bay.xlsx")
    return read(kind, folder / "bay.xlsx", answers={"decimal": "point"})


def numbers_of(kind, value):
    if kind == "components":
        return [(*c.size, c.mass, c.failure_rate) for c in value.components]
    if kind == "cost":
        return [(s.on_aircraft_mh, s.workshop_mh, s.material_cost) for s in value.cost.systems]
    return [(subsystem.mean_life, subsystem.repair_time) for subsystem in value.subsystems]


@pytest.mark.parametrize("kind", TABLES)
def test_units_in_random_places_give_the_same_system_or_a_question(tmp_path, kind):
    right = [[number for *_, values in TABLES[kind][1] for number in values[row]] for row in (0, 1)]
    seeds, imported = range(80), 0
    for seed in seeds:
        done = outcome(kind, seed, tmp_path)
        if done.value is None:
            assert any(key.startswith("unit:") for key in done.rows.questions), seed
        else:
            imported += 1
            assert numbers_of(kind, done.value) == [pytest.approx(row, rel=1e-6) for row in right], seed
    assert imported > 0.7 * len(seeds)


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("310 mm", "cm", 31),
        ("12 in", "cm", 30.48),
        ('4 3/4"', "cm", 12.07),
        ("2' 6\"", "cm", 76.2),
        ("0,5m", "cm", 50),
        ("600 g", "kg", 0.6),
        ("1:30", "h", 1.5),
        ("20 %", "", 0.2),
        ("25000 FIT", "per 10⁶ FH", 25),
        ("1.500", "cm", 1.5),
    ],
)
def test_a_typed_number_may_have_a_unit(typed, unit, value):
    assert parse_quantity(typed, unit) == value


@pytest.mark.parametrize(
    ("typed", "unit"), [("3 kg", "cm"), ("1/2", "cm"), ("1:30", "cm"), ("1,500 mm", "cm"), ("5 €", "USD")]
)
def test_a_typed_unit_that_does_not_fit_is_refused(typed, unit):
    with pytest.raises(InputError):
        parse_quantity(typed, unit)
