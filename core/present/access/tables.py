"""The two methods' results as tables."""

from dataclasses import replace

from reachbay.core.access.assessment import METHODS, Assessment
from reachbay.core.access.method import Scores
from reachbay.core.access.ortmann import CHECKLISTS, ORTMANN
from reachbay.core.access.procedure3 import AUTOMATIC, PROCEDURE3, TIME_CAVEAT, Procedure3Score
from reachbay.core.errors import short_list
from reachbay.core.present.access.yardsticks import yardstick_sentence
from reachbay.core.results.table import Cell, Column, Marked, Row, Table, marked_table

ID = Column("Id")
NAME = Column("Component")
BLOCKERS = Column("Blockers", help="The components that must come out first, by the published rule.")
MCT = Column("MCT", "min", 2, "Mean corrective time: how long a repair takes by Procedure III.")
ALLOCATED = Column("Allocated", "min", 2, "Its share of the system's repair time, by Chipchak's allocation.")
UNANSWERED = Column("Unanswered", help="Open questions, for which a value stands in.")
OPENING = Column("Opening", help="The one through which it scores best.")
WEIGHT = Column("Weight", help="How often it counts in the system's means.")

_NAMED_AT_MOST = 12


def total_column(key: str) -> Column:
    method = METHODS[key]
    return Column(method.total_label, method.unit, 2, method.help, scale=method.usual_totals)


def score_text(method: str, score: float, signed: bool = False) -> str:
    """A system's or component's score with its unit: ``6.68`` or ``71.73 %``."""
    column = total_column(method)._replace(signed=signed)
    return f"{column.text(score)} {column.unit}".strip()


def system_means(scores: Scores) -> dict[str, float]:
    """Of each checklist and each criterion, by label."""
    method = scores.method
    labels = [
        *(f"{label} checklist" for label in method.checklists.values()),
        *(c.title for c in method.criteria),
    ]
    return dict(zip(labels, [*scores.means(scores.checklists), *scores.means(scores.points)], strict=True))


def score_table(assessment: Assessment) -> Table:
    """The result table of the project's method."""
    scores = assessment.scores
    return procedure3_table(assessment) if scores.method.timed else criteria_table(scores)


def ortmann_table(assessment: Assessment) -> Table:
    return criteria_table(ORTMANN.score(assessment.measures))


def criteria_table(scores: Scores) -> Table:
    method, components = scores.method, scores.project.components
    mean = Column("", digits=2, help="The mean of this checklist.", scale=method.scale)
    columns = [
        ID,
        NAME,
        total_column(method.key),
        *(mean._replace(label=c) for c in method.checklists.values()),
    ]
    columns += [
        *(Column(c.label, help=c.help, scale=method.scale) for c in method.criteria),
        WEIGHT,
        BLOCKERS,
    ]
    figures = scores.totals.tolist(), scores.checklists.tolist(), scores.points.tolist(), scores.weights
    rows = [
        (c.id, c.name, total, *checklists, *points, weight, _named(blockers, len(components)))
        for c, total, checklists, points, weight, blockers in zip(
            components, *figures, scores.blockers, strict=True
        )
    ]
    means = *scores.means(scores.checklists), *(round(mean, 2) for mean in scores.means(scores.points))
    table = Table(
        method.label,
        columns,
        rows,
        ("", "System", scores.total, *means, None, None),
        scores.warnings,
        scores.ids,
    )
    return _with_openings(table, scores)


def procedure3_table(assessment: Assessment) -> Table:
    result, components = assessment.procedure3, assessment.project.components
    scores, asked = list(result.components.values()), assessment.project.settings.approach == "complete"
    columns = [ID, NAME, *[UNANSWERED] * asked, total_column(PROCEDURE3.key), MCT, ALLOCATED]
    columns.append(Column("Allocation", help="Whether the MCT is within the allocated time."))
    columns += [Column(q.title, help=q.help, scale=PROCEDURE3.scale) for q in AUTOMATIC]
    rows = []
    for c, score in zip(components, scores, strict=True):
        verdict = Marked("exceeded", "bad") if score.over_allocation else "met"
        row: list[Cell | Marked] = [c.id, c.name, *[_unanswered(score)] * asked, *score[:3], verdict]
        rows.append([*row, *score.scores.values(), _named(score.blockers, len(components))])
    still_open, times = sum(len(s.unanswered) for s in scores), (result.weighted_mttr, result.mttr)
    verdict = "exceeded" if times[0] > times[1] * (1 + 1e-12) else "met"
    figures: Row = *[still_open] * asked, result.accessibility_percent, *times, verdict
    totals = "", "System", *figures, *[None] * (len(AUTOMATIC) + 1)
    weighting = (
        f"The System row is weighted by failure rate; its allocation is {_mttr_source(assessment)}. "
        f"95 % of repairs take up to {result.weighted_percentile_95:.1f} min. {TIME_CAVEAT}"
    )
    notes = list(filter(None, (incomplete_note(assessment), weighting)))
    table = marked_table(PROCEDURE3.label, [*columns, BLOCKERS], rows, totals, notes, list(result.components))
    return _with_openings(table, PROCEDURE3.score(assessment.measures))


def _mttr_source(assessment: Assessment) -> str:
    sources = {
        "mean": "the plain mean of the MCTs",
        "given": "given",
        "availability": "from the availability",
    }
    return sources[assessment.project.settings.mttr_source]


def _with_openings(table: Table, scores: Scores) -> Table:
    if not scores.measures.alternatives:
        return table
    rows = [(*row, measures.opening.id) for row, measures in zip(table.rows, scores.through, strict=True)]
    return replace(table, columns=[*table.columns, OPENING], rows=rows, totals=(*(table.totals or ()), None))


def _unanswered(score: Procedure3Score) -> Marked:
    return Marked(len(score.unanswered), "note" if score.unanswered else None)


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


def _named(blockers: tuple[str, ...], component_count: int) -> str:
    if len(blockers) > _NAMED_AT_MOST and len(blockers) == component_count - 1:
        return f"all {len(blockers)} others"
    return ", ".join(blockers)


def summary_table(assessment: Assessment) -> Table:
    """The system's figures by both methods."""
    ortmann, procedure3 = assessment.ortmann, assessment.procedure3
    rows: list[Row] = [
        (f"{ORTMANN.label}: total", ortmann.total, "of 10"),
        *((f"{label} checklist", getattr(ortmann, key), "of 10") for key, label in CHECKLISTS.items()),
        (f"{PROCEDURE3.label}: accessibility", procedure3.accessibility_percent, "%"),
        ("Mean time to repair (MTTR), as allocated", procedure3.mttr, "min"),
        ("Mean repair time, weighted by failure rate", procedure3.weighted_mttr, "min"),
        ("95 % of repairs take up to", procedure3.weighted_percentile_95, "min"),
    ]
    notes = [
        "Each component through its best opening."
        if assessment.measures.alternatives
        else f"Through opening {assessment.measures.opening.label}.",
        yardstick_sentence(procedure3.accessibility_percent),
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
        (c.label, _unanswered(score), *score.checklist_sums, score.mct, score.allocated_time)
        for c, score in zip(assessment.project.components, scores.values(), strict=True)
    ]
    notes = list(filter(None, (incomplete_note(assessment), TIME_CAVEAT)))
    return marked_table(
        "Procedure III checklists", [NAME, UNANSWERED, *sums, MCT, ALLOCATED], rows, notes=notes
    )
