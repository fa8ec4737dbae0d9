"""Reachbay without its window."""

__version__ = "1.0.0"
