"""The compiled dynamic program: the true front of instances that are too large for the MILP."""

from .solver import solve_front

__all__ = ["solve_front"]
