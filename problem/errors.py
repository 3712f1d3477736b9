"""The errors that runwayfront raises on purpose."""


class InputError(ValueError):
    """Data, a setting or an argument cannot be used; the message names the cause."""


class NotApplicableError(InputError):
    """The chosen method cannot take this instance; the message says why."""


class InvalidScheduleError(ValueError):
    """A schedule that was offered as feasible is malformed or breaks a rule."""


class SolverError(RuntimeError):
    """A solver failed, or gave an answer that did not survive our own checks."""
