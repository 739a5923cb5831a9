"""Running a task: each size in turn, started from the one before."""

import contextlib
import math
import random
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from worstcase.contests.contest import RUNS
from worstcase.contests.events import Progress
from worstcase.core.arrays import Indices, Matrix
from worstcase.core.compiling import announced
from worstcase.core.errors import Fault, InputError
from worstcase.core.protocols import BudgetSpent
from worstcase.core.record import Effort, Found
from worstcase.refine.region import replay_kernel
from worstcase.searching.bests import BoundBroken
from worstcase.searching.budget import Budget
from worstcase.searching.finishing import Finisher, Lead
from worstcase.searching.scoring import Scorer
from worstcase.searching.target import SearchTarget
from worstcase.searching.task import Task
from worstcase.workers.watch import Watch

_STARTS = 4
_IDLE_CALLS = 100
"""A strategy that returns this often without an evaluation is never going to make one."""


class _Start(NamedTuple):
    values: Matrix
    effort: Effort
    """Of all the runs that it came from."""


def run_chain(task: Task, watch: Watch) -> None:
    import threadpoolctl

    watch.emit(Progress(task.sizes[0], "starting"))
    with announced(lambda: watch.emit(Progress(task.sizes[0], "compiling"))):
        scorer = Scorer(task.contest, watch, task.timeout or math.inf)
        if task.strategy.name == "auto":
            import scipy.optimize  # noqa: F401 (loaded before the clock starts)

            replay_kernel()
    if task.contest.runs_user_code:
        random.seed(task.seed)
        np.random.seed(task.seed % 2**32)
    earlier: list[_Start] = []
    spent: list[int] = []
    with threadpoolctl.threadpool_limits(1):
        for position in range(len(task.sizes)):
            if watch.stopping() or not _Size(task, position, scorer, watch).run(earlier, spent):
                break


