import re

import pytest

from reachbay.app.report.pdf import write_pdf
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.present.report.document import brief_report
from reachbay.core.present.report.review import design_review
from reachbay.core.present.report.topics import usual_topics
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table
from reachbay.core.running import Stopped
from support.bays import example
from support.report import pages_of


@pytest.fixture
def printed(qapp, tmp_path):
    def pages(report):
        write_pdf(report, tmp_path / "report.pdf")
        return pages_of(tmp_path / "report.pdf")

    return pages


def test_a_long_table_fills_its_pages_and_the_contents_give_page_numbers(printed):
    long = Table("Tasks", [Column("Name"), Column("Hours")], [(f"task{row}x", row) for row in range(150)])
    pages = printed(brief_report("Bay", [Section("Inputs", [long]), Section("Limits", ["None."])]))
    assert re.findall(r"task(\d+)x", " ".join(pages)) == [str(row) for row in range(150)]
    assert all(page.count("Tasks") <= 1 for page in pages) and "task0x" in pages[0]
    page = int(re.search(r"Limits p\. (\d+)", pages[0])[1])
    assert page > 1 and "2 Limits" in pages[page - 1]


@pytest.mark.parametrize(("count", "whole"), [(20, True), (60, False)])
def test_a_wide_table_turns_its_headers_before_it_is_cut(count, whole, printed):
    columns = [Column("Id"), *(Column(f"Criterion{n}x") for n in range(count))]
    table = Table("Points", columns, [("pump", *range(count))])
    text = " ".join(printed(brief_report("Bay", [Section("Scores", [table])])))
    assert sorted(map(int, re.findall(r"Criterion(\d+)x", text))) == list(range(count))
    assert (text.count("pump") == 1) == whole


def test_the_review_of_the_reference_bay(printed):
    before = example("b777-condensed").as_layout("Condensed")
    project = example().changed(name="Bay <b>7</b>", author="R&D <i>", revision="C2", layouts=[before])
    pages = printed(design_review(project, usual_topics(project)))
    for expected in ("Bay <b>7</b>", "R&D <i>", "C2", "6.68 of 10", "71.73 %", "24.7 min", "Main findings"):
        assert expected in pages[0]
    assert "Contents" in pages[0] and pages[1].startswith("1 Before and after")
    for expected in ("from 27.4 to 24.7 min", "by component", "by criterion"):
        assert expected in pages[1]
    text = " ".join(pages)
    assert re.search(r"9 Reservoir comes out through opening 1.*?Two people", text)
    assert text.index("Reach and removal", len(pages[0])) < text.rindex("Appendix: the bay's inputs")
    assert not re.findall(r"#[0-9a-f]{6}|[a-z]_[a-z]", text)


def test_an_empty_project_says_why_it_has_no_result(printed):
    pages = printed(design_review(new_project(), ["replacement", "scores", "inputs"]))
    assert "cannot be scored" in pages[0] and "no component" in pages[0]
    assert "could not be computed" in pages[1]


def test_a_stop_writes_nothing(qapp, tmp_path):
    with pytest.raises(Stopped):
        write_pdf(brief_report("Bay", [Section("Limits", ["None."])]), tmp_path / "report.pdf", lambda: True)
    assert not list(tmp_path.iterdir())
