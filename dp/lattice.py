"""An instance with its times counted in steps of a lattice."""

from typing import Literal

import numpy as np

from ..problem.instance import Arrays, IntArray, read_only

# Work grows with about the fourth power of the steps in a window.
_MOST_STEPS_PER_WINDOW = 400


def _with_times(arrays: Arrays, earliest: IntArray, target: IntArray, latest: IntArray, separation: IntArray) -> Arrays:
    origin = earliest.min()
    return arrays._replace(
        earliest=read_only(earliest - origin),
        target=read_only(np.clip(target, earliest, latest) - origin),
        latest=read_only(latest - origin),
        separation=read_only(separation),
    )


def normalised(arrays: Arrays) -> Arrays:
    """An instance with the same front: times from 0, targets within windows, and no window longer than can be of use.

    Moving a target into its window changes every delay by the same amount. After the latest target, a flight loses
    nothing by leaving as soon as its predecessors allow, nor a whole schedule by starting at that target.
    """
    target = np.clip(arrays.target, arrays.earliest, arrays.latest)
    latest = np.minimum(arrays.latest, target.max() + (len(target) - 1) * arrays.separation.max())
    return _with_times(arrays, arrays.earliest, target, latest, arrays.separation)


def natural_step(arrays: Arrays) -> int:
    """The longest step that divides every separation and every difference between the times that matter."""
    times = normalised(arrays)
    return int(np.gcd.reduce(np.r_[times.earliest, times.target, times.latest, times.separation.ravel()]))


def why_too_fine(arrays: Arrays) -> str | None:
    """Why the natural step is too fine for a proof; None if it is not."""
    step, times = natural_step(arrays), normalised(arrays)
    if max((times.latest - times.earliest).max(), 8 * arrays.separation.max()) <= _MOST_STEPS_PER_WINDOW * step:
        return None
    return f"its times and separations have a common step of only {step} s, too fine for windows of their length"


def in_steps(arrays: Arrays, step: int, *, rounding: Literal["nearest", "safe"] = "nearest", offset: int = 0) -> Arrays:
    """The instance in units of `step`. With the natural step and no offset nothing is rounded.

    "safe" narrows windows and widens separations, so that what is feasible in steps is feasible in seconds, unless
    a window holds no lattice point at all.
    """
    times = normalised(arrays)
    half = step // 2
    up, down = (step - 1, 0) if rounding == "safe" else (half, half)
    earliest = (times.earliest + offset + up) // step
    latest = np.maximum((times.latest + offset + down) // step, earliest)
    separation = np.maximum((times.separation + up) // step, 1)
    return _with_times(times, earliest, (times.target + offset + half) // step, latest, separation)


def mirrored(arrays: Arrays) -> Arrays:
    """The same problem with time running backwards: flight i becomes n − 1 − i, and time t becomes horizon − t."""
    horizon = arrays.latest.max()
    return arrays._replace(
        earliest=read_only(horizon - arrays.latest[::-1]),
        target=read_only(horizon - arrays.target[::-1]),
        latest=read_only(horizon - arrays.earliest[::-1]),
        early_weight=read_only(arrays.late_weight[::-1]),
        late_weight=read_only(arrays.early_weight[::-1]),
        taxi=read_only(arrays.taxi[::-1]),
        wake=read_only(arrays.wake[::-1]),
        separation=read_only(arrays.separation.T),
    )


def first_times(arrays: Arrays) -> range:
    """The times at which the first take-off can lie."""
    return range(arrays.earliest[: arrays.max_shift + 1].min(), arrays.latest.min() + 1)


def last_times(arrays: Arrays) -> range:
    """The times at which the last take-off can lie."""
    return range(arrays.earliest.max(), arrays.latest[-1 - arrays.max_shift :].max() + 1)


def spans(arrays: Arrays) -> range:
    """A range that holds the span of every feasible schedule, and at least one number."""
    first, last = first_times(arrays), last_times(arrays)
    least = max(last.start - first.stop + 1, 0)
    return range(least, max(last.stop - first.start, least + 1))
