"""The ``reachbay`` command. With no sub-command it opens the window; the sub-commands do not load Qt."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from reachbay.app.cli.streams import prepare_streams, until_the_reader_leaves
from reachbay.core import __version__
from reachbay.core.errors import InputError

# Each module has ``add_arguments(parser)`` and ``run(arguments)``, and is loaded only when it is asked for.
COMMANDS = {
    "score": ("score", "score a bay"),
    "optimize": ("optimize", "find a better layout"),
    "import": ("import_table", "put the components of a table, a CAD file or CPACS into a project"),
    "export": ("export", "write the layout as STEP, GLB or CPACS"),
    "removal": ("removal", "plan how a component comes out"),
    "reach": ("reach", "check whether a mechanic can reach, see and lift each component"),
    "cost": ("cost", "estimate direct maintenance cost"),
    "lifecycle": ("lifecycle", "simulate the aircraft's life with and without prognostics"),
    "schema": ("schema", "print the JSON Schema of the project file"),
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    prepare_streams()
    try:
        return _run_command(words[0], words[1:]) if words and words[0] in COMMANDS else _open_window(words)
    except InputError as error:
        print(f"reachbay: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("reachbay: interrupted", file=sys.stderr)
        return 130


def _run_command(name: str, words: list[str]) -> int:
    module_name, summary = COMMANDS[name]
    command = import_module(f"reachbay.app.cli.{module_name}")
    parser = argparse.ArgumentParser(
        prog=f"reachbay {name}", description=f"{summary[0].upper()}{summary[1:]}."
    )
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object, unrounded")
    with until_the_reader_leaves():
        command.run(parser.parse_args(words))
    return 0


def _open_window(words: list[str]) -> int:
    listing = "\n".join(f"  {name:<11}{summary}" for name, (_, summary) in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="reachbay",
        usage="reachbay [FILE]\n       reachbay COMMAND …",
        description="Accessibility, layout and maintenance cost of aircraft equipment bays.",
        epilog=f"commands, which need no display (see reachbay COMMAND --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a project to open in the window")
    parser.add_argument(
        "--no-opengl", action="store_true", help="draw the 3D view in software, for a faulty driver"
    )
    parser.add_argument("--version", action="version", version=f"reachbay {__version__}")
    arguments = parser.parse_args(words)

    from reachbay.app.start import run_window

    return run_window(arguments.file, use_opengl=not arguments.no_opengl)
