"""How the decoder and the operators are compiled, and how the wait for that is announced."""

import sys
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


class _Watcher(event.Listener):  # type: ignore[misc]
    """Hears of each pass of the compiler."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._announced = progress, False
        self.interrupted = False

    def on_start(self, _: object) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        if not self._announced:
            self._announced = True
            self._progress("compiling the heuristic's kernels, which later runs reuse", None)

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def announced(progress: Progress) -> Iterator[None]:
    """Tells `progress` if anything in the block has to be compiled rather than loaded.

    A Ctrl-C that lands in one of LLVM's callbacks or finalisers, where Python would drop it, is raised again.
    """
    watcher, usual_hook = _Watcher(progress), sys.unraisablehook

    def catch_ctrl_c(dropped: "sys.UnraisableHookArgs") -> None:
        if issubclass(dropped.exc_type, KeyboardInterrupt):
            watcher.interrupted = True
        else:
            usual_hook(dropped)

    sys.unraisablehook = catch_ctrl_c
    try:
        with event.install_listener("numba:run_pass", watcher):
            yield
    finally:
        sys.unraisablehook = usual_hook
        # Also in place of the error with which a callback that was cut short may end.
        if watcher.interrupted:
            raise KeyboardInterrupt
