"""The best candidate of each size, and the checks that one passes before it counts."""

import math
from collections import deque

import numpy as np

from worstcase.core.arrays import Matrix
from worstcase.core.protocols import BudgetSpent, Candidate
from worstcase.searching.budget import Budget
from worstcase.searching.scoring import Scorer

_TREMOR = 2e-12
"""As a share of the instance's extent: a little more than rounding on the finest grid does."""


class BoundBroken(BudgetSpent):
    """The search may stop: it has found a ratio above the bound."""


class Bests:
    """Those of a search at size `n`, which meets smaller instances on its way."""

    def __init__(self, scorer: Scorer, n: int, budget: Budget, bound: float) -> None:
        self.n = n
        self.by_size: dict[int, Candidate] = {}
        self.runners_up: deque[Candidate] = deque(maxlen=12)
        """Earlier bests, the latest first, in case the best cannot be certified."""
        self.floor = scorer.contest.min_optimum or 0
        self._scorer, self._layout, self._budget = scorer, scorer.layout, budget
        self._bound, self._alarm = bound, min(bound * (1 + 1e-9), 1e300)
        self._rng = np.random.default_rng(n)
        self._judged: tuple[Matrix | None, bool] = None, True

    @property
    def best(self) -> Candidate | None:
        return self.by_size.get(self.n)

    def offer(self, candidate: Candidate) -> Candidate:
        """Keep it if it is the best of its size, and hand it back."""
        size = self._layout.size(candidate.values)
        holder = self.by_size.get(size)
        if self._budget.searching and candidate.ratio > (-math.inf if holder is None else holder.ratio):
            alarming = candidate.ratio > self._alarm and size == self.n
            self._alarm = candidate.ratio if alarming else self._alarm
            if self.is_sturdy(candidate):
                self.by_size[size] = candidate
                if size == self.n and holder is not None and candidate.ratio > holder.ratio + 1e-4:
                    self.runners_up.appendleft(holder)
                if alarming and self._breaks_bound(candidate):
                    raise BoundBroken
            elif holder is None:
                self.by_size[size] = candidate._replace(ratio=0.0)
        return candidate

    def _breaks_bound(self, candidate: Candidate) -> bool:
        storable = candidate._replace(values=self._layout.finest(candidate.values))
        return self.exact_ratio(storable) > self._bound

    def notable_above(self, reached: float) -> float:
        """The ratio past which a burst pauses to offer its best.

        Under a floor, that is each new best: a poor witness may hide an optimum below it.
        """
        best = max(reached, 0.0 if self.best is None else self.best.ratio)
        return min(best, self._alarm) if self.floor else self._alarm

    def keeps_floor(self, candidate: Candidate) -> bool:
        """As far as a quick solver shows. The proof comes with the record."""
        if not self.floor or self._scorer.contest.problem.sense == "max":
            return True
        landscape, values = self._scorer.landscape, candidate.values
        witness = landscape.refresh(values, candidate.witness, landscape.settings)
        return bool(landscape.price(witness, landscape.decode(values)) >= self.floor)

    def exact_ratio(self, candidate: Candidate) -> float:
        if not self.keeps_floor(candidate):
            return -math.inf
        if self._scorer.runs > 1:
            return candidate.ratio
        self._budget.spend(1)
        return self._scorer.evaluator.exact_ratio(candidate.values, candidate.witness)

    def is_sturdy(self, candidate: Candidate) -> bool:
        """The few evaluations that this takes are never refused; they come out of the reserve if need be."""
        budget, layout, values = self._budget, self._layout, candidate.values
        affordable = (budget.total or math.inf) >= 100 if self._scorer.cheap else budget.spent >= 200
        if not self._scorer.tie_free or not affordable or candidate.ratio <= 1:
            return self.keeps_floor(candidate)
        if self._judged[0] is not values:
            numbers, sturdy = values[layout.free(values)], True
            for noise in self._rng.standard_normal((2, len(numbers))) * _TREMOR * layout.extent(values):
                # A tremor and its opposite fall on both sides of any tie.
                pair = [
                    layout.filled(values, np.maximum(numbers + each, layout.low)) for each in (noise, -noise)
                ]
                costs = [self._scorer.costs(each, candidate.witness) for each in pair]
                budget.spent += 2
                sturdy &= all(math.isclose(a, b, rel_tol=1e-7) for a, b in zip(*costs, strict=True))
            self._judged = values, sturdy and self.keeps_floor(candidate)
        return self._judged[1]
