"""Our strategies beside other optimisers, at equal time and at equal evaluations.

    python -m benchmarks.peers RUNS.jsonl [--part 0/2] [--plot FILE.png]

Each run is added to RUNS.jsonl and never repeated, so parts can run side by side; the tables are printed when
all are there. Seconds are processor time, compiling and imports excluded. A run ends early at a proven bound.
"""

import argparse
import functools
import itertools
import json
import math
import statistics
import time
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import threadpoolctl

import worstcase
from benchmarks.rivals import RIVALS, Objective, run_rival
from worstcase.core.protocols import BudgetSpent
from worstcase.searching.bests import Bests

SECONDS = 5
EVALUATIONS = (300, 3_000)
SEEDS = (201, 202, 203, 204, 205)
OURS = ("auto", "anneal", "genetic", "optuna", "median-push")
PEERS = ("random", *RIVALS)
TIMED = ("auto", "CMA-ES")
"""These run for `SECONDS`. The others stop after the last of `EVALUATIONS`, and TPE after the first."""
SLOW = ("TPE", "NGOpt", "Hypothesis")
"""These take milliseconds for an evaluation, as all peers do on a user's problem. They get three seeds."""
ROOT = Path(__file__).parents[1]
PLAIN_BIP = f"{ROOT / 'examples' / 'my_bip.py'}:bip"
TARGETS = {
    "bip 10": ("broadcast", "bip", 10, {}),
    "bip 16": ("broadcast", "bip", 16, {}),
    "abc 10": ("broadcast", "abc", 10, {}),
    "kr 12": ("symmetric", "kr", 12, {}),
    "lpt 11": ("scheduling", "lpt", 11, {"machines": 5}),
    "multifit 10": ("scheduling", "multifit", 10, {}),
    "first-fit 8": ("bin-packing", "first-fit", 8, {}),
    "nearest-neighbor 10": ("tsp", "nearest-neighbor", 10, {}),
    "plain BIP 10": ("broadcast", PLAIN_BIP, 10, {}),
    "plain LPT 11": ("scheduling", f"{ROOT / 'benchmarks' / 'plain.py'}:lpt", 11, {"machines": 5}),
    "own vectors 6": (f"{ROOT / 'examples' / 'vector_packing.py'}:vectors", "ffd-sum", 6, {}),
}
TWINS = {"plain BIP 10": "bip 10", "plain LPT 11": "lpt 11"}
"""The same function to a peer, so only the timed one is run on both."""
CEILINGS = {"lpt 11": 19 / 15, "plain LPT 11": 19 / 15, "multifit 10": 15 / 13, "first-fit 8": 5 / 3}
"""Proven bounds. No ratio of two bin counts up to 8 lies between 5/3 and First Fit's 1.7."""
TIE = 1e-5


def run_ours(strategy, target, seed):
    problem, heuristic, n, params = TARGETS[target]
    search = functools.partial(
        worstcase.search, problem, heuristic, n, params=params, strategy=strategy, timeout=None
    )
    search(evals=20_000, seed=0)
    curve, keep = [], Bests.offer

    def noting(self, candidate):
        keep(self, candidate)
        best = self.best if self._budget.searching and self.n == n else None
        if best is not None and (not curve or best.ratio > curve[-1][2]):
            curve.append((self._budget.seconds, self._budget.spent, self.best.ratio))
            if at_ceiling(target, self.best.ratio):
                raise BudgetSpent
        return candidate

    clock = SimpleNamespace(monotonic=time.process_time)
    with (
        mock.patch("worstcase.searching.budget.time", clock),
        mock.patch("worstcase.core.calls.time", clock),  # It times compiling, which is left out.
        mock.patch.object(Bests, "offer", noting),
    ):
        record = search(seconds=SECONDS, seed=seed)
    # Only what certifying confirms counts, and nothing that finishing adds after the time is up.
    curve = [(seconds, count, min(ratio, record.ratio)) for seconds, count, ratio in curve]
    return [*curve, (record.found.seconds, record.found.evaluations, curve[-1][2])]


@functools.cache
def objective_of(target):
    return Objective(*TARGETS[target])


def run(target, method, seed):
    if "@" in method:
        (problem, heuristic, n, params), (strategy, count) = TARGETS[target], method.split("@")
        options = {"params": params, "strategy": strategy, "evals": int(count), "seed": seed, "timeout": None}
        return [(0, int(count), worstcase.search(problem, heuristic, n, **options).ratio)]
    if method not in RIVALS:
        return run_ours(method, target, seed)

    def is_over(seconds, evaluations, best):
        enough = evaluations >= EVALUATIONS[0 if method == "TPE" else -1]
        return (enough and (method not in TIMED or seconds >= SECONDS)) or at_ceiling(target, best)

    return run_rival(method, objective_of(target), seed, is_over)


