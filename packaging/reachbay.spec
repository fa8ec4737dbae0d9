# PyInstaller recipe for people with no Python: one folder, dist/reachbay. See docs/installing.md.
# PyInstaller cannot follow an editable install, so Reachbay must be installed plainly: pip install ".[bundle,step]"
import os
import runpy
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules

from reachbay import resources
from reachbay.core import __version__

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


notices = Path(workpath, "licences")
runpy.run_path(str(here / "notices.py"))["write_notices"](notices)

analysis = Analysis(
    [str(here.parent / "app" / "__main__.py")],
    # Commands and workspaces are loaded by name, PyOpenGL chooses its platform as it runs, and the
    # CAD kernel is one extension behind many packages.
    hiddenimports=[
        *collect_submodules("reachbay.app"),
        *collect_submodules("reachbay.core"),
        *collect_submodules("OpenGL.platform"),
        *(["OCP.OCP"] if find_spec("OCP") else []),
    ],
    datas=[
        *collect_data_files("reachbay.resources"),
        *collect_data_files("trimesh"),
        *collect_data_files("qtawesome", includes=["fonts/materialdesignicons6-*"]),
        (str(notices), "licences"),
    ],
    binaries=collect_dynamic_libs("ortools", search_patterns=["*.dll", "*.dylib", "lib*.so*"]),
    excludes=["tkinter", "pytest", "matplotlib"],
)
modules, icon = PYZ(analysis.pure), executable_icon()


def program(name, **options):
    return EXE(modules, analysis.scripts, name=name, exclude_binaries=True, icon=icon, **options)


# Windows fixes in a program whether it has a console, so the commands and the window get one each.
# The window's comes last: the folder, and so the macOS application, takes after it.
commands = program("reachbay", console=True, hide_console="hide-early" if sys.platform == "win32" else None)
window = program("reachbay-window", console=False)
folder = COLLECT(commands, window, analysis.binaries, analysis.datas, name="reachbay")
shutil.copytree(notices, Path(folder.name, "licences"))

if sys.platform == "linux":
    for file in (svg, *(here / "linux").iterdir()):
        shutil.copy(file, folder.name)

if sys.platform == "darwin":
    project_type = "org.reachbay.project"
    BUNDLE(
        folder,
        name="Reachbay.app",
        icon=icon,
        bundle_identifier="org.reachbay.Reachbay",
        version=__version__,
        info_plist={
            "CFBundleExecutable": "reachbay-window",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Reachbay project",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [project_type],
                }
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": project_type,
                    "UTTypeDescription": "Reachbay project",
                    "UTTypeConformsTo": ["public.json"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["reachbay"]},
                }
            ],
        },
    )
