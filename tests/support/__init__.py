"""What the tests share: sample data, builders of small bays, and independent checkers."""

from pathlib import Path

DATA = Path(__file__).parent.parent / "data"
