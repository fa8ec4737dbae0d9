"""The widgets that show a scene, and what the mouse and the keys do in them."""
