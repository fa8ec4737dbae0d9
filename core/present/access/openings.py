"""The openings of one bay, compared."""

from reachbay.core.access.assessment import Assessment, assess
from reachbay.core.present.access.tables import ID, NAME, SCORE_COLUMNS
from reachbay.core.results.table import Column, Mark, Row, Table


def opening_table(assessment: Assessment) -> Table:
    """Each component's score through each opening, by the project's method, and the best for each."""
    project = assessment.project
    ids = [opening.id for opening in project.space.openings]
    through = [
        assessment if opening is project.opening else assess(project.with_settings(opening=opening.id))
        for opening in project.space.openings
    ]

    def best(scores: tuple[float, ...]) -> list[int]:
        return [index for index, score in enumerate(scores) if score >= max(scores) - 1e-9]

    def with_best(scores: tuple[float, ...]) -> Row:
        return ", ".join(ids[index] for index in best(scores)), *scores

    scores = list(zip(*(each.component_scores.values() for each in through), strict=True))
    marks: dict[tuple[int, int], Mark] = {
        (row, 3 + i): "good" for row, own in enumerate(scores) for i in best(own)
    }
    column = SCORE_COLUMNS[project.settings.method]._replace(scale=None)
    return Table(
        "Openings compared",
        [
            ID,
            NAME,
            Column("Best opening"),
            *(column._replace(label=f"Opening {o.label}") for o in project.space.openings),
        ],
        [(c.id, c.name, *with_best(own)) for c, own in zip(project.components, scores, strict=True)],
        totals=("", "System", *with_best(tuple(each.score for each in through))),
        notes=[] if len(ids) > 1 else ["Add another opening in Design to compare it with this one."],
        keys=[component.id for component in project.components],
        marks=marks if len(ids) > 1 else {},
    )
