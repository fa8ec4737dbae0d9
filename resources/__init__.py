"""Data that ships with the program: examples, component types, checklist questions and icons."""

from pathlib import Path

FOLDER = Path(__file__).parent
