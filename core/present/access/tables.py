"""The two methods' results as tables."""

from reachbay.core.access.assessment import Assessment
from reachbay.core.access.criteria import CHECKLISTS, CRITERIA
from reachbay.core.access.procedure3 import AUTOMATIC, TIME_CAVEAT
from reachbay.core.errors import short_list
from reachbay.core.model.settings import METHODS, Method
from reachbay.core.results.table import Column, Mark, Row, Table

ID = Column("Id")
NAME = Column("Component")
BLOCKERS = Column("Blockers", help="The components that must come out first, by the published rule.")
# Totals are means of many scores and never reach their scale's ends, so their colours spread over less.
SCORE_COLUMNS: dict[Method, Column] = {
    "ortmann": Column("Total", digits=2, help="14 criteria, from 1 (worst) to 10.", scale=(5, 8.5)),
    "procedure3": Column(
        "Accessibility",
        "%",
        2,
        "Share of full marks on Procedure III's 13 automatic questions.",
        scale=(30, 90),
    ),
}
MCT = Column("MCT", "min", 2, "Mean corrective time: how long a repair takes by Procedure III.")
ALLOCATED = Column("Allocated", "min", 2, "Its share of the system's repair time, by Chipchak's allocation.")
UNANSWERED = Column("Unanswered", help="Open questions, for which a value stands in.")
WEIGHT = Column("Weight", help="How often it counts in the system's means.")

_LISTED_AT_MOST = 12


def score_text(method: Method, score: float, signed: bool = False) -> str:
    """A system's or component's score with its unit: ``6.68`` or ``71.73 %``."""
    column = SCORE_COLUMNS[method]._replace(signed=signed)
    return f"{column.text(score)} {column.unit}".strip()


def score_table(assessment: Assessment) -> Table:
    """The result table of the project's method."""
    by_criteria = assessment.project.settings.method == "ortmann"
    return ortmann_table(assessment) if by_criteria else procedure3_table(assessment)


def ortmann_table(assessment: Assessment) -> Table:
    result, components = assessment.ortmann, assessment.project.components
    columns = [
        ID,
        NAME,
        SCORE_COLUMNS["ortmann"],
        *(
            Column(label, digits=2, help="The mean of this checklist.", scale=(1, 10))
            for label in CHECKLISTS.values()
        ),
        *(Column(criterion.label, help=criterion.help, scale=(1, 10)) for criterion in CRITERIA),
        WEIGHT,
        BLOCKERS,
    ]
    rows: list[Row] = [
        (
            c.id,
            c.name,
            *score[:4],
            *score.scores.values(),
            score.weight,
            _listed(score.blockers, len(components)),
        )
        for c, score in zip(components, result.components.values(), strict=True)
    ]
    figures = (result.total, result.geometry, result.accessibility, result.human_factor)
    means = (round(mean, 2) for mean in result.criterion_means.values())
    warning = assessment.measures.posture.warning
    return Table(
        METHODS["ortmann"],
        columns,
        rows,
        totals=("", "System", *figures, *means, None, None),
        notes=[warning] if warning else [],
        keys=list(result.components),
    )


