from reachbay.app.pages.assess.findings import FindingsPanel
from reachbay.app.pages.assess.why import WhyPanel
from reachbay.core.model.editing.space_edits import add_opening, with_space
from reachbay.core.model.space import KeepOut
from support.window import click, find, pick


def test_assess_leads_with_sentences_that_show_their_subject(qtbot, window):
    window.workspaces.show("Assess")
    panel = find(window, FindingsPanel)
    assert panel.score.text().count("6.68 of 10") == 1
    qtbot.waitUntil(
        lambda: "24.7" in panel.figures.text() and "Trying" not in panel.change.text(), timeout=30_000
    )
    click(next(sentence for sentence in panel.sentences if "occupied volume" in sentence.text()))
    assert panel.isVisible() and [shape.label for shape in window.stage.overlay.shapes] == ["occupied volume"]
    window.document.select("component", ["9"])
    assert find(window, WhyPanel).heading.text() == "9 Reservoir"
    window.document.select()
    click(panel, "More changes")
    assert window.workspaces.drawer.is_open and window.workspaces.drawer.currentIndex() == 2


def test_a_sealed_opening_is_a_problem_until_it_is_undone(qtbot, window):
    document, lid = window.document, KeepOut(id="1", name="Lid", position=(0, 0, 0), size=(150, 60, 1))
    window.workspaces.show("Assess")
    document.edit("Seal", with_space(document.project, keep_outs=[lid]))
    qtbot.waitUntil(lambda: "sealed" in window.status.remark.text(), timeout=30_000)
    assert "sealed" in find(window, FindingsPanel).sentences[0].text()
    assert window.workspaces.drawer.tabText(1).startswith("What is wrong? (")
    document.undo_stack.undo()
    assert not document.problems and window.workspaces.drawer.tabText(1) == "What is wrong?"


def test_the_top_bar_offers_each_component_s_best_opening(window):
    document = window.document
    document.edit("Add", add_opening(document.project))
    first = document.assessment.score
    pick(window.top_bar.opening, "each component")
    assert document.project.settings.all_openings and document.assessment.score > first
    pick(window.top_bar.opening, "1:")
    assert document.assessment.score == first
