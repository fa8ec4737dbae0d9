"""What every solver promises, on legal and illegal starts."""

import random
import threading

import pytest

from reachbay.core.errors import InputError
from reachbay.core.model.editing.modules import group
from reachbay.core.model.geometry import WALLS
from reachbay.core.model.problems import find_problems
from reachbay.core.optimize.solve import optimize
from reachbay.core.present.optimize.result import claim, summary_table
from reachbay.core.running import Stopped
from support.bays import bay, box, example, random_bay
from support.optimizer import assert_sound, optimized

SOLVERS = ["search", "exact", "surrogate"]


def ruled_bay(seed):
    """A legal bay with every kind of rule, at random."""
    rng = random.Random(seed)
    project = random_bay(seed, 7, size=(120, 70, 70), decimals=seed % 3)
    for _ in range(14):
        index, other = rng.sample(range(len(project.components)), 2)
        own, partner = project.components[index], project.components[other].id
        axis = rng.randrange(3)
        against_wall = [
            project.space.size[a] - own.size[a] if a == axis else own.position[a] for a in range(3)
        ]
        changes = rng.choice(
            [
                {"locked": True},
                {"moves_with": partner},
                {"turns": rng.sample("xyz", rng.randint(1, 3))},
                {"allowed_movement": [rng.choice([0, 0.5, 7.77, 60]) for _ in range(3)]},
                {"mounted_on": list(WALLS)[2 * axis + 1], "position": against_wall},
            ]
        )
        duct = {
            "id": str(rng.random()),
            "position": [rng.uniform(0, 60) for _ in range(3)],
            "size": (40, 5, 5),
        }
        apart = {"first": own.id, "second": partner, "distance": rng.uniform(1, 30)}
        for fields in (
            {"components": [c.changed(**changes) if c is own else c for c in project.components]},
            {"space": project.space.changed(keep_outs=[*project.space.keep_outs[-2:], duct])},
            {"separations": [*project.separations[-2:], apart]},
        ):
            if not find_problems(stricter := project.changed(**fields)):
                project = stricter
    return project.with_settings(method="procedure3" if seed % 4 == 0 else "ortmann")


@pytest.mark.parametrize("seed", range(12))
def test_results_are_sound_under_random_rules(seed):
    solver = ("search", "search", "exact", "search", "surrogate")[seed % 5]
    assert_sound(optimized(ruled_bay(seed), solver=solver, evaluations=60 if solver == "surrogate" else 8000))


@pytest.mark.parametrize(("name", "thesis"), [("b777", 7.34), ("b777-condensed", 7.12)])
def test_a_short_search_beats_the_thesis(name, thesis):
    result = optimized(example(name), evaluations=60_000)
    assert result.after > thesis and result.bound is None and not result.optimal
    assert_sound(result)


def test_a_long_search_refines_a_small_bay_until_it_is_proven():
    project = random_bay(3, 4)
    one, two = (optimized(project, evaluations=6_000_000, seed=4) for _ in range(2))
    assert one.optimal and one.project == two.project
    assert one.after == pytest.approx(optimized(project, solver="exact", seconds=1000).after, abs=1e-9)
    assert one.after == pytest.approx(optimized(project, seconds=1000).after, abs=1e-9)
    assert_sound(one)


@pytest.mark.parametrize(("solver", "evaluations"), [("search", 5000), ("exact", 5000), ("surrogate", 80)])
def test_evaluations_and_a_seed_repeat_exactly(solver, evaluations):
    runs = [optimized(example(), solver=solver, evaluations=evaluations, seed=seed) for seed in (1, 1, 2)]
    assert runs[0].project == runs[1].project
    assert runs[0].project.components != runs[2].project.components


def test_moves_are_whole_steps_from_a_start_with_decimals():
    result = optimized(random_bay(5, decimals=2), step=2.5)
    pairs = zip(result.start.components, result.project.components, strict=True)
    shifts = [
        round(100 * (b - a)) for old, new in pairs for a, b in zip(old.position, new.position, strict=True)
    ]
    assert any(shifts) and all(shift % 250 == 0 for shift in shifts)


def test_the_surrogate_keeps_to_e_max():
    result = optimized(example(), solver="surrogate", evaluations=None, evaluations_per_component=9)
    assert result.evaluations == 9 * 10 and result.after > result.before


@pytest.mark.parametrize("solver", SOLVERS)
def test_nothing_changes_if_nothing_may_move(solver):
    result = optimized(example(), solver=solver, movement=0)
    assert result.project == result.start and result.after == result.before
    assert result.optimal == (solver == "exact")
    assert "No move gained anything" in summary_table(result).notes[0]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_single_component_moves_only_as_far_as_it_gains(solver):
    project = bay(box(1, (0, 40, 40), allowed_movement=(20, 0, 0)), opening=((15, 10), (60, 60)))
    result = optimized(project.with_settings(method="procedure3"), solver=solver)
    assert result.project.components[0].position == (6, 40, 40)  # 1 cm of it is visible


def test_the_overrides_free_all_but_locked_components():
    stuck = box(1, (0, 0, 0), (60, 10, 10), allowed_movement=(0, 0, 0)), box(2, (90, 90, 0), locked=True)
    result = optimized(
        bay(*stuck, opening=((30, 30), (20, 20)), settings={"method": "procedure3"}), movement=50, rotate=True
    )
    long, locked = result.project.components
    assert long.size == (10, 10, 60) and locked == stuck[1]
    assert (long.allowed_movement, long.turns) == ((0, 0, 0), ())


