"""What a layout is worth: the answer, its working, and why the cost method may say otherwise."""

import math

import numpy as np

from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.cost.factors import LAYOUT_FIGURES, bay_ratio, bay_share
from reachbay.core.lifecycle.life.economics import Account, discounted
from reachbay.core.lifecycle.outcome import margins
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle.reliability import Subsystem
from reachbay.core.present.lifecycle.tables import NPV_HELP, figures_table, margin_column
from reachbay.core.present.lifecycle.words import example_notice, money, npv_change
from reachbay.core.results.section import Section
from reachbay.core.results.table import Cell, Column, Marked, Row, Table, marked_table
from reachbay.core.worth.layouts import ChapterChange, LayoutWorth
from reachbay.core.worth.repairs import BayRepairs, Repair
from reachbay.core.worth.subsystems import REPAIR_SPREAD

_SMALL = 0.001
"""As a share of the aircraft's maintenance cost."""

_SOURCES = {
    "Repair labour": (Account.SCHEDULED_LABOUR, Account.UNSCHEDULED_LABOUR),
    "Material, spares and events": (
        Account.SCHEDULED_MATERIAL,
        Account.UNSCHEDULED_MATERIAL,
        Account.SPARES,
        Account.MAINTENANCE_EVENTS,
    ),
    "Delays": (Account.DELAYS,),
    "Cancelled flights, less fuel and fees": (Account.REVENUE, Account.FUEL, Account.CREW_AND_FEES),
    "Tax and prognostics": (Account.TAX, Account.PROGNOSTICS),
}


def _amount(value: float) -> str:
    return Column("", digits=0).text(value)


def _repair_times(bay: BayRepairs) -> set[tuple[str, float, float, int]]:
    return {(r.component.id, r.component.failure_rate, round(r.minutes, 6), r.mechanics) for r in bay.repairs}


def worth_headline(worth: LayoutWorth) -> str:
    difference, fleet = worth.comparison.difference, worth.inputs.spares.fleet_size
    gain, margin = difference.mean.npv, difference.margin
    against = f"Against {worth.before.name}, {worth.after.name}"
    if _repair_times(worth.before) == _repair_times(worth.after):
        return f"{against} changes no repair, so it is worth the same."
    sentence = (
        f"{against} {'loses' if gain < 0 else 'gains'} {npv_change(difference).lstrip('+-')} of net "
        "present value "
        f"(NPV) for one aircraft in {worth.inputs.operation.years} years, and about "
        f"{money(float(f'{fleet * abs(gain):.2g}'))} for a fleet of {fleet}."
    )
    upkeep = worth.comparison.baseline.mean.maintenance_cost
    share = abs(float(difference.cash.sum())) / upkeep if upkeep else math.inf
    if not gain or (margin is not None and margin.npv >= abs(gain)):
        return f"{sentence} These runs cannot tell that from zero; more runs may."
    small = f" That is small: {Column('').text(float(f'{100 * share:.1g}'))} % of its maintenance cost."
    return sentence + small * (share < _SMALL)


def worth_warnings(worth: LayoutWorth) -> list[str]:
    """What keeps the figure from being that of two usable layouts of the same equipment."""
    stuck = [
        f"In {side.name}, "
        f"{in_words([repair.component.label for repair in repairs])} "
        "cannot come out at all. The published rule's time stands in, which flatters that layout."
        for side in (worth.before, worth.after)
        if (repairs := [repair for repair in side.repairs if not repair.has_way_out])
    ]
    old, new = (
        {r.component.id: r.component.label for r in side.repairs} for side in (worth.before, worth.after)
    )
    alone = [
        f"only {side.name} has {in_words(labels)}"
        for side, here, there in ((worth.before, old, new), (worth.after, new, old))
        if (labels := [label for key, label in here.items() if key not in there])
    ]
    unlike = f"The two do not hold the same components, and the figure includes that: {'; '.join(alone)}."
    return stuck + [unlike] * bool(alone)


def worth_reasons(worth: LayoutWorth) -> list[str]:
    """What may mislead first, then where the figure comes from, and then the other method."""
    before, after = worth.before.figures, worth.after.figures
    counts = dict.fromkeys(
        f"{f.components * f.failure_rate * worth.flight_hours / 1e6:.1f}" for f in (after, before)
    )
    working = (
        f"A repair takes {after.repair_time:.1f} min as planned, against {before.repair_time:.1f}. In "
        f"{_amount(worth.flight_hours)} flight hours the bay needs {' against '.join(counts)} of them."
    )
    if len(counts) > 1:
        usual = describe(Subsystem)
        working += (
            " Unless its subsystem says otherwise, each takes an assumed "
            f"{money(usual['material'].default)} of "
            f"material, and a spare costs {money(usual['unit_price'].default)}."
        )
    return [*worth_warnings(worth), working, *_other_method(worth)]


def _other_method(worth: LayoutWorth) -> list[str]:
    chapter = worth.chapter
    if chapter is None:
        return []
    work = (worth.after.figures.repair_work or 0) - (worth.before.figures.repair_work or 0)
    labour = -work * worth.flight_hours * worth.inputs.prices.labour_rate
    saved = -chapter.per_flight_hour * worth.flight_hours
    if not saved and not labour:
        return []
    system, signed = chapter.after.system, Column("", digits=0, signed=True).text
    sentence = (
        f"The cost method gives {signed(saved)} {chapter.inputs.currency} an aircraft, with the bay as "
        f"{100 * bay_share(system):.2g} % of ATA {system.ata}. It knows no delays, cancellations, "
        "inflation or "
        f"discounting; on that basis the repair labour here is worth {signed(labour)} USD."
    )
    causes = [] if math.isclose(saved, labour, rel_tol=0.01, abs_tol=0.5) else _causes(worth, chapter)
    return [sentence + f" The two differ because {in_words(causes)}." * bool(causes)]


