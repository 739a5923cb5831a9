"""The target that strategies and refining work on: it makes their moves, scores them and counts them."""

import math
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from worstcase.core.arrays import Indices, Matrix, Number, Vector
from worstcase.core.chance import new_dice
from worstcase.core.errors import InputError
from worstcase.core.protocols import BudgetSpent, Candidate
from worstcase.refine.tracing import Tape
from worstcase.searching.bests import Bests
from worstcase.searching.budget import Budget
from worstcase.searching.grouping import is_grouped, with_groups_of
from worstcase.searching.scoring import Scorer
from worstcase.searching.structure import Structure
from worstcase.spaces.structure.forms import Form
from worstcase.strategies.cooling import above_floor

_CHUNK_SECONDS = 0.03
"""A compiled loop cannot be interrupted, so it runs about this long at a time."""
_FEWEST_DRAWS, _MOST_DRAWS, _DRAWING_STEPS = 4, 200, 80_000
"""A fresh witness takes less time than the steps between two of them do."""


class SearchTarget:
    """See `core.protocols.Target` and `refine.specimen.Specimen`."""

    def __init__(self, scorer: Scorer, n: int, budget: Budget, bound: float, smaller: bool = True) -> None:
        """Without `smaller`, the heuristic is called at size `n` alone."""
        self.n, self.layout, self.smaller = (
            n,
            scorer.layout,
            smaller and scorer.contest.problem.space.resizable,
        )
        self.moves = tuple(scorer.landscape.moves)
        self.starts: list[Candidate] = []
        self.bests = Bests(scorer, n, budget, bound)
        self.polish: str | None = None
        self._scorer, self._landscape, self._budget = scorer, scorer.landscape, budget
        self._odds = _cumulative(list(scorer.landscape.moves.values()))
        self._chunk = 1
        self._period: int | None = None
        self.structure = Structure(self, scorer)
        scorer.leading = -math.inf

    @property
    def cheap(self) -> bool:
        return self._scorer.cheap

    @property
    def best(self) -> Candidate | None:
        return self.bests.best

    @property
    def highest(self) -> float:
        """The highest ratio met, kept or not. Under a floor, one that was not kept may be of no instance."""
        return max(self.best.ratio if self.best else 0.0, 0.0 if self.bests.floor else self._scorer.leading)

    @property
    def evaluations(self) -> int:
        return self._budget.spent

    @property
    def remaining(self) -> float:
        return self._budget.remaining / self._scorer.runs

    @property
    def traceable(self) -> bool:
        contest = self._scorer.contest
        steady = self._scorer.runs == 1 and contest.has_reference and contest.problem.space.decode is not None
        return steady and all(each.traceable for each in contest.entrants)

    def affordable_draws(self, candidate: Candidate) -> int:
        """How many fresh instances like this one get their witnesses in a moment, as far as can be told."""
        if candidate.witness is not None and not len(candidate.witness):
            return _MOST_DRAWS  # A fresh instance costs what a move does.
        if candidate.witness is None or self._scorer.contest.problem.hooks.keys() & {"solver", "model"}:
            return _FEWEST_DRAWS
        return min(_MOST_DRAWS, max(_FEWEST_DRAWS, _DRAWING_STEPS // self._period_at(candidate)))

    def _period_at(self, candidate: Candidate) -> int:
        self._period = self._period or self._landscape.period(self._landscape.decode(candidate.values))
        return self._period

    def check_time(self) -> None:
        self._budget.check()

    def random(self, rng: np.random.Generator) -> Candidate:
        values = self.layout.sample(self.n, rng)
        for _ in range(100):
            if self._scorer.admits(values):
                break
            values = self.layout.sample(self.n, rng)
        return self._scored(values, None)

    def perturb(self, candidate: Candidate, rng: np.random.Generator, scale: float = 0.1) -> Candidate:
        if candidate.witness is None:
            return self.random(rng)
        values, witness = candidate.values.copy(), candidate.witness.copy()
        kind = int(self._odds.searchsorted(rng.random()))
        self._landscape.move(values, witness, self._landscape.settings, kind, float(scale), new_dice(rng))
        return self._scored(values, witness)

    def cross(self, first: Candidate, second: Candidate, rng: np.random.Generator) -> Candidate:
        labelled = self._scorer.contest.problem.solutions.kind == "assignment"
        grouped = labelled and all(is_grouped(self.layout, each, self.n) for each in (first, second))
        if grouped and (child := with_groups_of(self.layout, first, second, rng)) is not None:
            return self.score(child, first.witness)
        return self.score(self.layout.cross(first.values, second.values, rng))

    def structured(self, rng: np.random.Generator) -> Candidate:
        return self.structure.restart(rng)

    def at_size(self, n: int) -> "SearchTarget":
        """The same contest on the same budget, with bests of its own."""
        return SearchTarget(self._scorer, n, self._budget, math.inf, self.smaller)

    def score(self, values: Matrix, witness: Any = None) -> Candidate:
        values = np.array(values, dtype=float, order="C")
        if values.ndim != 2 or not self._fits(values) or not np.isfinite(values).all():
            raise InputError(
                f"Values to score must be finite, and shaped like a candidate's, not {values.shape}."
            )
        return self._scored(self.layout.settled(values), witness)

    def _fits(self, values: Matrix) -> bool:
        return self.layout.fits(values) and max(self.layout.pinned, 1) <= self.layout.size(values) <= self.n

    def refreshed(self, candidate: Candidate) -> Candidate:
        """With the better of its witness and a fresh one."""
        if not candidate.ratio > -math.inf:
            return candidate
        witness = self._landscape.refresh(candidate.values, candidate.witness, self._landscape.settings)
        same = candidate.ratio > 0 and np.array_equal(witness, candidate.witness)
        return candidate if same else self._scored(candidate.values, witness)

    def without(self, candidate: Candidate, row: int) -> Candidate | None:
        size = self.layout.size(candidate.values)
        if (
            not self.layout.pinned <= row < size
            or size <= self._scorer.contest.problem.space.smallest
            or not self.smaller
        ):
            return None
        return self.score(self.layout.take(candidate.values, [each for each in range(size) if each != row]))

    def burst(
        self,
        candidate: Candidate,
        rng: np.random.Generator,
        steps: int,
        hot: float,
        cold: float,
        *,
        shortest: float = 1e-4,
        longest: float = 1.0,
        onward: bool = False,
        weights: Sequence[float] | None = None,
        form: Form | None = None,
    ) -> Candidate:
        """With `onward`, a burst that never beats its start returns where it ended."""
        if not (
            min(hot, cold, shortest, longest) > 0 and (weights is None or len(weights) == len(self.moves))
        ):
            raise InputError("A burst needs temperatures and lengths above 0, and one weight for each move.")
        scorer, budget, bests = self._scorer, self._budget, self.bests
        if candidate.witness is None:  # There was no instance to work one out for.
            return self.random(rng)
        usual = self._period_at(candidate)
        weights, period = (weights, usual) if form is None else (form.weights, form.period)
        odds = self._odds if weights is None else _cumulative(weights)
        plan = np.array([steps, hot, cold, shortest, longest, period or usual, 0, bests.floor], float)
        states: Any = (tuple(candidate),) * 3
        step, dice = 0, new_dice(rng)
        try:
            while step < steps:
                budget.check(scorer.runs)
                last = step + int(min(self._chunk, steps - step, max(1, self.remaining)))
                began, plan[6] = time.monotonic(), bests.notable_above(states[2][2])
                states, reached = scorer.anneal(states, odds, plan, dice, step, last, form)
                pace = (reached - step) / max(time.monotonic() - began, 1e-6)
                self._chunk = int(max(1, min(4 * self._chunk, pace * _CHUNK_SECONDS)))
                budget.spent += (reached - step) * scorer.runs
                step = reached
                if states[2][2] > plan[6] and not bests.keeps_floor(bests.offer(Candidate(*states[2]))):
                    states = (tuple(self.refreshed(Candidate(*states[2]))),) * 3
                    steps = steps if form is None else step
        except (BudgetSpent, KeyboardInterrupt):
            bests.offer(Candidate(*states[2]))
            raise
        bests.offer(Candidate(*states[2]))
        return Candidate(*states[0 if onward and states[1][3] < candidate.score + 1e-9 else 1])

    def points(self, candidate: Candidate) -> Matrix:
        if (columns := self.layout.point_columns()) is None:
            name = self._scorer.contest.problem.name
            raise InputError(
                f"This strategy needs points, and these instances of {name} are none. Choose another."
            )
        return candidate.values[: self.layout.size(candidate.values), columns].copy()

    def moved(self, candidate: Candidate, row: int, point: Sequence[float]) -> Candidate:
        values = candidate.values.copy()
        values[row, self.layout.point_columns()] = point
        return self.score(values, candidate.witness)

    def neighbours(self, candidate: Candidate) -> list[list[int]]:
        points = self.points(candidate)
        self._budget.spend(1)
        links = self._scorer.evaluator.links(candidate.values)
        if links is None:
            # The solution joins no points, so those that are next to each other in space stand in.
            nearest = np.argsort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1:3]
            links = [(point, other) for point, row in enumerate(nearest.tolist()) for other in row]
        near: list[set[int]] = [set() for _ in points]
        for first, second in links:
            near[first].add(second)
            near[second].add(first)
        return [sorted(each) for each in near]

    def probe(self, values: Matrix, witness: Any) -> tuple[float, float]:
        self._budget.spend(self._scorer.runs)
        return self._scorer.costs(np.ascontiguousarray(values), witness)

    def trace(self, values: Matrix, witness: Any, tape: Tape) -> tuple[Number, Number]:
        self._budget.spend(1)
        return self._scorer.evaluator.trace(values, witness, tape)

    def exact_ratio(self, candidate: Candidate) -> float:
        return self.bests.exact_ratio(candidate)

    def is_sturdy(self, candidate: Candidate) -> bool:
        return self.bests.is_sturdy(candidate)

    def _scored(self, values: Matrix, witness: Any) -> Candidate:
        self._budget.spend(self._scorer.runs)
        size, space = self.layout.size(values), self._scorer.contest.problem.space
        if not (self.layout.allows(values) and space.admits(values) and (self.smaller or size == self.n)):
            return Candidate(values, witness, -math.inf, -math.inf)
        if witness is None:
            witness = self._fresh(values)
        leading = self._scorer.leading
        ratio, score = above_floor(self._scorer.score(values, witness), self.bests.floor)
        self._scorer.leading = self._scorer.leading if size == self.n else leading
        return self.bests.offer(Candidate(values, witness, ratio, score))

    def _fresh(self, values: Matrix) -> Indices:
        """Where a local search finds nothing feasible, it starts again from the heuristic's own answer."""
        landscape, witness = self._landscape, self._landscape.fresh(values)
        if landscape.problem.trusted or self._budget.remaining <= 1:
            return witness
        arguments = landscape.decode(values)
        if not landscape.may_lack_a_witness(arguments) or 0 <= landscape.price(witness, arguments) < math.inf:
            return witness
        self._budget.spent += 1
        own = self._scorer.evaluator.own_witness(values) if self._scorer.admits(values) else None
        return witness if own is None else landscape.refresh(values, own, landscape.settings)


def _cumulative(weights: Sequence[float]) -> Vector:
    if min(weights) < 0 or not 0 < sum(weights) < math.inf:
        raise InputError("The weights of moves are 0 or more, and not all 0.")
    odds = np.cumsum(weights, dtype=float)
    return np.asarray(odds / odds[-1])
