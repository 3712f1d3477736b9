"""Whole fronts of the bundled instances, against the targets for time and memory."""

import math

import numpy as np

from runwayfront import compare, instances

from .measuring import compile_first, exact, table, verdict

# method, instance, seconds and GB to stay within
_CASES = [
    ("milp", "jfk-6", math.inf, math.inf),
    ("milp", "jfk-6-seconds", math.inf, math.inf),
    ("milp", "jfk-8", math.inf, math.inf),
    ("milp", "jfk-12", 600, math.inf),
    ("dp", "jfk-12", math.inf, math.inf),
    ("dp", "jfk-24", 10, 1),
    ("dp", "jfk-40", 60, 4),
    ("dp", "jfk-60", 300, 4),
    ("dp", "jfk-day", math.inf, math.inf),
]


def _row(method: str, name: str, seconds: float, gigabytes: float) -> list[str]:
    solve = exact(name, "--method", method)
    if name != "jfk-day" and not np.array_equal(
        solve.values, compare.reference_front(instances.load(name)).front.values
    ):
        raise RuntimeError(f"{method} does not give the shipped front of {name}")
    target = ", ".join(f"{most} {unit}" for most, unit in ((seconds, "s"), (gigabytes, "GB")) if most < math.inf)
    met = solve.status == "complete" and solve.seconds <= seconds and solve.gigabytes <= gigabytes
    figures = [solve.status, f"{solve.points:,}", f"{solve.seconds:.1f}", f"{solve.gigabytes:.2f}"]
    return [method, name, *figures, f"{target}: {verdict(met)}" if target else ""]


def report() -> str:
    compile_first()
    return table(
        ["method", "instance", "status", "points", "seconds", "GB", "target"], [_row(*case) for case in _CASES]
    )
