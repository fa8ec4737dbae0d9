"""What pointing at a thing means, in either view."""

from PySide6.QtCore import Qt

from reachbay.app.document import Document, Selection
from reachbay.app.views.scene import Scene
from reachbay.app.widgets.text import tooltip


def click(document: Document, thing: Selection | None, modifiers: Qt.KeyboardModifier) -> None:
    """Select it; with Ctrl or Shift, add a component to the selection or take it out."""
    extending = modifiers & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    if not extending:
        document.select(*(thing or Selection()))
    elif thing is not None and thing.kind == "component":
        key, selected = thing.ids[0], document.selected_ids
        document.select(
            "component", [k for k in selected if k != key] if key in selected else [*selected, key]
        )


def hover_text(scene: Scene, thing: Selection | None) -> str:
    for box in scene.boxes:
        if thing is not None and box.stands_for == thing:
            size = " × ".join(
                f"{end - start:g}" for start, end in zip(box.start, box.end, strict=True) if end > start
            )
            return tooltip(box.name, f"{size} cm", f"Score {box.score}" if box.score else "")
    return ""
