"""The row that places the section plane."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSlider, QWidget

from reachbay.app.views.rendering.camera import SEEN_FROM
from reachbay.app.views.scene.choices import Cut
from reachbay.app.widgets.layout import row
from reachbay.app.widgets.text import Choice, Label, named
from reachbay.core.model.geometry import AXES, Face, Vector, is_far, normal_axis

_NOTCHES = 200


class SectionBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.side = Choice("Cut away", {face: f"Cut {words}" for face, words in SEEN_FROM.items()}, 14)
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Depth of the cut")
        self.slider.setRange(0, _NOTCHES)
        self.place = Label()
        self.place.setMinimumWidth(self.fontMetrics().horizontalAdvance("x = 888.8 cm"))
        self.side.activated.connect(self.changed)
        self.slider.valueChanged.connect(self.changed)
        row(self.side, (self.slider, 1), self.place, on=self, margin=3)

    def begin(self, face: Face, share: float) -> None:
        """``share`` of the space's size, from the origin."""
        self.side.choose(face)
        self.slider.setValue(round(_NOTCHES * (1 - share if is_far(face) else share)))

    def cut(self, space: Vector) -> Cut:
        face, share = self.side.value, self.slider.value() / _NOTCHES
        at = round(space[normal_axis(face)] * (1 - share if is_far(face) else share), 1)
        self.place.setText(f"{AXES[normal_axis(face)]} = {at:g} cm")
        return Cut(face, at)
