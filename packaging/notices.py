"""The licence notices for a bundle, gathered from the environment that it is built in."""

import re
import shutil
import sys
import sysconfig
from importlib.metadata import Distribution, distributions
from pathlib import Path

_LICENCE_FILE = re.compile(r"(^|/)(licen[cs]e|copying|notice|authors)[^/]*(/.+)?$", re.IGNORECASE)


def write_notices(folder: Path) -> None:
    shutil.copytree(Path(__file__).with_name("third-party"), folder, dirs_exist_ok=True)
    packages = {package.name.lower(): package for package in distributions() if package.name != "reachbay"}
    with (folder / "NOTICES.txt").open("a", encoding="utf-8") as notices:
        print(f"Python {sys.version.split()[0]}: PSF-2.0", file=notices)
        for name, package in sorted(packages.items()):
            print(f"{package.name} {package.version}: {_licence(package)}", file=notices)
            for file in package.files or ():
                if _LICENCE_FILE.search(file.as_posix()) and file.suffix not in (".py", ".pyc"):
                    _copy(Path(file.locate()), folder / name / "-".join(file.parts[1:] or file.parts))
    for place in (sysconfig.get_path("stdlib"), sys.base_prefix):
        _copy(Path(place, "LICENSE.txt"), folder / "python" / "LICENSE.txt")


def _licence(package: Distribution) -> str:
    """Its name, from whichever of the three fields the package uses."""
    classifiers = package.metadata.get_all("Classifier") or []
    classified = [entry.rpartition(":: ")[2] for entry in classifiers if entry.startswith("License")]
    names = (
        package.metadata.get_all("License-Expression") or classified or package.metadata.get_all("License")
    )
    return ", ".join(names or ["see its folder"]).partition("\n")[0]


def _copy(source: Path, target: Path) -> None:
    if source.is_file():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)
