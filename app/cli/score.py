"""``reachbay score``."""

import argparse
import time

from reachbay.app.cli import options, output
from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.access.removal.warnings import way_out_problems
from reachbay.core.model.problems import broken_rules
from reachbay.core.model.project import Project
from reachbay.core.present.access.tables import incomplete_note, score_table
from reachbay.core.results.section import Section
from reachbay.core.running import Stopped

_SECONDS_FOR_WAYS_OUT = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_score_options(parser)
    output.add_sections_option(parser)


def run(arguments: argparse.Namespace) -> None:
    output.check_export(arguments.export)
    project = options.open_project(arguments.file)
    with options.about_file(arguments.file):
        assessment = assess(options.with_score_options(project, arguments))

    def sections() -> list[Section]:
        from reachbay.core.present.access.report import bay_report

        return bay_report(assessment.project)

    warnings = [*assessment.scores.warnings, incomplete_note(assessment)]
    warnings += [*(problem.message for problem in broken_rules(project)), *_shut_in(assessment.project)]
    for warning in filter(None, warnings):
        output.warn(f"warning: {warning}")
    table = score_table(assessment)
    output.export_review(arguments, assessment.project, table, sections)
    if arguments.json:
        output.print_json(_as_json(assessment))
    else:
        output.print_tables(table)


def _shut_in(project: Project) -> list[str]:
    """The scores do not see a sealed opening. In a very large bay the check must not hold them up."""
    deadline = time.monotonic() + _SECONDS_FOR_WAYS_OUT
    try:
        return [problem.message for problem in way_out_problems(project, lambda: time.monotonic() > deadline)]
    except Stopped:
        return ["it was not checked that every component has a way out; reachbay removal --all does that"]


def _as_json(assessment: Assessment) -> dict[str, object]:
    scores = assessment.scores
    figures = scores.method.figures(scores)
    if assessment.project.settings.all_openings:
        for component, measures in zip(figures["components"].values(), scores.through, strict=True):
            component["opening"] = measures.opening.id
    return {"method": scores.method.key, "opening": assessment.measures.opening.id, **figures}
