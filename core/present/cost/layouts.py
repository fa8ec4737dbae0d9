"""The working of the factors from layouts."""

from reachbay.core.cost.factors import LAYOUT_FIGURES, factor_label
from reachbay.core.cost.layouts import layout_figures, layout_lines
from reachbay.core.model.cost import FromLayouts, LayoutFigures
from reachbay.core.model.cost_factors import KNOWN, PROJECT
from reachbay.core.model.fields import describe
from reachbay.core.model.project import Project
from reachbay.core.results.table import Column, Table


def ratio_table(layouts: FromLayouts, title: str = "Factors from layouts") -> Table:
    rows = []
    for key, name in LAYOUT_FIGURES.items():
        spec, known, planned = (
            describe(LayoutFigures)[name],
            getattr(layouts.known, name),
            getattr(layouts.project, name),
        )
        figure = Column(spec.label, spec.unit).header
        rows.append((factor_label(key), figure, known, planned, planned / known if known else None))
    columns = [
        Column("Factor"),
        Column("From"),
        *(Column(label, digits=3) for label in (KNOWN, PROJECT, "Ratio")),
    ]
    sides = f"Known aircraft: layout '{layouts.known.layout}'. Project: layout '{layouts.project.layout}'."
    return Table(title, columns, rows, notes=[f"{sides} Access and handling are weighted by failure rate."])


def working_table(project: Project, name: str) -> Table:
    """How each component of a layout enters its figures."""
    figures = layout_figures(project, name)
    columns = [
        Column("Component"),
        Column("Failure rate", "per 10⁶ FH", 2),
        Column("Way to it", help="The harder of the opening's cover and the components that block it."),
        Column("Access", digits=3),
        Column("Mass", "kg", 2),
        Column("Lifted by"),
        Column("Handling", digits=3),
    ]
    rows = [
        (c.label, c.failure_rate, way, access, c.mass, effort, handling)
        for c, way, access, effort, handling in layout_lines(project, name)
    ]
    totals = (
        "Mean (mass: sum)",
        figures.failure_rate,
        "",
        figures.access,
        figures.mass,
        "",
        figures.handling,
    )
    return Table(f"Layout '{name}'", columns, rows, totals)
