"""Small instances that are written out or drawn at random, for tests that need no files."""

import random

from runwayfront.problem import Flight, Instance, Separation


def flight(name, earliest=0, target=0, latest=1000, taxi=(10, 20), wake="M", **more):
    return Flight(name=name, wake=wake, earliest=earliest, target=target, latest=latest, taxi=taxi, **more)


def instance_of(*flights, gap=60, **more):
    more.setdefault("separation", Separation(("M",), ((gap,),)))
    return Instance(flights=flights, runways=tuple("ABCDEFGH"[: len(flights[0].taxi)]), **more)


def crowded_instance(seed, *, flights, step):
    """Too large for brute force, and so crowded that the curves of different orders cross between lattice points."""
    rng = random.Random(seed)
    runways = rng.choice([1, 2, 2, 2, 3])
    table = [[step * rng.randint(1, 4) for _ in "HM"] for _ in "HM"]
    made = []
    for number, target in enumerate(sorted(rng.randint(0, 3 * flights // runways) for _ in range(flights))):
        made.append(
            flight(
                f"F{number}",
                earliest=step * (target - rng.randint(0, 5)),
                target=step * target,
                latest=step * (target + rng.randint(3, 8)),
                taxi=tuple(rng.randint(1, 6 * step) for _ in range(runways)),
                wake=rng.choice("HM"),
                early_weight=rng.choice([1, 1, 2, 5]),
                late_weight=rng.choice([1, 1, 2, 5]),
            )
        )
    return instance_of(*made, separation=Separation(("H", "M"), table), max_shift=rng.choice([1, 2, 3]))
