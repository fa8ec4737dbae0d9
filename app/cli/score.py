"""``reachbay score``."""

import argparse

from reachbay.app.cli import options, output
from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.model.problems import broken_rules
from reachbay.core.present.access.tables import incomplete_note, score_table
from reachbay.core.results.section import Section


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_score_options(parser)


def run(arguments: argparse.Namespace) -> None:
    output.check_export(arguments.export)
    project = options.open_project(arguments.file)
    with options.about_file(arguments.file):
        assessment = assess(options.with_score_options(project, arguments))

    def sections() -> list[Section]:
        from reachbay.core.present.access.report import bay_report

        return bay_report(assessment.project)

    warnings = [*assessment.scores.warnings, incomplete_note(assessment)]
    for warning in filter(None, [*warnings, *(problem.message for problem in broken_rules(project))]):
        output.warn(f"warning: {warning}")
    table = score_table(assessment)
    output.export(arguments.export, project.name, table, sections)
    if arguments.json:
        output.print_json(_as_json(assessment))
    else:
        output.print_tables(table)


def _as_json(assessment: Assessment) -> dict[str, object]:
    scores = assessment.scores
    figures = scores.method.figures(scores)
    if assessment.project.settings.all_openings:
        for component, measures in zip(figures["components"].values(), scores.through, strict=True):
            component["opening"] = measures.opening.id
    return {"method": scores.method.key, "opening": assessment.measures.opening.id, **figures}
