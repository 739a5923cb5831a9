"""From a search's best candidates to records: polish, shrink, certify, prove."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from worstcase.contests.contest import FRESH_RUNS, RUNS
from worstcase.contests.events import Remark, Result, ShrunkFault
from worstcase.contests.examining import as_evidence
from worstcase.contests.measuring import calls_to_measure
from worstcase.core.arrays import Indices, Matrix
from worstcase.core.errors import InputError, brief
from worstcase.core.protocols import BudgetSpent, Candidate
from worstcase.core.record import Found, Record, proves_floor
from worstcase.core.solving import Deadline
from worstcase.refine.certify import Certifier
from worstcase.refine.kinds import with_few_kinds
from worstcase.refine.polish import Polisher
from worstcase.refine.room import with_room
from worstcase.refine.shrink import Shrinker
from worstcase.searching.budget import Budget
from worstcase.searching.scoring import Scorer
from worstcase.searching.target import SearchTarget
from worstcase.searching.task import TOLERANCE, Task
from worstcase.solutions.base import LABELLING
from worstcase.workers.watch import Watch

_SMALLER_SIZES = 3
_PROOFS = 4
_BY_PRODUCT_PROOF_SECONDS = 1.0
_NOTICEABLE = 1e-3
"""A record that is this much below what the search saw, relatively, calls for an explanation."""


@dataclass(frozen=True)
class Lead:
    """The best so far at size `n`, with its record once there is one."""

    n: int
    values: Matrix
    found: Found
    witness: Indices | None = None
    runs: int = 1
    record: Record | None = None


class Finisher:
    def __init__(
        self, task: Task, target: SearchTarget, scorer: Scorer, budget: Budget, watch: Watch, early: bool
    ) -> None:
        self._task, self._target, self._scorer, self._budget, self._watch = (
            task,
            target,
            scorer,
            budget,
            watch,
        )
        self._contest, self._layout = task.contest, scorer.layout
        self._rng = np.random.default_rng([task.seed, target.n, 2])
        self._calls = self._calls_to_measure(budget.finish(self._calls_to_measure, early))
        relabel = not any(each.by_label for each in self._contest.entrants)
        self._certifier = Certifier(target, self._rng, scorer.tie_free, relabel)
        # Above this size an evaluation of a new instance is slow, as its witness must be worked out.
        self._tries = 400 if target.n <= 14 else 40 if target.n <= 30 else 0

    def _calls_to_measure(self, reserve: int) -> int:
        if self._scorer.runs > 1:
            return max(2, min(FRESH_RUNS * self._scorer.runs, reserve * 2 // 3))
        return calls_to_measure(self._contest.heuristic)

    def run(self, best: Candidate, bound: float, found: Found) -> bool:
        """Report the records, and the fault if the bound is broken. Says whether the bound held."""
        seen = max(best.ratio, self._target.highest)
        stored = self._at_its_own_scale(best) or self._simplest(best, best.ratio - self._task.tolerance)
        with contextlib.suppress(BudgetSpent):
            for earlier in self._target.bests.runners_up:
                if earlier.ratio > stored.ratio + self._task.tolerance:
                    finest = self._target.score(self._layout.finest(earlier.values), earlier.witness)
                    if finest.ratio > stored.ratio and self._certifier.holds(finest):
                        best = stored = finest
                        stored = self._simplest(best, best.ratio - self._task.tolerance)
        found = replace(found, polish=self._target.polish)
        record, stored = self._first_proven([stored, best, *self._target.bests.runners_up], found)
        self._watch.emit(Lead(record.n, stored.values, record.found, record=record))
        broken = record.ratio > bound * (1 + 1e-12)
        origin = f"met while searching at n = {record.n}"
        others = (
            [self._finding(record, stored, bound)]
            if broken
            else [*self._by_products(best, replace(found, origin=origin))]
        )
        self._watch.emit(Result(replace(record, found=replace(record.found, evaluations=self._budget.spent))))
        for event in [*others, *map(Remark, self._remarks(record, seen))]:
            self._watch.emit(event)
        return not broken

    def _first_proven(self, candidates: list[Candidate], found: Found) -> tuple[Record, Candidate]:
        """The record of the first, unless its optimum has a floor and cannot be shown to keep it."""
        for place, each in enumerate(candidates[:_PROOFS]):
            each = each._replace(values=self._layout.finest(each.values)) if place else each
            if proves_floor(record := self._record(each, found)):
                return record, each
        raise InputError(
            f"No instance of size {record.n} was proven to have an optimum of at least {record.min_optimum}. "
            "Search longer, allow more --proof-time, or give the problem a solver or a model."
        )

    def _at_its_own_scale(self, best: Candidate) -> Candidate | None:
        """Where scaling loses the ratio, as when a user's heuristic truncates distances, decimals stay."""
        layout, goal = self._layout, best.ratio - self._task.tolerance
        if (
            not layout.scalable
            or layout.whole
            or not self._contest.has_users_heuristic
            or self._scorer.runs > 1
        ):
            return None
        scaled = None
        with contextlib.suppress(BudgetSpent):
            scaled = self._target.score(layout.finest(best.values), best.witness)
            if scaled.ratio >= goal - _NOTICEABLE * (best.ratio - 1) - 1e-6:
                return None
            for values in replace(layout, scalable=False).roundings(best.values):
                trial = self._target.score(values, best.witness)
                if trial.ratio >= goal and self._certifier.holds(trial):
                    return trial
            return None
        return None if scaled is None else best

    def _remarks(self, record: Record, seen: float) -> Iterator[str]:
        problem, name = self._contest.problem, record.heuristic
        if self._contest.has_users_heuristic and problem.parts.kept("solutions"):
            arguments = problem.space.arguments(problem.space.validate(record.data), exactly=False)
            if oddity := problem.solutions.oddity(record.result.solution, arguments):
                yield f"At n = {record.n}, the answer of {name} {oddity}."
        lost = record.ratio < seen * (1 - _NOTICEABLE) - self._task.tolerance
        if lost and self._contest.runs_user_code and not self._watch.stopping():
            if record.result.runs or record.reference.runs:
                if record.ratio > 0.8 * seen:  # The best of many means is always somewhat lucky.
                    return
                why = "it was lucky with the search's seeds, and a record is measured on fresh ones"
            elif record.min_optimum:
                why = f"its optimum was not proven to be at least {record.min_optimum}"
            elif self._scorer.tie_free:
                why = "it rested on a tie or on rounding, and went when it was shaken or priced exactly"
            else:
                why = "it did not come back when the instance was stored and run again"
            yield f"At n = {record.n} the search saw a ratio of {seen:.6f}, which does not stand: {why}."

    def _by_products(self, best: Candidate, found: Found) -> Iterator[Result | ShrunkFault]:
        for smaller in self._smaller(best):
            if self._affordable():
                candidate = self._at_its_own_scale(smaller) or self._simplest(
                    smaller, smaller.ratio - self._task.tolerance
                )
                if self._affordable() and self._scorer.admits(candidate.values):
                    record = self._record(candidate, found)
                    if proves_floor(record):
                        yield Result(record, asked=False)

    def _affordable(self) -> bool:
        return self._budget.remaining > 10 * self._calls and not self._watch.stopping()

    def sharpened(self, best: Candidate) -> Candidate:
        with contextlib.suppress(BudgetSpent):
            if self._task.strategy.name == "auto" and self._target.remaining > 25 and self._scorer.runs == 1:
                polisher = Polisher(self._target, self._target.traceable, self._target.remaining * 0.6)
                steps = int(self._target.remaining / 3)
                best = polisher.polish(self._target.refreshed(best), self._rng, steps, lambda peak: 4)
                self._target.polish = polisher.method or self._target.polish
                if (tolerance := self._task.tolerance) > TOLERANCE:
                    core = best if self._layout.whole else self._fewest_rows(best, best.ratio - tolerance / 4)
                    roomy = with_room(self._target, polisher, best, core, tolerance, self._certifier.holds)
                    # The tolerance counts from the highest ratio.
                    best = roomy._replace(ratio=max(best.ratio, roomy.ratio))
        return best

    def _simplest(self, candidate: Candidate, goal: float) -> Candidate:
        if self._scorer.runs > 1:
            return candidate._replace(values=self._layout.finest(candidate.values))
        simplest = self._certifier.rounded(candidate, goal)

        def holds(trial: Candidate) -> bool:
            return goal <= trial.ratio < math.inf and self._certifier.holds(trial)

        labelled = self._contest.problem.solutions.kind in LABELLING and len(simplest.witness) > 0
        simplest = with_few_kinds(self._target, simplest, holds, labelled, self._rng)

        def shows(values: Matrix) -> bool:
            nonlocal simplest
            if not holds(trial := self._target.score(values, simplest.witness)):
                return False
            simplest = trial
            return True

        if self._contest.problem.layout.whole:
            Shrinker(
                self._layout, simplest.values, shows, min(self._tries, int(self._target.remaining / 3))
            ).smaller_numbers()
        return simplest

    def _fewest_rows(self, candidate: Candidate, goal: float) -> Candidate:
        def shows(values: Matrix) -> bool:
            nonlocal candidate
            trial = self._target.score(values)
            candidate = (
                trial if goal <= trial.ratio < math.inf and self._target.is_sturdy(trial) else candidate
            )
            return candidate is trial

        tries = min(self._tries, int(self._target.remaining / 2)) * self._target.smaller
        Shrinker(self._layout, candidate.values, shows, tries).fewer_rows(
            self._contest.problem.space.smallest
        )
        return candidate

    def _smaller(self, best: Candidate) -> list[Candidate]:
        """The smaller instances that the search met, and the best one without the rows that do not matter."""
        if best.ratio <= 1 or self._scorer.runs > 1 or not self._affordable():
            return []
        met = [each for each in self._target.bests.by_size.values() if each.ratio > 1]
        by_size: dict[int, Candidate] = {}
        for each in sorted(
            [*met, self._fewest_rows(best, best.ratio - self._task.tolerance)], key=lambda each: each.ratio
        ):
            by_size[self._layout.size(each.values)] = each
        sizes = [size for size in by_size if self._contest.problem.space.smallest <= size < self._target.n]
        return [
            by_size[size] for size in sorted(sizes, key=lambda size: -by_size[size].ratio)[:_SMALLER_SIZES]
        ]

    def _record(self, candidate: Candidate, found: Found) -> Record:
        problem, budget = self._contest.problem, self._budget
        data = problem.space.validate(self._layout.to_data(candidate.values))
        limit = (
            self._task.proof_limit
            if problem.space.size(data) == self._target.n
            else _BY_PRODUCT_PROOF_SECONDS
        )
        deadline = Deadline(0.25) if self._watch.stopping() else Deadline(limit, self._watch.stopping)
        budget.spent += self._calls
        found = replace(found, evaluations=budget.spent, seconds=round(budget.seconds, 3))
        usable = problem.solutions.moves and len(candidate.witness) and self._contest.rival is None
        witness = candidate.witness if usable else None
        runs = self._calls if self._scorer.runs > 1 else 1
        record = self._contest.record(data, found, self._watch, deadline, runs, witness)
        if record.result.runs and runs == 1 and self._task.runs is None:
            # It showed no sign of chance until now.
            return self._contest.record(data, found, self._watch, deadline, FRESH_RUNS * RUNS, witness)
        return record

    def _finding(self, record: Record, stored: Candidate, bound: float) -> ShrunkFault:
        goal = bound * (1 + 1e-9)
        if stored.ratio >= goal and self._scorer.runs == 1 and self._affordable():
            small = self._record(self._simplest(self._fewest_rows(stored, goal), goal), record.found)
            record = small if small.ratio > bound and proves_floor(small) else record
        whose = "the bound" if bound == float(self._task.bound or 0) else "its published bound"
        message = self._contest.broken_bound(record.result.cost, record.reference.cost, bound, whose)
        runs = len(record.result.runs or record.reference.runs or ()) or None
        seed = self._task.seed if runs else None
        result, reference = (
            as_evidence(each.cost, each.solution, bool(each.runs))
            for each in (record.result, record.reference)
        )
        return ShrunkFault(
            "bound",
            str(message),
            record.data,
            seed,
            answer=brief(record.result.solution, 2000),
            bound=bound,
            runs=runs,
            result=result,
            reference=reference,
            draws=bool(runs),
        )
