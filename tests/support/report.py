"""Reading a PDF, and exporting one from the window."""

import unicodedata

from pypdf import PdfReader


def pages_of(path):
    """The text of each page, with single spaces and no ligatures."""
    texts = (page.extract_text() for page in PdfReader(path).pages)
    return [" ".join(unicodedata.normalize("NFKC", text).split()) for text in texts]


def report_dialog(window, *topics):
    """File > Export report, with only these sections ticked if any are given."""
    from reachbay.app.report.dialog import ReportDialog
    from support.window import find, trigger

    trigger(window, "Export report")
    dialog = find(window, ReportDialog)
    for topic, box in dialog.boxes.items():
        if topics and box.isChecked() != (topic in topics):
            box.click()
    return dialog


def export_report(window, asked, qtbot, path, *topics):
    """Gives the pages."""
    from support.window import click

    dialog = report_dialog(window, *topics)
    asked.files.append(path)
    with qtbot.waitSignal(dialog.accepted, timeout=120_000):
        click(dialog, "Export…")
    return pages_of(path)
