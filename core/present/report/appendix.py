"""The bay's inputs for a reader: in plain words, and only those that bear on the results."""

from collections.abc import Iterable, Iterator, Sequence

from reachbay.core.model.answers import questions
from reachbay.core.model.bay import Separation
from reachbay.core.model.component import Component
from reachbay.core.model.fields import describe
from reachbay.core.model.geometry import WALLS
from reachbay.core.model.mechanic import FACES
from reachbay.core.model.numbers import format_number
from reachbay.core.model.project import Project
from reachbay.core.model.settings import Settings
from reachbay.core.model.space import COVERS
from reachbay.core.results.records import records_table
from reachbay.core.results.section import Block, Picture, Section
from reachbay.core.results.table import Cell, Column, Marked, Table, marked_table

_NAME = Column("Component")
_SIZE, _POSITION = Column("Size", "cm"), Column("Position", "cm")
_EFFORT = Column("Repair effort", help="Repair effort runs from 1 (a light) to 10 (an engine).")
_MODULE = Column("In module", help="Positions are from the module's corner.")


def appendix(project: Project) -> Section:
    space = project.space
    about = (
        f"The space is {_size(space.size)} cm (x, y and z, which points up), and its floor is "
        f"{format_number(space.working_height)} cm above the ground that the mechanic stands on. "
        "A position is that of the corner nearest the origin."
    )
    tables = [
        _openings(project),
        _components("Components", project.components, _EFFORT, project.kj1_values()),
        _parts(project),
        _work_faces(project),
        _connections(project),
        _obstacles(project),
        _freedom(project),
        records_table("Least distances", Separation, project.separations),
        _answers(project),
    ]
    drawn: list[Block] = [Picture("The bay as it is laid out", project, view="projection")]
    blocks = [about, *drawn * bool(project.components), *_settings(project), *(t for t in tables if t.rows)]
    return Section("Appendix: the bay's inputs", blocks, "inputs")


def _size(lengths: Iterable[float]) -> str:
    return " × ".join(map(format_number, lengths))


def _point(lengths: Iterable[float]) -> str:
    return ", ".join(map(format_number, lengths))


def _openings(project: Project) -> Table:
    rows = [
        (o.id, WALLS[o.face], _size(o.size), _point(o.position), COVERS[o.cover].label)
        for o in project.space.openings
    ]
    return Table("Openings", [Column("Opening"), Column("Wall"), _SIZE, _POSITION, Column("Cover")], rows)


def _components(title: str, components: Sequence[Component], extra: Column, values: Sequence[Cell]) -> Table:
    rows: list[list[Cell | Marked]] = []
    for c, value in zip(components, values, strict=True):
        cells: dict[str, Cell] = {
            "name": c.label,
            "type": c.type.replace("_", " "),
            "system": c.system,
            "size": _size(c.size),
            "position": _point(c.position),
            "mass": c.mass,
            "failure_rate": float(f"{c.failure_rate:.5g}"),
            "connection_count": c.connection_count,
        }
        rows.append(
            [*(Marked(cell, "note" if key in c.assumed else None) for key, cell in cells.items()), value]
        )
    columns = [_NAME, Column("Type"), Column("System"), _SIZE, _POSITION, Column("Mass", "kg")]
    columns += [Column("Failure rate"), Column("Lines and plugs"), extra]
    assumed = any(set(c.assumed) - {"allowed_movement"} for c in components)
    notes = [
        "Failure rates are per million flight hours. " + extra.help + " Shaded values are assumed." * assumed
    ]
    return marked_table(title, columns, rows, notes=notes)


def _parts(project: Project) -> Table:
    parts = [(module.id, part) for module in project.components for part in module.parts]
    return _components("Parts of modules", [part for _, part in parts], _MODULE, [key for key, _ in parts])


def _work_faces(project: Project) -> Table:
    rows = [
        (c.label, FACES[work.face], _size(work.tool_room) if work.tool_room else "none")
        for c in project.components
        for work in c.work_faces
    ]
    return Table(
        "Faces that must be worked on", [_NAME, Column("Face"), Column("Room for the tool", "cm")], rows
    )


