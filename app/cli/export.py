"""``reachbay export``"""

import argparse
from pathlib import Path

from reachbay.app.cli.options import PROJECT_HELP, open_project
from reachbay.app.cli.output import print_json, print_tables, show_progress, warn
from reachbay.core.cad.export_file import OriginalUnavailable, export_cad
from reachbay.core.cad.exporting.moves import part_moves
from reachbay.core.errors import Fault, InputError
from reachbay.core.files.table_export import TABLE_FORMATS, export_table
from reachbay.core.model.orientation import in_words
from reachbay.core.present.cad.tables import export_sentence, moves_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("project", metavar="PROJECT", help=PROJECT_HELP)
    formats = ".step, .glb or .xml (CPACS); .csv or .xlsx for the table of each part's move"
    add("-o", "--output", required=True, metavar="OUT", help=formats)
    add("--boxes", action="store_true", help="write plain boxes, which needs no original file")
    add("--original", metavar="FILE", help="the imported file, if it has moved")
    add("--layout", metavar="NAME", help="a saved layout; default: the open bay")


def run(arguments: argparse.Namespace) -> None:
    project, output = open_project(arguments.project), Path(arguments.output)
    if arguments.layout is not None:
        project = project.with_bay(project.layout(arguments.layout))
    moves, export = part_moves(project), None
    if output.suffix.lower() in TABLE_FORMATS:
        export_table(moves_table(moves), output)
    else:
        where = {"original": arguments.original, "folder": Path(arguments.project).parent}
        try:
            export = export_cad(project, output, boxes=arguments.boxes, on_progress=show_progress, **where)
        except OriginalUnavailable as error:
            advice = Fault("", "give --original FILE if it is elsewhere, or --boxes")
            raise InputError([*error.faults, advice], error.source) from None
    for note in export.notes if export else ():
        warn(note)
    if arguments.json:
        listing = {m.id: {"shift": m.shift, "turn": in_words(m.turn), "centre": m.centre} for m in moves}
        original = str(export.original) if export and export.original else None
        checked, notes = (export.checked, export.notes) if export else (None, [])
        print_json({"checked": checked, "original": original, "moves": listing, "notes": notes})
    else:
        print(export_sentence(output.name, export) if export else f"Exported {output.name}.", end="\n\n")
        print_tables(moves_table(moves))
