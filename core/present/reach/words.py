"""A mechanic's reach and a lift, in words."""

import math
from collections.abc import Iterable, Sequence

from reachbay.core.access.reach.lifting import HIGHEST_LIFT, Lift
from reachbay.core.access.reach.limits import Limit
from reachbay.core.access.reach.poses.worksite import Obstacle
from reachbay.core.access.reach.search import Verdict
from reachbay.core.access.reach.survey import Reach
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.errors import short_list
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import WALLS
from reachbay.core.model.mechanic import FACES
from reachbay.core.model.numbers import format_number
from reachbay.core.results.table import Mark

VERDICT_WORDS: dict[Verdict, str] = {
    "reached": "reached and seen",
    "blind": "reached blind",
    "after_removal": "after removals",
    "none_found": "no pose found",
    "out_of_reach": "out of reach",
}
VERDICT_MARKS: dict[Verdict, Mark | None] = {
    "reached": None,
    "blind": "note",
    "after_removal": "note",
    "none_found": "bad",
    "out_of_reach": "bad",
}
CLOTHING_WORDS = {"bare": "with bare hands", "gloved": "in gloves", "arctic": "in arctic clothing"}
_BUILT_IN = {"small": "the small mechanic", "large": "the large mechanic"}
_NUMBERS = {1: "one person", 2: "two people", 3: "three people", 4: "four people"}


def who(names: Sequence[str]) -> str:
    """``the small mechanic``, ``both mechanics``, ``Kim``."""
    if list(names) == list(_BUILT_IN):
        return "both mechanics"
    return in_words([_BUILT_IN.get(name, name) for name in names])


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def labels(bay: Bay, ids: Iterable[str]) -> str:
    return in_words([bay.component(key).label for key in ids])


def people_words(people: int) -> str:
    return _NUMBERS.get(people, f"{people} people")


def reach_sentences(bay: Bay, reaches: Iterable[Reach]) -> list[str]:
    """Mechanics of whom the same is true share a sentence."""
    alike: dict[str, list[Reach]] = {}
    for reach in reaches:
        alike.setdefault(_finding(bay, reach, several=False) + why(bay, reach), []).append(reach)
    sentences = []
    for group in alike.values():
        finding = (
            f"{capital(who([reach.mechanic for reach in group]))} {_finding(bay, group[0], len(group) > 1)}"
        )
        finding = finding.replace("Both mechanics cannot", "Neither mechanic can", 1)
        sentences.append(f"{finding}. {why(bay, group[0])}".strip())
    return sentences


def _finding(bay: Bay, reach: Reach, several: bool) -> str:
    named = bay.component(reach.component).work_faces
    lacking = [FACES[face.face] for face in reach.faces if face.face and named and not face.pose]
    it = f"its {in_words(lacking)} face{'s' * (len(lacking) > 1)}" if lacking else "it"
    if reach.verdict == "out_of_reach":
        return f"cannot reach {it}"
    if reach.verdict == "none_found":
        return f"might not reach {it}: no pose was found"
    reaches, sees = ("reach", "see") if several else ("reaches", "sees")
    it = f"its work face{'s' * (len(named) > 1)}" if named else "it"
    deed = f"{reaches} and {sees} {it}" if reach.sees else f"{reaches} {it} blind"
    if not reach.removed_first:
        return f"{deed} with everything installed"
    return f"{deed} once {labels(bay, reach.removed_first)} {'are' if reach.removed_first[1:] else 'is'} out"


def why(bay: Bay, reach: Reach) -> str:
    """What is in the way, and what a platform would do."""
    limit = reach.worst.limit or next((face.limit for face in reach.faces if face.limit), None)
    later = "It is seen once the way out is cleared." * _sees_later(reach)
    return " ".join(filter(None, [limit and _limit_words(bay, limit), later, _platform_words(bay, reach)]))


def _sees_later(reach: Reach) -> bool:
    return not reach.sees and all(face.sees or face.sees_later for face in reach.faces)


def _platform_words(bay: Bay, reach: Reach) -> str:
    if reach.platform is None:
        return ""
    first = reach.removed_with_platform
    sight = "reached and seen" if all(face.sees for face in reach.with_platform) else "reached blind"
    condition = f", once {labels(bay, first)} {'are' if first[1:] else 'is'} out" if first else ""
    condition = condition or " with everything installed" * bool(reach.removed_first)
    return f"From a platform {reach.platform:g} cm high it is {sight}{condition}."


def _limit_words(bay: Bay, limit: Limit) -> str:
    things = in_words([_obstacle_words(bay, obstacle) for obstacle in limit.in_the_way])
    whole = math.floor(limit.short_by + 1e-6)
    short = f"at least {whole} cm short" if whole else "just short"
    if limit.cause == "search" and limit.short_by:
        against = f", against {things}" if things else ""
        return f"The nearest try was about {math.ceil(limit.short_by)} cm off{against}."
    return {
        "distance": f"The arm falls {short}.",
        "arm_only": f"Only the arm passes the opening, and it falls {short}.",
        "forearm_only": f"The opening is too narrow for the upper arm, and the forearm falls {short}.",
        "opening": "The opening is too narrow for the hand.",
        "hand_room": f"There is no room for the hand, because of {things}.",
        "tool_room": f"There is no room for the tool, because of {things}.",
        "search": f"The hand or the tool is kept off by {things}, which cannot come out first.",
        "sight": f"The work is hidden by {things}." if things else "The face looks away from the mechanic.",
    }[limit.cause]


def _obstacle_words(bay: Bay, obstacle: Obstacle) -> str:
    if obstacle.kind == "component":
        return bay.component(obstacle.id).label
    if obstacle.kind == "keep_out":
        return next(f"the keep-out box {box.label}" for box in bay.space.keep_outs if box.id == obstacle.id)
    if obstacle.kind == "wall":
        return next(f"the {words}" for face, words in WALLS.items() if face == obstacle.id)
    return "the rim of the opening" if obstacle.kind == "rim" else "the ground"


def reach_cell(reach: Reach) -> str:
    """For a table: ``after 7, 9; blind``."""
    if reach.verdict != "after_removal":
        return VERDICT_WORDS[reach.verdict]
    return f"after {short_list(reach.removed_first, 4)}; {'seen' if reach.sees else 'blind'}"


def lift_sentence(mass: float, lift: Lift, reaches: Iterable[Reach]) -> str:
    verb = "lifts" if lift.people == 1 else "lift"
    text = f"{capital(people_words(lift.people))} {verb} its {format_number(mass)} kg"
    if lift.people > 1:
        text += f" (one may lift {lift.limit:.3g} kg there)"
    return f"{text}. {lift_remark(lift, reaches)}".strip()


def lift_remark(lift: Lift, reaches: Iterable[Reach]) -> str:
    """What else the lift takes."""
    remarks = []
    if lift.needs_platform_or_hoist:
        remarks.append(f"It is over {HIGHEST_LIFT} cm up, so the lift needs a platform or a hoist.")
    if cramped := [reach.mechanic for reach in reaches if reach.room_for_two is False]:
        sizes = in_words(cramped)
        remarks.append(f"No way was found for two people ({sizes}) to get to it at once.")
    return " ".join(remarks)
