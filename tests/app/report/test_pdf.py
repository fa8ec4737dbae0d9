import re

from pypdf import PdfReader

from reachbay.app.report.pdf import export_pdf
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table


def test_a_long_table_fills_its_pages_and_the_contents_give_page_numbers(qapp, tmp_path):
    long = Table("Tasks", [Column("Name"), Column("Hours")], [(f"task{row}x", row) for row in range(150)])
    export_pdf("Bay", [Section("Inputs", [long]), Section("Limits", ["None."])], tmp_path / "report.pdf")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages]
    assert re.findall(r"task(\d+)x", " ".join(pages)) == [str(row) for row in range(150)]
    assert all(page.count("Tasks") <= 1 for page in pages) and "task0x" in pages[0]
    listed = int(re.search(r"Limits (\d+)", pages[0])[1])
    assert listed > 1 and "2 Limits" in pages[listed - 1]
