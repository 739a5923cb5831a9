"""Spending a tolerance on distance from ties, so that coarse rounding leaves every decision alone."""

from collections.abc import Callable, Iterator

from worstcase.core.protocols import Candidate
from worstcase.refine.polish import Polisher
from worstcase.refine.specimen import Specimen

_MARGINS = (1 / 5, 1 / 15, 1 / 50, 1 / 150, 1 / 500)
"""As shares of the tolerance. What a margin costs the ratio depends on the instance."""
_MOST_SPENT = 0.8
"""Of the tolerance. Rounding needs the rest."""


def with_room(
    target: Specimen,
    polisher: Polisher,
    candidate: Candidate,
    core: Candidate,
    tolerance: float,
    holds: Callable[[Candidate], bool],
) -> Candidate:
    """The candidate at the widest margin that the tolerance pays for, or else as it is.

    `core` is the candidate without the rows that do not matter. Those tend to crowd together, and parting
    them would cost far more than the tolerance. So they come back as copies of a row that does matter.
    """
    n = target.layout.size(candidate.values)
    for start in [candidate] if core is candidate else [core, candidate]:
        goal = max(candidate.ratio, start.ratio) - _MOST_SPENT * tolerance
        if (roomy := _widest(polisher, start, tolerance, goal)) is not None:
            for filled in _filled(target, roomy, n):
                if filled.ratio >= goal and holds(filled):
                    return filled
    return candidate


def _widest(polisher: Polisher, start: Candidate, tolerance: float, goal: float) -> Candidate | None:
    for share in _MARGINS:
        peak = polisher.at_margin(start, share * tolerance)
        if peak is None or peak.ratio >= goal:
            return peak
    return None


def _filled(target: Specimen, candidate: Candidate, n: int) -> Iterator[Candidate]:
    size = target.layout.size(candidate.values)
    if size == n:
        yield candidate
        return
    for row in range(size):
        yield target.score(target.layout.take(candidate.values, [*range(size), *[row] * (n - size)]))
