"""Checks of the options that callers pass, so that each fault has one message everywhere."""

import math
import numbers

from .errors import InputError
from .schedule import OBJECTIVES


def whole_number(name: str, value: object, *, least: int) -> int:
    """The value as an int, or InputError."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def finite_number(name: str, value: object, *, above: float = -math.inf, below: float = math.inf) -> float:
    """The value as a float strictly between the bounds, or InputError."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not above < float(value) < below:
        bounds = [f" {word} {bound:g}" for word, bound in (("above", above), ("below", below)) if math.isfinite(bound)]
        raise InputError(f"{name} must be a number{' and'.join(bounds)}, not {value!r}")
    return float(value)


def objective_column(objective: object) -> int:
    """0, 1 or 2 for "delay", "span" or "taxi", or InputError."""
    if objective not in OBJECTIVES:
        raise InputError(f"the objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    return OBJECTIVES.index(objective)