def at_ceiling(target, ratio):
    return ratio > CEILINGS.get(target, math.inf) - 1e-9


def key_of(target, method, seed, count=None):
    """Ours get a run for each count of evaluations, as they keep part of it for finishing."""
    if method in RIVALS:
        return target if method in TIMED else TWINS.get(target, target), method, seed
    return target, f"{method}@{count}" if count else method, seed


def all_runs():
    keys = []
    for seed, target, method in itertools.product(SEEDS, TARGETS, (*OURS, *PEERS)):
        slow = method in SLOW or (method in RIVALS and target.startswith("own"))
        has_points = TARGETS[target][0] in ("broadcast", "symmetric", "tsp")
        if (has_points or method != "median-push") and (not slow or seed in SEEDS[:3]):
            counts = (None, *EVALUATIONS) if method in TIMED else EVALUATIONS
            keys += [key_of(target, method, seed, count) for count in counts]
    return list(dict.fromkeys(keys))


def load(path):
    rows = map(json.loads, path.read_text().splitlines()) if path.exists() else ()
    return {tuple(key): curve for key, curve in rows}


def ratio_at(curve, axis, limit):
    return max((point[2] for point in curve if point[axis] <= limit), default=1.0)


def curves_of(runs, target, method, count=None):
    return [runs[key] for seed in SEEDS if (key := key_of(target, method, seed, count)) in runs]


def median_at(runs, target, method, axis, limit):
    """None if most runs ended, short of a proven bound, before making that many evaluations."""
    curves = curves_of(runs, target, method, limit if axis else None)
    whole = [c for c in curves if axis == 0 or c[-1][1] >= limit or at_ceiling(target, c[-1][2])]
    return statistics.median(ratio_at(curve, axis, limit) for curve in whole) if len(whole) > 2 else None


def print_table(runs, count):
    methods = (*OURS, *PEERS)
    print(f"\nAfter {count:,} evaluations\n\n| target | {' | '.join(methods)} |")
    print(f"{'|---' * (len(methods) + 1)}|")
    for target in TARGETS:
        medians = [median_at(runs, target, method, 1, count) for method in methods]
        best = max(each for each in medians if each is not None)
        cells = [
            "" if each is None else f"**{each:.4f}**" if each > best - TIE else f"{each:.4f}"
            for each in medians
        ]
        print(f"| {target} | {' | '.join(cells)} |")


def seconds_to(goal, curves):
    return statistics.median(next((p[0] for p in each if p[2] >= goal - 1e-7), math.inf) for each in curves)


def print_times(runs):
    """Both sides are timed to the moment at which they first reach the peer's final median."""
    print(f"\n| target | auto, 0.2 s | auto, {SECONDS} s | CMA-ES, {SECONDS} s ", end="")
    print("| its seconds to there | auto's | times sooner |\n|---|---|---|---|---|---|---|")
    factors = []
    for target in TARGETS:
        early, late = (median_at(runs, target, "auto", 0, seconds) for seconds in (0.2, SECONDS))
        goal = median_at(runs, target, "CMA-ES", 0, SECONDS)
        ours, theirs = (seconds_to(goal, curves_of(runs, target, method)) for method in TIMED)
        factors.append(max(theirs / ours, 1e-9))
        print(
            f"| {target} | {early:.4f} | {late:.4f} | {goal:.4f} | {theirs:.2f} | {ours:.3f} "
            f"| {factors[-1]:.0f} |"
        )
    print(f"| geometric mean | | | | | | {statistics.geometric_mean(factors):.0f} |")


def plot(runs, path):
    import numpy as np
    from matplotlib.figure import Figure

    figure, times = Figure(figsize=(11, 7), layout="constrained"), np.geomspace(1e-3, SECONDS, 120)
    for place, target in enumerate(TARGETS, 1):
        axes = figure.add_subplot(3, 4, place)
        for method, style in zip(TIMED, ("k-", "C1--"), strict=True):
            axes.plot(times, [median_at(runs, target, method, 0, t) for t in times], style, label=method)
        axes.set(xscale="log", title=target, xlabel="seconds", ylabel="median ratio")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="lower right")
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=Path)
    parser.add_argument("--part", default="0/1")
    parser.add_argument("--plot", type=Path)
    arguments = parser.parse_args()
    part, parts = map(int, arguments.part.split("/"))
    with threadpoolctl.threadpool_limits(1):
        for key in list(all_runs())[part::parts]:
            if key not in load(arguments.runs):
                line = json.dumps([key, run(*key)]) + "\n"
                with arguments.runs.open("a") as file:
                    file.write(line)
    runs = load(arguments.runs)
    if all(key in runs for key in all_runs()):
        print_times(runs)
        for count in EVALUATIONS:
            print_table(runs, count)
        if arguments.plot:
            plot(runs, arguments.plot)


if __name__ == "__main__":
    main()
