"""Set Reachbay up in .venv and start it. Needs only a 64-bit Python 3.11 to 3.14.

python packaging/launch.py [ARGUMENTS]          start it; the arguments go to reachbay
python packaging/launch.py --test [ARGUMENTS]   run the tests; the arguments go to pytest
"""

# Kept to syntax that an older Python can read, so that it gets the message about its version.
from __future__ import annotations

import ctypes
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

LEAST_PYTHON = (3, 11)
SUITABLE = "a 64-bit Python 3.11 to 3.14"
ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# What Qt needs of a Linux system: a library to probe for, and its package for apt, dnf and pacman.
INSTALLERS = {
    "apt-get": [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends"]],
    "dnf": [["dnf", "install", "-y"]],
    "pacman": [["pacman", "-S", "--needed", "--noconfirm"]],
}
FOR_STEP = {"libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd")}
FOR_PDF = {
    **FOR_STEP,
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": (
        "libfontconfig1 fonts-dejavu-core",
        "fontconfig dejavu-sans-fonts",
        "fontconfig ttf-dejavu",
    ),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
FOR_WINDOW = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
    "libxcb-glx.so.0": ("libxcb-glx0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
}
FOR_VIRTUAL_SCREEN = {
    "Xvfb": ("xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb"),
    "xauth": ("xauth", "xorg-x11-xauth", "xorg-xauth"),
    "libGLX_mesa.so.0": ("libglx-mesa0 libgl1-mesa-dri", "mesa-libGL mesa-dri-drivers", "mesa"),
}
COMMANDS = (
    "score",
    "optimize",
    "import",
    "export",
    "removal",
    "reach",
    "cost",
    "lifecycle",
    "schema",
    "--version",
    "--help",
    "-h",
)


def say(message: str) -> None:
    """On standard error, since standard output may be wanted for JSON."""
    print(message, file=sys.stderr, flush=True)


def run(command: list[str]) -> bool:
    return subprocess.run(command, stdout=sys.stderr, stdin=subprocess.DEVNULL).returncode == 0


def has_display() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def system_needs(arguments: list[str]) -> dict[str, tuple[str, str, str]]:
    if arguments[:1] == ["--test"]:
        return {**FOR_PDF, **FOR_WINDOW, **({} if has_display() else FOR_VIRTUAL_SCREEN)}
    if arguments[:1] and arguments[0] in COMMANDS:
        suffixes = {Path(argument).suffix.lower() for argument in arguments}
        return FOR_PDF if ".pdf" in suffixes else FOR_STEP if suffixes & {".step", ".stp"} else {}
    return {**FOR_PDF, **FOR_WINDOW} if has_display() else {}


def is_present(name: str) -> bool:
    if ".so" not in name:
        return shutil.which(name) is not None
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def provide_system(needs: dict[str, tuple[str, str, str]]) -> None:
    """Install what is missing when root, and otherwise print the command that does."""
    missing = [name for name in needs if not is_present(name)]
    if not missing:
        return
    installer = next(filter(shutil.which, INSTALLERS), None)
    if installer is None:
        sys.exit(f"Reachbay needs these from your system's packages: {', '.join(missing)}")
    place = list(INSTALLERS).index(installer)
    packages = dict.fromkeys(package for name in missing for package in needs[name][place].split())
    *first, last = INSTALLERS[installer]
    commands = [*first, [*last, *packages]]
    typed = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    if os.geteuid() != 0:
        sys.exit(f"Reachbay needs some system packages. Install them, then start it again:\n  {typed}")
    say(f"Installing system packages: {' '.join(packages)}")
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    if not [run(command) for command in commands][-1]:  # old package lists may do if they cannot be updated
        sys.exit(f"The system packages could not be installed. Try it by hand:\n  {typed}")


def provide_environment(for_tests: bool) -> None:
    """Install once; again only if the dependencies changed or the checkout has moved."""
    stamp = ENVIRONMENT / "reachbay.stamp"
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    done = stamp.read_text(encoding="ascii").split() if stamp.exists() and PYTHON.exists() else []
    if state in done and ("test" in done or not for_tests):
        return
    say("Installing Reachbay into .venv. This takes a few minutes, once.")
    if not done and not run([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]):
        provide_venv_module()
    if complaint := install("--editable", f"{ROOT}[test]" if for_tests else str(ROOT)):
        sys.exit(f"{complaint}\n\nReachbay was not installed. {cause_of(complaint)}")
    provide_step()
    stamp.write_text(f"{state} {'test' if for_tests else ''}", encoding="ascii")


def provide_step() -> None:
    """The CAD kernel has wheels for fewer systems than the rest, and only STEP files need it."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    kernel = project["optional-dependencies"]["step"]
    if install("--only-binary", ":all:", *kernel):
        say(f"Going on without STEP files: {kernel[0]} could not be installed here. All else works.")


def install(*requirements: str) -> str:
    """Empty if that worked, and otherwise what pip said."""
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    done = subprocess.run([*pip, *requirements], stdin=subprocess.DEVNULL, capture_output=True)
    return (done.stderr.decode(errors="replace").strip() or "pip failed.") if done.returncode else ""


def cause_of(complaint: str) -> str:
    """pip says "no matching distribution" both when it is offline and when no wheel fits this Python."""
    if re.search(r"Retrying|ConnectionError|ProxyError|SSLError|ReadTimeout", complaint):
        return "The package index could not be reached. Check the network or proxy, then start it again."
    missing = re.search(r"No matching distribution found for ([\w.-]+)", complaint)
    if not missing:
        return "The cause is in pip's message above."
    package = "OR-Tools" if missing[1] == "ortools" else missing[1]
    python, system = "{}.{}".format(*sys.version_info[:2]), sysconfig.get_platform()
    cure = "the x86-64 build of Python, which Windows emulates" if system == "win-arm64" else SUITABLE
    return (
        f"The package index has no wheel of {package} for Python {python} on {system}. "
        f"Reachbay runs on Windows, macOS and Linux with glibc 2.28 or later: start it with {cure}."
    )


def provide_venv_module() -> None:
    """Debian and Ubuntu ship it apart from Python."""
    if sys.platform == "linux" and shutil.which("apt-get"):
        provide_system({"python3-venv": (f"python3.{sys.version_info.minor}-venv", "", "")})
    if not run([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]):
        sys.exit(f"No environment could be made in {ENVIRONMENT}; Python's message is above.")


def main(arguments: list[str]) -> None:
    if sys.version_info[:2] < LEAST_PYTHON:
        sys.exit(f"Reachbay needs {SUITABLE}, and this is {sys.version.split()[0]}.")
    testing = arguments[:1] == ["--test"]
    if sys.platform == "linux":
        provide_system(system_needs(arguments))
    provide_environment(testing)
    if testing:
        # Each worker needs a screen to itself, which only Xvfb gives.
        workers = ["-n", "2"] if sys.platform == "linux" and shutil.which("Xvfb") else []
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", *workers, *arguments[1:]]
    else:
        os.environ["REACHBAY_COMMAND"] = f"python {sys.argv[0]}"
        command = [str(PYTHON), "-P", "-m", "reachbay.app", *arguments]
    if os.name == "nt":  # where exec would return to the prompt at once
        sys.exit(subprocess.run(command).returncode)
    os.execv(command[0], command)


if __name__ == "__main__":
    main(sys.argv[1:])
