"""All that the import dialog shows for one set of answers, worked out in a worker."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reachbay.app.views.preview import Part
from reachbay.app.views.solids.meshes import mesh_of
from reachbay.core.cad.importing.choices import KEEP_SPACE, ROUND_PARTS, Branches, Choices, Role
from reachbay.core.cad.importing.draft import Draft, draft_import
from reachbay.core.cad.importing.revision import Revision
from reachbay.core.cad.importing.suggestions import Suggestion, enclosures, suggest_roles
from reachbay.core.cad.upright import Upright
from reachbay.core.errors import InputError
from reachbay.core.model.bay import MOST_COMPONENTS
from reachbay.core.model.editing.modules import installed_parts
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.fields import LONGEST
from reachbay.core.model.geometry import Floats, ticks
from reachbay.core.model.problems import Problem, blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import placed_meshes
from reachbay.core.results.sketch import Tone
from reachbay.core.running import Stop, check

TONES: dict[str, Tone] = {
    "component": "accent",
    "structure": "muted",
    "ignored": "note",
    "overlapping or outside": "bad",
    "already in the bay": "good",
}
_MOST_IGNORED_DRAWN = 300


@dataclass(frozen=True)
class Answers:
    """``choices.roles`` is filled in from ``branches``, and ``choices.fit`` unless the user has chosen it."""

    upright: Upright
    branches: Branches
    choices: Choices
    revision: Revision | None = None
    fit_chosen: bool = False


class Trial(NamedTuple):
    """Without a ``draft``, ``refusal`` says why there is none."""

    choices: Choices
    suggestions: Mapping[str, Suggestion]
    enclosures: list[str]
    draft: Draft | None
    refusal: str
    problems: list[Problem]
    parts: list[Part]
    space: tuple[Floats, Floats] | None
    unread: int = 0


def try_answers(project: Project, answers: Answers, stop: Stop) -> Trial:
    upright = answers.upright
    suggestions = suggest_roles(upright, answers.branches.ends)
    roles = answers.branches.roles(lambda key: suggestions[key].role)
    cases = enclosures(upright, roles)
    choices = replace(answers.choices, roles=roles)
    if not answers.fit_chosen or choices.fit not in (KEEP_SPACE, ROUND_PARTS, *cases):
        choices = replace(choices, fit=_likely_fit(project, upright, choices, cases))
    check(stop)
    try:
        draft = draft_import(project, upright, choices, answers.revision, stop)
    except InputError as error:
        parts = _from_file(upright, roles, ("component", "structure", "ignored"))
        return Trial(choices, suggestions, cases, None, str(error.faults[0]), [], parts, None)
    problems, space = blocking_problems(draft.project), draft.project.space
    parts = [*_components(draft, problems), *_from_file(upright, roles, ("structure", "ignored"))]
    for surface, _ in (mesh for part in parts for mesh in part.meshes):
        check(stop)
        mesh_of(surface)  # or the window would have to
    ends = np.array(space.origin), np.add(space.origin, space.size)
    unread = sum(bool(node.product.unread) for node in upright.assembly.nodes.values())
    return Trial(choices, suggestions, cases, draft, "", problems, parts, ends, unread)


def _likely_fit(project: Project, upright: Upright, choices: Choices, cases: list[str]) -> str:
    """A space that the user has set up is kept if the parts lie in it, or if its components stay."""
    origin, nodes = ticks(project.space.origin), upright.assembly.nodes
    placed = [
        k for k, role in choices.roles.items() if role == "component" and nodes[k].product.facts.positioned
    ]
    boxes = np.array([upright.box(nodes[key]) for key in placed]).reshape(-1, 3) - origin
    inside = ((boxes >= 0) & (boxes <= ticks(project.space.size))).all()
    joining = choices.existing == "add" and (np.abs(boxes) <= ticks(LONGEST)).all()
    if choices.existing == "update" or joining or (inside and project.space != new_project().space):
        return KEEP_SPACE
    return cases[0] if cases else ROUND_PARTS


def _components(draft: Draft, problems: list[Problem]) -> list[Part]:
    project, faulty = draft.project, {key for problem in problems for key in problem.components}
    nodes = {shape.id: shape.node for shape in project.cad.shapes if shape.source == draft.source}
    parts, origin = [], project.space.origin
    for component in project.components:
        for part in installed_parts(component) or [component]:
            is_new, is_faulty = part.shape in nodes, component.id in faulty
            tone = TONES[
                "overlapping or outside" if is_faulty else "component" if is_new else "already in the bay"
            ]
            low, key = np.add(part.position, origin), nodes.get(part.shape or "", f"id {part.id}")
            meshes = placed_meshes(project.cad, part, origin)
            parts.append(Part(key, part.name, low, low + part.size, meshes, tone, outlined=is_faulty))
        if component.parts:
            low = np.add(component.position, origin)
            parts.append(
                Part(f"id {component.id}", component.name, low, low + component.size, (), tone, pale=True)
            )
    return parts


def _from_file(upright: Upright, roles: Mapping[str, Role], shown: tuple[Role, ...]) -> list[Part]:
    nodes, parts = upright.assembly.nodes, []
    for role in shown:
        chosen = [nodes[key] for key, given in roles.items() if given == role and nodes[key].box is not None]
        chosen.sort(key=lambda node: -np.ptp(upright.box(node), axis=0).max())
        for node in chosen[: _MOST_IGNORED_DRAWN if role == "ignored" else MOST_COMPONENTS]:
            low, high = upright.box(node) / 100
            parts.append(
                Part(node.key, node.name, low, high, upright.surfaces(node), TONES[role], role != "component")
            )
    return parts