def procedure3_table(assessment: Assessment) -> Table:
    result, components = assessment.procedure3, assessment.project.components
    scores = list(result.components.values())
    columns = [
        ID,
        NAME,
        SCORE_COLUMNS["procedure3"],
        MCT,
        ALLOCATED,
        Column("Allocation", help="Whether the MCT is within the allocated time."),
        *(
            Column(score.key.capitalize(), help=f"{score.label}: {score.help}", scale=(0, 4))
            for score in AUTOMATIC
        ),
        BLOCKERS,
    ]
    rows: list[Row] = [
        (
            c.id,
            c.name,
            *score[:3],
            "exceeded" if score.over_allocation else "met",
            *score.scores.values(),
            _listed(score.blockers, len(components)),
        )
        for c, score in zip(components, scores, strict=True)
    ]
    marks: dict[tuple[int, int], Mark] = {
        (row, 5): "bad" for row, s in enumerate(scores) if s.over_allocation
    }
    mean_mct = sum(score.mct for score in scores) / len(scores)
    totals = (
        "",
        "System",
        result.accessibility_percent,
        mean_mct,
        result.mttr,
        *[None] * (len(AUTOMATIC) + 2),
    )
    if assessment.project.settings.approach == "complete":
        columns.insert(2, UNANSWERED)
        rows = [(*row[:2], len(score.unanswered), *row[2:]) for row, score in zip(rows, scores, strict=True)]
        totals = (*totals[:2], sum(len(score.unanswered) for score in scores), *totals[2:])
        marks = {(row, column + 1): mark for (row, column), mark in marks.items()}
        marks |= {(row, 2): "note" for row, score in enumerate(scores) if score.unanswered}
    times = (
        f"MTTR {result.mttr:.2f} min; MCT weighted by failure rate {result.weighted_mttr:.2f} min; "
        f"95th percentile {result.percentile_95:.2f} min. {TIME_CAVEAT}"
    )
    notes = [note for note in (incomplete_note(assessment), times) if note]
    return Table(METHODS["procedure3"], columns, rows, totals, notes, list(result.components), marks)


def incomplete_note(assessment: Assessment) -> str:
    """Which components have open questions and what stands in, or nothing if all is answered."""
    incomplete = [key for key, score in assessment.procedure3.components.items() if score.unanswered]
    if not incomplete:
        return ""
    settings = assessment.project.settings
    return (
        f"Incomplete answers for {short_list(incomplete)}. An open question counts as "
        f"its share of the simple approach's sums (A {settings.sum_a:g}, B {settings.sum_b:g}, "
        f"C {settings.sum_c:g}), and open removal steps as {settings.removal_steps}."
    )


def _listed(blockers: tuple[str, ...], component_count: int) -> str:
    if len(blockers) > _LISTED_AT_MOST and len(blockers) == component_count - 1:
        return f"all {len(blockers)} others"
    return ", ".join(blockers)


def summary_table(assessment: Assessment) -> Table:
    """The system's figures by both methods."""
    ortmann, procedure3 = assessment.ortmann, assessment.procedure3
    rows: list[Row] = [
        (f"{METHODS['ortmann']}: total", ortmann.total, "of 10"),
        *((f"{label} checklist", getattr(ortmann, key), "of 10") for key, label in CHECKLISTS.items()),
        (f"{METHODS['procedure3']}: accessibility", procedure3.accessibility_percent, "%"),
        ("Mean time to repair (MTTR), as allocated", procedure3.mttr, "min"),
        ("MTTR weighted by failure rate", procedure3.weighted_mttr, "min"),
        ("95th-percentile repair time", procedure3.percentile_95, "min"),
    ]
    notes = [
        f"Through opening {assessment.measures.opening.label}.",
        incomplete_note(assessment),
        TIME_CAVEAT,
    ]
    return Table(
        "System",
        [Column("Figure"), Column("Value", digits=2), Column("Unit")],
        rows,
        notes=list(filter(None, notes)),
    )


def checklist_table(assessment: Assessment) -> Table:
    """How each MCT comes about: the sums of the three checklists."""
    scores = assessment.procedure3.components
    sums = (Column(f"Sum {name}", help=f"Of all questions in checklist {name}.") for name in "ABC")
    rows = [
        (c.label, len(score.unanswered), *score.checklist_sums, score.mct, score.allocated_time)
        for c, score in zip(assessment.project.components, scores.values(), strict=True)
    ]
    return Table(
        "Procedure III checklists",
        [NAME, UNANSWERED, *sums, MCT, ALLOCATED],
        rows,
        notes=list(filter(None, (incomplete_note(assessment), TIME_CAVEAT))),
        marks={(row, 1): "note" for row, score in enumerate(scores.values()) if score.unanswered},
    )
