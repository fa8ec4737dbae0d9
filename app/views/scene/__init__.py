"""What the views draw, made from a project, its scores and an overlay."""

from reachbay.app.views.scene.choices import Overlay

__all__ = ["Overlay"]
