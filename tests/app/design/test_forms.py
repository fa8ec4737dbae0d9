import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit, QListWidget

from reachbay.app.document import Selection
from reachbay.app.widgets.tables.record_table import RecordTable
from reachbay.core.model.editing.edits import with_components
from reachbay.core.model.problems import find_problems
from support.bays import example
from support.window import click, find, open_tab, pick, trigger, type_into


def inspector(window):
    return window.workspaces["Design"].inspector


def fill(form, **values):
    for name, value in values.items():
        for entry, number in enumerate(value if isinstance(value, tuple) else [value]):
            type_into(form.editor(name, entry), f"{number:.12g}" if isinstance(number, float) else number)


def click_in_outline(window, kind, key, modifier=Qt.KeyboardModifier.NoModifier):
    tree = window.outline.tree
    at = tree.visualItemRect(window.outline.item(Selection(kind, (key,)))).center()
    QTest.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, modifier, at)


def test_the_reference_bay_can_be_built_through_the_forms_alone(make_window):
    window, published = make_window(), example()
    click(window.welcome.new_button)
    forms = inspector(window)
    fill(forms.space_form, size=(150, 60, 80), working_height=100)
    click_in_outline(window, "opening", "1")
    pick(forms.opening_form.editor("face"), "floor")
    fill(forms.opening_form, position=(15, 10), size=(120, 40))
    form = forms.component_form.main
    for component in published.components:
        click(window.outline, "Add component")
        fields = ("id", "name", "size", "position", "mass", "failure_rate", "connection_count")
        fill(form, **{name: getattr(component, name) for name in fields})
        if component.kj1 is not None:
            fill(form, kj1=component.kj1)
        pick(form.editor("type"), component.type.replace("_", " "))
        pick(form.editor("system"), component.system)
    for one, other in published.connections:
        click_in_outline(window, "component", one)
        pick(forms.component_form.connections.adder, published.component(other).label)
    assert window.status.ortmann.text() == "14 criteria 6.68"
    assert window.status.procedure3.text() == "Procedure III 71.73 %"
    for key in ("7", "8"):  # connecting raised their counts over the published ones
        window.document.select("component", [key])
        main = window.workspaces["Design"].inspector.component_form.main
        assert main.editor("connection_count").text() == "2"
        type_into(main.editor("connection_count"), "1")
        assert "Fewer than the 2 components" in main.message("connection_count")
    assert window.document.project.components == published.components


@pytest.fixture
def form(window):
    click_in_outline(window, "component", "9")
    return inspector(window).component_form.main


@pytest.mark.parametrize("locale", ["de_DE", "en_US"])
@pytest.mark.parametrize("text", ["0,5", "0.5"])
def test_a_half_is_a_half_in_any_locale(window, form, locale, text, request):
    request.addfinalizer(lambda: QLocale.setDefault(QLocale.system()))
    QLocale.setDefault(QLocale(locale))
    type_into(form.editor("mass"), text)
    assert window.document.project.component("9").mass == 0.5


def test_typing_is_previewed_and_is_one_named_step(window, form):
    before = window.document.project
    form.editor("mass").selectAll()
    QTest.keyClicks(form.editor("mass"), "70")
    assert window.document.assessment.ortmann.components["9"].scores["mass"] == 2
    assert (window.document.undo_stack.count(), window.document.undo_stack.undoText()) == (
        1,
        "Change mass of 9 Reservoir",
    )
    trigger(window, "Undo")
    assert (window.document.project, form.editor("mass").text()) == (before, "28.57")


@pytest.mark.parametrize(
    ("text", "message"),
    [("6000", "at most 5000"), ("1,500", "ambiguous"), ("12x", "not a number"), ("0", "more than 0")],
)
def test_a_refused_value_leaves_no_half_typed_one_behind(window, form, text, message):
    before = window.document.project
    type_into(form.editor("size"), text)
    assert message in form.message("size")
    assert (window.document.project, window.document.undo_stack.count()) == (before, 0)
    assert form.editor("size").text() == "37"


def test_several_components_are_edited_at_once(window, form):
    click_in_outline(window, "component", "12", Qt.KeyboardModifier.ControlModifier)
    assert (form.editor("size", 2).text(), form.editor("size", 2).placeholderText()) == ("", "mixed")
    type_into(form.editor("size", 2), "20")
    assert [c.size for c in window.document.selected_components] == [(37, 37, 20), (23, 49, 20)]