def test_a_turned_module_takes_its_parts_along():
    parts = bay(
        box(1, (10, 40, 40), (30, 10, 10)), box(2, (40, 40, 40), (30, 10, 10)), opening=((30, 35), (20, 20))
    )
    [module] = optimized(group(parts, ["1", "2"], 1, 1), rotate=True).project.components
    assert module.size == (10, 10, 60) and {part.size for part in module.parts} == {(10, 10, 30)}


ILLEGAL = {
    "all in one spot": bay(*(box(n, (40, 40, 40)) for n in range(12))),
    "outside": bay(box(1, (-7.5, 95, 40))),
    "as wide as the space": bay(box(1, (0.25, 0, 0), (100, 10, 10))),
    "too long unless turned": bay(box(1, (0, 10, 50), (60, 10, 10), turns=("y",)), size=(50, 40, 100)),
    "off its wall by no whole step": bay(box(1, (83.33, 40, 40), mounted_on="x_max")),
    "moved while locked": bay(
        box(1, (9, 9, 9), locked=True, home={"position": (0.5, 0, 0), "size": (10,) * 3})
    ),
    "torn apart": bay(
        box(1, (5.5, 0, 0), home={"position": (0, 0, 0), "size": (10,) * 3}),
        box(2, (50, 0, 0), home={"position": (50, 0, 0), "size": (10,) * 3}, moves_with="1"),
    ),
    "fills the space": bay(*(box(n, (5, 5, 5)) for n in range(8)), size=(20, 20, 20)),
}


@pytest.mark.parametrize("case", ILLEGAL)
def test_an_illegal_start_is_repaired(case):
    result = optimized(ILLEGAL[case], evaluations=500)
    assert result.before is None
    assert_sound(result)


def test_cp_sat_repairs_what_annealing_does_not(monkeypatch):
    monkeypatch.setattr("reachbay.core.optimize.repair._shake_apart", lambda *arguments: None)
    assert_sound(optimized(ILLEGAL["fills the space"]))


BYSTANDER = box(9, (80, 80, 80), name="Bystander")
IMPOSSIBLE = {
    "locked on each other": bay(box(1, (0, 0, 0), locked=True), box(2, (5, 5, 5), locked=True), BYSTANDER),
    "too far apart": bay(
        box(1, (0, 0, 0)),
        box(2, (20, 0, 0)),
        BYSTANDER,
        separations=[{"first": "1", "second": "2", "distance": 31}],
    ),
    "three in room for two": bay(
        *(box(n, (5, 0, 0), allowed_movement=(5, 0, 0)) for n in (1, 2, 3)), BYSTANDER
    ),
    "tied to a locked one": bay(
        box(1, (0, 0, 0), locked=True), box(2, (95, 0, 0), moves_with="1"), BYSTANDER
    ),
    "too large": bay(box(1, (0, 0, 0), (101, 1, 1)), box(2, (50, 50, 50), mounted_on="z_min"), BYSTANDER),
}


@pytest.mark.parametrize("case", IMPOSSIBLE)
def test_rules_that_cannot_be_met_name_the_components_involved(case):
    with pytest.raises(InputError) as refusal:
        optimized(IMPOSSIBLE[case])
    message = str(refusal.value)
    assert "1 Box 1" in message and "2 Box 2" in message and "Bystander" not in message


def test_a_bay_with_no_component_or_opening_is_refused():
    with pytest.raises(InputError, match=r"no opening[\s\S]*no component"):
        optimize(bay().changed(space=bay().space.changed(openings=())))


@pytest.mark.parametrize("solver", SOLVERS)
def test_stop_keeps_the_best_so_far_and_leaves_no_thread(solver, monkeypatch):
    monkeypatch.setattr("reachbay.core.access.ortmann.Ortmann.warm_start", 100)
    reports = []
    project = example().changed(optimizer={"solver": solver, "seconds": 1e6})
    waits_for = "Proving" if solver == "exact" else ""

    def stop():
        return bool(reports) and reports[-1].best > 6.8 and reports[-1].text.startswith(waits_for)

    result = optimize(project, stop, on_progress=reports.append)
    assert result.stopped and result.after >= reports[-1].best - 1e-9
    assert [report.best for report in reports] == sorted(report.best for report in reports)
    assert not [thread for thread in threading.enumerate() if "CP-SAT" in thread.name]
    assert not find_problems(result.project)


def test_stop_before_there_is_a_legal_layout():
    with pytest.raises(Stopped):
        optimize(ILLEGAL["all in one spot"], lambda: True)


def test_the_bound_in_words_names_the_step_and_never_flatters():
    result = optimized(bay(box(1, (0, 0, 0))), solver="exact", step=2, seconds=1000)
    assert claim(result) == "This has the best possible score for moves in steps of 2 cm."
    unproven = type(result)(**vars(result) | {"after": 7.6, "bound": 7.664, "optimal": False})
    assert claim(unproven) == (
        "This is at most 0.9 % from the best score: "
        "no layout scores more than 7.664 for moves in steps of 2 cm."
    )


@pytest.mark.parametrize("solver", ["exact", "surrogate"])
def test_a_stop_while_the_solver_loads_gives_the_start(solver, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr("reachbay.core.optimize.solve._import_solver", lambda name: released.wait())
    result = optimize(example().changed(optimizer={"solver": solver}), lambda: True)
    released.set()
    assert result.stopped and result.project == result.start and result.after == result.before
