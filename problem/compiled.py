"""How the solvers' kernels are compiled with Numba, and how the wait for that is announced."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar, cast

import numba
from numba.core import event
from numpy.typing import NDArray

from .result import Notice, Progress

# Integers of either width, or records; a kernel is compiled for whichever it meets.
Buffer: TypeAlias = NDArray[Any]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compiles a function for Python to call, also from several threads at once. It is cached on disk if it can be."""
    try:
        return cast(_Function, numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True)(function))
    except RuntimeError:  # Numba's word for finding no such folder; each process then compiles, and says so
        return cast(_Function, numba.njit(nogil=True, no_cfunc_wrapper=True)(function))


def inner(function: _Function) -> _Function:
    """Compiles a function for kernels to call. Numba's cache of a kernel notices no change in another file.

    It must allocate nothing, because references to arrays are not counted: that would cost more than its work.
    """
    options = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, numba.njit(**options)(function))


class _Watcher(event.Listener):  # type: ignore[misc]
    """Hears of each pass of the compiler."""

    def __init__(self, progress: Progress, what: str) -> None:
        self._progress, self._what, self._announced = progress, what, False
        self.interrupted = False

    def on_start(self, _: object) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        if not self._announced:
            self._announced = True
            self._progress(Notice(f"compiling {self._what}; this takes up to a minute, on first use only"), None)

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def announced(progress: Progress, what: str) -> Iterator[None]:
    """Tells `progress` if anything in the block has to be compiled rather than loaded.

    A Ctrl-C that lands in one of LLVM's callbacks or finalisers, where Python would drop it, is raised again.
    """
    watcher, usual_hook = _Watcher(progress, what), sys.unraisablehook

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
