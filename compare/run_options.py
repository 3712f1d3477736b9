"""The options that comparisons, gates and studies share: their checks, and progress over many runs."""

import math
import numbers
from collections import Counter
from collections.abc import Collection, Iterable
from typing import TypeVar

from ..heuristics.runner import whole_number
from ..instances.findings import suggestion
from ..problem import InputError, Progress

Choice = TypeVar("Choice", bound=str)

DEFAULT_SEEDS = 10
DEFAULT_ALPHA = 0.05

_MOST_SEEDS = 100_000


def one_of(what: str, value: object, choices: Collection[Choice]) -> Choice:
    """The value if it is among the choices; else InputError with the nearest of them."""
    for choice in choices:
        if choice == value:
            return choice
    advice = suggestion(str(value).lower(), choices) or f"; choose from {', '.join(choices)}"
    raise InputError(f"unknown {what} {value!r}{advice}")


def finite_number(name: str, value: object, *, above: float = -math.inf, below: float = math.inf) -> float:
    """The value as a float strictly between the bounds, or InputError."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not above < float(value) < below:
        bounds = [f" {word} {bound:g}" for word, bound in (("above", above), ("below", below)) if math.isfinite(bound)]
        raise InputError(f"{name} must be a number{' and'.join(bounds)}, not {value!r}")
    return float(value)


def require_distinct(what: str, values: Iterable[object]) -> None:
    """Refuses an empty list, and a repeat: the same runs counted twice would make any difference look significant."""
    counts = Counter(values)
    if not counts:
        raise InputError(f"at least one {what} is needed")
    if repeated := [value for value, times in counts.items() if times > 1]:
        raise InputError(f"the {what} {repeated[0]} is given more than once")


def seed_list(seeds: object) -> tuple[int, ...]:
    """The seeds 0 to N − 1 for a number N, or the given ones."""
    if isinstance(seeds, Iterable) and not isinstance(seeds, str):
        chosen = tuple(whole_number("a seed", seed, least=0) for seed in seeds)
        require_distinct("seed", chosen)
        return chosen
    amount = whole_number("seeds", seeds, least=1)
    if amount > _MOST_SEEDS:
        raise InputError(f"seeds is how many to run, at most {_MOST_SEEDS:,}; give particular seeds as a list")
    return tuple(range(amount))


def step_progress(progress: Progress | None, which: str, done: int, steps: int) -> Progress | None:
    """One run's progress as a part of that of all runs."""
    if progress is None:
        return None
    return lambda doing, share: progress(f"{doing} ({which})", (done + (share or 0.0)) / steps)
