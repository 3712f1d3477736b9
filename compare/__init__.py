"""Reference fronts, indicators, comparisons and their reports, the quality gate, and studies."""

from .comparing import compare
from .comparison import Comparison, ComparisonInterrupted
from .comparison_files import load_comparison, save_comparison
from .conflict import Conflict, explain_infeasible
from .gate import run_gate
from .gate_report import GateReport
from .indicators import ReferenceBeatenError, Scores, score
from .picking import pick
from .reference import exact, reference_front
from .report import write_report
from .study import run_study
from .study_store import load_study
from .study_tables import Study

__all__ = [
    "Comparison",
    "ComparisonInterrupted",
    "Conflict",
    "GateReport",
    "ReferenceBeatenError",
    "Scores",
    "Study",
    "compare",
    "exact",
    "explain_infeasible",
    "load_comparison",
    "load_study",
    "pick",
    "reference_front",
    "run_gate",
    "run_study",
    "save_comparison",
    "score",
    "write_report",
]
