"""The limits that a caller can set on a solve."""

from .errors import InputError


def check_limits(time_limit: float | None, memory_limit: float | None) -> None:
    """Raises InputError unless each limit is absent or above 0."""
    for name, limit, unit in (("time limit", time_limit, "seconds"), ("memory limit", memory_limit, "GB")):
        if limit is not None and not limit > 0:
            raise InputError(f"the {name} must be more than 0 {unit}, not {limit}")
