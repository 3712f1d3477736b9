"""How the decoder and the operators are compiled, and how the wait for that is announced."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from ..problem import Progress

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compiles a function for Python to call, cached on disk wherever some folder can be written."""
    try:
        return cast(_Function, numba.njit(cache=True, no_cfunc_wrapper=True)(function))
    except RuntimeError:  # Numba's word for finding no such folder; each process then compiles, and says so
        return cast(_Function, numba.njit(no_cfunc_wrapper=True)(function))


def helper(function: _Function) -> _Function:
    """Compiles a function for the kernels of its own file: Numba's cache notices no change in another.

    It must allocate nothing, because references to arrays are not counted: that would cost more than its work.
    """
    return cast(_Function, numba.njit(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)(function))


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self, progress: Progress) -> None:
        self._progress, self._announced = progress, False

    def on_start(self, _: object) -> None:
        if not self._announced:
            self._announced = True
            self._progress("compiling the heuristic's kernels, which later runs reuse", None)

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def announced(progress: Progress) -> Iterator[None]:
    """Tells `progress` if anything in the block has to be compiled rather than loaded."""
    with event.install_listener("numba:compile", _Announcer(progress)):
        yield
