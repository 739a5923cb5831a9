"""That searches find what is known, as sharp and small records. Budgets are in evaluations."""

import heapq
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import worstcase
from worstcase.catalog.registry import find_problem
from worstcase.contests.contest import make_contest
from worstcase.contests.events import Result
from worstcase.searching.budget import reserve, total_for
from worstcase.searching.chain import run_chain
from worstcase.searching.choosing import choose_strategy
from worstcase.searching.task import Task
from worstcase.workers.watch import Watch

PLAIN_BIP = f"{Path(__file__).parents[2] / 'examples' / 'my_bip.py'}:bip"


def plain_lpt(instance):
    loads, placed = [(0, machine) for machine in range(instance.machines)], {}
    for job in sorted(range(len(instance.times)), key=lambda job: -instance.times[job]):
        load, placed[job] = heapq.heappop(loads)
        heapq.heappush(loads, (load + instance.times[job], placed[job]))
    return [placed[job] for job in sorted(placed)]


def bip_by_definition(points):
    """BIP's total power from node 0, in integers."""
    cost = [[sum((a - b) ** 2 for a, b in zip(p, q, strict=True)) for q in points] for p in points]
    powers = {0: 0}
    while len(powers) < len(points):
        pairs = ((a, b) for a in powers for b in range(len(points)) if b not in powers)
        sender, node = min(pairs, key=lambda pair: cost[pair[0]][pair[1]] - powers[pair[0]])
        powers |= {sender: max(powers[sender], cost[sender][node]), node: 0}
    return sum(powers.values())


def results(problem, heuristic, sizes, evals, strategy="auto"):
    events, contest = [], make_contest(find_problem(problem, {}), heuristic)
    run_chain(Task(contest, sizes, choose_strategy(strategy), 1, evals=evals), Watch(events.append))
    return [event for event in events if isinstance(event, Result)]


@pytest.mark.parametrize(
    ("heuristic", "n", "limit"),
    [("mst", 7, 6), ("bip", 4, 17 / 9), ("bip", 5, 13 / 5), ("bip", 6, 2 + math.sqrt(2))],
)
def test_polish_reaches_the_limit_from_below(heuristic, n, limit):
    record = worstcase.search("broadcast", heuristic, n, evals=60_000, seed=1)
    assert limit - 1e-6 < record.ratio < limit
    assert (record.found.polish, record.arithmetic, record.reference.proven) == ("SLSQP", "exact", True)


def test_a_record_holds_for_an_independent_bip_under_any_numbering():
    record = worstcase.search("broadcast", "bip", 10, evals=600_000, seed=1)
    source, *others = record.data["points"]
    assert record.ratio > 4.69
    assert record.ratio == float(Fraction(record.result.cost, record.reference.cost))
    for seed in range(20):
        order = np.random.default_rng(seed).permutation(9)
        assert bip_by_definition([source, *(others[each] for each in order)]) == record.result.cost


def test_lpt_gives_exactly_eleven_ninths_on_small_jobs():
    record = worstcase.search("scheduling", "lpt", 7, evals=50_000, seed=1)
    assert sorted(record.instance.times) == [3, 3, 3, 4, 4, 5, 5]
    assert (record.result.cost, record.reference.cost) == (11, 9)


def test_plain_python_lpt_gets_there_in_2000_calls_and_no_more():
    reached = 0
    for seed in range(5):
        calls = []

        def counted(instance, calls=calls):
            calls.append(1)
            return plain_lpt(instance)

        record = worstcase.search("scheduling", counted, 7, evals=2_000, seed=seed, timeout=None)
        assert len(calls) <= record.found.evaluations <= 2_000
        reached += record.ratio == 11 / 9
    assert reached >= 3


def test_plain_python_is_traced():
    record = worstcase.search("broadcast", PLAIN_BIP, 5, evals=6_000, seed=1, timeout=None)
    assert (record.found.polish, record.ratio) == ("SLSQP", pytest.approx(2.6, abs=1e-6))


def test_code_that_takes_only_floats_is_polished_without_derivatives():
    def one_hop_each(instance):
        if not np.isfinite(instance.costs).all():
            raise ValueError
        return [instance.costs[node, (node + 1) % len(instance.costs)] for node in range(len(instance.costs))]

    record = worstcase.search("broadcast", one_hop_each, 4, evals=2_000, seed=1, timeout=None)
    assert (record.found.polish, record.arithmetic) == ("derivative-free", "float")
    assert record.ratio > 8


def test_a_wider_tolerance_buys_shorter_numbers():
    sharp, short = (
        worstcase.search("broadcast", "mst", 7, evals=60_000, seed=1, tolerance=each) for each in (1e-7, 0.02)
    )
    assert np.abs(short.instance.points).max() <= 10_000 < np.abs(sharp.instance.points).max()
    assert short.ratio > 6 - 0.021


@pytest.mark.parametrize(
    ("problem", "heuristic", "n"),
    [("unicast", "dijkstra", 7), ("broadcast", "mst", 10), ("symmetric", "gfc", 9)],
)
def test_points_that_do_not_matter_keep_no_numbers_long(problem, heuristic, n):
    sharp, short = (
        worstcase.search(problem, heuristic, n, evals=12_000, seed=1, tolerance=each) for each in (1e-7, 1e-4)
    )
    assert short.n == n
    assert np.abs(short.instance.points).max() <= 2_000_000
    assert short.ratio >= sharp.ratio - 1e-4


def test_records_do_not_fall_as_the_size_grows():
    ratios = [
        each.record.ratio
        for each in results("broadcast", "bip", (8, 9, 12, 25), (60_000, 300, 300, 300))
        if each.asked
    ]
    assert ratios[0] > 4.2
    assert (np.diff(ratios) > -1e-6).all()


def test_rows_that_do_not_matter_are_shrunk_away_for_a_smaller_record():
    asked, smaller = results("broadcast", "mst", (7, 10), (60_000, 6_000))[-2:]
    assert (asked.record.n, smaller.record.n, smaller.asked) == (10, 7, False)
    assert smaller.record.ratio == pytest.approx(6, abs=1e-6)


@pytest.mark.parametrize("strategy", ["auto", "anneal", "genetic"])
def test_a_timed_search_is_replayed_by_its_evaluations(strategy):
    timed = worstcase.search("broadcast", "bip", 8, seconds=0.3, seed=5, strategy=strategy)
    words = timed.found.command.split()
    again = worstcase.search(
        "broadcast", "bip", 8, evals=int(words[words.index("--evals") + 1]), seed=5, strategy=strategy
    )
    assert again.data == timed.data


def test_every_number_of_search_evaluations_has_a_budget_that_gives_it():
    for searched in [*range(1, 300), *range(9_900, 10_100)]:
        assert total_for(searched) - reserve(total_for(searched)) == searched


@pytest.mark.parametrize("evals", [1, 2, 7, 40])
def test_a_tiny_budget_still_gives_a_checked_record(evals):
    record = worstcase.search("broadcast", "bip", 6, evals=evals, seed=1)
    assert record.result.cost == bip_by_definition(record.data["points"])
    assert record.found.evaluations <= max(evals, 2)


def test_max_edge_caps_the_longest_edge():
    import networkx

    points = worstcase.search(
        "broadcast", "mst", 9, params={"max_edge": 0.6}, evals=30_000, seed=1
    ).instance.points
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    tree = networkx.minimum_spanning_tree(networkx.from_numpy_array(distances + 1e-9))
    assert max(distances[edge] for edge in tree.edges) <= 0.6 * distances[0].max()
