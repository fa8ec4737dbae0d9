"""The ``search`` solver."""
