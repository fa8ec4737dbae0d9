"""The methods' results as charts."""

from reachbay.core.access.assessment import Assessment
from reachbay.core.access.method import Method, Scores
from reachbay.core.access.ortmann import ORTMANN
from reachbay.core.access.procedure3 import PROCEDURE3, TIME_CAVEAT
from reachbay.core.present.access.tables import ALLOCATED, MCT, NAME, incomplete_note, total_column
from reachbay.core.present.access.yardsticks import yardstick_chart
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Column, Marked, Table, marked_table

CRITERION = Column("Criterion")
_MOST_WITH_CHECKLISTS = 30
"""With more components, further bars would be too thin to read."""


def system_charts(assessment: Assessment) -> list[Chart]:
    charts = [chart(assessment) for chart in (by_component, by_criterion, against_allocation, both_methods)]
    return [*charts, yardstick_chart(assessment.procedure3.accessibility_percent)]


def _labels(assessment: Assessment) -> list[str]:
    return [component.label for component in assessment.project.components]


def score_axis(method: Method) -> str:
    return "Score ({} to {})".format(*method.scale)


def total_axis(method: Method) -> str:
    return total_column(method.key).header if method.unit else score_axis(method)


def criterion_means(scores: Scores) -> dict[str, float]:
    return dict(zip((c.title for c in scores.method.criteria), scores.means(scores.points), strict=True))


def by_component(assessment: Assessment) -> Chart:
    scores, method = assessment.scores, assessment.scores.method
    total, checklists = (
        total_column(method.key),
        [Column(label, digits=2) for label in method.checklists.values()],
    )
    rows = list(zip(_labels(assessment), scores.totals.tolist(), *scores.checklists.T.tolist(), strict=True))
    table = Table("Scores by component", [NAME, total, *checklists], rows)
    series = [total, *checklists] if len(rows) <= _MOST_WITH_CHECKLISTS else [total]
    return Chart("bars", table, series, total_axis(method))


def by_criterion(assessment: Assessment) -> Chart:
    scores, mean = assessment.scores, Column("System mean", digits=2)
    rows = list(criterion_means(scores).items())
    return Chart(
        "bars", Table("Scores by criterion", [CRITERION, mean], rows), [mean], score_axis(scores.method)
    )


def two_components(assessment: Assessment, first: str, second: str) -> Chart:
    scores, series = (
        assessment.scores,
        [Column(assessment.project.component(key).label) for key in (first, second)],
    )
    points = scores.points[[scores.ids.index(first), scores.ids.index(second)]].tolist()
    rows = list(zip((c.title for c in scores.method.criteria), *points, strict=True))
    table = Table("Two components against each other", [CRITERION, *series], rows)
    return Chart("bars", table, series, score_axis(scores.method))


def against_allocation(assessment: Assessment) -> Chart:
    rows = [
        (
            label,
            Marked(s.mct, "bad" if s.over_allocation else None),
            s.allocated_time,
            s.mct - s.allocated_time,
        )
        for label, s in zip(_labels(assessment), assessment.procedure3.components.values(), strict=True)
    ]
    notes = [
        f"▼ marks a repair time (MCT) over its allocated time. {TIME_CAVEAT}",
        incomplete_note(assessment),
    ]
    columns = [NAME, MCT, ALLOCATED, Column("Excess", "min", 2, signed=True)]
    table = marked_table("Repair time against allocation", columns, rows, notes=list(filter(None, notes)))
    return Chart("bars", table, [MCT, ALLOCATED], "Time [min]")


def both_methods(assessment: Assessment) -> Chart:
    ortmann, procedure3 = assessment.ortmann, assessment.procedure3
    scores = zip(
        _labels(assessment), ortmann.components.values(), procedure3.components.values(), strict=True
    )
    series = [Column(method.label, "%", 2) for method in (ORTMANN, PROCEDURE3)]
    table = Table(
        "The two methods side by side",
        [NAME, *series],
        [(label, 10 * one.total, other.accessibility_percent) for label, one, other in scores],
        totals=("System", 10 * ortmann.total, procedure3.accessibility_percent),
        notes=["The 14-criterion total is multiplied by 10 to stand beside Procedure III's percentage."],
    )
    return Chart("bars", table, series, "Score [%]")
