"""What Procedure III's percentage can be held against."""

from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Column, Table

YARDSTICKS = {"Jetstream 31": 39.38, "BAe 146-300": 68.11}
"""The percentages of two landing gears in service, as Ortmann (2021) gives them."""


def yardstick_sentence(percent: float) -> str:
    low, high = (f"the {name} ({figure:.2f} %)" for name, figure in YARDSTICKS.items())
    place = ("below", "between", "above")[sum(percent > figure for figure in YARDSTICKS.values())]
    return f"{percent:.2f} % lies {place} the landing gears of {low} and {high}."


def yardstick_chart(percent: float) -> Chart:
    score = Column("Accessibility", "%", 2)
    rows = [*((f"{name} landing gear", figure) for name, figure in YARDSTICKS.items()), ("This bay", percent)]
    table = Table(
        "Procedure III against two yardsticks",
        [Column("System"), score],
        sorted(rows, key=lambda row: row[1]),
        notes=["The landing gears' figures are from Ortmann (2021)."],
    )
    return Chart("bars", table, [score], score.header, captions=score)
