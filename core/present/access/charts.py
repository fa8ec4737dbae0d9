"""The two methods' results as charts."""

from reachbay.core.access.assessment import Assessment
from reachbay.core.access.criteria import CHECKLISTS, CRITERIA
from reachbay.core.access.procedure3 import AUTOMATIC, TIME_CAVEAT
from reachbay.core.model.settings import METHODS
from reachbay.core.present.access.tables import ALLOCATED, MCT, NAME, SCORE_COLUMNS, incomplete_note
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Column, Mark, Row, Table

_OUT_OF_TEN, _OUT_OF_FOUR = "Score (1 to 10)", "Score (0 to 4)"


def system_charts(assessment: Assessment) -> list[Chart]:
    return [
        by_component(assessment),
        by_criterion(assessment),
        against_allocation(assessment),
        both_methods(assessment),
    ]


def _labels(assessment: Assessment) -> list[str]:
    return [component.label for component in assessment.project.components]


def _by_criteria(assessment: Assessment) -> bool:
    return assessment.project.settings.method == "ortmann"


def by_component(assessment: Assessment) -> Chart:
    columns = [NAME, SCORE_COLUMNS[assessment.project.settings.method]]
    rows: list[Row] = list(zip(_labels(assessment), assessment.component_scores.values(), strict=True))
    if _by_criteria(assessment):
        columns += [Column(label, digits=2) for label in CHECKLISTS.values()]
        rows = [
            (*row, *score[1:4])
            for row, score in zip(rows, assessment.ortmann.components.values(), strict=True)
        ]
    value = _OUT_OF_TEN if _by_criteria(assessment) else columns[1].header
    series = (
        range(1, len(columns)) if len(rows) <= 30 else [1]
    )  # more bars than that would be too thin to read
    return Chart("bars", Table("Scores by component", columns, rows), series, value)


def _criterion_scores(assessment: Assessment, key: str) -> dict[str, int]:
    if _by_criteria(assessment):
        return {
            criterion.label: assessment.ortmann.components[key].scores[criterion.key]
            for criterion in CRITERIA
        }
    scores = assessment.procedure3.components[key].scores
    return {f"{question.label} ({question.key})": scores[question.key] for question in AUTOMATIC}


def by_criterion(assessment: Assessment) -> Chart:
    if _by_criteria(assessment):
        means = {criterion.label: assessment.ortmann.criterion_means[criterion.key] for criterion in CRITERIA}
    else:
        each = [_criterion_scores(assessment, key) for key in assessment.procedure3.components]
        means = {label: sum(scores[label] for scores in each) / len(each) for label in each[0]}
    table = Table(
        "Scores by criterion", [Column("Criterion"), Column("System mean", digits=2)], list(means.items())
    )
    return Chart("bars", table, [1], _OUT_OF_TEN if _by_criteria(assessment) else _OUT_OF_FOUR)


def two_components(assessment: Assessment, first: str, second: str) -> Chart:
    one, other = (_criterion_scores(assessment, key) for key in (first, second))
    columns = [
        Column("Criterion"),
        *(Column(assessment.project.component(key).label) for key in (first, second)),
    ]
    table = Table(
        "Two components against each other", columns, [(label, one[label], other[label]) for label in one]
    )
    return Chart("bars", table, [1, 2], _OUT_OF_TEN if _by_criteria(assessment) else _OUT_OF_FOUR)


def against_allocation(assessment: Assessment) -> Chart:
    scores = list(assessment.procedure3.components.values())
    rows = [
        (label, score.mct, score.allocated_time, score.mct - score.allocated_time)
        for label, score in zip(_labels(assessment), scores, strict=True)
    ]
    marks: dict[tuple[int, int], Mark] = {
        (row, 1): "bad" for row, s in enumerate(scores) if s.over_allocation
    }
    notes = [f"▼ marks an MCT over its allocated time. {TIME_CAVEAT}", incomplete_note(assessment)]
    columns = [NAME, MCT, ALLOCATED, Column("Excess", "min", 2, signed=True)]
    table = Table("MCT against allocated time", columns, rows, notes=list(filter(None, notes)), marks=marks)
    return Chart("bars", table, [1, 2], "Time [min]")


def both_methods(assessment: Assessment) -> Chart:
    ortmann, procedure3 = assessment.ortmann, assessment.procedure3
    scores = zip(
        _labels(assessment), ortmann.components.values(), procedure3.components.values(), strict=True
    )
    table = Table(
        "The two methods side by side",
        [NAME, *(Column(label, "%", 2) for label in METHODS.values())],
        [(label, 10 * one.total, other.accessibility_percent) for label, one, other in scores],
        totals=("System", 10 * ortmann.total, procedure3.accessibility_percent),
        notes=["The 14-criterion total is multiplied by 10 to stand beside Procedure III's percentage."],
    )
    return Chart("bars", table, [1, 2], "Score [%]")
