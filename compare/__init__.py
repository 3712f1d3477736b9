"""Reference fronts, indicators, comparisons and their reports, the quality gate, and studies."""

from .indicators import ReferenceBeatenError, Scores, score

__all__ = [
    "ReferenceBeatenError",
    "Scores",
    "score",
]
