"""Which role suits each part, and why. The thresholds are our own, set on a few public assemblies."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from reachbay.core.cad.assembly import Node, clean, volume
from reachbay.core.cad.importing.choices import Role, Roles
from reachbay.core.cad.upright import Upright
from reachbay.core.model.geometry import Floats


def _any_of(words: str, endings: str = "") -> re.Pattern[str]:
    """Whole words, or the ``endings`` of German compounds."""
    return re.compile(
        rf"\b({'|'.join(words.split())})s?\b" + (rf"|({'|'.join(endings.split())})n?\b" * bool(endings))
    )


_FASTENER = _any_of(
    "screw bolt nut washer rivet spacer standoff dowel fastener stud circlip grommet shim locknut",
    "schraube mutter niet bolzen unterlegscheibe",
)
_THREAD = re.compile(r"\b(m ?(1 6|2|3|4|5|6|8|10|12)|(din|iso|nas|ms|an|en) ?\d{3,})\b|(?<!\d )\bpin\b")
_REFERENCE = _any_of("ref reference datum envelope keepout skeleton")
_PACKING = _any_of("insulator insulation gasket liner foam label sticker placard", "dichtung isolierung")
_COVER = _any_of("lid cover hatch door", "deckel klappe abdeckung")
_FRAME = _any_of(
    "frame airframe rack chassis bracket shelf shelve rib beam stringer spar bulkhead fuselage floor wall "
    "skin structure rail tray enclosure",
    "rahmen spant halter",
)
_CASE = _any_of("case casing housing shell board pcb plate panel base mount support", "gehäuse platte")
_QUALIFIER = _any_of(
    "assembly assy asm part body left right upper lower top bottom front rear back aft fwd inner outer side "
    "main small large long short rev copy solid hex socket head cap steel"
)
_MOST_EXAMINED = 300


class Suggestion(NamedTuple):
    role: Role
    reason: str = ""


def _words(node: Node) -> str:
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])", " ", clean(node.product.name)
    )
    return re.sub(r"[\W_]+", " ", spaced).lower()


def _last(pattern: re.Pattern[str], words: str) -> str:
    """What the name calls the thing: a 'door actuator' is no door."""
    for found in pattern.finditer(words):
        after = [word for word in words[found.end() :].split() if word.isalpha() and len(word) > 2]
        if all(map(_QUALIFIER.fullmatch, after)):
            return found[0]
    return ""


def suggest_roles(upright: Upright, keys: Iterable[str]) -> dict[str, Suggestion]:
    """For these nodes, judged beside each other."""
    nodes = [upright.assembly.nodes[key] for key in keys]
    found = {node.key: Suggestion("ignored", _why_unread(node)) for node in nodes if node.box is None}
    shaped = [node for node in nodes if node.box is not None]
    boxes = np.array([upright.box(node) for node in shaped]).reshape(-1, 2, 3) / 100
    whole = np.sort(np.diff(upright.box(upright.assembly.root), axis=0)[0]) / 100
    sides = np.sort(boxes[:, 1] - boxes[:, 0])
    repeats = Counter(map(tuple, sides.round(1).tolist()))
    for node, size in zip(shaped, sides, strict=True):
        if node.product.facts.id:
            found[node.key] = Suggestion("component")
        elif reason := _why_ignored(_words(node), size, whole, repeats[tuple(size.round(1).tolist())]):
            found[node.key] = Suggestion("ignored", reason)
    rest = [index for index, node in enumerate(shaped) if node.key not in found]
    largest = set(sorted(rest, key=lambda index: -sides[index, 1:].prod())[:_MOST_EXAMINED])
    others = boxes[rest]
    for index in rest:
        reason = _why_structure(
            upright, shaped[index], boxes[index], others if index in largest else others[:0]
        )
        found[shaped[index].key] = Suggestion("structure", reason) if reason else Suggestion("component")
    return found


def _why_unread(node: Node) -> str:
    return next((below.product.unread for below in node.walk() if below.product.unread), "it holds no shape")


def _why_ignored(words: str, size: Floats, whole: Floats, repeats: int) -> str:
    slim = size[0] <= 1.5 and size[1] <= 2.5
    if (word := _FASTENER.search(words)) and (slim or _last(_FASTENER, words)):
        return f"a fastener by its name ({word[0]})"
    if slim and size[2] <= 10 and (word := _THREAD.search(words)):
        return f"a fastener by its name ({word[0].replace(' ', '').upper()}) and size"
    if (word := _REFERENCE.match(words.strip())) or _last(_REFERENCE, words):
        return "reference geometry by its name"
    if (cover := _last(_COVER, words)) and size[0] <= size[2] / 3:
        return f"a {cover}: it is off while the work is done"
    if packing := _last(_PACKING, words):
        return f"its name says {packing}, which is no unit to replace"
    if size[2] <= min(1, whole[2] / 10):
        return f"too small to replace alone ({size[2] * 10:.0f} mm)"
    round_ = min(size[1] / size[0], size[2] / size[1]) < 1.2
    if slim and round_ and repeats > 1 and size[1] <= min(1.2, whole[2] / 15) and size[2] <= whole[2] / 4:
        return f"a fastener by its size ({repeats} alike, {size[1] * 10:.0f} mm across)"
    return ""


def _why_structure(upright: Upright, node: Node, box: Floats, others: Floats) -> str:
    """``others`` includes its own box."""
    if word := _last(_FRAME, words := _words(node)):
        return f"its name says {word}"
    shared = (np.minimum(others[:, 1], box[1]) - np.maximum(others[:, 0], box[0])).clip(0).prod(axis=1)
    sizes, size = others[:, 1] - others[:, 0], np.sort(box[1] - box[0])
    smaller = np.sort(sizes)[:, 1:].prod(axis=1) < size[1:].prod()
    met = int(((shared > 0) & smaller).sum())
    held = int(((shared >= sizes.prod(axis=1) / 2) & smaller).sum())
    if (word := _last(_CASE, words) or _last(_COVER, words)) and met > (word in ("board", "pcb")):
        return f"a {word} whose box overlaps {met} other{'s' * (met > 1)}"
    touching = int(
        (((others[:, 0] <= box[1] + 0.02) & (others[:, 1] >= box[0] - 0.02)).all(axis=1) & smaller).sum()
    )
    if touching >= 3 and size[0] <= size[1] / 12:
        return f"a plate or board that carries {touching} others"
    if held >= 2 or met >= 4:
        solid = sum(abs(volume(s) * np.linalg.det(m[:3, :3])) for s, m in upright.surfaces(node))
        if (fill := solid / size.prod()) < (0.35 if held >= 2 else 0.15):
            verb = f"holds {held}" if held >= 2 else f"overlaps {met}"
            return f"a frame or case: its box is {1 - fill:.0%} empty and {verb} others"
    return ""


def enclosures(upright: Upright, roles: Roles) -> list[str]:
    """The keys of the parts whose box holds most components, the smallest first."""
    nodes = upright.assembly.nodes
    inner = np.array([upright.box(nodes[key]) for key, role in roles.items() if role == "component"])
    others = [key for key, role in roles.items() if role != "component" and nodes[key].box is not None]
    sizes = {key: np.diff(upright.box(nodes[key]), axis=0).prod(dtype=float) for key in others}
    found = []
    for key in sorted(others, key=lambda key: -sizes[key])[:20] if len(inner) else ():
        low, high = upright.box(nodes[key])
        centres = inner.mean(axis=1)
        if ((low < centres) & (centres < high)).all(axis=1).mean() >= 0.75:
            found.append(key)
    return found[::-1]
