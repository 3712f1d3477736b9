"""Finds the code behind an algorithm's name, be it ours or a user's."""

import functools
import importlib
import sys
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..problem import InputError, Instance, Schedule
from .protocol import Heuristic, Solve

Algorithm: TypeAlias = str | Heuristic | type[Heuristic] | Solve

# Imported only when chosen, because pymoo and Numba are slow to load.
_BUILT_IN = {
    "fcfs": ("first_come", "solve"),
    "nsga2-paper": ("paper", "solve"),
    "nsga2": ("nsga2", "WITH_ARCHIVE"),
    "nsga2-population": ("nsga2", "POPULATION_ALONE"),
}
ALGORITHMS = tuple(_BUILT_IN)


class Resolved(NamedTuple):
    """An algorithm that is ready to be called."""

    name: str
    solve: Solve


def resolve(algorithm: Algorithm) -> Resolved:
    """The name and the function of an algorithm, or InputError if there is no such thing. Nothing is run yet."""
    if not isinstance(algorithm, str):
        return _adapt(_name_of(algorithm), algorithm)
    if algorithm in _BUILT_IN:
        module, attribute = _BUILT_IN[algorithm]
        return _adapt(algorithm, getattr(importlib.import_module(f".{module}", __package__), attribute))
    return _adapt(algorithm, _plug_in(algorithm))


def describe(error: BaseException) -> str:
    """An exception in one phrase."""
    return f"{type(error).__name__}: {error}" if str(error) else type(error).__name__


def _name_of(heuristic: object) -> str:
    names = (getattr(heuristic, attribute, None) for attribute in ("name", "__name__"))
    return next((name for name in names if isinstance(name, str)), type(heuristic).__name__)


def _adapt(name: str, target: Any) -> Resolved:
    has_method = callable(getattr(target, "solve", None))
    if isinstance(target, type):
        if has_method:
            return Resolved(name, functools.partial(_solve_with_new, target))
    elif has_method or callable(target):
        return Resolved(name, target.solve if has_method else target)
    raise InputError(f"{name} is no heuristic: it must be a function (instance, rng, budget) or have such a `solve`")


def _solve_with_new(
    kind: type[Heuristic], instance: Instance, rng: np.random.Generator, budget: int
) -> Iterable[Schedule]:
    return kind().solve(instance, rng, budget)


def _plug_in(reference: str) -> object:
    module_name, _, attribute = reference.partition(":")
    if not module_name or not attribute:
        choices = ", ".join(ALGORITHMS)
        raise InputError(f"unknown algorithm {reference!r}: choose {choices}, or your own as package.module:name")
    try:
        module = _import_from_current_folder(module_name)
    except (Exception, SystemExit) as error:
        hint = "; name the module as in an import statement, without .py" if module_name.endswith(".py") else ""
        raise InputError(f"cannot import {module_name} for {reference}: {describe(error)}{hint}") from error
    try:
        return functools.reduce(getattr, attribute.split("."), module)
    except AttributeError:
        raise InputError(f"{module_name} ({getattr(module, '__file__', 'a folder')}) has no {attribute}") from None


def _import_from_current_folder(name: str) -> ModuleType:
    """An installed command does not look in the current folder by itself.

    The folder comes first for this import. Afterwards it stays last, where the module's own late imports find it
    and none of its files can hide a library.
    """
    folder = str(Path.cwd())
    if folder not in sys.path:
        sys.path.append(folder)
    sys.path.insert(0, folder)
    try:
        importlib.invalidate_caches()
        return importlib.import_module(name)
    finally:
        sys.path.remove(folder)
