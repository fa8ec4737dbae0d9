"""The openings of one bay, compared."""

from collections.abc import Sequence
from itertools import compress

from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.present.access.tables import ID, NAME, total_column
from reachbay.core.results.table import Column, Mark, Marked, Table, marked_table


def opening_table(assessment: Assessment) -> Table:
    """Each component's score through each opening, by the project's method, and the best for each."""
    project = assessment.project
    ids = [opening.id for opening in project.space.openings]
    through = [
        assess(project.with_settings(opening=opening.id, all_openings=False))
        for opening in project.space.openings
    ]

    def compared(scores: Sequence[float], mark: Mark | None = None) -> list[Marked]:
        best = [score >= max(scores) - 1e-9 for score in scores]
        cells = (
            Marked(score, mark if is_best else None) for score, is_best in zip(scores, best, strict=True)
        )
        return [Marked(", ".join(compress(ids, best)), None), *cells]

    column = total_column(project.settings.method)._replace(scale=None)
    columns = [column._replace(label=f"Opening {opening.label}") for opening in project.space.openings]
    scores = zip(project.components, *(each.scores.totals.tolist() for each in through), strict=True)
    return marked_table(
        "Openings compared",
        [ID, NAME, Column("Best opening"), *columns],
        [(c.id, c.name, *compared(totals, "good" if len(ids) > 1 else None)) for c, *totals in scores],
        totals=("", "System", *(cell for cell, _ in compared([each.score for each in through]))),
        notes=[] if len(ids) > 1 else ["Add another opening in Design to compare it with this one."],
        keys=assessment.scores.ids,
    )
