"""One MILP solve. PuLP loads the model, but the verdict is HiGHS's own: PuLP 3 calls a time-out "Optimal"."""

import math
from collections.abc import Callable

import highspy
import numpy as np
import pulp

from ..problem import SolverError
from .budget import Budget
from .question import Answer, Structure
from .variables import Model, Term, total

# With the binaries fixed the optimum is a whole number, so "under v" is asked as "at most v − ½". That leaves half a
# unit for HiGHS's tolerances on either side.
_MARGIN = 0.5

OPTIONS: dict[str, bool | int | float | str] = {
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": _MARGIN / 2,
    # Presolve has called feasible big-M models infeasible, and cannot be interrupted.
    "presolve": "off",
    # The rest is for speed. Most solves prove that a small model has no solution, and plain branching does that best.
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_lp_age_limit": 0,
    "mip_pool_soft_limit": 1,
    "mip_pscost_minreliable": 0,
}


def solve(model: Model, budget: Budget, found: Callable[[Structure], None]) -> Answer:
    """Answer the model's question. If the budget ends first, raise CutShortError, after telling `found` of any find."""
    below = model.scope.question.below
    highs = _load(model)
    # PuLP 3 drops the objective's constant and PuLP 4 keeps it.
    highs.changeObjectiveOffset(model.problem.objective.constant)
    limits = {"time_limit": budget.remaining, "objective_bound": math.inf if below is None else below - _MARGIN}
    for name, value in (OPTIONS | limits).items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise SolverError(f"HiGHS refused the option {name} = {value}")
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.spent()))
    status = run(highs)
    info = highs.getInfo()
    structure = None
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        if below is None or info.objective_function_value < below - _MARGIN:
            structure = _structure(model, highs.getSolution().col_value)
    if status in (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kObjectiveBound) and not structure:
        return Answer(below)
    if status == highspy.HighsModelStatus.kOptimal:
        if structure is not None:
            return Answer(math.ceil(info.objective_function_value - 1.5 * _MARGIN), structure)
        if below is not None and info.objective_function_value >= below - _MARGIN:
            return Answer(below)
    if structure is not None:
        found(structure)
    budget.check()
    raise SolverError(f"HiGHS ended with the status {status.name}")


def _load(model: Model) -> highspy.Highs:
    solver = pulp.HiGHS(msg=False)
    if hasattr(solver, "createAndConfigureSolver"):  # a step of its own before PuLP 4
        solver.createAndConfigureSolver(model.problem)
    solver.buildSolverModel(model.problem)
    return model.problem.solverModel


def run(highs: highspy.Highs) -> highspy.HighsModelStatus:
    """Solve, and return a status that is never left over from an earlier solve."""
    if highs.run() == highspy.HighsStatus.kError:
        return highspy.HighsModelStatus.kSolveError
    return highs.getModelStatus()


def _structure(model: Model, columns: list[float]) -> Structure:
    """Read only the binaries. Times are worked out again in whole numbers."""
    values = {each.name: round(value) for each, value in zip(model.problem.variables(), columns, strict=True)}

    def value(term: Term) -> float:
        expression = total([term])
        return float(
            expression.constant + sum(factor * values.get(each.name, 0) for each, factor in expression.items())
        )

    precedes = model.scope.before.copy()
    for arc, term in model.precedes.items():
        precedes[arc] = value(term) > 0
    order = np.argsort(precedes.sum(axis=0), kind="stable")
    runways = np.argmax([[value(term) for term in choice] for choice in model.on], axis=1)
    return Structure(tuple(order.tolist()), tuple(runways.tolist()))
