"""Heuristics: first come, first served, the paper's NSGA-II, ours, and the protocol for your own."""

from .algorithms import ALGORITHMS
from .first_come import fcfs
from .protocol import Heuristic
from .recording import Snapshot
from .runner import Run, run

__all__ = ["ALGORITHMS", "Heuristic", "Run", "Snapshot", "fcfs", "run"]
