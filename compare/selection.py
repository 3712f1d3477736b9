"""One optimum, or an ε-grid, taken from a front that is already known."""

import numpy as np

from ..problem import Front
from ..problem.schedule import OBJECTIVES, Objective


def _part(front: Front, rows: list[int]) -> Front:
    return Front(front.instance, front.takeoffs[rows], front.runways[rows])


def optimum_of(front: Front, objective: Objective) -> Front:
    """The point with the least of one objective; ties go to less delay, then span, then taxi time."""
    return _part(front, [int(front.scaled[:, OBJECTIVES.index(objective)].argmin())])


def grid_of(front: Front, size: int) -> Front:
    """The least delay under each of `size` × `size` bounds on span and taxi time, evenly spaced over the front."""
    _, span, taxi = front.scaled.T
    rows = set()
    for most_taxi in np.linspace(taxi.max(), taxi.min(), min(size, np.ptp(taxi) + 1)):
        allowed = np.flatnonzero(taxi <= most_taxi)
        # Points are sorted by delay, so the first whose span is short enough is the best.
        shortest_so_far = np.minimum.accumulate(span[allowed])
        first = np.searchsorted(-shortest_so_far, -np.linspace(span.max(), span.min(), min(size, np.ptp(span) + 1)))
        rows.update(allowed[first[first < len(allowed)]].tolist())
    return _part(front, sorted(rows))
