"""A removal plan in words, and as a table of moves."""

from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.access.removal.plan import Move, RemovalPlan
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import AXES
from reachbay.core.model.numbers import format_number
from reachbay.core.results.table import Column, Mark, Row, Table

CERTAINTY_MARKS: dict[str, Mark] = {"least_found": "note", "none_found": "bad", "impossible": "bad"}
PLANNER_CAVEAT = (
    "The planner moves each component's box by slides along the axes and quarter turns about its centre, "
    "clear of the walls, the keep-out boxes and what is still installed. Lines, tools and hands do not move "
    "with it, beyond the handling margin."
)
_DIRECTIONS = (("left", "right"), ("to the front", "to the back"), ("down", "up"))
_SEEN_FROM = ("the right", "the back", "above")


def summary(bay: Bay, plan: RemovalPlan, for_the_arm: str = "") -> str:
    """The answer and how sure it is. ``for_the_arm`` names what must also go, though not for the box."""
    subject = bay.component(plan.component).label
    if not plan.removable:
        opening = f"through opening {plan.opening}"
        if plan.verdict == "impossible":
            return f"Impossible: {subject} cannot come out {opening}. {plan.reason}"
        return f"None found: no way out {opening} is known for {subject}. {plan.reason}"
    comes_out = f"{subject} comes out through opening {plan.opening}"
    if not plan.removed_first and for_the_arm:
        return f"{comes_out} after {for_the_arm}, which must go for the arm; its own way out is clear."
    if not plan.removed_first:
        return f"{comes_out} with nothing else removed."
    count = len(plan.removed_first)
    others = in_words([bay.component(other).label for other in plan.removed_first])
    also = f" For the arm, {for_the_arm} must go too." if for_the_arm else ""
    proof = "That count is proven least."
    if plan.verdict == "least_found":
        bound = f"at least {plan.at_least} must go" if plan.at_least else "fewer may do"
        proof = f"That is the least found; {bound}."
    return f"{comes_out} after {count} other{'s' * (count > 1)}: {others}. {proof}{also}"


def move_words(move: Move, last: bool) -> str:
    if move.kind == "turn":
        sense = "anticlockwise" if move.amount > 0 else "clockwise"
        text = f"Turn a quarter about {AXES[move.axis]}, {sense} seen from {_SEEN_FROM[move.axis]}"
    else:
        forwards = move.amount > 0
        direction = f"{_DIRECTIONS[move.axis][forwards]} ({'−+'[forwards]}{AXES[move.axis]})"
        text = f"Slide {format_number(abs(move.amount))} cm {direction}"
    return f"{text}, out of the bay" if last else text


def moves_table(bay: Bay, plan: RemovalPlan) -> Table:
    """One row a move, with the box's corner after it."""
    columns = [
        Column("Step"),
        Column("Component"),
        Column("Move"),
        *(Column(axis, "cm", help="The box's corner nearest the origin, after the move.") for axis in AXES),
    ]
    rows: list[Row] = []
    for number, step in enumerate(plan.steps, 1):
        label = bay.component(step.id).label
        for done, move in enumerate(step.moves, 1):
            rows.append((number, label, move_words(move, done == len(step.moves)), *step.path[done].position))
    title = f"Removal of {bay.component(plan.component).label}"
    return Table(title, columns, rows, notes=[summary(bay, plan)])


def steps_table(bay: Bay, plan: RemovalPlan) -> Table:
    """One row a component, with its moves in a line."""
    rows = [
        (number, bay.component(step.id).label, ". ".join(move_words(move, False) for move in step.moves))
        for number, step in enumerate(plan.steps, 1)
    ]
    title = f"Way out of {bay.component(plan.component).label}"
    return Table(title, [Column("Step"), Column("Component"), Column("Moves")], rows)
