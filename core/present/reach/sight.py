"""The really visible share, to set beside the published one."""

from reachbay.core.access.reach.sight import really_visible
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.model.bay import Bay
from reachbay.core.model.space import Opening
from reachbay.core.results.table import Column

VISIBLE = Column(
    "Visible straight in",
    "%",
    0,
    "The share really seen looking straight in through the opening. A mechanic may see more aslant.",
)


def visible_sentence(bay: Bay, opening: Opening, component: str) -> str:
    share, hidden_by = really_visible(bay, opening, component)
    figure = f"{share:.1f}".removesuffix(".0")
    cause = f"it is behind {in_words(hidden_by)}" if hidden_by else "nothing is in front of it"
    if not share and not hidden_by:
        cause = "it lies to the side of the opening"
    return f"Really visible, looking straight in: {figure} %; {cause}."
