"""Moving the keyboard's focus in reading order. Qt's own order is that in which the widgets were made."""

from collections.abc import Sequence
from functools import cmp_to_key

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QApplication, QWidget


def focus_next_control(panels: Sequence[QWidget], forwards: bool) -> bool:
    """False if there is none."""
    stops = [stop for panel in panels for stop in _stops(panel)]
    for stop in _after_focus(stops if forwards else stops[::-1]):
        stop.setFocus(Qt.FocusReason.TabFocusReason if forwards else Qt.FocusReason.BacktabFocusReason)
        return True
    return False


def focus_next_panel(panels: Sequence[QWidget]) -> None:
    """Its table, tree or projection if it has one, else its first control."""
    for panel in _after_focus(panels):
        if stops := _stops(panel):
            main = (
                stop for stop in stops if isinstance(stop, QAbstractItemView) or hasattr(stop, "show_scene")
            )
            panel.activateWindow()
            panel.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # or no ring is drawn
            next(main, stops[0]).setFocus(Qt.FocusReason.TabFocusReason)
            return


def _after_focus(widgets: Sequence[QWidget]) -> list[QWidget]:
    """Turned round so as to end with the one that holds the focus."""
    focused = QApplication.focusWidget()
    past = next((i for i, widget in enumerate(widgets, 1) if focused and widget.isAncestorOf(focused)), 0)
    return [*widgets[past:], *widgets[:past]]


def _stops(widget: QWidget) -> list[QWidget]:
    if not (widget.isVisible() and widget.isEnabled()):
        return []
    if widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value and widget.focusProxy() is None:
        return [widget]
    children = (child for child in widget.children() if isinstance(child, QWidget) and not child.isWindow())
    inside = {child: stops for child in children if (stops := _stops(child))}
    return [stop for child in sorted(inside, key=cmp_to_key(_reading_order)) for stop in inside[child]]


def _reading_order(one: QWidget, other: QWidget) -> int:
    side_by_side = one.y() < other.geometry().bottom() and other.y() < one.geometry().bottom()
    return one.x() - other.x() if side_by_side else one.y() - other.y()
