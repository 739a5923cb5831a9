"""What the shipped archive says of itself."""

import json
import shlex

import networkx as nx
import numpy as np
import pytest

from tests.users import ROOT
from worstcase.archive.files import load_record
from worstcase.archive.kinship import all_dips
from worstcase.archive.proofs import load_proof, proof_files

RECORDS = [load_record(path) for path in sorted((ROOT / "archive").rglob("n*.json"))]


def test_no_multicast_record_is_below_its_broadcast_twin():
    dips = [dip for dip in all_dips(RECORDS) if dip.higher.problem == "broadcast" != dip.record.problem]
    assert [str(dip.record) for dip in dips] == []


def test_mst_passes_the_kissing_number_in_three_dimensions():
    spatial = [each for each in RECORDS if each.heuristic == "mst" and each.params.get("dim") == 3]
    record = max(spatial, key=lambda each: round(each.ratio, 4))
    points = np.array(record.data["points"], float)
    costs = np.linalg.norm(points[:, None] - points, axis=2) ** 3
    # networkx takes a cost of 0 for no link, and adding 1 to all leaves the least tree as it is.
    tree = nx.bfs_tree(nx.minimum_spanning_tree(nx.from_numpy_array(costs + 1)), 0)
    power = sum(max((costs[node, child] for child in tree[node]), default=0) for node in tree)
    assert power == pytest.approx(float(record.result.cost), rel=1e-9)
    assert 12 < power / costs[0].max() <= record.ratio + 1e-9  # One transmission reaches all.
    assert f"reaches {record.ratio:.4f} at n = {record.n}" in (ROOT / "README.md").read_text()


def test_first_fit_has_its_tight_bound():
    costs = {(each.result.cost, each.reference.cost) for each in RECORDS if each.heuristic == "first-fit"}
    assert (17, 10) in costs


@pytest.mark.parametrize("problem", ["bin-packing", "scheduling", "tsp"])
def test_the_cheapest_replay_line_finds_its_record_again(problem, command):
    searched = [
        each for each in RECORDS if each.problem == problem and " search " in (each.found.replay or "")
    ]
    record = min(searched, key=lambda each: each.found.effort.evaluations)
    command(shlex.join(shlex.split(record.found.replay)[1:]))
    with open(f"archive/{problem}/{record.heuristic}/n{record.n}.json") as file:
        assert json.load(file)["instance"] == record.data


def test_no_record_on_points_is_above_what_is_proved_of_all_matrices():
    ratios = {(each.problem, each.heuristic, each.n): each.ratio for each in RECORDS if "points" in each.data}
    proofs = [each for each in map(load_proof, proof_files(ROOT / "archive")) if "space" in each.params]
    assert len(proofs) > 10
    for proof in proofs:
        assert ratios[proof.problem, proof.heuristic, proof.n] <= float(proof.bound), proof
