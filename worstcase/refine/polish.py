"""Following a heuristic's decisions to the limit at which they would flip."""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from worstcase.core.arrays import Matrix, Vector
from worstcase.core.protocols import Candidate
from worstcase.refine.peaks import Peak, find_peak, next_door
from worstcase.refine.region import Region
from worstcase.refine.specimen import Specimen
from worstcase.refine.tracing import Untraceable
from worstcase.spaces import rounding

MARGIN = 1e-9
"""As a share of the instance's extent. It keeps a record off exact ties, and costs the ratio about 1e-8."""

Doors = Callable[[Candidate], int]
"""Given the peak of the first region, how many regions next door to try."""

_MOST_CURVED = 66
_MOST_LINEAR = 400
"""The most numbers that SLSQP, and that the LP, are worth their time on."""


class Polisher:
    """Never makes a candidate worse: the real heuristic confirms each result."""

    def __init__(self, target: Specimen, traceable: bool = True, leaving: float = -np.inf) -> None:
        """No more doors are tried once the evaluations left are down to `leaving`."""
        self._target, self._leaving = target, leaving
        self._failures = 0 if traceable else 3
        self.method: str | None = None
        """Which polish ran last."""
        self.regions = 0.0
        """How many have been solved, hard ones counting for more: a measure of work with no clock."""

    def polish(self, candidate: Candidate, rng: np.random.Generator, steps: int, doors: Doors) -> Candidate:
        """`steps` is the most to take without derivatives."""
        if not self._count(candidate.values) or not 0 < candidate.ratio < np.inf:
            return candidate
        try:
            if (region := self._region(candidate)) is not None:
                self._failures = min(self._failures, 0)
                if region.flat and self._target.layout.whole:
                    return candidate
                if self._solvable(region) and (polished := self._by_regions(candidate, region, doors)):
                    return polished
        except Untraceable:
            self._failures += 1
        return self._without_derivatives(candidate, rng, steps)

    def at_margin(self, candidate: Candidate, margin: float) -> Candidate | None:
        """The peak of its region at this distance from ties, which may be worse. None if it has no region."""
        try:
            region = self._region(candidate)
        except Untraceable:
            return None
        if region is None or not self._solvable(region):
            return None
        return self._confirmed(candidate, region, find_peak(region, margin, self._target.check_time))

    def _region(self, candidate: Candidate) -> Region | None:
        """None if tracing has been given up, or the candidate is too large for it."""
        most = _MOST_LINEAR if self._target.layout.low >= 0 else _MOST_CURVED
        if self._failures >= 3 or self._count(candidate.values) > most:
            return None
        region = Region(self._target, candidate.values, candidate.witness)
        if abs(region.ratio - candidate.ratio) > 1e-6 * candidate.ratio:
            raise Untraceable
        return region

    def _solvable(self, region: Region) -> bool:
        return not region.flat and (region.linear or self._count(region.values) <= _MOST_CURVED)

    def _count(self, values: Matrix) -> int:
        return int(self._target.layout.free(values).sum())

    def _by_regions(self, candidate: Candidate, region: Region, doors: Doors) -> Candidate | None:
        """None if the heuristic contradicts its trace, as it does when it compares numbers out of sight."""
        self.method = "LP" if region.linear else "SLSQP"
        peak = self._peak(region)
        best = self._confirmed(candidate, region, peak)
        if best.ratio < candidate.ratio - 1e-6 and peak.ratio > candidate.ratio and not self._target.cheap:
            return None
        best = best if best.ratio >= candidate.ratio else candidate
        beyond = self._neighbours(best, region, peak)
        for _ in range(doors(best)):
            if (region_beyond := next(beyond, None)) is None:
                break
            higher = self._peak(region_beyond)
            if higher.ratio > best.ratio + 1e-8:
                reached = self._confirmed(best, region_beyond, higher)
                if reached.ratio > best.ratio:
                    best, beyond = reached, self._neighbours(reached, region_beyond, higher)
        return best

    def _peak(self, region: Region) -> Peak:
        layout = self._target.layout
        margin = 1 / region.unit if layout.whole and not layout.scalable else MARGIN
        peak = find_peak(region, margin, self._target.check_time)
        self.regions += max(1, region.visits / 40)
        return peak

    def _neighbours(self, best: Candidate, region: Region, peak: Peak) -> Iterator[Region]:
        """The regions behind those walls at which the ratio does not fall off a cliff."""
        layout, floor = self._target.layout, peak.ratio * (1 - 2e-3)
        for point in itertools.islice(next_door(region, peak), 6 if layout.whole else 30):
            if self._target.remaining <= self._leaving:
                return
            values = self._values(region, point)
            if layout.whole or self._target.score(values, best.witness).ratio > floor:
                beyond = Region(self._target, values, best.witness)
                if beyond.ratio > floor and not beyond.flat:
                    yield beyond

    def _confirmed(self, candidate: Candidate, region: Region, peak: Peak) -> Candidate:
        """The best that the real heuristic gives at the peak, or else a little short of it."""
        best = candidate._replace(ratio=0.0)
        for values in self._near(region, peak):
            tried = self._target.score(values, candidate.witness)
            if tried.ratio > best.ratio and self._target.is_sturdy(tried):
                best = tried
            if best.ratio >= peak.ratio - 1e-9 * peak.ratio:
                break
        return best

    def _near(self, region: Region, peak: Peak) -> Iterator[Matrix]:
        layout = self._target.layout
        if layout.whole and region.linear:
            # On whole numbers the peak often lies on exact ties, at small proportions.
            corner = find_peak(region, 0.0, self._target.check_time).point
            for size in rounding.proportion(corner):
                yield layout.filled(region.values, np.rint(corner * (size / (np.abs(corner).max() or 1))))
        for retreat in (0, 1e-6, 1e-3):
            values = self._values(region, peak.point + retreat * (region.start - peak.point))
            yield layout.finest(values) if layout.whole else values

    def _values(self, region: Region, point: Vector) -> Matrix:
        return self._target.layout.filled(region.values, point * region.unit)

    def _without_derivatives(self, candidate: Candidate, rng: np.random.Generator, steps: int) -> Candidate:
        """Ever colder and shorter annealing steps."""
        self.method = "derivative-free"
        self.regions += 1
        heat = 3e-4 * candidate.ratio
        result = self._target.burst(candidate, rng, steps, heat, heat / 1e3, shortest=1e-6, longest=0.03)
        return result if result.ratio > candidate.ratio and self._target.is_sturdy(result) else candidate
