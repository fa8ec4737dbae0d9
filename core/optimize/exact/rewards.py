"""The objective in CP-SAT's terms: points for each claim to be on the better side of a band's edge."""

from collections.abc import Sequence
from itertools import pairwise

from reachbay.core.access.scoring.box_model import BoxModel, Claim
from reachbay.core.optimize.problem.objective import Objective, Term


class Rewards:
    """A layout's points are ``sure`` plus those of the ``claims`` that it can make."""

    def __init__(self, model: BoxModel, objective: Objective) -> None:
        self._model, self._objective = model, objective
        self.sure = 0.0
        self.claims: list[tuple[float, Claim]] = []
        for term in objective.terms:
            if term.criterion.common:
                self._ladder(term, 0, term.worth.sum())

    def add_component(self, index: int) -> None:
        turns = self._model.turns[index]
        by_turn = self._objective.by_turn[index, : len(turns)]
        self.sure += by_turn.min()
        for points, claim in zip(by_turn - by_turn.min(), turns, strict=True):
            self._reward(points, claim)
        for term in self._objective.terms:
            if term.worth[index] and not term.criterion.common:
                self._ladder(term, index, term.worth[index])

    def _reward(self, points: float, claim: Claim) -> None:
        if claim is True:
            self.sure += points
        elif claim is not False and points:
            self.claims.append((points, claim))

    def _ladder(self, term: Term, index: int, worth: float) -> None:
        """The worst band's points are sure; each claim, harder than the one before, leads to the next."""
        order = slice(None, None, 1 if term.rising else -1)
        points: Sequence[float] = (worth * term.bands.scores[order]).tolist()
        claims = term.criterion.claims(self._model, self._objective.boxes, index, term.bands)[order]
        self.sure += points[0]
        for (lower, higher), claim in zip(pairwise(points), claims, strict=True):
            self._reward(higher - lower, claim)
        for easier, harder in pairwise(claims):
            if not isinstance(easier, bool) and not isinstance(harder, bool):
                self._model.cp.add_implication(harder, easier)
