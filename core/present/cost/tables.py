"""A cost estimate as tables, and as a section of the report."""

from collections.abc import Sequence

from reachbay.core.cost.chapters import system_name
from reachbay.core.cost.estimate import Cost, CostEstimate, SystemCost, estimate_cost
from reachbay.core.cost.factors import FACTORS, factor_label, working
from reachbay.core.errors import InputError
from reachbay.core.model import cost_factors
from reachbay.core.model.cost import CostSystem, FactorKey
from reachbay.core.model.cost_factors import KNOWN, PROJECT
from reachbay.core.model.fields import describe
from reachbay.core.model.numbers import format_number
from reachbay.core.model.project import Project
from reachbay.core.present.cost.charts import cost_charts
from reachbay.core.present.cost.layouts import ratio_table
from reachbay.core.results.section import Block, Section
from reachbay.core.results.table import Cell, Column, Marked, Table, marked_table

TITLE = "Direct maintenance cost"

_NAMES = (Column("ATA", help="The chapter in the Air Transport Association's numbering."), Column("System"))
_DIRECT = Cost._fields.index("cost_per_fh")
_CHANGE = Column("Change", "%", 1, "Of the project against the known aircraft.", signed=True)


def _figure_columns(currency: str) -> list[Column]:
    """In the order of a ``Cost``."""
    return [
        Column("On aircraft", "MH/FH", 4, "Man-hours per flight hour on the aircraft (L_F)."),
        Column("Workshop", "MH/FH", 4, "Man-hours per flight hour in the workshop (L_W)."),
        Column("Labour", f"{currency}/FH", 2, "All man-hours at the labour rate, per flight hour."),
        Column("Material", f"{currency}/FH", 2, "Material cost per flight hour (C_S)."),
        Column("Direct cost", f"{currency}/FH", 2, "Labour and material per flight hour (C_W)."),
        Column("Time-driven", f"{currency}/FH", 2, "The part of the direct cost that flight hours drive."),
        Column("Cycle-driven", f"{currency}/flight", 2, "The rest of the direct cost, per flight."),
    ]


def _percent(known: float, project: float) -> float | None:
    return 100 * (project / known - 1) if known > project * 1e-100 else None


def headline(estimate: CostEstimate) -> str:
    money, known = _figure_columns(estimate.inputs.currency)[_DIRECT], estimate.known.cost_per_fh
    change = _percent(known, estimate.cost_per_fh)
    against = f"against {money.text(known)} of the known aircraft"
    share = "" if change is None else f" ({_CHANGE.text(change)} %)"
    return f"{TITLE}: {money.text(estimate.cost_per_fh)} {money.unit}, {against}{share}"


def study_text(estimate: CostEstimate) -> str:
    inputs = estimate.inputs
    rate, planned, known = map(
        format_number, (inputs.labour_rate, inputs.flight_time, inputs.reference_flight_time)
    )
    times = f"Mean flight time {planned} h, against {known} h of the known aircraft."
    return f"Labour rate {rate} {inputs.currency}/MH. {times} {inputs.data_source}".strip()


def cost_table(estimate: CostEstimate) -> Table:
    """Direct cost first; each of the project's figures has the known aircraft's beside it."""
    columns = _figure_columns(estimate.inputs.currency)
    rest = [index for index in range(len(columns)) if index != _DIRECT]

    def heads(index: int) -> Sequence[Column]:
        return columns[index], columns[index]._replace(label=f"Known {columns[index].label.lower()}")

    def cells(known: Cost, project: Cost) -> list[Cell]:
        others = (cost[index] for index in rest for cost in (project, known))
        return [project[_DIRECT], known[_DIRECT], _percent(known[_DIRECT], project[_DIRECT]), *others]

    return Table(
        TITLE,
        [*_NAMES, *heads(_DIRECT), _CHANGE, *(column for index in rest for column in heads(index))],
        [(ata, system_name(s.system), *cells(s.known, s.project)) for ata, s in estimate.systems.items()],
        totals=("", "Aircraft", *cells(estimate.known, estimate.project)),
        notes=[study_text(estimate), *estimate.warnings],
        keys=list(estimate.systems),
    )


