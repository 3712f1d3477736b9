"""How good a front is when there is no time or memory for a proof, or no proof to be had."""

import statistics
from dataclasses import replace
from functools import partial
from unittest import mock

from runwayfront import compare, dp, instances, milp
from runwayfront.dp import lattice
from runwayfront.problem import Instance, Result, Status

from .measuring import compile_first, exact, table, timed

_SEEDS = range(100, 103)
_LIMITED = [
    ("jfk-24", "milp", "--time-limit", 5),
    ("jfk-60", "milp", "--time-limit", 5),
    ("jfk-24", "dp", "--time-limit", 0.2),
    ("jfk-60", "dp", "--time-limit", 0.5),
    ("jfk-60", "dp", "--memory-limit", 0.35),
    ("jfk-day", "dp", "--memory-limit", 0.6),
]


def _limited(name: str, method: str, flag: str, limit: float) -> list[str]:
    solve = exact(name, "--method", method, flag, limit)
    ratio = compare.score(solve.values, compare.reference_front(instances.load(name))).hv_ratio
    return [f"`{name} --method {method} {flag} {limit}`", solve.status, f"{ratio:.4f}", f"{solve.gigabytes:.2f}"]


def _to_ten_seconds(instance: Instance) -> Instance:
    flights = [
        replace(f, earliest=round(f.earliest, -1), target=round(f.target, -1), latest=round(f.latest, -1))
        for f in instance.flights
    ]
    return replace(instance, flights=tuple(flights))


def _closeness(name: str, proofs: list[Result]) -> list[str]:
    if any(proof.status is not Status.COMPLETE for proof in proofs):
        raise RuntimeError(f"a front of {name} was not proved")
    with mock.patch.object(lattice, "why_too_fine", return_value="the benchmark says so"):
        ratios = [compare.score(dp.solve_front(proof.instance), proof).hv_ratio for proof in proofs]
    return [name, f"{statistics.median(ratios):.5f}", f"{min(ratios):.5f}"]


def _median_seconds(*, to_the_second: bool) -> float:
    made = [instances.generate(24, seed=seed, to_the_second=to_the_second) for seed in range(100, 110)]
    return statistics.median(timed(partial(dp.solve_front, instance))[1] for instance in made)


def report() -> str:
    compile_first()
    small, large = ([instances.generate(size, seed=seed, to_the_second=True) for seed in _SEEDS] for size in (7, 24))
    closeness = [
        _closeness("7 flights to the second, proved by the MILP", [milp.solve_front(each) for each in small]),
        _closeness(
            "24 flights to 10 s, proved by the DP",
            [dp.solve_front(_to_ten_seconds(each)) for each in large],
        ),
    ]
    return "\n\n".join(
        [
            table(["`runwayfront exact …`", "status", "`hv_ratio`", "GB"], [_limited(*case) for case in _LIMITED]),
            f"The front from rounded copies, on {len(_SEEDS)} generated instances each where a true front can be had:",
            table(["instances", "median `hv_ratio`", "worst"], closeness),
            f"On 24 flights to the second that call takes {_median_seconds(to_the_second=True):.1f} s, and the proof"
            f" for minute data {_median_seconds(to_the_second=False):.1f} s (medians of 10).",
        ]
    )
