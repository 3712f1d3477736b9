"""The PuLP model of one question: the paper's rows, the ε-constraints and, if wanted, the tightenings."""

import itertools

from ..problem.instance import Arrays
from . import cuts, paper
from .budget import Budget
from .narrowing import narrow
from .question import Question, Structure
from .scope import full_scope
from .variables import Model, total


def build(arrays: Arrays, question: Question, budget: Budget, *, tighten: bool) -> Model | None:
    """The model, or None if tightening already shows that no schedule answers the question."""
    scope = full_scope(arrays, question)
    if tighten and not narrow(scope):
        return None
    model = Model(scope, budget)
    delay, span, taxi = paper.delay_3(model), paper.span_4(model), paper.taxi_5(model)
    weights = question.weights
    model.problem.setObjective(weights.delay * delay + weights.span * span + weights.taxi * taxi)
    for add_rows in (*paper.RULES, *(cuts.CUTS if tighten else ())):
        add_rows(model)
    if question.taxi_to is not None:
        model.at_least("taxi_bound", question.taxi_to, taxi)
    for number, structure in enumerate(question.excluded):
        _exclude(model, f"excluded_{number}", structure)
    return model


def _exclude(model: Model, name: str, structure: Structure) -> None:
    """At least one pair of neighbours or one runway differs from this structure's."""
    same = [model.order(i, j) for i, j in itertools.pairwise(structure.order)]
    same += [model.on[i][r] for i, r in enumerate(structure.runways)]
    model.at_least(name, len(same) - 1, total(same))
