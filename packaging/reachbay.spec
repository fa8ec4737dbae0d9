# PyInstaller recipe for people with no Python: one folder, dist/reachbay. See docs/installing.md.
# PyInstaller cannot follow an editable install, so Reachbay must be installed plainly: pip install ".[bundle]"
import os
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules

from reachbay import resources

here = Path(SPECPATH)
svg = resources.FOLDER / "icons" / "reachbay.svg"


def executable_icon():
    """Windows and macOS keep the icon in the program; on Linux the desktop entry names it."""
    from PySide6.QtGui import QImageReader

    suffix = {"win32": ".ico", "darwin": ".icns"}.get(sys.platform)
    if suffix is None:
        return None
    reader, target = QImageReader(str(svg)), os.path.join(workpath, f"reachbay{suffix}")
    reader.setScaledSize(reader.size() * 4)
    return target if reader.read().save(target) else None


analysis = Analysis(
    [str(here.parent / "app" / "__main__.py")],
    # Commands and workspaces are loaded by name, and PyOpenGL chooses its platform as it runs.
    hiddenimports=[
        *collect_submodules("reachbay.app"),
        *collect_submodules("reachbay.core"),
        *collect_submodules("OpenGL.platform"),
    ],
    datas=collect_data_files("reachbay.resources"),
    binaries=collect_dynamic_libs("ortools", search_patterns=["*.dll", "*.dylib", "lib*.so*"]),
    excludes=["tkinter", "pytest", "matplotlib"],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, name="reachbay", exclude_binaries=True, icon=executable_icon())
folder = COLLECT(program, analysis.binaries, analysis.datas, name="reachbay")

if sys.platform == "linux":
    import shutil

    for file in (svg, *(here / "linux").iterdir()):
        shutil.copy(file, folder.name)
