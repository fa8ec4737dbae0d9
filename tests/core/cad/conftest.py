import pytest

from reachbay.core.cad import child


@pytest.fixture(autouse=True)
def without_children(monkeypatch):
    """Starting a process for each file would take most of these tests' time."""
    monkeypatch.setattr(child, "inside", True)
