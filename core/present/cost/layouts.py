"""The working of the factors from layouts."""

from reachbay.core.cost.factors import LAYOUT_FIGURES, bay_ratio, bay_share, factor_label, for_chapter
from reachbay.core.model.cost import CostSystem, FactorKey, FromLayouts
from reachbay.core.model.cost_factors import KNOWN, PROJECT
from reachbay.core.results.table import Column, Table

_FIGURES: dict[FactorKey, str] = {
    "D1": "Components",
    "R2": "Mean failure rate [per 10⁶ FH]",
    "M2": "Planned repair [min] × cover",
    "M4": "Mechanics",
    "S1": "Mass [kg]",
}
_FROM_TABLES: dict[FactorKey, str] = {"M2": "Access factor", "M4": "Handling factor"}


def ratio_table(system: CostSystem, layouts: FromLayouts, title: str = "Factors from layouts") -> Table:
    """As these layouts give them for this chapter."""
    share = bay_share(system.changed(from_layouts=layouts))
    labels = _FIGURES if layouts.known.repair_time else _FIGURES | _FROM_TABLES
    rows = [
        (
            factor_label(key),
            labels[key],
            *(getattr(side, name) for side in (layouts.known, layouts.project)),
            *(
                (bay_ratio(layouts, key), for_chapter(layouts, key, share))
                if getattr(layouts.known, name)
                else (None, None)
            ),
        )
        for key, name in LAYOUT_FIGURES.items()
    ]
    columns = [
        Column("Factor"),
        Column("From"),
        *(Column(label, digits=3) for label in (KNOWN, PROJECT, "For the bay")),
        Column("For the chapter", digits=5, help="The bay's ratio acts on its share, and the rest stays."),
    ]
    note = (
        f"Known aircraft: '{layouts.known.layout}'. Project: '{layouts.project.layout}'. The bay is "
        f"{100 * share:.3g} % of ATA {system.ata}."
    )
    return Table(title, columns, rows, notes=[note])
