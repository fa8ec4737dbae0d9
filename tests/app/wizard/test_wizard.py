import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from reachbay.app.pages.assess.settings import SettingsPanel
from reachbay.app.wizard.draft import Draft
from reachbay.app.wizard.wizard import Wizard
from reachbay.core.files.examples import load_example
from reachbay.core.model.answers import Answers, questions
from support.answers import PUBLISHED_SUMS
from support.window import click, find, open_tab, pick, trigger, type_into


def start(window):
    window.workspaces.show("Assess")
    click(find(open_tab(window, "Settings"), SettingsPanel).wizard_button)
    QApplication.processEvents()
    return find(window, Wizard)


def press(wizard, name):
    click(wizard.button(getattr(Wizard.WizardButton, f"{name}Button")))


def roster(wizard):
    return {row[0].split()[0]: row[1:] for row in wizard.roster.view.table.rows}


def test_clicking_through_gives_the_mct_worked_out_here(window):
    """The reservoir has A4 4, A5 2, B3 4, B6 4, C1 3 and C2 1. First answers score 4, and A1's second 2.

    A = 6 + 12·4 + 2 = 56 and B = 8 + 5·4 = 28. Its 2 steps + its blocker's 4 score 3: C = 4 + 7·3 + 4 = 29.
    3.54651 − 1.40672 − 0.85540 − 0.31697 = 0.96742, and 10^0.96742 = 9.277 min.
    """
    before, wizard = window.document.project, start(window)
    click(wizard, "None")
    assert not wizard.button(Wizard.WizardButton.NextButton).isEnabled()
    wizard.pages["components"].list.item(6).setCheckState(Qt.CheckState.Checked)
    for name in "ABC":
        press(wizard, "Next")
        for key, box in wizard.pages[name].boxes.items():
            QTest.mouseClick(
                list(box.options.values())[key == "A1"], Qt.MouseButton.LeftButton, pos=QPoint(6, 8)
            )
    assert any("Scores 1: 28.57 kg" in label.text() for label in wizard.pages["C"].automatic.values())
    press(wizard, "Next")
    type_into(wizard.pages["steps"].entry, "2")
    assert wizard.currentPage() is wizard.pages["summary"]
    assert roster(wizard)["9"] == (0, pytest.approx(9.277, abs=0.001))
    assert window.document.project is before
    press(wizard, "Finish")
    assert window.document.assessment.procedure3.components["9"].mct == pytest.approx(9.277, abs=0.001)
    assert "Incomplete answers for 10001" in window.status.remark.text()
    trigger(window, "Undo")
    assert window.document.project == before


def test_nineteen_keystrokes_answer_for_all_and_give_the_published_times(window):
    published, wizard = window.document.assessment.procedure3.components, start(window)
    press(wizard, "Next")
    for key, question in questions().items():
        QTest.keyClicks(wizard.focusWidget(), str(list(question.options).index(PUBLISHED_SUMS[key]) + 1))
    type_into(wizard.focusWidget(), "4")
    press(wizard, "Finish")
    assert window.document.project.settings.approach == "complete"
    assert window.document.assessment.procedure3.components == published


def test_cancel_changes_nothing(window):
    before, wizard = window.document.project, start(window)
    press(wizard, "Next")
    QTest.keyClicks(wizard.focusWidget(), "3")
    press(wizard, "Cancel")
    assert (window.document.project, window.document.undo_stack.count()) == (before, 0)


def test_a_half_finished_wizard_is_saved_resumed_and_copied_from(window, asked, tmp_path):
    wizard = start(window)
    press(wizard, "Next")
    wizard.roster.view.grid.selectRow(0)
    for digit in "123":
        QTest.keyClicks(wizard.focusWidget(), digit)
    press(wizard, "Finish")
    asked.files.append(tmp_path / "half.reachbay")
    assert window.files.save()
    window.files.open(tmp_path / "half.reachbay")

    wizard = start(window)
    assert (wizard.focusWidget().key, wizard.draft.active) == ("A6", ["10001"])
    wizard.roster.view.grid.selectRow(3)
    pick(wizard.roster.source, "10001")
    assert wizard.draft.answers("1").choices == {"A1": "both", "A2": "two", "A3": "fewer"}
    assert [roster(wizard)[key][0] for key in ("10001", "10002", "1")] == [17, 20, 17]
    press(wizard, "Cancel")


@pytest.mark.parametrize(
    ("answer", "open_after", "steps"), [(None, True, 0), ("Discard", False, 0), ("Keep", False, 1)]
)
def test_escape_asks_before_it_loses_answers(window, asked, answer, open_after, steps):
    wizard = start(window)
    press(wizard, "Next")
    QTest.keyClicks(wizard.focusWidget(), "3")
    asked.answers.append(answer)
    QTest.keyClick(wizard.focusWidget(), Qt.Key.Key_Escape)
    assert (wizard.isVisible(), window.document.undo_stack.count()) == (open_after, steps)


def test_escape_closes_an_untouched_wizard_at_once(window, asked):
    window.workspaces.show("Assess")
    click(open_tab(window, "Procedure III"), "Wizard…")
    wizard = find(window, Wizard)
    QTest.keyClick(wizard, Qt.Key.Key_Escape)
    assert not wizard.isVisible() and not asked.questions


def answered(finished=(), begun=()):
    answers = [Answers(id=key, removal_steps=4, choices=PUBLISHED_SUMS) for key in finished]
    answers += [Answers(id=key, choices={"A1": "both"}) for key in begun]
    return load_example("b777").changed(answers=answers)


@pytest.mark.parametrize("selected", [(), ("9", "11", "12")])
def test_an_answer_for_new_components_leaves_finished_ones_alone(selected):
    project = answered(finished=["10001", "10002", "10003", "1", "7", "8", "9", "10"])
    draft = Draft(project, selected)
    draft.answer("A1", "neither")
    assert draft.active == ["11", "12"]
    assert draft.project.answers[:8] == project.answers


def test_with_all_finished_one_answer_changes_one_component():
    project = answered(finished=load_example("b777").labels())
    assert Draft(project, ()).active == ["10001"]


def test_resuming_goes_on_with_those_that_were_answered_together_or_are_selected():
    project = answered(finished=["1"], begun=["7", "8", "9"])
    assert Draft(project, ()).active == ["7", "8", "9"]
    draft = Draft(project, ("9", "12"))
    assert (draft.active, draft.chosen) == (["9", "12"], ["1", "7", "8", "9", "12"])
