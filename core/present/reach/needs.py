"""What the mechanics need of an opening."""

from reachbay.core.access.reach.needs import OpeningNeeds
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.model.numbers import format_number
from reachbay.core.present.reach.words import who


def needs_sentence(needs: OpeningNeeds) -> str:
    if not needs.lost:
        return "The mechanics need no more: through it they reach and see all that they do now."
    size = " × ".join(map(format_number, needs.needed.size))
    losses = [
        f"{who([name])} at {in_words([change.component for change in needs.lost if change.mechanic == name])}"
        for name in dict.fromkeys(change.mechanic for change in needs.lost)
    ]
    return (
        f"The mechanics need {size} cm, the least found, to reach and see all that they do now. "
        f"Through the smallest, reach gets worse for {', and for '.join(losses)}."
    )
