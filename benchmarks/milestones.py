"""Known and previously reached ratios, searched for from nothing on one worker.

Each run ends when it reaches its goal, or else at its limit. Seconds are processor time.
"""

import statistics
import sys
import time
from types import SimpleNamespace
from unittest import mock

import worstcase
from benchmarks.peers import PLAIN_BIP
from worstcase.core.protocols import BudgetSpent
from worstcase.searching.bests import Bests

SEEDS = (301, 302, 303, 304, 305)
GOALS = [
    ("broadcast", "mst", 7, {}, "anneal", 5.999, 5),
    ("broadcast", "bip", 10, {}, "anneal", 4.71, 5),
    ("broadcast", "mst", 7, {}, "auto", 6 - 1e-6, 10),
    ("broadcast", "bip", 4, {}, "auto", 17 / 9 - 1e-6, 10),
    ("broadcast", "bip", 5, {}, "auto", 13 / 5 - 1e-6, 10),
    ("broadcast", "bip", 6, {}, "auto", 3.414213, 10),
    ("broadcast", "bip", 10, {}, "auto", 4.722353, 10),
    ("broadcast", PLAIN_BIP, 10, {}, "auto", 4.722, 30),
    ("broadcast", "abc", 10, {}, "auto", 4.3, 60),
    ("broadcast", "contraction", 10, {}, "auto", 2.9, 60),
    ("symmetric", "mst", 8, {}, "auto", 1.599, 60),
    ("symmetric", "kr", 8, {}, "auto", 1.57, 60),
    ("symmetric", "es", 6, {}, "auto", 1.31, 60),
    ("scheduling", "lpt", 7, {}, "auto", 11 / 9, 20),
    ("scheduling", "lpt", 11, {"machines": 5}, "auto", 19 / 15, 20),
    ("scheduling", "multifit", 6, {"machines": 2}, "auto", 8 / 7, 20),
    ("scheduling", "multifit", 10, {}, "auto", 15 / 13, 20),
    ("scheduling", "multifit", 14, {"machines": 4}, "auto", 20 / 17, 60),
    ("scheduling", "list", 5, {}, "auto", 5 / 3, 20),
    ("bin-packing", "ffd", 6, {}, "auto", 3 / 2, 20),
    ("bin-packing", "first-fit", 8, {}, "auto", 5 / 3, 20),
    ("knapsack", "greedy", 3, {}, "auto", 1.99, 20),
    ("tsp", "nearest-neighbor", 6, {}, "auto", 1.49, 20),
    ("steiner-tree", "kou", 5, {}, "auto", 1.49, 20),
    ("vertex-cover", "greedy", 7, {}, "auto", 4 / 3, 20),
]


def search_until(goal, problem, heuristic, n, **options):
    keep = Bests.offer

    def stopping(self, candidate):
        keep(self, candidate)
        if self._budget.searching and self.n == n and self.best and self.best.ratio >= goal - 1e-12:
            self._budget.spent = max(self._budget.spent, 12_000)  # Leaves the whole reserve for finishing.
            raise BudgetSpent
        return candidate

    clock = SimpleNamespace(monotonic=time.process_time)
    with (
        mock.patch("worstcase.searching.budget.time", clock),
        mock.patch("worstcase.core.calls.time", clock),  # It times compiling, which is left out.
        mock.patch.object(Bests, "offer", stopping),
    ):
        return worstcase.search(problem, heuristic, n, timeout=None, **options)


def main():
    print("| problem | heuristic | n | strategy | goal | limit, s | reached | median s | slowest s |")
    print("|---|---|---|---|---|---|---|---|---|")
    missed = False
    for problem, heuristic, n, params, strategy, goal, limit in GOALS:
        options = {"params": params, "strategy": strategy, "seconds": limit}
        records = [search_until(goal, problem, heuristic, n, seed=seed, **options) for seed in SEEDS]
        reached, seconds = (
            sum(each.ratio >= goal - 2e-7 for each in records),
            [each.found.seconds for each in records],
        )
        missed |= reached <= len(SEEDS) // 2
        setting = ", ".join([problem, *(f"{value} {key}" for key, value in params.items())])
        name = "plain-Python BIP" if heuristic == PLAIN_BIP else f"`{heuristic}`"
        print(
            f"| {setting} | {name} | {n} | {strategy} | {goal:.7g} | {limit} | {reached} of {len(SEEDS)} "
            f"| {statistics.median(seconds):.2f} | {max(seconds):.2f} |",
            flush=True,
        )
    return missed


if __name__ == "__main__":
    sys.exit(main())
