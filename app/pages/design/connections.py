"""The components that the selected one is connected to, in its form."""

from functools import partial

from PySide6.QtWidgets import QToolButton, QWidget

from reachbay.app.document import Document
from reachbay.app.widgets.forms.form import label_width
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Choice, Label, Line, named, tooltip
from reachbay.core.model.editing.edits import set_connected


class ConnectionList(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_selection=True)
        self.adder = Choice("Connect to")
        self.adder.activated.connect(self._connect)
        self.removers: dict[str, QToolButton] = {}
        self._rows: list[QWidget] = []
        self._connected: dict[str, str] = {}
        self._list = column(self.adder)
        self._list.setSpacing(0)
        label = Label("Connected to")
        label.setFixedSize(label_width(self), self.adder.sizeHint().height())
        self.setToolTip(
            tooltip("The components in this bay that its lines run to. They give its connection length.")
        )
        row(column(label, None), (self._list, 1), on=self)

    def refresh(self) -> None:
        project, ids = self.document.project, self.document.selected_ids
        labels = project.labels(without=ids)
        connected = {key: labels[key] for key in project.connected_to(ids[0])} if len(ids) == 1 else {}
        self.adder.offer(
            {None: "add…"} | {key: label for key, label in labels.items() if key not in connected}
        )
        self.adder.choose(None)
        if connected != self._connected:
            self._connected, self.removers = connected, {}
            for old in self._rows:
                old.hide()
                old.deleteLater()
            self._rows = [self._add_row(key, label) for key, label in connected.items()]

    def _add_row(self, key: str, label: str) -> QWidget:
        line, remover = QWidget(), named(QToolButton(autoRaise=True), f"Disconnect {label}")
        remover.setText("×")
        remover.setToolTip(tooltip(f"Disconnect {label}"))
        remover.clicked.connect(
            partial(self._set, "Disconnect", [other for other in self._connected if other != key])
        )
        row((Line(label), 1), remover, on=line)
        self._list.addWidget(line)
        QWidget.setTabOrder(next(reversed(self.removers.values()), self.adder), remover)
        self.removers[key] = remover
        return line

    def _connect(self) -> None:
        if self.adder.value is not None:
            self._set("Connect", [*self._connected, self.adder.value])

    def _set(self, verb: str, others: list[str], _checked: bool = False) -> None:
        key, name = self.document.selected_ids[0], f"{verb} {self.document.selection_name}"
        self.document.attempt(name, lambda project: set_connected(project, key, others))
