"""The work on one time of the last take-off: its table, and a search for each time of the first take-off."""

import numpy as np

from ..problem import SolverError
from ..problem.instance import Arrays, IntArray
from . import lattice
from .archive import Archive
from .bounds import LANES, Model, Table, build_table, cheapest_plans, start_bounds, table_length
from .budget import Budget, LimitReachedError
from .gaps import Gaps, next_open, unattained
from .labels import OUT_OF_ROOM, build_ticks, found, search
from .timing import FLIGHT, NO_SCHEDULE, TIME

from collections import Counter

STATS = Counter()
import time

clk = time.thread_time


class Sweep:
    """The instance read forwards or mirrored. Plans come out in the forward direction, that of the archive."""

    def __init__(self, model: Model, budget: Budget, forward: "Sweep | None" = None) -> None:
        """A mirrored sweep starts from the bounds of the `forward` one."""
        self._model, self._budget, self._mirrored = model, budget, forward is not None
        self._ticks = build_ticks(model.arrays, model)
        self.firsts, self.lasts = lattice.first_times(model.arrays), lattice.last_times(model.arrays)
        # last × first × lane: no schedule costs less
        self._bounds: IntArray = np.zeros((len(self.lasts), len(self.firsts), LANES), dtype=np.int64)
        if forward is not None:
            self._bounds[:] = forward._bounds.transpose(1, 0, 2)[::-1, ::-1]

    def seed(self, lasts: range, archive: Archive) -> tuple[IntArray, Archive]:
        """Bounds for a last take-off at any of these times, and the plans that attain them and may be of use."""
        table = self._table(lasts)
        bounds = self._start_bounds(table)
        return bounds, self._cheapest(table, bounds, archive)

    def raise_bounds(self, lasts: range, bounds: IntArray) -> None:
        """Takes in what `seed` found."""
        rows = self._bounds[lasts.start - self.lasts.start : lasts.stop - self.lasts.start]
        np.maximum(rows, bounds, out=rows)

    def fill_gaps(self, last: int, archive: Archive, *, between: bool, reach: float) -> Archive:
        """Plans for every gap that a schedule with this last take-off can fill, as far as `reach` (see `next_open`).

        The first take-off is a lattice point, or with `between` any second between two.
        """
        new = Archive.of(archive.arrays)
        if self._next_open(last, archive, 0, between, reach)[0] < 0:
            return new
        lasts = range(last, last + 1)
        table = self._table(lasts)
        bounds = self._start_bounds(table)
        self.raise_bounds(lasts, bounds)
        filling, row = (new if between else self._cheapest(table, bounds, archive)), -1
        while True:
            archive, new = archive.merged(filling), new.merged(filling)
            row, gaps = self._next_open(last, archive, row + 1, between, reach)
            if row < 0:
                return new
            filling = self._search(archive.arrays, table, gaps, self.firsts[row], between)

    def _table(self, lasts: range) -> Table:
        t = clk()
        room = self._budget.table_room(table_length(self._model) * self._model.costs.itemsize)
        table = build_table(self._model, lasts, room, self._budget.stop)
        self._budget.check()
        STATS["tables"] += 1
        STATS["ttable"] += clk() - t
        return table

    def _start_bounds(self, table: Table) -> IntArray:
        known = start_bounds(self._model, table)[self.firsts.start : self.firsts.stop]
        bounds = np.full((len(self.firsts), LANES), NO_SCHEDULE)
        bounds[: len(known)] = np.where(known < self._model.unreachable, known, NO_SCHEDULE)
        return bounds

    def _up_to(self, last: int, bounds: IntArray, archive: Archive) -> tuple[IntArray, int]:
        """The rows of the first take-offs that are not after `last`, and the archive's column for the span of row 0."""
        return bounds[: max(last + 1 - self.firsts.start, 0)], last - self.firsts.start - archive.spans.start

    def _next_open(self, last: int, archive: Archive, start: int, between: bool, reach: float) -> tuple[int, Gaps]:
        bounds, column = self._up_to(last, self._bounds[last - self.lasts.start], archive)
        return next_open(self._model, archive.taxi, archive.curves, bounds, column, start, int(between), reach)

    def _cheapest(self, table: Table, bounds: IntArray, archive: Archive) -> Archive:
        t = clk()
        rows, lanes = unattained(self._model, archive.taxi, archive.curves, *self._up_to(table.last, bounds, archive))
        plans = cheapest_plans(self._model, table, rows + self.firsts.start, lanes.copy())
        distinct = {plan[:TIME].tobytes(): row for row, plan in enumerate(plans)}
        r = self._timed(archive.arrays, plans[list(distinct.values())])
        STATS["tdive"] += clk() - t
        return r

    def _timed(self, arrays: Arrays, plans: IntArray) -> Archive:
        if self._mirrored:
            plans = np.ascontiguousarray(plans[:, :, ::-1])
            plans[:, FLIGHT] = len(arrays.wake) - 1 - plans[:, FLIGHT]
            plans[:, TIME] = arrays.latest.max() - plans[:, TIME]
        return Archive.of(arrays, plans)

    def _search(self, arrays: Arrays, table: Table, gaps: Gaps, first: int, between: bool) -> Archive:
        room = self._budget.label_room()
        t = clk()
        count = search(self._model, table, self._ticks, gaps, room, 2 * first + between, self._budget.stop)
        STATS["cells"] += 1
        STATS["tsearch"] += clk() - t
        t = clk()
        STATS["found"] += count
        STATS["trail"] += int(room.used[1])
        self._budget.check()
        if count == OUT_OF_ROOM:
            raise LimitReachedError("the memory limit was reached")
        if not count:
            return Archive.of(arrays)
        plans, labels = found(room, count, len(arrays.wake))
        filling, span = self._timed(arrays, plans), table.last - first
        # Only plans are kept, so the proof rests on their curves being as good as what the search found.
        if np.any(filling.delays(span) > labels["down"]) or np.any(filling.delays(span - between) > labels["up"]):
            raise SolverError("the dynamic program could not time a plan as well as its search did; this is a bug")
        return filling
