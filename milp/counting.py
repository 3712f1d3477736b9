"""Infeasibility by counting. Branching would have to try every order of the flights to see the same."""

from typing import NamedTuple

import numpy as np

from ..problem.instance import Arrays, IntArray


class Crowd(NamedTuple):
    """Flights that must all leave from `start` to `end`, when their runways have only `places` take-offs."""

    flights: tuple[int, ...]
    start: int
    end: int
    places: int


def smallest_crowd(arrays: Arrays) -> Crowd | None:
    """The fewest flights that overfill some stretch of time, or None if counting finds no such stretch."""
    crowds = (crowd for group in _groups(arrays) for crowd in _crowds(arrays, *group))
    return min(crowds, key=lambda crowd: crowd.places, default=None)


def _groups(arrays: Arrays) -> list[tuple[IntArray, int, int]]:
    """Flights confined to some runways, also by wake class, each group with its runways and its least separation."""
    usable = arrays.taxi >= 0
    groups = []
    for runways in np.unique(np.vstack([usable, usable.any(axis=0)]), axis=0):
        confined = ~usable[:, ~runways].any(axis=1)
        for gap in np.unique(arrays.separation.diagonal()):
            flights = np.flatnonzero(confined & (arrays.separation.diagonal()[arrays.wake] >= gap))
            if len(flights) > runways.sum():
                wakes = np.unique(arrays.wake[flights])
                groups.append((flights, int(runways.sum()), int(arrays.separation[np.ix_(wakes, wakes)].min())))
    return groups


def _crowds(arrays: Arrays, flights: IntArray, runways: int, gap: int) -> list[Crowd]:
    """For each start, the shortest overfilled stretch. One of L seconds has ⌊L / gap⌋ + 1 places on a runway."""
    by_deadline = flights[np.argsort(arrays.latest[flights], kind="stable")]
    found = []
    for start in np.unique(arrays.earliest[flights]).tolist():
        inside = by_deadline[arrays.earliest[by_deadline] >= start]
        places = runways * ((arrays.latest[inside] - start) // gap + 1)
        overfull = np.flatnonzero(np.arange(len(inside)) >= places)
        if len(overfull):
            last = overfull[0]
            crowd = tuple(sorted(inside[: last + 1].tolist()))
            found.append(Crowd(crowd, start, int(arrays.latest[inside[last]]), int(places[last])))
    return found
