"""One setting's results as tables and charts."""

from collections.abc import Sequence

import numpy as np

from reachbay.core.lifecycle.life.economics import Account, discounted
from reachbay.core.lifecycle.life.figures import Figures
from reachbay.core.lifecycle.outcome import Comparison, margins
from reachbay.core.lifecycle.simulation import LifecycleResult
from reachbay.core.present.lifecycle.words import DRIVERS, MILLION, caveats, retirement, setting_text
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Cell, Column, Marked, Row, Table, marked_table

NPV_HELP = "Net present value: the yearly cash flows, discounted to entry into service, less the purchase."
_MOST_DRIVERS = 7
_PHM_HELP = "Prognostics and health management (PHM)."
_WITHOUT, _WITH = "Without prognostics", "With prognostics"

FIGURES = {
    "npv": ("Net present value (NPV)", "USD"),
    "revenue": ("Revenue", "USD"),
    "maintenance_cost": ("Maintenance cost", "USD"),
    "labour_cost": ("Of which labour", "USD"),
    "delay_cost": ("Delay cost", "USD"),
    "scheduled_flights": ("Flights scheduled", "flights"),
    "lost_to_checks": ("Flights lost to planned work", "flights"),
    "cancelled": ("Flights cancelled", "flights"),
    "flights": ("Flights flown", "flights"),
    "delay_hours": ("Delay", "h"),
    "planned_mh": ("Planned work", "man-hours"),
    "line_mh": ("Line checks", "man-hours"),
    "unscheduled_mh": ("Unscheduled work", "man-hours"),
    "maintenance_events": ("Maintenance events", "events"),
    "predicted_failures": ("Failures prevented", "events"),
    "unscheduled_events": ("Unscheduled removals", "events"),
}
"""The label and unit of each field of ``Figures``."""

_DIRECTION = {"npv": 1, "revenue": 1, "flights": 1} | dict.fromkeys(
    ("maintenance_cost", "labour_cost", "delay_cost", "lost_to_checks", "cancelled", "delay_hours"), -1
)


def margin_column(unit: str = "", digits: int = 0, label: str = "± 95 %") -> Column:
    return Column(
        label, unit, digits, "Half the width of the 95 % confidence interval of the mean difference."
    )


def figures_table(
    title: str, comparison: Comparison, sides: Sequence[Column], notes: Sequence[str], digits: int = 0
) -> Table:
    difference = comparison.difference
    means = comparison.baseline.mean, comparison.scenario.mean, difference.mean
    spreads = difference.margin or [None] * len(Figures._fields)
    rows: list[list[Cell | Marked]] = []
    for name, before, after, change, margin in zip(Figures._fields, *means, spreads, strict=True):
        clear = name in _DIRECTION and margin is not None and abs(change) > margin
        marked = Marked(change, None if not clear else "good" if change * _DIRECTION[name] > 0 else "bad")
        rows.append([*FIGURES[name], before, after, marked, margin])
    change_columns = Column("Difference", digits=digits, signed=True), margin_column(digits=digits)
    columns = Column("Figure"), Column("Unit"), *sides, *change_columns
    return marked_table(title, columns, rows, notes=[*notes, *caveats(difference)])


def summary_table(result: LifecycleResult) -> Table:
    sides = [Column(label, digits=0, help=_PHM_HELP) for label in (_WITHOUT, _WITH)]
    notes = [f"{setting_text(result.inputs)}.", *retirement(result.timeline)]
    return figures_table("Lifecycle summary", result.comparison, sides, notes)


def driver_charts(result: LifecycleResult) -> list[Chart]:
    """None if nothing moves the gain."""
    change = Column(
        "Change of the gain", "M USD", 3, "In NPV, and so in what the system may cost.", signed=True
    )
    margin = margin_column("M USD", 3)
    rows = [
        (
            DRIVERS[driver.input].capitalize(),
            driver.change / MILLION,
            driver.margin and driver.margin / MILLION,
        )
        for driver in result.drivers[:_MOST_DRIVERS]
    ]
    note = (
        "Each input in turn is raised by a tenth. Those with an interval were simulated anew, on up to "
        "25 lives."
    )
    table = Table("Inputs that move the gain most", [Column("Input"), change, margin], rows, notes=[note])
    return [Chart("bars", table, [change], "Change for +10 % [M USD]", errors=[margin])] * bool(rows)


def cost_charts(result: LifecycleResult) -> list[Chart]:
    """The change of each cost and the costs themselves, over the whole life. Unused accounts are left out."""
    comparison = result.comparison
    difference = comparison.difference
    without, with_it, change = (
        (0 - side.accounts.mean(axis=0) / MILLION).tolist() for side in (*comparison, difference)
    )
    spreads = margins(difference.accounts / MILLION) if difference.runs > 1 else [None] * len(Account)
    used = [
        account
        for account in Account
        if account != Account.REVENUE and (without[account] or with_it[account])
    ]
    sides = [Column(label, "M USD", 3, _PHM_HELP) for label in (_WITHOUT, _WITH)]
    changed, margin = Column("Difference", "M USD", 3, signed=True), margin_column("M USD", 3)
    columns = Column("Category"), *sides, changed, margin

    def table(title: str, accounts: Sequence[Account]) -> Table:
        rows = [(a.label, without[a], with_it[a], change[a], spreads[a]) for a in accounts]
        totals = "Total", *(sum(side[a] for a in accounts) for side in (without, with_it, change)), None
        return Table(title, columns, rows, totals, notes=["Over the whole life, not discounted."])

    upkeep = [account for account in used if account <= Account.DELAYS]
    return [
        Chart("bars", table("Maintenance and delay cost", upkeep), sides, "Cost [M USD]"),
        Chart(
            "bars", table("Change of cost by category", used), [changed], "Change [M USD]", errors=[margin]
        ),
    ]


def cash_charts(result: LifecycleResult) -> list[Chart]:
    """Year 0 is the purchase, on the first day of the life."""
    inputs = result.inputs
    without, with_it = (side.cash.sum(axis=0) / MILLION for side in result.comparison)
    flows = np.array([without, with_it, with_it - without])
    running = discounted(flows, inputs.prices.discount_rate).cumsum(axis=1)
    *sides, gain = (Column(label, "M USD", 3, _PHM_HELP) for label in (_WITHOUT, _WITH, "Difference"))
    columns = [Column("Year of service", digits=0), *sides, gain]
    notes = [f"Year 0 is the purchase, and year 1 is {inputs.operation.entry_year}."]

    def table(title: str, values: Sequence[Sequence[float]], totals: Row | None = None) -> Table:
        return Table(title, columns, [(year, *row) for year, row in enumerate(values)], totals, notes)

    yearly = table("Cash flow by year", flows.T.tolist(), ("Total", *flows.sum(axis=1).tolist()))
    accounts = result.comparison.difference.cash / MILLION
    shown = [account for account in Account if accounts[account].any()] or [Account.REVENUE]
    by_account = Table(
        "Change of cash flow by year",
        [columns[0], *(Column(account.label, "M USD", 3, signed=True) for account in shown)],
        [(year, *row) for year, row in enumerate(accounts[shown].T.tolist())],
        notes=["Above zero: more income or less cost than without prognostics.", *notes],
    )
    return [
        Chart("bars", yearly, sides, "Cash flow [M USD]"),
        Chart("stacked", by_account, by_account.columns[1:], "Change [M USD]"),
        Chart("lines", table("Gain in NPV up to each year", running.T.tolist()), [gain], "Gain [M USD]"),
    ]
