"""Reference fronts, indicators, comparisons and their reports, the quality gate, and studies."""

from .comparing import compare
from .comparison import Comparison, ComparisonInterrupted
from .comparison_files import load_comparison, save_comparison
from .indicators import ReferenceBeatenError, Scores, score
from .picking import pick
from .reference import exact, reference_front
from .report import write_report

__all__ = [
    "Comparison",
    "ComparisonInterrupted",
    "ReferenceBeatenError",
    "Scores",
    "compare",
    "exact",
    "load_comparison",
    "pick",
    "reference_front",
    "save_comparison",
    "score",
    "write_report",
]
