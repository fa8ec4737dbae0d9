"""The opening study in words, and as a chart."""

from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.model.geometry import AXES, WALLS, lateral_axes
from reachbay.core.model.space import Opening
from reachbay.core.optimize.openings.placing import assessed_opening
from reachbay.core.optimize.openings.study import CM2_PER_M2, OpeningStudy
from reachbay.core.present.access.tables import total_column
from reachbay.core.present.optimize.tradeoff import gain_column
from reachbay.core.present.reach.needs import needs_sentence
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table

AREA_CAVEAT = "Area stands in for the structural cost of the cut-out; no structure is analysed."


def opening_words(opening: Opening) -> str:
    (width, height), (a, b) = opening.size, opening.position
    first, second = (AXES[axis] for axis in lateral_axes(opening.face))
    size = f"{width:g} × {height:g} cm ({width * height / CM2_PER_M2:.4g} m²)"
    return f"{size} in the {WALLS[opening.face]}, at {first} = {a:g} cm and {second} = {b:g} cm"


def smallest_words(study: OpeningStudy) -> str:
    smallest = study.smallest
    if smallest.opening is None:
        names = in_words([study.project.component(key).label for key in smallest.stuck])
        return f"Even with the whole wall open, no way out was found for {names}."
    bound = f"nothing under {smallest.least_area / CM2_PER_M2:.4g} m² can do"
    certainty = "proven smallest" if smallest.proven else f"the smallest found; {bound}"
    passage = f"Every component can still come out through {opening_words(smallest.opening)}."
    return f"{passage} That is {certainty}. {needs_sentence(study.needs) if study.needs else ''}".strip()


def study_chart(study: OpeningStudy) -> Chart:
    """Its table has a row for each of the study's openings."""
    present = assessed_opening(study.project)
    needed = study.needs.needed if study.needs and study.needs.lost else None
    axes = [AXES[axis] for axis in lateral_axes(present.face)]
    score = total_column(study.project.settings.method)._replace(label="Score")
    singled_out = {
        score._replace(label="Present", help="The score of the opening as it is."): present,
        score._replace(
            label="Smallest", help="Of the smallest that lets every component out."
        ): study.smallest.opening,
        score._replace(label="Mechanics", help="Of the smallest that loses no reach or sight."): needed,
    }
    singled_out = {column: opening for column, opening in singled_out.items() if opening}
    now = next(each.score for each in study.openings if each.opening == present)
    columns = [
        Column("Area", "m²", 3, AREA_CAVEAT),
        score,
        gain_column(study.project)._replace(help="Over the present opening."),
        *(Column(f"Size {axis}", "cm") for axis in axes),
        *(Column(f"Position {axis}", "cm", help="The best place found for this size.") for axis in axes),
        Column("Not straight", help="How many components would have to turn, or would not fit at all."),
        *singled_out,
    ]
    rows = []
    for each in study.openings:
        figures = (each.area, each.score, each.score - now, *each.opening.size, *each.opening.position)
        scores = (each.score if each.opening == opening else None for opening in singled_out.values())
        rows.append((*figures, each.not_straight, *scores))
    table = Table(f"Score against the area of opening {present.id}", columns, rows, notes=[AREA_CAVEAT])
    return Chart("points", table, [score, *singled_out], score.header)


def study_section(study: OpeningStudy) -> Section:
    return Section(
        "Opening study", [smallest_words(study), study_chart(study)], "openings", smallest_words(study)
    )
