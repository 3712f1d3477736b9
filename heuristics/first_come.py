"""First come, first served: the baseline."""

import numpy as np

from ..problem import Front, Instance, Schedule, violations
from .protocol import Generation, Search

_MOST_NOTES = 10


def fcfs(instance: Instance) -> Schedule:
    """In initial order, each flight takes the runway on which it can leave soonest, but not before its target.

    Ties go to the shorter taxi time, then to the first runway. The schedule may break a window or the shift limit.
    """
    arrays = instance.arrays
    releases = np.maximum(arrays.target, arrays.earliest)
    # By wake class, because a flight must keep its distance from every earlier one, not only from the last.
    ready = np.full((len(instance.runways), len(arrays.separation)), releases.min())
    takeoffs, runways = [], []
    for flight, release, wake in zip(instance.flights, releases, arrays.wake, strict=True):
        time, _, runway = min(
            (max(release, ready[runway, wake]), taxi, runway)
            for runway, taxi in enumerate(flight.taxi)
            if taxi is not None
        )
        ready[runway] = np.maximum(ready[runway], time + arrays.separation[wake])
        takeoffs.append(time)
        runways.append(runway)
    return Schedule(tuple(takeoffs), tuple(runways))


def solve(instance: Instance, rng: np.random.Generator, budget: int) -> Search:
    """The baseline as a heuristic. Where it breaks rules it finds nothing, and its notes say which."""
    schedule = fcfs(instance)
    broken = violations(instance, schedule)
    notes = [f"First come, first served breaks a rule: {each}." for each in broken[:_MOST_NOTES]]
    if len(broken) > _MOST_NOTES:
        notes.append(f"It breaks {len(broken) - _MOST_NOTES} more.")
    front = Front.from_schedules(instance, [] if broken else [schedule])
    return Search(iter([Generation.of(front, 1, tuple(notes))]))
