"""The verdicts that a proposal gains and loses."""

from collections.abc import Sequence

from reachbay.core.access.reach.changes import VerdictChange
from reachbay.core.access.removal.obstruction import in_words
from reachbay.core.model.bay import Bay
from reachbay.core.present.access.tables import ID, NAME
from reachbay.core.present.reach.words import VERDICT_WORDS, who
from reachbay.core.results.table import Column, Marked, Table, marked_table


def changes_sentence(changes: Sequence[VerdictChange]) -> str:
    """Losses first, by component id."""
    if not changes:
        return "No mechanic's verdict changes."
    lost, gained = ([change for change in changes if change.lost == side] for side in (True, False))
    worse = f"Reach gets worse at {change_words(lost)}." if lost else "Reach gets worse nowhere."
    return f"{worse} It gets better at {change_words(gained)}." if gained else worse


def change_words(changes: Sequence[VerdictChange]) -> str:
    """``7 and 9 (both mechanics: reached blind)``, and so on."""
    mechanics: dict[tuple[str, str], list[str]] = {}
    for change in changes:
        mechanics.setdefault((change.component, VERDICT_WORDS[change.after]), []).append(change.mechanic)
    components: dict[str, list[str]] = {}
    for (component, verdict), names in mechanics.items():
        components.setdefault(f"{who(names).removeprefix('the ')}: {verdict}", []).append(component)
    return "; ".join(f"{in_words(ids)} ({what})" for what, ids in components.items())


def changes_table(bay: Bay, changes: Sequence[VerdictChange]) -> Table:
    rows = [
        (
            change.component,
            bay.component(change.component).name,
            change.mechanic,
            VERDICT_WORDS[change.before],
            Marked(VERDICT_WORDS[change.after], "bad" if change.lost else "good"),
        )
        for change in changes
    ]
    columns = (ID, NAME, Column("Mechanic"), Column("Before"), Column("After"))
    return marked_table("Reach gained and lost", columns, rows, keys=[change.component for change in changes])
