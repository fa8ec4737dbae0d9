"""A plan of tasks as a table and as a timeline."""

from dataclasses import replace
from datetime import timedelta

from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.present.lifecycle.words import plan_quality
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Column, Table

_AIRCRAFT, _TASK = Column("Aircraft", digits=0), Column("Task")
_DUE_AND_DONE = (
    Column("Due", "day", 0, "The day of the last ground time that would have served."),
    Column("Done", "day", 0, "The day of the life on which the ground time starts."),
)


def plan_table(
    timeline: Timeline, first_day: int = 1, last_day: int | None = None, title: str = "Task plan"
) -> Table:
    """The work done on these days of the life; by default all of it."""
    columns = (
        Column("Event", digits=0, help="Tasks with the same number share one ground time."),
        _AIRCRAFT,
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
    return Table(title, columns, rows, notes=[count, *plan_quality(timeline.plan_gap)])


def timeline_chart(timeline: Timeline, first_day: int, days: int) -> Chart:
    """One line a task, from its due date back to its event. Tasks of one event end one above the other."""
    last_day = min(first_day + days - 1, timeline.days)
    whose = "the fleet" if timeline.aircraft > 1 else "the first run"
    table = plan_table(timeline, first_day, last_day, f"Timeline of {whose}, days {first_day} to {last_day}")
    if timeline.aircraft == 1:
        return Chart("spans", table, _DUE_AND_DONE, "Day of the life", x=_TASK)
    aircraft, task = table.index(_AIRCRAFT), table.index(_TASK)
    ordered = sorted(table.rows, key=lambda row: str(row[aircraft]).zfill(2))
    rows = [(f"{row[aircraft]}: {row[task]}", *row) for row in ordered]
    by_aircraft = replace(table, columns=(Column("Aircraft and task"), *table.columns), rows=rows)
    return Chart("spans", by_aircraft, _DUE_AND_DONE, "Day of the life")
