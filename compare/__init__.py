"""Reference fronts, indicators, comparisons and their reports, the quality gate, and studies."""

from .indicators import ReferenceBeatenError, Scores, score
from .reference import exact, reference_front

__all__ = [
    "ReferenceBeatenError",
    "Scores",
    "exact",
    "reference_front",
    "score",
]
