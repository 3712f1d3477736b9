"""Compiles the kernels, or loads them from Numba's cache, before the clock of a solve starts."""

import functools

from numba.core import event

from ..problem import Flight, Instance, Progress, Separation
from . import lattice
from .archive import Archive
from .budget import Budget
from .envelope import front_of
from .proof import Proof


class _Announcer(event.Listener):  # type: ignore[misc]
    """Reports once that Numba compiles, which it does only where its cache has nothing."""

    def __init__(self, progress: Progress) -> None:
        self._progress: Progress | None = progress

    def on_start(self, _: object) -> None:
        progress, self._progress = self._progress, None
        if progress:
            progress("compiling the dynamic program; this takes about half a minute, on first use only", None)

    def on_end(self, _: object) -> None:
        pass


@functools.cache
def _solve_a_sample() -> None:
    """Three flights whose front has a point that only the search finds, so that every kernel runs."""
    taxi_times = ((1, 9), (1, 10), (1, 11))
    flights = [Flight(name=str(taxi), wake="M", earliest=0, target=0, latest=8, taxi=taxi) for taxi in taxi_times]
    sample = Instance(flights=tuple(flights), runways=("A", "B"), separation=Separation(("M",), ((2,),)))
    with Budget(None, None) as budget:
        proof = Proof(Archive.of(lattice.in_steps(sample.arrays, 2)), 2, budget, lambda stage, done: None)
        proof.run(between=True)
        front_of(sample, proof.archive.plans, 2, budget.bytes)


def warm_up(progress: Progress) -> None:
    """Returns when the kernels are ready."""
    with event.install_listener("numba:compile", _Announcer(progress)):
        _solve_a_sample()
