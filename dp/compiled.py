"""How the kernels are compiled: cached on disk, and free of the interpreter lock so that threads run side by side."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numba
from numpy.typing import NDArray

# Integers of 32 or 64 bits, or records; kernels are compiled for whichever they meet.
Buffer: TypeAlias = NDArray[Any]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile a function that may allocate arrays."""
    return cast(_Function, numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True)(function))


def inner(function: _Function) -> _Function:
    """Compile a function that allocates nothing, for other kernels to call.

    Counting references to the arrays that it is given would cost more than its work, so that is switched off.
    """
    options = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, numba.njit(**options)(function))
