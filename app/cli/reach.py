"""``reachbay reach``: whether a mechanic can reach, see and lift each component."""

import argparse
from dataclasses import replace
from typing import get_args

from reachbay.app.cli.options import PROJECT_HELP, about_file, add_export_option, open_project, overridden
from reachbay.app.cli.output import check_export, export, print_json, print_tables, show_progress
from reachbay.core.access.reach.search import FaceReach
from reachbay.core.access.reach.sight import really_visible
from reachbay.core.access.reach.survey import Reach, check_reach
from reachbay.core.errors import InputError
from reachbay.core.model.mechanic import Clothing
from reachbay.core.model.project import Project
from reachbay.core.model.settings import Crew
from reachbay.core.present.reach.sketches import pose_sketch
from reachbay.core.present.reach.tables import mechanics_table, reach_remark, reach_summary, reach_table
from reachbay.core.present.reach.words import reach_sentences, why
from reachbay.core.results.section import Block, Card, Picture, Section


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=PROJECT_HELP)
    parser.add_argument(
        "--mechanic",
        default="small",
        metavar="NAME",
        help="small (the default), large, or one of the project's",
    )
    through = parser.add_mutually_exclusive_group()
    through.add_argument("--opening", metavar="ID", help="default: the project's, else the first")
    through.add_argument(
        "--all-openings", action="store_true", default=None, help="each component through its best opening"
    )
    parser.add_argument("--crew", choices=get_args(Crew), help="sets what one person may lift")
    parser.add_argument("--clothing", choices=get_args(Clothing), help="default: the project's, else bare")
    parser.add_argument("--component", metavar="ID", action="append", help="only this one; may be repeated")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the search; default: 0")
    add_export_option(parser)


def run(arguments: argparse.Namespace) -> None:
    check_export(arguments.export)
    if arguments.seed < 0:
        raise InputError(f"--seed: must be at least 0, not {arguments.seed}")
    project = open_project(arguments.file)
    with about_file(arguments.file):
        options = {
            "--crew": ("crew", arguments.crew),
            "--all-openings": ("all_openings", arguments.all_openings),
        }
        project = project.changed(
            settings=overridden(project.settings, options),
            reach=overridden(project.reach, {"--clothing": ("clothing", arguments.clothing)}),
        )
        asked = (arguments.mechanic, arguments.opening, arguments.component, arguments.seed)
        reaches = check_reach(project, *asked, on_progress=show_progress)
    summary, table = reach_summary(project, reaches), reach_table(project, reaches)

    def sections() -> list[Section]:
        blocks: list[Block] = [summary, table]
        for key, reach in reaches.items():
            if reach.verdict != "reached" or arguments.component:
                caption, sketch = pose_sketch(project, reach)
                picture = Picture(caption, project, sketch=replace(sketch, faded=True), view="3d")
                blocks.append(
                    Card(project.component(key).label, [picture, *reach_sentences(project, [reach])])
                )
        return [Section("Reach", [*blocks, mechanics_table(project)])]

    export(arguments, table.title, table, sections, project=project)
    if arguments.json:
        print_json({"components": {key: _as_json(project, reach) for key, reach in reaches.items()}})
    else:
        print(summary, end="\n\n")
        print_tables(reach_table(project, reaches, remarks=False))
        remarks = {key: reach_remark(project, reach) for key, reach in reaches.items()}
        for key in filter(remarks.get, remarks):
            print(f"{project.component(key).label}: {remarks[key]}")


def _as_json(project: Project, reach: Reach) -> dict[str, object]:
    return {
        "verdict": reach.verdict,
        "removed_first": reach.removed_first,
        "people": reach.people,
        "pose": reach.pose and reach.pose._asdict(),
        "mechanic": reach.mechanic,
        "opening": reach.opening,
        "face": reach.worst.face,
        "sees": reach.sees,
        "visible_share": really_visible(project, project.space.opening(reach.opening), reach.component).share,
        "reason": why(project, reach),
        "platform": reach.platform,
        "needs_platform_or_hoist": reach.lift.needs_platform_or_hoist,
        "room_for_two": reach.room_for_two,
        "faces": list(map(_face_as_json, reach.faces)),
        "with_platform": list(map(_face_as_json, reach.with_platform)) if reach.platform else None,
    }


def _face_as_json(face: FaceReach) -> dict[str, object]:
    return {
        "face": face.face,
        "verdict": face.verdict,
        "sees": face.sees,
        "removed_first": face.removed_first,
        "platform": face.platform,
        "short_by": face.limit.short_by if face.limit else 0.0,
        "pose": face.pose and face.pose._asdict(),
    }
