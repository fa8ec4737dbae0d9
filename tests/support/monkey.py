"""A seeded user who clicks, types, drags and chooses at random, in whatever is on the screen."""

import random

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLineEdit,
    QMenuBar,
    QTabBar,
    QWidget,
)

from reachbay.app.widgets.run_bar import RunBar
from support.edits import AWKWARD_NAMES, random_edit
from support.window import menu_entries, pause, type_into

_TEXTS = ["0", "1", "2", "0,5", "12.5", "40", "-3", "1e9", "1e-9", "", "x", *AWKWARD_NAMES]
_KEYS = [
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Return,
    Qt.Key.Key_Escape,
    Qt.Key.Key_1,
    *(getattr(Qt.Key, f"Key_{name}") for name in [*"234OSLCBEFHIXYZ", "Home", "PageUp", "Space"]),
    Qt.Key.Key_Backspace,
]
_NOT_TRIGGERED = ("Quit",)


class Monkey:
    def __init__(self, window, seed, files=()):
        """``files`` are dropped on the window now and then."""
        self.window, self.rng, self.log, self.files = window, random.Random(seed), [], files
        self._moving = False
        self._closer = QTimer(interval=150)
        self._closer.timeout.connect(self._close_blocking_dialog)

    def walk(self, steps):
        in_dialogs = [self.tab, self.press, self.press, self.choose, self.type, self.browse] * 2
        in_dialogs += [self.point, self.interrupt]
        moves = [*in_dialogs, self.switch, self.menu, self.edit, self.select, self.slide, self.command]
        moves += [self.resize, self.drop]
        self._closer.start()
        try:
            for _ in range(steps):
                move = self.rng.choice(in_dialogs if QApplication.activeModalWidget() else moves)
                self._moving = True
                self.log.append((move.__name__, move()))
                self._moving = False
                QApplication.processEvents()
                while popup := QApplication.activePopupWidget():
                    popup.close()
        finally:
            self._closer.stop()
            for dialog in self.window.findChildren(QDialog):
                dialog.reject()

    def _close_blocking_dialog(self):
        if self._moving and (popup := QApplication.activePopupWidget()):
            popup.close()
        elif self._moving and isinstance(dialog := QApplication.activeModalWidget(), QDialog):
            dialog.reject()

    def _any(self, kind, suits=lambda widget: True):
        root = QApplication.activeModalWidget() or self.window
        found = [w for w in root.findChildren(kind) if w.isVisible() and w.isEnabled() and suits(w)]
        return self.rng.choice(found) if found else None

    def _spot(self, widget):
        return QPoint(
            self.rng.randint(1, max(widget.width() - 1, 1)), self.rng.randint(1, max(widget.height() - 1, 1))
        )

    def switch(self):
        switch = self.rng.choice(list(self.window.top_bar.switches.values()))
        switch.trigger()
        return switch.text()

    def menu(self):
        entries = [entry for entry in menu_entries(self.window.menuBar()) if entry.isEnabled()]
        entry = self.rng.choice(
            [a for a in entries if not a.text().replace("&", "").startswith(_NOT_TRIGGERED)]
        )
        text = entry.text()
        entry.trigger()
        return text

    def edit(self):
        name, project = random_edit(self.window.document.project, self.rng)
        self.window.document.edit(name, project)
        return name

    def select(self):
        kind = self.rng.choice(["component"] * 4 + ["opening", "keep_out"])
        ids = self.window.document.ids_of(kind)
        self.window.document.select(kind, self.rng.sample(ids, min(len(ids), self.rng.choice([1, 1, 1, 2]))))

    def point(self):
        if view := self._any(QWidget, lambda widget: hasattr(widget, "show_scene")):
            start, end = self._spot(view), self._spot(view)
            if (handles := getattr(view, "handles", ())) and self.rng.random() < 0.5:
                start = QPoint(*self.rng.choice(handles).pixels.mean(axis=0).astype(int).tolist())
            if self.rng.random() < 0.2:
                QTest.mouseClick(view, Qt.MouseButton.RightButton, pos=start)
                return
            view.setFocus()
            QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=start)
            QTest.mouseMove(view, end := self.rng.choice([start, end]))
            QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=end)
            QTest.keyClick(view, self.rng.choice(_KEYS))

    def command(self):
        """What the right-click menus and the toolbars offer."""
        if widget := self._any(QWidget, lambda widget: widget.actions() and not isinstance(widget, QMenuBar)):
            entry = self.rng.choice(widget.actions())
            text = entry.text()
            entry.trigger()
            return text
        return None

    def interrupt(self):
        """Start some work if none runs, and press a Stop button after a while."""
        if not self.window.jobs.running and (
            bar := self._any(RunBar, lambda bar: bar.run_button.isEnabled())
        ):
            bar.start()
        if self.window.jobs.running:
            pause(self.rng.choice([0, 0.005, 0.03, 0.2]))
        if button := self._any(QAbstractButton, lambda button: button.text() == "Stop"):
            button.click()
            pause(self.rng.choice([0, 0.1]))
            return "Stop"
        return None

    def drop(self):
        if self.files and self.rng.random() < 0.3:
            path = self.rng.choice(self.files)
            self.window.transfers.take(path)
            pause(0.3)
            return path.name
        return None

    def resize(self):
        self.window.resize(*self.rng.choice([(960, 540), (1366, 768), (1366, 768)]))

    def slide(self):
        if slider := self._any(QAbstractSlider):
            slider.setValue(self.rng.randint(slider.minimum(), slider.maximum()))

    def tab(self):
        if bar := self._any(QTabBar, lambda bar: bar.count()):
            index = self.rng.randrange(bar.count())
            bar.tabBarClicked.emit(index)
            bar.setCurrentIndex(index)
            return bar.tabText(bar.currentIndex())
        return None

    def press(self):
        QGuiApplication.clipboard().setText("\t".join(self.rng.sample(_TEXTS, 2)) + "\n1\t2")
        if button := self._any(QAbstractButton):
            text = button.text() or button.objectName()
            button.click()
            return text
        return None

    def choose(self):
        if choice := self._any(QComboBox, lambda choice: choice.count()):
            choice.setCurrentIndex(self.rng.randrange(choice.count()))
            text = choice.currentText()
            choice.activated.emit(choice.currentIndex())
            return text
        return None

    def type(self):
        if field := self._any(QLineEdit):
            name, text = field.accessibleName(), self.rng.choice(_TEXTS)
            type_into(field, text)
            return name, text
        return None

    def browse(self):
        if view := self._any(QAbstractItemView):
            QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=self._spot(view.viewport()))
            if not isinstance(view, QHeaderView):
                QTest.keyClick(view, self.rng.choice(_KEYS))
            return view.accessibleName()
        return None
