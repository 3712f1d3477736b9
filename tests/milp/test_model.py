"""Single questions, put straight to the model, against brute force."""

import itertools
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import oracle
import pytest
from samples import flight, instance_of

from runwayfront.milp import highs
from runwayfront.milp.budget import Budget
from runwayfront.milp.model import build
from runwayfront.milp.question import Answer, Question, Structure, Weights
from runwayfront.problem import Separation


def ask(instance, question, *, tighten=True):
    model = build(instance.arrays, question, Budget(), tighten=tighten)
    if model is None:
        return Answer(question.below)
    # On a thread of its own, as in the product: HiGHS fixes its number of threads at a thread's first solve.
    with ThreadPoolExecutor(1) as worker:
        return worker.submit(highs.solve, model, Budget(), print).result()


def least(instance, question):
    weights = question.weights
    return min(
        (
            int(weights.delay * delay * instance.delay_scale + weights.span * max(span, question.span_from))
            + weights.taxi * taxi
            for delay, span, taxi in oracle.brute_force(instance)
            if (question.span_to is None or span <= question.span_to)
            and (question.taxi_to is None or taxi <= question.taxi_to)
        ),
        default=None,
    )


def alike(instance, rng):
    """The instance with weights, taxi times and wake classes that often agree, as the dominance rules need."""
    first = instance.flights[0]
    shared = [
        replace(
            each,
            wake=rng.choice([first.wake, first.wake, each.wake]),
            taxi=rng.choice([first.taxi, (3,) * len(first.taxi), each.taxi]),
            early_weight=rng.choice([1, 1, 2]),
            late_weight=rng.choice([1, 1, 2]),
        )
        for each in instance.flights
    ]
    return replace(instance, flights=shared)


def check_questions(seed):
    rng = random.Random(seed)
    instance = oracle.tiny_instance(seed, flights=rng.choice([3, 4, 5]), step=1, schedules=4000)
    instance = alike(instance, rng) if seed % 3 else instance
    for _ in range(3):
        _, span, taxi = rng.choice(oracle.brute_force(instance) or [(0, 20, 40)])
        question = Question(
            rng.choice([Weights(1), Weights(1, rng.randint(1, 9)), Weights(span=1), Weights(taxi=1)]),
            span_from=rng.choice([0, rng.randint(0, max(span - 1, 0))]),
            span_to=rng.choice([None, span, max(span - 1, 0)]),
            taxi_to=rng.choice([None, taxi, taxi - 1]),
        )
        best = least(instance, question)
        assert ask(instance, question, tighten=rng.random() < 0.8).floor == best
        if best is not None:
            just_enough = ask(instance, question._replace(below=best + 1))
            assert (just_enough.floor, just_enough.structure is not None) == (best, True)
            assert ask(instance, question._replace(below=best)) == Answer(best)


@pytest.mark.parametrize("seed", range(40))
def test_answers_are_those_of_brute_force(seed):
    check_questions(seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40, 300))
def test_many_more_answers(seed):
    check_questions(seed)


def rivals(seed):
    """Flights that want the same seconds, and are alike in all but one respect. It may decide who goes first."""
    rng = random.Random(seed)
    differences = [
        lambda: {"wake": rng.choice("HM")},
        lambda: {"taxi": (rng.randint(1, 4), rng.randint(1, 4))},
        lambda: {"earliest": rng.randint(0, 4)},
        lambda: {"target": rng.randint(0, 8)},
        lambda: {"latest": rng.choice([1, 8, 8]), "target": 0},
        lambda: {"early_weight": rng.randint(1, 4)},
        lambda: {"late_weight": rng.randint(1, 4)},
    ]
    common = {"target": 4, "latest": 8, "taxi": (1, 2), "early_weight": 2, "late_weight": 2}
    flights = [flight(name, **common | differences[seed % len(differences)]()) for name in "ABCD"[: rng.randint(3, 4)]]
    table = Separation(("H", "M"), [[rng.randint(2, 4) for _ in "HM"] for _ in "HM"])
    return instance_of(*flights, separation=table, max_shift=rng.choice([1, 2, 2]))


@pytest.mark.parametrize("seed", range(42))
def test_only_flights_that_can_trade_places_are_put_in_order(seed):
    instance = rivals(seed)
    for _, span, taxi in oracle.brute_force(instance):
        question = Question(span_to=span, taxi_to=taxi)
        assert ask(instance, question).floor == least(instance, question)


@pytest.mark.parametrize("tighten", [True, False])
def test_flights_that_leave_together_stand_in_their_initial_order(tighten):
    together = [flight(name, earliest=5, target=5, latest=5, taxi=(1, 2, 3)) for name in "ABC"]
    assert ask(instance_of(*together, max_shift=1), Question(), tighten=tighten).structure.order == (0, 1, 2)


def test_excluding_structures_visits_each_once():
    instance, question = instance_of(flight("A"), flight("B")), Question()
    while structure := ask(instance, question, tighten=False).structure:
        question = question._replace(excluded=(*question.excluded, structure))
    every = itertools.product([(0, 1), (1, 0)], itertools.product(range(2), repeat=2))
    assert sorted(question.excluded) == sorted(Structure(*each) for each in every)


def test_without_tightening_only_the_papers_rows_are_built():
    instance = instance_of(*(flight(name) for name in "ABC"), max_shift=1)
    problem = build(instance.arrays, Question(), Budget(), tighten=False).problem
    families = {row["name"].split("_")[0] for row in problem.toDict()["constraints"]}
    assert families == {f"eq{number}" for number in (3, 4, 6, 7, 8, 9, 10, 13)}
