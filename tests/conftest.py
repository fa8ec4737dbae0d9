import os
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """No test reads or writes the user's preferences and unsaved work."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("REACHBAY_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def qapp(xvfb):
    """Any test that loads Qt in this process needs it, or a PDF export would set Qt up with no screen."""
    from reachbay.app.application import application

    if xvfb is not None and sys.platform == "linux":  # not Wayland, nor offscreen, which has no OpenGL
        os.environ["QT_QPA_PLATFORM"] = "xcb"
    return application()