def _causes(worth: LayoutWorth, chapter: ChapterChange) -> list[str]:
    system, rate = chapter.after.system, worth.inputs.prices.labour_rate
    layouts = system.from_layouts
    assert layouts is not None
    typed = bay_share(system) * system.on_aircraft_mh / (layouts.known.repair_work or math.inf)
    others = math.prod(
        v for key, v in chapter.after.values.items() if key[0] in "DRM" and key not in LAYOUT_FIGURES
    )
    found = {
        f"that share stands for {typed:.3g} times the bay's repair hours": not math.isclose(typed, 1),
        f"the chapter's other factors multiply it by {others:.3g}": not math.isclose(others, 1),
        f"the labour rates are {chapter.inputs.labour_rate:g} and {rate:g}": chapter.inputs.labour_rate
        != rate,
        "only the cost method counts the openings' covers": not math.isclose(
            layouts.known.access, layouts.project.access
        ),
        "it also scales workshop and material by failure rate and mass": not (
            math.isclose(bay_ratio(layouts, "D1") * bay_ratio(layouts, "R2"), 1)
            and math.isclose(bay_ratio(layouts, "S1"), 1)
        ),
    }
    return [cause for cause, holds in found.items() if holds]


def money_table(worth: LayoutWorth) -> Table:
    difference, fleet = worth.comparison.difference, worth.inputs.spares.fleet_size
    present = discounted(difference.cash, worth.inputs.prices.discount_rate).sum(axis=1)

    def row(label: str, accounts: list[Account]) -> Row:
        paid, value = difference.accounts[:, accounts].sum(axis=1), float(present[accounts].sum())
        margin = margins(paid[:, None])[0] if difference.runs > 1 else None
        return label, float(paid.mean()), margin, value, fleet * value

    columns = [
        Column("From"),
        Column("As paid", "USD", 0, "For one aircraft, with inflation and not discounted.", signed=True),
        margin_column("USD"),
        Column("NPV, one aircraft", "USD", 0, NPV_HELP, signed=True),
        Column(f"NPV, fleet of {fleet}", "USD", 0, NPV_HELP, signed=True),
    ]
    rows = [
        row(label, [*group])
        for label, group in _SOURCES.items()
        if np.abs(difference.accounts[:, group]).max() >= 0.5
    ]
    note = (
        f"Above zero, {worth.after.name} is better. Both fly through the same failures, "
        f"{difference.runs} times. "
        f"Unless its subsystem says otherwise, a component is mended at the gate, in a time with a spread of "
        f"{REPAIR_SPREAD:g} (assumed)."
    )
    return Table("Where the value comes from", columns, rows, row("Total", list(Account)), [note])


def repairs_table(before: BayRepairs, after: BayRepairs) -> Table:
    old, new = ({repair.component.id: repair for repair in side.repairs} for side in (before, after))

    def cells(repair: Repair | None) -> list[Cell]:
        if repair is None:
            return [None, None]
        return [repair.minutes, len(repair.removed_first) if repair.has_way_out else "no way out"]

    def work(repair: Repair | None) -> float:
        return repair.component.failure_rate * repair.man_hours if repair else 0.0

    rows: list[list[Cell | Marked]] = []
    for key, repair in (old | new).items():
        change = work(new.get(key)) - work(old.get(key))
        marked = Marked(change, None if abs(change) < 1e-9 else "good" if change < 0 else "bad")
        part = repair.component
        rows.append(
            [
                part.label,
                marked,
                part.failure_rate,
                *cells(old.get(key)),
                *cells(new.get(key)),
                repair.mechanics,
            ]
        )
    columns = [
        Column("Component"),
        Column("Change", "MH per 10⁶ FH", 2, "Failure rate × planned time × mechanics.", signed=True),
        Column("Failures", "per 10⁶ FH", 2),
        *(
            column
            for when, side in (("before", before), ("after", after))
            for column in (
                Column(f"Repair {when}", "min", 1, f"As planned in {side.name}."),
                Column(f"In the way {when}", "", 0, "How many others come out first."),
            )
        ),
        Column("Mechanics", digits=0),
    ]
    total = sum(map(work, after.repairs)) - sum(map(work, before.repairs))
    times = before.figures.repair_time, None, after.figures.repair_time, None
    notes = [f"Before: {before.name}. After: {after.name}. The bay's times are weighted by failure rate."]
    return marked_table(
        "Repairs in both layouts", columns, rows, ("The bay", total, None, *times, None), notes
    )


def lives_table(worth: LayoutWorth) -> Table:
    sides = (
        Column("Reference", digits=0, help=worth.before.name),
        Column("Candidate", digits=0, help=worth.after.name),
    )
    notes = [f"Reference: {worth.before.name}. Candidate: {worth.after.name}."]
    return figures_table("Lifecycle value of a layout", worth.comparison, sides, notes, digits=1)


def worth_section(worth: LayoutWorth, project_name: str = "") -> Section:
    tables = money_table(worth), repairs_table(worth.before, worth.after), lives_table(worth)
    answer = worth_headline(worth)
    finding = f"{answer} {example_notice(worth.inputs, project_name)}".strip()
    return Section(
        "What the layout is worth",
        [finding, *worth_reasons(worth), *tables],
        "lifecycle",
        finding,
    )