def test_an_overlap_is_marked_listed_and_not_scored(window, form):
    type_into(form.editor("position"), "90")
    problems = find(open_tab(window, "Problems (1)"), QListWidget)
    assert "9 (Reservoir) overlaps 10 (Sample valve)" in problems.model().index(0, 0).data()
    assert window.status.ortmann.text() == "14 criteria –"
    red = {
        box.key for box in window.stage.projections[0].scene.boxes if box.fill[0] > 0.85 and box.fill[1] < 0.2
    }
    assert red == {"9", "10"}


def test_group_give_a_housing_and_dissolve(window):
    before = window.document.project
    click_in_outline(window, "component", "7")
    click_in_outline(window, "component", "8", Qt.KeyboardModifier.ControlModifier)
    trigger(window, "Group")
    type_into(inspector(window).component_form.housing.editor("mass"), "2,5")
    assert window.document.project.component("10004").mass == 2.7128
    trigger(window, "Dissolve")
    assert set(window.document.project.components) == set(before.components)
    assert window.document.selected_ids == ("7", "8")


def test_duplicate_and_delete(window, form):
    click_in_outline(window, "component", "10")
    trigger(window, "Duplicate")
    assert window.document.selected_components[0].name == "Sample valve (copy)"
    assert not find_problems(window.document.project)
    click_in_outline(window, "component", "9")
    trigger(window, "Delete")
    assert len(window.document.project.connections) == 4


def test_openings_are_added_edited_and_chosen(window):
    trigger(window, "Add opening")
    pick(inspector(window).opening_form.editor("cover"), "wet-sealed")
    pick(window.top_bar.opening, "2: front")
    assert window.document.assessment.ortmann.components["9"].scores["overhead"] == 10
    assert window.stage.projections[0].heading == "Through opening 2, from the front"
    type_into(inspector(window).opening_form.editor("size"), "149")
    assert "beyond its wall" in inspector(window).opening_form.message("size")
    trigger(window, "Delete")
    assert window.document.project.opening.id == "1"


def table_at(window, title, row, field):
    table = find(open_tab(window, title), RecordTable)
    table.grid.setCurrentIndex(
        table.grid.model().index(row % table.grid.model().rowCount(), table.column_of(field))
    )
    return table


def test_pasting_from_a_german_spreadsheet_is_one_step_and_adds_rows(window):
    table = table_at(window, "Components", 9, "mass")
    QGuiApplication.clipboard().setText("7,304\t1,5\r\n2\t3\r\n")
    QTest.keySequence(table.grid, "Ctrl+V")
    assert [(c.mass, c.failure_rate) for c in window.document.project.components[9:]] == [
        (7.304, 1.5),
        (2, 3),
    ]
    assert window.document.undo_stack.count() == 1


def test_a_faulty_paste_names_every_cell_and_changes_nothing(window):
    table = table_at(window, "Components", 3, "mass")
    QGuiApplication.clipboard().setText("heavy\t1\n2\toften\n")
    click(table.paste_button)
    assert "Row 4, Mass: 'heavy' is not a number; Row 5, Failure rate: 'often'" in table.message.text()
    assert window.document.undo_stack.count() == 0


def test_the_whole_table_can_be_copied_into_an_empty_bay(window):
    table = table_at(window, "Components", 0, "id")
    table.grid.selectAll()
    QTest.keySequence(table.grid, "Ctrl+C")
    trigger(window, "New")
    click(table.paste_button)
    assert window.document.project.components == example().components


def test_a_new_type_is_typed_into_the_library_and_offered_in_the_form(window, form):
    click(open_tab(window, "Types"), "Add type")
    table = table_at(window, "Types", -1, "name")
    QTest.keyClick(table.grid, Qt.Key.Key_Return)
    type_into(find(table, QLineEdit), "accumulator")
    QApplication.processEvents()
    pick(form.editor("type"), "accumulator")
    assert window.document.project.kj1_values()[6] == 3


def test_an_assumed_value_is_marked_until_it_is_typed(window, form):
    document = window.document
    key = document.selected_ids[0]
    marked = document.project.component(key).changed(assumed=("mass",))
    document.edit("Assume", with_components(document.project, [marked]))
    assert find(form, QLabel, text="Mass (assumed)") and "Assumed" in window.status.remark.text()
    type_into(form.editor("mass"), marked.mass)
    assert find(form, QLabel, text="Mass") and not document.problems


def test_the_form_turns_a_component_and_says_how(window):
    window.document.select("component", ["7"])
    form = window.workspaces["Design"].inspector.component_form
    click(form, "x")
    assert window.document.project.component("7").size == (3, 9, 3)
    assert find(form, QLabel, text="+90° about x")
