"""Driving the window as a user would."""

import time

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from reachbay.app.storage import to_qt
from reachbay.app.widgets.layout import Tabs, tabs_round
from reachbay.app.window.main_window import MainWindow


class Dialogs:
    """Put what the user will say into ``answers`` and ``files``; ``questions`` keeps what was asked."""

    def __init__(self):
        self.answers, self.files, self.questions = [], [], []

    def ask(self, parent, title, question, *answers, warning=False):
        self.questions.append(question)
        answer = self.answers.pop(0) if answers and self.answers else None
        assert answer is None or answer in answers
        return answer

    def choose_file(self, *arguments):
        return (to_qt(self.files.pop(0)) if self.files else ""), ""


def open_window(**options):
    window = MainWindow(**options)
    window.resize(1366, 768)
    window.show()
    assert QTest.qWaitForWindowExposed(window)
    window.activateWindow()
    QApplication.processEvents()
    return window


def pause(seconds):
    """Unlike QTest.qWait, this lets workers run meanwhile."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        time.sleep(0.005)
        QApplication.processEvents()


def find(parent, kind, **attributes):
    """The one visible widget of this class, whose named getters give these values."""
    [found] = [
        widget
        for widget in parent.findChildren(kind)
        if widget.isVisible() and all(getattr(widget, name)() == value for name, value in attributes.items())
    ]
    return found


def click(target, text=None):
    """A widget, or the visible button inside it that has this text."""
    QApplication.processEvents()
    widget = target if text is None else find(target, QAbstractButton, text=text)
    assert widget.isEnabled()
    widget.click() if isinstance(widget, QAbstractButton) else QTest.mouseClick(
        widget, Qt.MouseButton.LeftButton
    )


def type_into(field, text):
    """Replace the text key by key, and press Enter."""
    assert field.isVisible() and field.isEnabled()
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Backspace)
    for letter in str(text):
        QTest.sendKeyEvent(
            QTest.KeyAction.Click, field, Qt.Key.Key_unknown, letter, Qt.KeyboardModifier.NoModifier
        )
    QTest.keyClick(field, Qt.Key.Key_Return)


def pick(choice, text):
    """Choose the entry of a drop-down that begins with this text."""
    index = choice.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0 and choice.isVisible(), text
    choice.setCurrentIndex(index)
    choice.activated.emit(index)


def menu_entries(menu):
    for entry in menu.actions():
        if (inner := entry.menu()) is not None:
            inner.aboutToShow.emit()
            yield from menu_entries(inner)
        elif entry.text():
            yield entry


def trigger(window, text):
    """The menu entry that begins with this text."""
    entry = next(a for a in menu_entries(window.menuBar()) if a.text().replace("&", "").startswith(text))
    assert entry.isEnabled(), text
    entry.trigger()


def export_workbook(window):
    """Through the menu, waiting for the worker that writes it."""
    trigger(window, "Export workbook")
    while window.jobs.running:
        pause(0.02)


def open_tab(window, title):
    """Bring up the tab that begins with this title, and return its page. It may lie under another tab."""
    QApplication.processEvents()
    for tabs in sorted(window.findChildren(Tabs), key=lambda tabs: not tabs.isVisible()):
        for index in range(tabs.count()):
            way = list(tabs_round(tabs.widget(index)))
            if tabs.tabText(index).startswith(title) and way[-1][0].isVisible():
                for holder, page in way:
                    holder.bring_up(page)
                QApplication.processEvents()
                return tabs.widget(index)
    raise AssertionError(f"no tab {title}")


def screenshot(window, path):
    """As the screen shows it, OpenGL included."""
    QTest.qWait(200)
    assert window.screen().grabWindow(window.winId()).save(str(path))
