"""What the corner of a view says about the thing under the pointer."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from reachbay.app.document import Appraisal, Selection
from reachbay.app.theme import Colors, tint
from reachbay.app.views.painting.lettering import small_font
from reachbay.app.views.painting.spatial import draw_edges
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.scene.things import EDGES, Scene
from reachbay.core.model.geometry import WALLS
from reachbay.core.present.access.tables import score_text
from reachbay.core.results.sketch import Verdicts


def lengths(values: Sequence[float], between: str = " × ") -> str:
    return between.join(f"{value:g}" for value in values) + " cm"


def describe(appraisal: Appraisal, thing: Selection, verdicts: Verdicts | None) -> list[str]:
    """Nothing, if the layout has no such thing."""
    project, [key] = appraisal.project, thing.ids
    if thing.kind == "opening":
        openings = (opening for opening in project.space.openings if opening.id == key)
        return next(([f"Opening {o.id}", f"{lengths(o.size)}, in the {WALLS[o.face]}"] for o in openings), [])
    if thing.kind == "keep_out":
        boxes = (box for box in project.space.keep_outs if box.id == key)
        return next(
            (
                [f"Keep out: {box.label}", f"{lengths(box.size)} at {lengths(box.position, ', ')}"]
                for box in boxes
            ),
            [],
        )
    if (component := next((c for c in project.components if c.id == key), None)) is None:
        return []
    lines = [
        component.label,
        f"{lengths(component.size)} at {lengths(component.position, ', ')}; {component.mass:g} kg",
    ]
    if verdicts is not None and key in verdicts.by_id:
        lines.append(f"{verdicts.title}: {verdicts.by_id[key]}")
    elif appraisal.assessment is not None:
        lines.append(
            f"Score {score_text(project.settings.method, appraisal.assessment.component_scores[key])}"
        )
    return lines + [problem.message for problem in appraisal.problems if key in problem.components][:1]


def draw_hovered(painter: QPainter, scene: Scene, mapping: Mapping, thing: Selection) -> None:
    for box, corners in zip(scene.boxes, scene.corners, strict=True):
        if box.stands_for == thing:
            draw_edges(painter, mapping, corners[EDGES], QPen(tint(scene.theme.accent, 0.6), 1.2))


def draw_readout(painter: QPainter, area: QRectF, theme: Colors, lines: Sequence[str]) -> None:
    """In the lower left corner, the first line in bold."""
    if not lines:
        return
    painter.save()
    rows = []
    for number, line in enumerate(lines):
        font = small_font(painter.font()) if not number else painter.font()
        font.setBold(not number)
        painter.setFont(font)
        text = painter.fontMetrics().elidedText(
            " ".join(line.split()), Qt.TextElideMode.ElideRight, int(area.width()) - 28
        )
        rows.append((font, text, painter.fontMetrics().horizontalAdvance(text)))
    height = painter.fontMetrics().height()
    card = QRectF(area.left() + 6, 0, max(width for *_, width in rows) + 16, height * len(rows) + 10)
    card.moveBottom(area.bottom() - 6)
    painter.setPen(QColor(theme.line))
    painter.setBrush(tint(theme.window, 0.94))
    painter.drawRoundedRect(card, 4, 4)
    painter.setPen(QColor(theme.text))
    for number, (font, text, _) in enumerate(rows):
        painter.setFont(font)
        painter.drawText(card.adjusted(8, 5 + number * height, 0, 0), Qt.AlignmentFlag.AlignTop, text)
    painter.restore()
