"""The true front by an ε-constraint sweep on OR-Tools CP-SAT. It shares no solver code with runwayfront.

The model is the paper's, with what a careful user would add: enforcement literals instead of big M, orders fixed by
the shift limit, a no-overlap constraint on each runway, and each solve hinted with the schedule before it.
"""

import itertools
import os
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from ortools.sat.python import cp_model

from runwayfront.problem import Instance

Scaled = tuple[int, int, int]

# Points crowd into the short spans, so it takes many ranges to keep every core busy.
_RANGES_A_CORE = 16


class _Model:
    def __init__(self, instance: Instance) -> None:
        self.arrays = arrays = instance.arrays
        self.model = model = cp_model.CpModel()
        origin = int(arrays.earliest.min())
        self.horizon = int(arrays.latest.max()) - origin
        self.time = [model.new_int_var(f.earliest - origin, f.latest - origin, "") for f in instance.flights]
        self.on = [{r: model.new_bool_var("") for r, s in enumerate(f.taxi) if s is not None} for f in instance.flights]
        for choice in self.on:
            model.add_exactly_one(choice.values())
        self._add_order_and_separation()
        self._add_runway_capacity(len(instance.runways))
        costs = []
        for time, flight, early, late in zip(
            self.time, instance.flights, arrays.early_weight.tolist(), arrays.late_weight.tolist(), strict=True
        ):
            lateness = time - (flight.target - origin)
            most = max(early * (flight.target - flight.earliest), late * (flight.latest - flight.target))
            costs.append(model.new_int_var(0, most, ""))
            model.add_max_equality(costs[-1], [late * lateness, -early * lateness])
        first, last = (model.new_int_var(0, self.horizon, "") for _ in range(2))
        model.add_min_equality(first, self.time)
        model.add_max_equality(last, self.time)
        self.delay, self.span = cp_model.LinearExpr.sum(costs), last - first
        self.taxi = cp_model.LinearExpr.sum(
            [int(arrays.taxi[i, r]) * chosen for i, choice in enumerate(self.on) for r, chosen in choice.items()]
        )

    def _add_order_and_separation(self) -> None:
        model, time, arrays = self.model, self.time, self.arrays
        ahead: list[list[cp_model.LiteralT]] = [[] for _ in time]
        for i, j in itertools.combinations(range(len(time)), 2):
            in_order = model.new_bool_var("")
            if j - i >= 2 * arrays.max_shift:
                model.add(in_order == 1)
            model.add(time[i] <= time[j]).only_enforce_if(in_order)
            model.add(time[i] > time[j]).only_enforce_if(~in_order)
            for leader, follower, leads in ((i, j, in_order), (j, i, ~in_order)):
                ahead[follower].append(leads)
                gap = int(arrays.separation[arrays.wake[leader], arrays.wake[follower]])
                for r in self.on[i].keys() & self.on[j].keys():
                    model.add(time[follower] >= time[leader] + gap).only_enforce_if(
                        [leads, self.on[i][r], self.on[j][r]]
                    )
        for i, others in enumerate(ahead):
            model.add_linear_constraint(cp_model.LinearExpr.sum(others), i - arrays.max_shift, i + arrays.max_shift)

    def _add_runway_capacity(self, runways: int) -> None:
        least = self.arrays.separation.min(axis=1)[self.arrays.wake].tolist()
        for r in range(runways):
            self.model.add_no_overlap(
                self.model.new_optional_fixed_size_interval_var(time, gap, choice[r], "")
                for time, gap, choice in zip(self.time, least, self.on, strict=True)
                if r in choice
            )

    def bounded(self, span: int, taxi: int) -> cp_model.CpModel:
        """A copy of the model under the ε-constraints."""
        model = self.model.clone()
        model.add(self.span <= span)
        model.add(self.taxi <= taxi)
        return model


class _Found(NamedTuple):
    point: Scaled
    values: list[int]


def _best(base: _Model, span: int, taxi: int, hint: list[int]) -> _Found | None:
    """Least delay, then least taxi, then least span, in one solve."""
    model = base.bounded(span, taxi)
    taxi_range = int(base.arrays.taxi.max(axis=1).sum()) - int(base.arrays.taxi.min(axis=1).sum()) + 1
    model.minimize((base.delay * taxi_range + base.taxi) * (base.horizon + 1) + base.span)
    for index, value in enumerate(hint):
        model.add_hint(model.get_int_var_from_proto_index(index), value)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # about twice as fast as the default on jfk-8
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return None
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT ended with the status {solver.status_name(status)}")
    point = solver.value(base.delay), solver.value(base.span), solver.value(base.taxi)
    return _Found(point, list(solver.response_proto.solution))


def _sweep(base: _Model, spans: range) -> tuple[set[Scaled], int]:
    """Every non-dominated point with a span in this range, and perhaps a few more.

    For each span bound, from the widest down, the taxi bound steps below each point in turn. An answer is reused
    while it keeps the bounds, and so is infeasibility, so there is about one solve for each point.
    """
    points: set[Scaled] = set()
    answers: dict[int, _Found] = {}
    solves, span, hopeless_taxi = 0, spans[-1], -1
    while span >= spans[0]:
        taxi, widest = int(base.arrays.taxi.max(axis=1).sum()), -1
        while taxi > hopeless_taxi:
            found = next((each for bound, each in answers.items() if _still_best(each, bound, span, taxi)), None)
            if found is None:
                solves += 1
                found = _best(base, span, taxi, answers[taxi].values if taxi in answers else [])
            if found is None:
                hopeless_taxi = taxi
                break
            answers[taxi] = found
            points.add(found.point)
            widest, taxi = max(widest, found.point[1]), found.point[2] - 1
        span = widest - 1
    return points, solves


def _still_best(found: _Found, solved_for_taxi: int, span: int, taxi: int) -> bool:
    return found.point[1] <= span and found.point[2] <= taxi <= solved_for_taxi


def front(instance: Instance) -> tuple[set[Scaled], int]:
    """The true front as (scaled delay, span, taxi), and the number of solves.

    Ranges of span are swept side by side with one CP-SAT worker each, which suits many small solves better than
    several workers on each.
    """
    base, cores = _Model(instance), os.cpu_count() or 1
    parts = _RANGES_A_CORE * cores
    edges = sorted({(base.horizon + 1) * part // parts for part in range(parts + 1)})
    with ThreadPoolExecutor(cores) as pool:
        swept = list(pool.map(lambda ends: _sweep(base, range(*ends)), itertools.pairwise(edges)))
    return set().union(*(points for points, _ in swept)), sum(solves for _, solves in swept)


def least_delay(instance: Instance, span: int, taxi: int, *, time_limit: float) -> tuple[int | None, bool]:
    """The least scaled delay found within the bounds, on all cores, and whether that answer is proved."""
    base = _Model(instance)
    model = base.bounded(span, taxi)
    model.minimize(base.delay)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = os.cpu_count() or 1
    solver.parameters.max_time_in_seconds = time_limit
    status = solver.solve(model)
    delay = solver.value(base.delay) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return delay, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