def _connections(project: Project) -> Table:
    labels, partners = project.labels(), dict[str, list[str]]()
    for first, second in project.connections:
        partners.setdefault(first, []).append(labels[second])
    rows = [(labels[key], "; ".join(others)) for key, others in partners.items()]
    return Table("Connections", [_NAME, Column("Connected to")], rows, notes=["Each is listed once."])


def _obstacles(project: Project) -> Table:
    boxes = project.space.keep_outs
    rows: list[Sequence[Cell]] = [
        (b.label, _size(b.size), _point(b.position)) for b in boxes if not b.fitted_to
    ]
    for part in project.space.structure:
        count = sum(box.fitted_to == part.shape for box in boxes)
        rows.append(
            (part.name, f"its real shape, as {count} box{'es' * (count != 1)}", _point(part.position))
        )
    return Table("Structure and keep-out boxes", [Column("Name"), _SIZE, _POSITION], rows)


def _freedom(project: Project) -> Table:
    """Components with the same rules share a row."""
    labels, alike = project.labels(), dict[str, list[str]]()
    for component in project.components:
        alike.setdefault("; ".join(_rules(component, labels)), []).append(component.id)
    rows = [("all" if len(alike) == 1 else ", ".join(ids), rules) for rules, ids in alike.items()]
    return Table("What the optimizer may change", [Column("Components"), Column("Rule")], rows)


def _rules(component: Component, labels: dict[str, str]) -> Iterator[str]:
    if component.locked:
        yield "locked in place"
        return
    reach = component.allowed_movement
    far = (
        f"{format_number(reach[0])} cm along each axis"
        if len(set(reach)) == 1
        else f"{_point(reach)} cm along x, y, z"
    )
    yield f"may move {far}" if any(reach) else "may not move"
    if component.turns:
        yield f"may turn about {', '.join(component.turns)}"
    if component.mounted_on:
        yield f"stays on the wall {WALLS[component.mounted_on]}"
    if component.moves_with:
        yield f"moves with {labels.get(component.moves_with, component.moves_with)}"


def _settings(project: Project) -> list[str]:
    settings = project.settings
    opening = f"opening {project.opening.id}" if project.opening else "no opening"
    through = "its best opening" if settings.all_openings else opening
    counting = (
        "Those that fail more often count more" if settings.failure_rate_weighting else "All count alike"
    )
    allocated = {
        "mean": "the mean of the components' repair times",
        "given": f"a required mean of {settings.given_mttr:g} min",
        "availability": f"the mean that an availability of {format_number(settings.availability)} allows",
    }
    unasked = "questions that neither the bay nor the wizard answers"
    if settings.approach == "simple":
        unasked = "questions that the bay does not answer"
    isolation = describe(Settings)["fault_isolation"].choices[settings.fault_isolation]
    return [
        f"Each component is judged through {through}. {counting} in the bay's score. Geometry, accessibility "
        f"and human factors are weighted {' : '.join(map(format_number, settings.weights))}. The crew is "
        f"{settings.crew}, and a removal path keeps {settings.handling_margin:g} cm clear of everything.",
        f"For Procedure III's {unasked}, all components are given {settings.sum_a:g} points for design, "
        f"{settings.sum_b:g} for facilities and {settings.sum_c:g} for human factors, and take "
        f"{settings.removal_steps} steps to remove. The time that is shared out among them is "
        f"{allocated[settings.mttr_source]}, with {isolation} fault isolation.",
    ]


def _answers(project: Project) -> Table:
    """Components that answer a question alike share a row."""
    present, rows = project.labels(), list[Sequence[Cell]]()
    given = [answers for answers in project.answers if answers.id in present]
    for key, question in questions().items():
        for choice, option in question.options.items():
            if ids := [answers.id for answers in given if answers.choices.get(key) == choice]:
                rows.append(
                    (question.title, option.text, "all" if len(ids) == len(present) else ", ".join(ids))
                )
    for steps in sorted({answers.removal_steps for answers in given if answers.removal_steps is not None}):
        rows.append(("Removal steps", str(steps), ", ".join(a.id for a in given if a.removal_steps == steps)))
    columns = [Column("Question"), Column("Answer"), Column("Components")]
    return Table("Procedure III answers", columns, rows if project.settings.approach == "complete" else [])
