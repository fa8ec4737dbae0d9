"""An optimization's result in words, tables and charts."""

import math
from collections.abc import Sequence

from reachbay.core.access.assessment import METHODS
from reachbay.core.model.settings import METHOD_LABELS, MethodKey
from reachbay.core.optimize.solve import Optimization
from reachbay.core.present.access.comparison import comparison_section
from reachbay.core.present.access.tables import total_column
from reachbay.core.results.chart import Chart
from reachbay.core.results.records import fields_table
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table


def score_column(method: MethodKey, label: str) -> Column:
    """Optimizers differ in the third decimal of the 14 criteria's total."""
    return total_column(method)._replace(label=label, digits=METHODS[method].fine_digits, scale=None)


def gain_in_words(result: Optimization) -> str:
    column = score_column(result.start.settings.method, "")
    after = f"{column.text(result.after)} {column.unit}".strip()
    if result.before is None:
        return f"Repaired, and scores {after}"
    gain = column._replace(signed=True).text(result.after - result.before)
    return f"{column.text(result.before)} → {after} ({gain})"


def bound_in_words(result: Optimization) -> str:
    """How far from the best the layout can be, and for which position step that is proven."""
    grid = f"for moves in steps of {result.start.optimizer.step:g} cm"
    if result.optimal:
        return f"This is the best possible layout {grid}."
    if result.bound is None:
        more = "more time" if result.start.optimizer.solver == "exact" else "the exact solver"
        return f"A better layout may exist; {more} can prove how much better at most."
    percent = math.ceil(1000 * (result.bound - result.after) / result.bound) / 10
    column = score_column(result.start.settings.method, "")
    places = 10 ** (column.digits or 0)
    bound = f"{column.text(math.ceil(result.bound * places - 1e-6) / places)} {column.unit}".strip()
    return f"This is at most {percent:.1f} % from the best: no layout scores more than {bound} {grid}."


def summary_table(result: Optimization) -> Table:
    method, settings = result.start.settings.method, result.start.optimizer
    pairs = list(zip(result.start.components, result.project.components, strict=True))
    columns = [
        Column("Solver"),
        score_column(method, "Before"),
        score_column(method, "After"),
        score_column(method, "Bound")._replace(
            help="No layout scores more. Only the exact solver proves one."
        ),
        Column("Moved", help="How many components changed their place or were turned."),
        Column("Turned", help="How many components were turned."),
        Column("Evaluations", digits=0, help="How many layouts were scored."),
        Column("Time", "s", 1),
        Column("Seed"),
    ]
    row = (
        settings.solver,
        result.before,
        result.after,
        result.bound,
        sum(old.pose != new.pose for old, new in pairs),
        sum(old.size != new.size for old, new in pairs),
        result.evaluations,
        result.seconds,
        str(result.seed),
    )
    return Table(f"Optimization by {METHOD_LABELS[method]}", columns, [row], notes=remarks(result))


def remarks(result: Optimization) -> list[str]:
    notes = []
    if result.before is None:
        notes.append("The start broke a rule and was repaired.")
    elif result.project == result.start:
        notes.append("No move gained anything, so the layout is unchanged.")
    if result.stopped:
        notes.append("The run was stopped early.")
    return [*notes, bound_in_words(result)]


def history_chart(method: MethodKey, history: Sequence[tuple[float, float]]) -> Chart:
    """The best score against time, from pairs of the two."""
    best = score_column(method, "Best score")
    return Chart(
        "steps", Table("Best score so far", [Column("Time", "s", 3), best], history), [best], best.header
    )


def result_history(result: Optimization) -> Chart:
    return history_chart(result.start.settings.method, [*result.history, (result.seconds, result.after)])


def optimization_sections(result: Optimization) -> list[Section]:
    settings = fields_table("Optimizer settings", (result.start.optimizer, None))
    return [
        Section("Optimization", [summary_table(result), result_history(result), settings]),
        comparison_section("Before and after optimization", result.start, result.project),
    ]