def aircraft_table(estimate: CostEstimate) -> Table:
    figures = zip(_figure_columns(estimate.inputs.currency), estimate.known, estimate.project, strict=True)
    rows = [(column.header, known, project, _percent(known, project)) for column, known, project in figures]
    return Table(
        "The two aircraft",
        [Column("Figure"), Column(KNOWN, digits=3), Column(PROJECT, digits=3), _CHANGE],
        rows,
    )


def factor_table(estimate: CostEstimate) -> Table:
    specs, systems = describe(CostSystem), list(estimate.systems.values())
    columns = [*_NAMES, Column("Time share", digits=2, help=specs["time_share"].help)]
    columns += [Column(key, digits=3, help=specs[key].help) for key in FACTORS]
    rows: list[list[Cell | Marked]] = [
        [
            s.system.ata,
            system_name(s.system),
            s.time_share,
            *(Marked(f.value, f.mark) for f in s.factors.values()),
        ]
        for s in systems
    ]
    key = ", ".join(map(factor_label, FACTORS)) + "."
    return marked_table("Cost factors", columns, rows, notes=[key], keys=list(estimate.systems))


def _arithmetic(inputs: cost_factors.Working) -> str:
    """How a factor follows from its inputs, in a few words for the report."""
    match inputs:
        case cost_factors.Ratio():
            return f"{inputs.project:g} ÷ {inputs.known:g} {describe(type(inputs))['known'].unit}".strip()
        case cost_factors.Access() | cost_factors.Checkability():
            labels = describe(type(inputs))["known"].choices
            return f"{labels[inputs.project]} ÷ {labels[inputs.known]}"
        case cost_factors.Maturity():
            construction = cost_factors.CONSTRUCTIONS[inputs.construction][1]
            generation = cost_factors.GENERATIONS[inputs.generation][1]
            return f"{construction:g} ÷ ({inputs.learning:g} × {generation:g})"
        case cost_factors.Handling():
            return f"{inputs.project.handling_factor:g} ÷ {inputs.known.handling_factor:g}"
        case cost_factors.InspectionProgramme():
            return "geometric mean of " + (
                ", ".join(f"{kind.ratio:.4g}" for kind in inputs.inspections) or "1"
            )
        case cost_factors.Materials():
            return " + ".join(f"{m.share:g} × {m.project:g} ÷ {m.known:g}" for m in inputs.materials) or "1"


def _origin(estimate: CostEstimate, chapter: SystemCost, key: FactorKey) -> str:
    if chapter.factors[key].origin != "worked out":
        return chapter.factors[key].origin
    if (inputs := working(chapter.system, key)) is not None:
        return _arithmetic(inputs)
    times = f"{estimate.inputs.reference_flight_time:g} h ÷ {estimate.inputs.flight_time:g} h"
    return f"{chapter.time_share:g} + {1 - chapter.time_share:g} × {times}"


def reason_table(estimate: CostEstimate) -> Table:
    """Each factor that differs from 1 or has a note."""
    rows = [
        (
            ata,
            factor_label(key),
            factor.value,
            _origin(estimate, chapter, key),
            chapter.system.notes.get(key, ""),
        )
        for ata, chapter in estimate.systems.items()
        for key, factor in chapter.factors.items()
        if factor.differs or chapter.system.notes.get(key)
    ]
    columns = [_NAMES[0], Column("Factor"), Column("Value", digits=3), Column("Origin"), Column("Note")]
    return Table("Reasons for the factors", columns, rows)


def cost_sections(project: Project) -> list[Section]:
    """For the report: none without cost data, and the faults in place of an estimate that cannot be made."""
    if not project.cost.systems:
        return []
    try:
        estimate = estimate_cost(project)
    except InputError as error:
        return [Section(TITLE, ["The cost cannot be estimated yet.", *map(str, error.faults)], "cost")]
    method = "Each system is compared with that of a known aircraft, by the method of Brink and Rieck."
    blocks: list[Block] = [f"{method} {study_text(estimate)}", aircraft_table(estimate), cost_table(estimate)]
    blocks += cost_charts(estimate)
    blocks += [table for table in (factor_table(estimate), reason_table(estimate)) if table.rows]
    blocks += [
        ratio_table(system, system.from_layouts, f"ATA {system.ata} from layouts")
        for system in project.cost.systems
        if system.from_layouts is not None
    ]
    return [Section(TITLE, blocks, "cost", f"{headline(estimate)}.")]
