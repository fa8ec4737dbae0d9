"""Why the selected component scores as it does. Choosing a criterion draws it in the views."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context
from reachbay.app.theme import colors, score_tint, tint
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.layout import column, row, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.grid import copy_table
from reachbay.app.widgets.tables.table_view import Index, export_dialog
from reachbay.app.widgets.text import Label, Line, named, placeholder, small_button, tooltip, unbroken
from reachbay.core.access.assessment import Assessment
from reachbay.core.access.criteria.visibility import InternalAccess, VisualAccess
from reachbay.core.present.access.explain import Reason, explain, reason_table, summary
from reachbay.core.present.reach.sight import visible_sentence
from reachbay.core.results.table import Table

_BADGE, _PAD = 26, 4
_WRAPPED = Qt.TextFlag.TextWordWrap


class _ReasonPainter(QStyledItemDelegate):
    """A score badge, the criterion with its measure, what that means and, once chosen, its bands."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view
        self.reasons: list[Reason] = []

    def _blocks(self, place: int, top: int) -> list[tuple[QRect, str]]:
        reason = self.reasons[place]
        band = f"{reason.band[0].upper()}{reason.band[1:]} scores {reason.score}" if reason.band else ""
        bands = "; ".join(filter(None, (band, reason.needs))) if place == self._view.currentRow() else ""
        advice = f"{reason.help} {bands[:1].upper()}{bands[1:]}{'.' * bool(bands)}".strip()
        room, blocks = self._view.viewport().width() - _BADGE - 3 * _PAD - 2, []
        for text in filter(None, map(unbroken, (f"{reason.label}: {reason.measure}", advice))):
            height = self._view.fontMetrics().boundingRect(0, 0, room, 0, _WRAPPED, text).height()
            blocks.append((QRect(_BADGE + 2 * _PAD + 2, top + _PAD, room, height), text))
            top += height
        return blocks

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(1, self._blocks(index.row(), 0)[-1][0].bottom() + _PAD + 2)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        reason, theme, rect = self.reasons[index.row()], colors(), option.rect
        painter.save()
        painter.fillRect(rect, QColor(theme.base))
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, tint(theme.accent, 0.18))
        if index.row() and reason.group != self.reasons[index.row() - 1].group:
            painter.setPen(QColor(theme.line))
            painter.drawLine(rect.topLeft(), rect.topRight())
        for (block, text), ink in zip(
            self._blocks(index.row(), rect.top()), (theme.text, theme.muted), strict=False
        ):
            painter.setPen(QColor(ink))
            painter.drawText(block, _WRAPPED, text)
        worst, best = reason.scale
        badge = QRect(_PAD, rect.top() + _PAD - 1, _BADGE, option.fontMetrics.height() + 2)
        painter.fillRect(badge, score_tint((reason.score - worst) / (best - worst)))
        font = QFont(option.font)
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(QColor(theme.text))
        painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, str(reason.score))
        painter.restore()


def _with_sight(assessment: Assessment, key: str) -> list[Reason]:
    """The published visible share looks through other components, so the real one stands beside it."""
    scores = assessment.scores
    real = visible_sentence(assessment.project, scores.through[scores.ids.index(key)].opening, key)
    about_sight = (VisualAccess.key, InternalAccess.key)
    return [
        reason._replace(measure=f"{reason.measure}. {real}") if reason.key in about_sight else reason
        for reason in explain(assessment, key)
    ]


class WhyPanel(Panel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document, follows_selection=True)
        self._stage = context.stage
        self.heading, self.summary, self._empty = Line(bold=True), Label(wrap=True), placeholder()
        self.list = named(QListWidget(), "Criteria")
        self._painter = _ReasonPainter(self.list)
        self.list.setItemDelegate(self._painter)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._draw)
        self.list.currentRowChanged.connect(lambda: self.list.doItemsLayout())
        hint = Line("Click a row for more.", "muted")
        copy, export = (
            small_button("Copy", lambda: copy_table(self._table())),
            small_button("Export…", lambda: export_dialog(self, self._table())),
        )
        self._body = stacked(self.heading, self.summary, (self.list, 1), row((hint, 1), copy, export))
        column(self._body, self._empty, on=self, margin=6)

    @property
    def reasons(self) -> list[Reason]:
        return self._painter.reasons

    def refresh(self) -> None:
        assessment, ids = self.document.assessment, self.document.selected_ids
        reasons = _with_sight(assessment, ids[0]) if assessment and len(ids) == 1 else []
        if reasons and len(reasons) != self.list.count():
            self.list.clear()
            self._painter.reasons = reasons
            for _ in reasons:
                QListWidgetItem(self.list)
        self._body.setVisible(bool(reasons))
        self._empty.setVisible(not reasons)
        if assessment and reasons:
            self._painter.reasons = reasons
            self.heading.setText(self.document.selection_name)
            self.summary.setText(summary(assessment, ids[0]))
            for place, reason in enumerate(reasons):
                self.list.item(place).setText(
                    f"{reason.label}, score {reason.score}: {reason.measure}. {reason.needs}"
                )
                self.list.item(place).setToolTip(tooltip(f"{reason.group}: {reason.label}", reason.help))
            self.list.doItemsLayout()
        else:
            hint = "Select one component, in a view or a table, to see why it scores as it does."
            self._empty.setText(hint if assessment else why_no_scores(self.document))
        self._draw()

    def _draw(self) -> None:
        place = -1 if self._body.isHidden() else self.list.currentRow()
        reason = self.reasons[place] if 0 <= place < len(self.reasons) else None
        self._stage.present(
            self,
            reason
            and Overlay(reason.label, shapes=reason.shapes, marked=reason.marked, faded=bool(reason.shapes)),
        )

    def _table(self) -> Table:
        return reason_table(f"Scores of {self.document.selection_name}", self.reasons)
