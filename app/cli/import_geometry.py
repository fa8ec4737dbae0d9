"""What ``reachbay import`` does with a CAD, mesh or CPACS file."""

import argparse
import math
import sys
from typing import Any

from reachbay.app.cli.output import show_progress
from reachbay.core.cad.formats import is_geometry
from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.supplied import supplied_fields
from reachbay.core.files.importing.cells.scale import factor
from reachbay.core.files.table_export import plain_text
from reachbay.core.model.component import assumed_summary
from reachbay.core.model.geometry import corners, ticks
from reachbay.core.model.orientation import Direction
from reachbay.core.model.project import Project

__all__ = ["add_arguments", "is_geometry", "read"]

_UP: dict[str, Direction] = {"x": "+x", "y": "+y", "z": "+z", "-x": "-x", "-y": "-y", "-z": "-z"}


class _Role(argparse.Action):
    """All in one list, so that a later option overrides an earlier one."""

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: Any = None
    ) -> None:
        namespace.roles = {name: role for name, role in namespace.roles.items() if name != values} | {
            values: self.const
        }


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "A NAME is a part's name in the file, and may hold * and ?. --unit takes mm, cm, m, in or ft."
    add = parser.add_argument_group("for CAD, mesh and CPACS files", about).add_argument
    add("--tree", action="store_true", help="list the parts, their suggested roles and the overlaps")
    add("--up", choices=_UP, metavar="AXIS", help="the axis that points up, as y or --up=-z; default: z")
    add("--model", default="", metavar="UID", help="the CPACS model; default: the first with components")
    add("--open", action="append", default=[], metavar="NAME", help="take the parts of this branch singly")
    add("--suggest", action="store_true", help="give each part its suggested role")
    for flag, role in (("--component", "component"), ("--structure", "structure"), ("--ignore", "ignored")):
        add(
            flag,
            action=_Role,
            dest="roles",
            const=role,
            default={},
            metavar="NAME",
            help=f"its role is {role}",
        )
    pair: dict[str, Any] = {"action": "append", "nargs": 2, "default": [], "metavar": "NAME"}
    add("--merge", help="join two components into a module", **pair)
    add("--trim", help="cut the first one's box clear of the second", **pair)
    add("--overlaps", choices=("suggested", "merge", "trim"), help="how to settle the overlaps that remain")
    add("--fit", default="keep", metavar="parts|NAME", help="fit the space round the parts, or inside NAME")
    add("--replace", action="store_true", help="start afresh, even from a revision of an imported file")


def read(project: Project, arguments: argparse.Namespace) -> tuple[Project, list[str]]:
    from reachbay.core.cad.import_file import import_cad
    from reachbay.core.present.cad.tables import overlaps_table, parts_table

    modes: list[Any] = [mode for mode in ("add", "update", "replace") if getattr(arguments, mode)]
    if len(modes) > 1:
        raise InputError("give only one of --add, --update and --replace")
    imported = import_cad(
        project,
        arguments.table,
        unit=_unit(arguments.unit[-1][1]) if arguments.unit else None,
        up=_UP.get(arguments.up),
        model=arguments.model,
        opened=arguments.open,
        suggest=arguments.suggest,
        roles=arguments.roles,
        merge=arguments.merge,
        trim=arguments.trim,
        overlaps=arguments.overlaps,
        fit=arguments.fit,
        values=supplied_fields(project, dict(arguments.set)),
        existing=modes[0] if modes else None,
        on_progress=show_progress,
    )
    notes = [*imported.notes, assumed_summary(imported.project.with_parts())]
    if arguments.tree:
        tables = [parts_table(imported.parts)]
        tables += [overlaps_table(imported.overlaps, imported.overlap_count)] if imported.overlaps else []
        print(
            *map(plain_text, tables),
            sep="\n\n",
            end="\n\n",
            file=sys.stderr if arguments.json else sys.stdout,
        )
    if imported.overlap_count:
        notes.append("Boxes overlap, so the bay is not scored yet: see --tree, --suggest and --overlaps.")
    if _outside(imported.project):
        notes.append("Parts lie outside the space: --fit parts fits it round them.")
    return imported.project, list(filter(None, notes))


def _unit(text: str) -> Any:
    """Spelled in any way that a table may. What is none of the known units goes on, to be refused by name."""
    from reachbay.core.cad.assembly import UNITS

    length = factor(text, "cm")
    return next((unit for unit, cm in UNITS.items() if length and math.isclose(length, cm)), text)


def _outside(project: Project) -> bool:
    low, high = corners(project.components)
    return bool((low < 0).any() or (high > ticks(project.space.size)).any())
