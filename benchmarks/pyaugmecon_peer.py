"""The true front by pyaugmecon 2 (AUGMECON-R) in exact mode on HiGHS, with a worker on each core. Needs Python 3.12.

The model is the paper's in Pyomo, with what a careful user would add: time counted from the first window, an M for
each pair, orders fixed by the shift limit, and no relative gap. It shares no solver code with runwayfront.
"""

import itertools
import multiprocessing
import os
import tempfile

import pyomo.environ as pyo
from pyaugmecon import PyAugmecon, PyAugmeconConfig

from runwayfront.problem import Instance


def _model(instance: Instance) -> pyo.ConcreteModel:
    arrays = instance.arrays
    earliest, target, latest = ((times - arrays.earliest.min()).tolist() for times in arrays[:3])
    flights, runways = range(len(target)), range(len(instance.runways))
    model = pyo.ConcreteModel()
    model.time = pyo.Var(flights, bounds={i: (earliest[i], latest[i]) for i in flights})
    model.late = pyo.Var(flights, bounds={i: (0, max(latest[i] - target[i], 0)) for i in flights})
    model.early = pyo.Var(flights, bounds={i: (0, max(target[i] - earliest[i], 0)) for i in flights})
    model.first = pyo.Var(bounds=(0, min(latest)))
    model.span = pyo.Var(domain=pyo.Integers, bounds=(0, max(latest)))
    model.on = pyo.Var(flights, runways, domain=pyo.Binary)
    model.rows = pyo.ConstraintList()
    for i in flights:
        model.rows.add(model.time[i] - target[i] == model.late[i] - model.early[i])
        model.rows.add(model.time[i] >= model.first)
        model.rows.add(model.time[i] <= model.first + model.span)
        model.rows.add(sum(model.on[i, r] for r in runways) == 1)
        for r in runways:
            model.on[i, r].setub(int(arrays.taxi[i, r] >= 0))
    _add_order_and_separation(model, instance)
    model.obj_list = pyo.ObjectiveList()
    model.obj_list.add(
        sum(int(arrays.late_weight[i]) * model.late[i] + int(arrays.early_weight[i]) * model.early[i] for i in flights)
    )
    model.obj_list.add(model.span)
    model.obj_list.add(sum(int(arrays.taxi[i, r]) * model.on[i, r] for i in flights for r in runways))
    model.obj_list.deactivate()
    return model


def _add_order_and_separation(model: pyo.ConcreteModel, instance: Instance) -> None:
    arrays, flights = instance.arrays, range(len(instance.flights))
    pairs = list(itertools.combinations(flights, 2))
    model.in_order, model.shares = pyo.Var(pairs, domain=pyo.Binary), pyo.Var(pairs, domain=pyo.Binary)
    ahead = [0] * len(flights)
    for i, j in pairs:
        model.in_order[i, j].setlb(int(j - i >= 2 * arrays.max_shift))
        for r in range(len(instance.runways)):
            model.rows.add(model.shares[i, j] >= model.on[i, r] + model.on[j, r] - 1)
        # Flights that leave together stand in their initial order, so overtaking takes a second.
        for leader, follower, leads, tie in ((i, j, model.in_order[i, j], 0), (j, i, 1 - model.in_order[i, j], 1)):
            ahead[follower] += leads
            gap = int(arrays.separation[arrays.wake[leader], arrays.wake[follower]])
            big_m = max(int(arrays.latest[leader] - arrays.earliest[follower]) + gap, 0)
            needed = tie + (gap - tie) * model.shares[i, j] - big_m * (1 - leads)
            model.rows.add(model.time[follower] >= model.time[leader] + needed)
    for i in flights if pairs else ():
        model.rows.add((i - arrays.max_shift, ahead[i], i + arrays.max_shift))


def front(instance: Instance) -> tuple[set[tuple[int, int, int]], int]:
    """The true front as (scaled delay, span, taxi), and the number of solves."""
    # pyaugmecon spawns its workers, but makes their locks for the default start method, which on Linux is another.
    multiprocessing.set_start_method("spawn", force=True)
    with tempfile.TemporaryDirectory() as logs:
        config = PyAugmeconConfig(
            mode="exact",
            workers=os.cpu_count() or 1,
            solver_name="highs",
            solver_options={"mip_rel_gap": 0.0, "threads": 1},
            # Delay is whole, so this only removes the solver's noise before dominated points are filtered out.
            round_decimals=0,
            artifact_folder=logs,
            write_csv=False,
            progress_bar=False,
            log_to_console=False,
        )
        result = PyAugmecon(_model(instance), config).solve()
    return {(round(delay), round(span), round(taxi)) for delay, span, taxi in result.points}, result.models_solved
