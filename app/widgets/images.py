"""Saving a picture."""

from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter
from PySide6.QtWidgets import QWidget

from reachbay.app.widgets import dialogs
from reachbay.core.files.storage import write_bytes


def save_image(image: QImage, path: Path) -> None:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    write_bytes(path, bytes(buffer.data().data()))


def export_image(parent: QWidget, stem: str, image: QImage) -> None:
    dialogs.export(parent, stem, {".png": "PNG image"}, lambda path: save_image(image, path))
