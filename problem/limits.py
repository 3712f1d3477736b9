"""The limits that a caller can set on a solve."""

import numbers

from .errors import InputError

# Work that is cut short must end soon, so its front is thinned out to this many take-offs in all.
MOST_PARTIAL_TAKEOFFS = 500_000


def check_limits(time_limit: float | None, memory_limit: float | None) -> None:
    """Raises InputError unless each limit is absent or above 0."""
    for name, limit, unit in (("time limit", time_limit, "seconds"), ("memory limit", memory_limit, "GB")):
        if limit is not None and not (isinstance(limit, numbers.Real) and limit > 0):
            raise InputError(f"the {name} must be more than 0 {unit}, not {limit!r}")
