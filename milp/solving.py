"""The public solves, and how each of their endings becomes a result."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pulp

from ..problem import InputError, Instance, Interrupted, Progress, Result, Status
from ..problem.instance import IntArray
from ..problem.schedule import OBJECTIVES, Objective
from . import optima
from .budget import Budget, CutShortError
from .counting import smallest_crowd
from .search import Search
from .sweep import sweep

# A partial front is thinned to this many take-offs, so that it can be saved at once.
_MOST_PARTIAL_TAKEOFFS = 500_000
# HiGHS works to about nine digits. Beyond this reach of the scaled delay, half a unit is lost in its tolerances.
_LARGEST_PROVABLE = 10**9


class _Job(NamedTuple):
    """`prove` does the work. `pick` chooses the result among the envelope's points, also if the work was cut short."""

    prove: Callable[[Search], object]
    pick: Callable[[IntArray], IntArray]
    status: Status
    details: dict[str, str | int]


def solve_front(
    instance: Instance,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    tighten: bool = True,
    progress: Progress | None = None,
) -> Result:
    """The whole true front, a schedule for each point. `tighten=False` solves the paper's rows alone.

    A time limit in seconds, a memory limit in GB or a solver failure gives the best front found, marked partial, with
    the reason in `notes`. Ctrl-C raises `Interrupted`, which holds the same.
    """
    job = _Job(sweep, lambda points: points, Status.COMPLETE, {})
    return _solve(instance, job, Budget(time_limit, memory_limit), tighten, progress)


def solve_optimum(
    instance: Instance,
    objective: Objective,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    tighten: bool = True,
    progress: Progress | None = None,
) -> Result:
    """One schedule with the proven least "delay", "span" or "taxi". Options are those of `solve_front`."""
    column = objective_column(objective)

    def prove(search: Search) -> None:
        search.report(f"least {objective}")
        optima.minimise(search, column)

    job = _Job(prove, lambda points: optima.best_known(points, column), Status.OPTIMAL, {"only": objective})
    return _solve(instance, job, Budget(time_limit, memory_limit), tighten, progress)


def solve_grid(
    instance: Instance,
    size: int,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    tighten: bool = True,
    progress: Progress | None = None,
) -> Result:
    """Proven non-dominated points for size × size bounds on span and taxi. Options are those of `solve_front`.

    If the work ends before any point is proved, the result holds the best schedules found and says so.
    """
    if not isinstance(size, int | np.integer) or size < 1:
        raise InputError(f"a grid needs a whole size of at least 1, not {size!r}")
    proven: list[IntArray] = []

    def prove(search: Search) -> None:
        for point in optima.grid_points(search, int(size)):
            proven.append(point)

    def pick(points: IntArray) -> IntArray:
        return np.concatenate(proven) if proven else points

    job = _Job(prove, pick, Status.PARTIAL, {"grid": int(size)})
    return _solve(instance, job, Budget(time_limit, memory_limit), tighten, progress)


def objective_column(objective: str) -> int:
    """0, 1 or 2 for delay, span or taxi."""
    if objective not in OBJECTIVES:
        raise InputError(f"the objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    return OBJECTIVES.index(objective)


def _solve(instance: Instance, job: _Job, budget: Budget, tighten: bool, progress: Progress | None) -> Result:
    search = Search(instance, budget, tighten=tighten, progress=progress)
    try:
        reason = _work(instance, job, search)
    except KeyboardInterrupt:
        raise Interrupted(_result(job, search, budget, tighten, "The search was interrupted")) from None
    return _result(job, search, budget, tighten, reason)


def _work(instance: Instance, job: _Job, search: Search) -> str | None:
    """Do the job. If it is left unproved, say why."""
    try:
        if smallest_crowd(instance.arrays) is None:
            search.seed()
            job.prove(search)
    except CutShortError as stop:
        return str(stop)
    except MemoryError:
        return "The machine's memory was used up"
    except (RuntimeError, pulp.PulpSolverError) as error:
        return f"The solver failed ({error})"
    finally:
        search.close()
    return None


def _result(job: _Job, search: Search, budget: Budget, tighten: bool, reason: str | None) -> Result:
    envelope = search.envelope
    if reason is not None:
        search.salvage()
    points = job.pick(envelope.points())
    status, notes = job.status, []
    if reason is not None:
        status, notes = Status.PARTIAL, [f"{reason}, so these are the best schedules found, without proof."]
        points = _thinned(points, max(_MOST_PARTIAL_TAKEOFFS // len(envelope.instance.flights), 3))
    elif len(points) == 0:
        status = Status.INFEASIBLE
    return Result(
        front=envelope.front(points),
        status=status,
        method="milp",
        seconds=budget.elapsed,
        notes=tuple(notes),
        details={**job.details, "tighten": tighten, "solves": search.solves},
    )


def _thinned(points: IntArray, most: int) -> IntArray:
    """The three extremes, and others at even steps."""
    if len(points) <= most:
        return points
    return points[np.r_[points[:, :3].argmin(axis=0), np.linspace(0, len(points) - 1, most - 3).astype(np.int64)]]
