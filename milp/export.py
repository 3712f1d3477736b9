"""The model as a file for other solvers."""

import os
import tempfile
from pathlib import Path

from ..problem import InputError, Instance
from ..problem.options import objective_column
from ..problem.schedule import Objective
from .budget import Budget
from .model import build
from .question import Question, Weights


def write_model(
    instance: Instance, path: str | os.PathLike[str], *, objective: Objective = "delay", tighten: bool = True
) -> None:
    """Write the model that minimises one objective, as .lp or .mps. Its optimum is that objective in seconds.

    Flights and runways appear by number, from 0, in the instance's order, and times count from the earliest window.
    An instance that tightening shows to be infeasible is written with the paper's rows alone.
    """
    target = Path(path)
    if target.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"a model file must end in .lp or .mps, not {target.name!r}")
    question, budget = Question(Weights.of(objective_column(objective))), Budget()
    model = build(instance.arrays, question, budget, tighten=tighten)
    model = model or build(instance.arrays, question, budget, tighten=False)
    assert model is not None
    problem = model.problem
    # PuLP's writers leave out a constant, so the objective is one variable that a row ties to it.
    value = problem.add_variable(f"least_{objective}")
    scale = instance.delay_scale if objective == "delay" else 1
    model.equal("objective_value", scale * value, problem.objective)
    problem.setObjective(1 * value)
    try:
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            staged = Path(folder) / target.name
            (problem.writeLP if target.suffix.lower() == ".lp" else problem.writeMPS)(str(staged))
            staged.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from None
