"""The objective in CP-SAT's terms: points for each claim to be on the better side of a band's edge."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from reachbay.core.access.scoring.box_model import BoxModel, Claim
from reachbay.core.optimize.problem.objective import Objective, Term

Offer = tuple[float, Claim]


class Rewards:
    """A layout's points are ``sure`` plus those of the ``claims`` that it can make."""

    def __init__(self, model: BoxModel, objective: Objective) -> None:
        self._model, self._objective = model, objective
        self.sure = 0.0
        self.claims: list[Offer] = []
        for term in objective.terms:
            if term.criterion.common:
                self._add(self._ladder(objective, term, 0, term.whole_worth))

    def add_component(self, index: int) -> None:
        self._add(self._offers(self._objective, index))
        if rivals := self._objective.rivals:
            offers = [self._offers(rival, index, common_too=True) for rival in rivals]
            certain = [sum(points for points, claim in some if claim is True) for some in offers]
            self.sure += min(certain)
            for through, some, sure in zip(self._model.one_of(len(rivals)), offers, certain, strict=True):
                self._add([(sure - min(certain), through)])
                self._add((p, self._model.all_of([through, c])) for p, c in some if c is not True)

    def _add(self, offers: Iterable[Offer]) -> None:
        for points, claim in offers:
            if claim is True:
                self.sure += points
            elif claim is not False and points:
                self.claims.append((points, claim))

    def _offers(self, part: Objective, index: int, common_too: bool = False) -> list[Offer]:
        turns = self._model.turns[index]
        by_turn = part.by_turn[index, : len(turns)]
        offers = [(by_turn.min(), True), *zip(by_turn - by_turn.min(), turns, strict=True)]
        for term in part.terms:
            if term.worth[index] and (common_too or not term.criterion.common):
                offers += self._ladder(part, term, index, term.worth[index])
        return offers

    def _ladder(self, part: Objective, term: Term, index: int, worth: float) -> list[Offer]:
        """The worst band's points are sure; each claim, harder than the one before, leads to the next."""
        order = slice(None, None, 1 if term.rising else -1)
        claims = term.criterion.claims(self._model, part.boxes, index, term.bands)[order]
        for easier, harder in pairwise(claims):
            if not isinstance(easier, bool) and not isinstance(harder, bool):
                self._model.cp.add_implication(harder, easier)
        gains = np.diff(worth * term.bands.scores[order], prepend=0).tolist()
        return list(zip(gains, [True, *claims], strict=True))
