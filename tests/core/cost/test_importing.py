"""Chapters from a table."""

import pytest

from reachbay.core.cost.importing import cost_importer
from reachbay.core.errors import InputError
from support.cost import CHAPTERS, study, system
from support.tables import import_text


def imported(text, project=None):
    return import_text(cost_importer(project or study()), text)[0].cost


@pytest.mark.parametrize(
    "text",
    [
        "Kosten\nATA-Kapitel;L_F;L_W;C_S;D1 (complexity)\n"
        "ATA 21;0,1;0,2;9;\n29-00;0,05;0,05;3;2\nSumme;0,15;0,25;12;",
        CHAPTERS.replace("material_cost", "Material cost per FH (USD)"),
        CHAPTERS.replace("D1", "D1 [%]").replace(",2\n", ",200\n"),
        "d1 complexity\tChapter\tOn aircraft [MH/1000 FH]\tWorkshop [min/FH]\tMaterial [$/FH]\n"
        "\t021\t100\t12\t$9.00\n200 %\t29\t50\t3\t$3.00",
    ],
)
def test_other_forms_give_the_same_chapters(text):
    assert imported(text) == imported(CHAPTERS)


def test_a_chapter_keeps_what_the_table_has_no_column_for():
    before = study(system("21", 5, D1=3, M1=2, notes={"M1": "high up"}), system("32"))
    first, second, third = imported(CHAPTERS, before).systems
    assert (first.on_aircraft_mh, first.D1, first.M1, first.notes) == (0.1, None, 2, {"M1": "high up"})
    assert (second, third.ata) == (before.cost.systems[1], "29")


def test_a_currency_is_taken_over_but_never_converted():
    euros = CHAPTERS.replace("material_cost", "material_cost [€/FH]")
    assert imported(euros).currency == "EUR"
    with pytest.raises(InputError, match="is in EUR, but the project is in USD"):
        imported(euros, study(system()))


def test_all_faults_come_at_once():
    with pytest.raises(InputError) as caught:
        imported(CHAPTERS + "21,1,1,1,\n32,-1,,1,x\n46,1,1,1,\n")
    assert [str(fault) for fault in caught.value.faults] == [
        "row 4, column A (ata): repeated ata '21', as in row 2",
        "row 5, column B (on_aircraft_mh): must be at least 0, not -1",
        "row 5, column C (workshop_mh): is empty",
        "row 5, column E (D1): 'x' is not a number",
        "row 6, column A (ata): no time share is known for chapter 46; give one from 0 to 1 "
        "in a column time_share",
    ]
