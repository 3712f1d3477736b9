"""From plans to the whole-second front that they span."""

import numpy as np

from ..problem import Front, Instance
from ..problem.instance import Arrays, IntArray
from . import lattice
from .timing import FLIGHT, NO_SCHEDULE, RUNWAY, TIME, curves_of, takeoffs_at, taxi_of


def _winning_spans(arrays: Arrays, plans: IntArray) -> list[tuple[IntArray, IntArray]]:
    """Each plan that has non-dominated points, with the spans of those points."""
    spans, taxi = lattice.spans(arrays), taxi_of(arrays, plans)
    best = np.full(len(spans), NO_SCHEDULE)  # with less taxi time than the plans at hand
    winners = []
    for total in np.unique(taxi):
        level = plans[taxi == total]
        curves = curves_of(arrays, level, spans.start, len(spans))
        least = curves.min(axis=0)
        new = np.flatnonzero((least < best) & (least < np.r_[NO_SCHEDULE, least[:-1]]))
        owners = curves[:, new].argmin(axis=0)
        winners += [(level[owner], spans.start + new[owners == owner]) for owner in np.unique(owners)]
        best = np.minimum(best, least)
    return winners


def front_of(instance: Instance, plans: IntArray, step: int, most_takeoffs: int) -> tuple[Front, bool]:
    """The non-dominated schedules among all timings of these plans, whose own times count in `step` seconds.

    If they hold more than `most_takeoffs`, each plan keeps its two ends and evenly spaced points; the flag says so.
    """
    arrays = lattice.normalised(instance.arrays)
    plans = plans.copy()
    plans[:, TIME] *= step
    winners = _winning_spans(arrays, plans)
    if not winners:
        return Front(instance), False
    points = sum(len(spans) for _, spans in winners)
    stride = -(-points * len(instance.flights) // most_takeoffs)
    takeoffs, runways = [], []
    for plan, spans in winners:
        takeoffs.append(takeoffs_at(arrays, plan, np.r_[spans[:-1:stride], spans[-1]]))
        runways.append(np.broadcast_to(plan[RUNWAY, np.argsort(plan[FLIGHT])], takeoffs[-1].shape))
    front = Front(instance, np.concatenate(takeoffs) + instance.arrays.earliest.min(), np.concatenate(runways))
    return front, len(front) < points
