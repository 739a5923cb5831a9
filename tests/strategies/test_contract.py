import contextlib
import itertools
import random
import sys

import numpy as np
import pytest

from worstcase.searching.choosing import STRATEGIES
from worstcase.testing.contract import check_strategy


@pytest.mark.parametrize("name", STRATEGIES)
def test_built_in_strategies_keep_the_contract(name):
    check_strategy(name)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("median-push", {"epsilon": 0.1, "rounds": 1, "min_gain": 0, "patience": 0}),
        ("genetic", {"crossover": False, "population": 2, "steps": 50, "patience": 1}),
        ("genetic", {"steps": 1}),
        ("optuna", {"sampler": "random", "steps": 100}),
    ],
)
def test_so_do_their_variants(name, options):
    check_strategy(name, options=options)


def climb(target, rng, *, tries=20):
    current = target.random(rng)
    for _ in range(tries):
        current = max(current, target.perturb(current, rng), key=lambda each: each.score)


def test_a_strategy_may_return_and_be_called_again():
    check_strategy(climb, options={"tries": 5})


def catches_everything(target, rng):
    while True:
        try:  # noqa: SIM105
            target.random(rng)
        except BaseException:
            pass


def suppresses_in_a_helper(target, rng):
    while True:
        with contextlib.suppress(BaseException):
            climb(target, rng)


def unseeded(target, rng):
    climb(target, np.random.default_rng())


def remembers(target, rng, *, calls=itertools.count()):  # noqa: B008
    climb(target, np.random.default_rng(next(calls)))


def seeds_python(target, rng):
    random.seed(int(rng.integers(2**32)))
    climb(target, rng)


def draws_from_numpy(target, rng):
    np.random.random()
    climb(target, rng)


def edits_in_place(target, rng):
    candidate = target.random(rng)
    candidate.values[1] = candidate.values[2]
    target.score(candidate.values)


def forgets_the_best(target, rng):
    while True:
        target.bests.by_size[target.n] = target.random(rng)


def idle(target, rng):
    return


@pytest.mark.parametrize(
    ("strategy", "message"),
    [
        (catches_everything, "went on after its budget was spent"),
        (suppresses_in_a_helper, "went on after its budget was spent"),
        (unseeded, "two different searches from one seed"),
        (remembers, "two different searches from one seed"),
        (seeds_python, "global random state"),
        (draws_from_numpy, "global random state"),
        (edits_in_place, "changed a candidate in place"),
        (forgets_the_best, "but the search reported"),
        (idle, "without scoring a candidate"),
    ],
)
def test_a_broken_strategy_is_caught(strategy, message):
    tracer = sys.gettrace()
    with pytest.raises(AssertionError, match=f"^{strategy.__name__} .*{message}"):
        check_strategy(strategy)
    assert sys.gettrace() is tracer
