"""The dynamic program on generated instances: its spread at 24 flights, and its growth."""

import statistics
from collections.abc import Callable
from functools import partial

from runwayfront import instances
from runwayfront.problem import Instance

from .measuring import compile_first, exact, table

_FIRST_SEED = 100  # tuning used seeds below this
_TIME_LIMIT = 120
_SEEDS = 3

_generate = instances.generate
_VARIANTS: dict[str, Callable[..., Instance]] = {
    **{f"{flights} flights": partial(_generate, flights) for flights in (12, 48, 96)},
    "1 runway": partial(_generate, 24, runways=1),
    "3 runways": partial(_generate, 24, runways=3),
    **{f"shift limit {limit}": partial(_generate, 24, settings={"max_shift": limit}) for limit in (1, 4, 5)},
    "60 flights an hour, none controlled": partial(_generate, 24, density=60, controlled=0),
    "`recat-eu`, 60 s apart (step 20 s)": partial(
        _generate, 24, settings={"separation": "recat-eu", "min_interval_seconds": 60}
    ),
    "100 s apart (step 20 s)": partial(_generate, 24, settings={"min_interval_seconds": 100}),
    "3 runways, 90 flights an hour, 4 wake classes": partial(
        _generate, 24, runways=3, density=90, wake_mix={"J": 1, "H": 2, "M": 3, "L": 2}
    ),
    "70 s apart (step 10 s)": partial(_generate, 24, settings={"min_interval_seconds": 70}),
}


def _row(name: str, make: Callable[..., Instance], count: int) -> list[str]:
    seeds = range(_FIRST_SEED, _FIRST_SEED + count)
    solves = [exact(make(seed=seed), "--method", "dp", "--time-limit", _TIME_LIMIT) for seed in seeds]
    seconds = [solve.seconds for solve in solves]
    return [
        name,
        f"{sum(solve.status == 'complete' for solve in solves)} of {count}",
        f"{statistics.median(solve.points for solve in solves):,.0f}",
        f"{statistics.median(seconds):.1f}",
        f"{max(seconds):.1f}",
        f"{max(solve.gigabytes for solve in solves):.2f}",
    ]


def report() -> str:
    compile_first()
    rows = [_row("24 flights, 2 runways, shift limit 3, step 30 s", partial(_generate, 24), 20)]
    rows += [_row(name, make, _SEEDS) for name, make in _VARIANTS.items()]
    return table(["instances", "complete", "median points", "median s", "worst s", "worst GB"], rows)