class _Size:
    def __init__(self, task: Task, position: int, scorer: Scorer, watch: Watch) -> None:
        self._task, self._scorer, self._watch, self._n = task, scorer, watch, task.sizes[position]
        self._bound = task.bound_at(self._n)
        self._rng = np.random.default_rng([task.seed, self._n])
        self._budget = Budget(
            task.seconds, task.evals[position] if task.evals else None, watch.stopping, self._report
        )
        self._target = SearchTarget(scorer, self._n, self._budget, self._bound, task.smaller)
        self._found = Found(task.strategy.name, task.seed, 0, 0.0)
        scorer.on_lead = self._tell

    def run(self, earlier: list[_Start], spent: list[int]) -> bool:
        """Search and finish, and add to the best instances and the budgets so far. Says whether to go on."""
        early = False
        self._report()
        try:
            self._settle_runs()
            self._gather_starts(earlier[-1:])
            self._search()
        except BudgetSpent as end:
            early = isinstance(end, BoundBroken)
        except KeyboardInterrupt:
            self._watch.interrupt()
        if self._target.best is None:
            if self._watch.stopping():
                return False
            trusted = self._task.contest.problem.trusted
            what = "allowed instance" if trusted else "allowed instance with a feasible solution"
            floor = self._task.contest.min_optimum
            whose = f" with an optimum of at least {floor}" if floor else ""
            raise InputError(
                f"No {what} of size {self._n}{whose} was found. Loosen the constraint, or search longer."
            )
        if not self._task.contest.has_reference:
            self._report()
            return True
        finisher = Finisher(self._task, self._target, self._scorer, self._budget, self._watch, early)
        self._report()
        spent.append(self._budget.total or 0)
        best = finisher.sharpened(self._target.best)
        # A search that starts from the archive changes its own start, so it cannot be replayed.
        found = replace(self._found, command=None if self._task.stored else self._task.command(spent))
        held = finisher.run(best, self._bound, found)
        own = Effort(self._budget.spent, self._budget.seconds)
        earlier.append(_Start(best.values, own + (found.earlier or Effort())))
        return held

    def _tell(self, values: Matrix, witness: Indices) -> None:
        """The coordinator keeps the lead, in case a later call never ends."""
        budget, problem = self._budget, self._task.contest.problem
        if (
            budget.searching
            and self._scorer.layout.size(values) == self._n
            and self._task.contest.has_reference
        ):
            start = witness if len(witness) and problem.solutions.moves else None
            found = replace(self._found, evaluations=budget.spent, seconds=round(budget.seconds, 3))
            self._watch.emit(Lead(self._n, values, found, start, self._scorer.runs))

    def _report(self) -> None:
        best, budget = self._target.best, self._budget
        ratio = None if best is None or not self._task.contest.has_reference else self._target.highest
        if budget.searching:
            self._watch.emit(Progress(self._n, "searching", ratio, budget.spent, budget.seconds, budget.done))
        else:
            self._watch.emit(Progress(self._n, "certifying", ratio, budget.spent, budget.seconds, 1.0))

    def _settle_runs(self) -> None:
        """Find out whether a user's heuristic is randomised, unless the user has said so."""
        evaluator, contest = self._scorer.evaluator, self._task.contest
        evaluator.runs = self._task.runs or evaluator.runs
        if self._task.runs is None and contest.has_users_heuristic and contest.has_reference:
            for trial in range(3):
                candidate = self._target.random(self._rng)
                if evaluator.runs == 1 and candidate.ratio > -math.inf:
                    self._budget.spend(2)
                    if evaluator.is_random(candidate.values, 2 * trial):
                        evaluator.runs, self._scorer.leading = RUNS, -math.inf
                        # One lucky run must not stand as the best.
                        self._target.bests.by_size[self._n] = candidate._replace(ratio=0.0, score=0.0)

    def _gather_starts(self, earlier: list[_Start]) -> None:
        layout, space, starts = self._scorer.layout, self._task.contest.problem.space, []
        for record in self._task.stored or ():
            values = layout.from_data(space.validate(record.data))
            values = layout.rescaled(values, 1.0) if layout.scalable and not layout.whole else values
            earlier = [*earlier, _Start(values, record.found.effort)]
        try:
            for values, effort in earlier:
                options = [self._target.score(each) for each in self._resized(values)]
                if options and (best := max(options, key=lambda each: each.score)).ratio > 0:
                    starts.append((best, effort))
        finally:
            # A small budget may end here, with one of these as its best.
            starts = sorted(starts, key=lambda start: -start[0].score)[:_STARTS]
            self._target.starts = [candidate for candidate, _ in starts]
            efforts = [effort for _, effort in starts or earlier]
            origin = "started from stored instances" if self._task.stored else None
            self._found = replace(self._found, earlier=max(efforts, default=None), origin=origin)

    def _resized(self, values: Matrix) -> Iterator[Matrix]:
        layout = self._scorer.layout
        size = layout.size(values)
        if size == self._n:
            yield values
        elif not self._task.contest.problem.space.resizable:
            return
        elif size == self._n + 1:
            for row in range(layout.pinned, size):
                yield layout.take(values, [each for each in range(size) if each != row])
        elif size < self._n:
            for _ in range(24 if self._n <= 20 or self._task.stored else 4):
                grown = values
                while layout.size(grown) < self._n:
                    grown = layout.padded(grown, self._rng)
                yield grown

    def _search(self) -> None:
        choice, idle = self._task.strategy, 0
        while idle < _IDLE_CALLS:
            before = self._budget.spent
            with self._blaming_strategy():
                choice.code.value(self._target, self._rng, **choice.options)
            idle = idle + 1 if self._budget.spent == before else 0
        raise InputError(f"The strategy {choice.name} keeps returning without scoring a candidate.")

    @contextlib.contextmanager
    def _blaming_strategy(self) -> Iterator[None]:
        try:
            yield
        except (Fault, InputError):
            raise
        except Exception as error:
            if self._task.strategy.code.spec is None:
                raise
            raise InputError(
                f"The strategy {self._task.strategy.name} raised {type(error).__name__}: {error}"
            ) from error
