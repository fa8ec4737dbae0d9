"""One setting's results as tables and charts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np

from reachbay.core.lifecycle.layouts import LayoutValue
from reachbay.core.lifecycle.life.economics import Account, discounted
from reachbay.core.lifecycle.life.one_life import Figures
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.outcome import Comparison, Outcome, margins
from reachbay.core.lifecycle.simulation import LifecycleResult
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Cell, Column, Marked, Row, Table, marked_table

MILLION = 1e6
NPV_HELP = "Net present value: the yearly cash flows, discounted to entry into service, less the purchase."
_PHM_HELP = "PHM: prognostics and health management."
_WITHOUT, _WITH = "Without PHM", "With PHM"
_TASK = Column("Task")
_DUE_AND_DONE = (
    Column("Due", "day", 0, "The day of the last ground time that would have served."),
    Column("Done", "day", 0, "The day of the life on which the ground time starts."),
)

FIGURES = {
    "npv": ("Net present value (NPV)", "USD"),
    "revenue": ("Revenue", "USD"),
    "maintenance_cost": ("Maintenance cost", "USD"),
    "labour_cost": ("Of which labour", "USD"),
    "delay_cost": ("Delay cost", "USD"),
    "scheduled_flights": ("Flights scheduled", "flights"),
    "lost_to_checks": ("Flights lost to checks", "flights"),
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


def money(amount: float, signed: bool = False, like: float | None = None) -> str:
    """In millions from 100,000 on; ``like`` gives another amount whose form to take."""
    if abs(amount if like is None else like) >= 1e5:
        return f"{Column('', digits=2, signed=signed).text(amount / MILLION)} M USD"
    return f"{Column('', digits=0, signed=signed).text(amount)} USD"


def npv_change(difference: Outcome) -> str:
    """The mean with its confidence interval, such as ``+3.21 ± 0.04 M USD``."""
    mean, margin = difference.mean.npv, difference.margin
    if margin is None:
        return money(mean, signed=True)
    return f"{money(mean, signed=True).split(' ')[0]} ± {money(margin.npv, like=mean)}"


def verdict(result: LifecycleResult) -> str:
    """What the system may cost, in a sentence."""
    if not result.has_prognostics:
        return "No prognostics act, so nothing differs. Raise coverage, redundancy or escalation."
    running = " on top of its yearly cost" if result.inputs.prognostics.yearly_cost else ""
    if result.break_even_price < 0:
        return "The system does not pay, even if it costs nothing to buy."
    return f"The system may cost at most {money(result.break_even_price)} to buy{running}."


def setting_text(inputs: LifecycleInputs) -> str:
    system = inputs.prognostics
    return (
        f"Coverage {system.coverage:g}, task redundancy {system.redundancy:g}, "
        f"interval escalation {system.escalation:g}"
    )


def _caveats(difference: Outcome) -> list[str]:
    runs = f"Means of {difference.runs} lives." if difference.runs > 1 else "One life, so no intervals."
    return [f"{runs} Only the NPV is discounted.", *_unproven(difference.unproven_periods)]


def _unproven(periods: int) -> list[str]:
    return [f"Planning periods whose plan keeps every limit but is not proven cheapest: {periods}."] * bool(
        periods
    )


def _figures_table(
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
    return marked_table(title, columns, rows, notes=[*notes, *_caveats(difference)])


def summary_table(result: LifecycleResult) -> Table:
    inputs = result.inputs
    notes = [f"{setting_text(inputs)}."]
    if inputs.programme.kind == "blocks" and inputs.prognostics.escalation:
        notes.append("Interval escalation acts on single tasks, and this programme has none.")
    sides = [Column(label, digits=0, help=_PHM_HELP) for label in (_WITHOUT, _WITH)]
    return _figures_table("Lifecycle summary", result.comparison, sides, notes)


def layout_table(value: LayoutValue) -> Table:
    sides = (
        Column("Reference", digits=0, help=value.reference),
        Column("Candidate", digits=0, help=value.candidate),
    )
    notes = [f"Reference: {value.reference}. Candidate: {value.candidate}."]
    return _figures_table("Lifecycle value of a layout", value.comparison, sides, notes, digits=1)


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


def plan_table(
    timeline: Timeline, first_day: int = 1, last_day: int | None = None, title: str = "Task plan"
) -> Table:
    """The work done on these days of the life; by default all of it."""
    columns = (
        Column("Event", digits=0, help="Tasks with the same number share one ground time."),
        Column("Aircraft", digits=0),
        Column("Date"),
        _TASK,
        *_DUE_AND_DONE,
        Column("Location"),
        Column("Labour", "MH", 1, "Man-hours."),
        Column(
            "Wasted life", "USD", 0, "The task's cost times the unused share of its interval. Not paid out."
        ),
    )
    rows = [
        (
            entry.event,
            entry.aircraft,
            (timeline.first_date + timedelta(days=entry.day - 1)).isoformat(),
            f"{entry.task} (predicted)" if entry.predicted else entry.task,
            entry.due_day,
            entry.day,
            entry.location,
            entry.man_hours,
            entry.wasted_life,
        )
        for entry in timeline.entries
        if first_day <= entry.day <= (last_day or timeline.days)
    ]
    count = f"{len(rows)} tasks in {len({row[0] for row in rows})} maintenance events."
    return Table(title, columns, rows, notes=[count, *_unproven(timeline.unproven_periods)])


def timeline_chart(timeline: Timeline, first_day: int, days: int) -> Chart:
    """One line a task, from its due date back to its event. Tasks of one event end one above the other."""
    last_day = min(first_day + days - 1, timeline.days)
    whose = "the fleet" if timeline.aircraft > 1 else "the first run"
    table = plan_table(timeline, first_day, last_day, f"Timeline of {whose}, days {first_day} to {last_day}")
    if timeline.aircraft == 1:
        return Chart("spans", table, _DUE_AND_DONE, "Day of the life", x=_TASK)
    rows = sorted(((f"{row[1]}: {row[3]}", *row) for row in table.rows), key=lambda row: str(row[2]).zfill(2))
    by_aircraft = replace(table, columns=(Column("Aircraft and task"), *table.columns), rows=rows)
    return Chart("spans", by_aircraft, _DUE_AND_DONE, "Day of the life")
