"""Seeded random edits of every kind, for property tests."""

from reachbay.core.errors import InputError
from reachbay.core.model.answers import Answers
from reachbay.core.model.bay import Separation
from reachbay.core.model.editing import edits, layout_edits, modules, space_edits, type_edits
from reachbay.core.model.geometry import WALLS

AWKWARD_NAMES = [
    "=1+1",
    "<b>x</b>",
    "50%_a",
    "R&D",
    "Kühler 20°",
    'say "hi"',
    "a\\b",
    "水泵 🚀",
    "two\nlines",
    " ",
]


def random_edit(project, rng):
    """A name and the edited project. An edit that the model refuses leaves the project as it is."""
    ids = [component.id for component in project.components] or ["none"]
    one, other, some = rng.choice(ids), rng.choice(ids), rng.sample(ids, min(len(ids), rng.randint(1, 3)))
    name, openings = rng.choice(AWKWARD_NAMES), [opening.id for opening in project.space.openings] or ["none"]
    layout = rng.choice([saved.name for saved in project.layouts] or ["none"])
    fields = rng.choice(
        [
            {"name": name},
            {"id": rng.choice([*AWKWARD_NAMES, "77"])},
            {"mass": rng.random() * 50, "failure_rate": rng.random() * 1e-3},
            {"size": [rng.uniform(1, 30) for _ in range(3)]},
            {"locked": rng.random() < 0.5},
            {"moves_with": rng.choice([None, other])},
            {"mounted_on": rng.choice(list(WALLS)), "turns": rng.sample("xyz", 2)},
            {"type": rng.choice(list(project.type_library()))},
        ]
    )
    kinds = {
        "add": lambda: edits.new_component(project),
        "change": lambda: edits.update_components(project, {one: fields}),
        "change again": lambda: edits.update_components(project, {other: fields}),
        "move": lambda: edits.move_components(project, some, [rng.uniform(-3, 3) for _ in range(3)]),
        "duplicate": lambda: edits.duplicate_components(project, [one]),
        "delete": lambda: edits.delete_components(project, [one]),
        "connect": lambda: edits.set_connected(project, one, some),
        "group": lambda: modules.group(project, some, rng.random(), 2),
        "dissolve": lambda: modules.dissolve(project, one),
        "separate": lambda: project.changed(
            separations=[*project.separations, Separation(first=one, second=other, distance=5)]
        ),
        "add opening": lambda: space_edits.add_opening(project),
        "delete opening": lambda: space_edits.delete_openings(project, openings[1:2]),
        "use opening": lambda: project.with_settings(opening=rng.choice(openings)),
        "keep out": lambda: space_edits.add_keep_out(project),
        "add type": lambda: type_edits.add_type(project),
        "rename type": lambda: type_edits.update_type(
            project, list(project.type_library())[-1], {"name": name}
        ),
        "settings": lambda: project.with_settings(
            crew="female", approach="complete", weights=(rng.random(), 1, 0)
        ),
        "answer": lambda: project.changed(answers=[Answers(id=one, removal_steps=3, choices={"A1": "one"})]),
        "keep layout": lambda: layout_edits.save_layout(project, name),
        "open layout": lambda: project.with_bay(project.layout(layout)),
        "delete layout": lambda: layout_edits.delete_layout(project, layout),
    }
    kind = rng.choice(list(kinds))
    try:
        return kind, kinds[kind]()
    except InputError as error:
        # Commands on existing things must not trip over the model's own consistency checks.
        assert kind not in ("add", "delete", "keep out", "delete opening", "delete layout"), error
        assert kind not in ("group", "dissolve", "duplicate") or not error.faults[0].path, error
        return kind, project
