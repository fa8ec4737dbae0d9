"""What keeps components in, as warnings. None of it stops a bay from being scored."""

from reachbay.core.access.removal.emptying import never_out
from reachbay.core.access.removal.obstruction import in_words, keep_outs_in_words
from reachbay.core.access.removal.plan import EFFORT, plan_with
from reachbay.core.access.removal.route.effort import Exhausted
from reachbay.core.access.removal.route.search import DeadEnd
from reachbay.core.access.removal.ways import Ways
from reachbay.core.model.problems import Problem, blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.model.space import KeepOut
from reachbay.core.running import Stop, never

_MOST_EXPLAINED = 12


def way_out_problems(project: Project, stop: Stop = never) -> list[Problem]:
    """Each opening that keep-out boxes seal, and each component with no way out. May raise Stopped."""
    if project.opening is None or blocking_problems(project):
        return []
    by_opening = {opening.id: Ways(project, opening, stop) for opening in project.space.openings}
    sealed = {key: boxes for key, ways in by_opening.items() if (boxes := _sealing(ways))}
    problems = [
        Problem(
            f"Opening {key} is sealed by {keep_outs_in_words(boxes)}: no component can pass it. "
            "The scores take no account of that.",
            opening=key,
            blocking=False,
        )
        for key, boxes in sealed.items()
    ]
    assessed = by_opening.pop(project.opening.id)
    stuck = sorted(never_out(assessed))
    elsewhere: dict[int, str] = {}
    for key, ways in by_opening.items() if stuck else ():
        elsewhere = dict.fromkeys(set(stuck).difference(never_out(ways)), key) | elsewhere
    through = f"opening {project.opening.id}"
    if project.settings.all_openings and by_opening:
        stuck, through = [index for index in stuck if index not in elsewhere], "any opening"
    explained = 0 if project.opening.id in sealed else _MOST_EXPLAINED
    for index in stuck[:explained]:
        if not (plan := plan_with(assessed, index, quick=True)).removable:
            verb = "has no way out" if plan.verdict == "impossible" else "has no known way out"
            other = f" It can come out through opening {elsewhere[index]}." if index in elsewhere else ""
            message = f"{project.components[index].label} {verb} through {through}. {plan.reason}{other}"
            problems.append(Problem(message, (plan.component,), blocking=False))
    if rest := [project.components[index] for index in stuck[explained:]]:
        message = f"No way out through {through} was found for {in_words([each.label for each in rest])}."
        problems.append(Problem(message, tuple(each.id for each in rest), blocking=False))
    return problems


def _sealing(ways: Ways) -> list[KeepOut]:
    """The keep-out boxes in the way, if no component can leave even the empty bay."""
    scene, barring = ways.scene, set[int]()
    for index in range(scene.count if scene.bay.space.keep_outs else 0):
        ways.effort.allow(EFFORT / 4)
        try:
            alone = ways.alone(index)
        except Exhausted:
            return []
        if not isinstance(alone, DeadEnd) or not alone.proven:
            return []
        barring |= alone.obstacles
    boxes = enumerate(scene.bay.space.keep_outs, scene.count)
    return [box for obstacle, box in boxes if obstacle in barring]
