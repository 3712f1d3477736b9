"""The paper's MILP in PuLP, solved by HiGHS: the whole true front, a grid of it, or one optimum."""

from .export import write_model
from .solving import solve_front, solve_grid, solve_optimum

__all__ = ["solve_front", "solve_grid", "solve_optimum", "write_model"]
