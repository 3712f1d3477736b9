"""Reading and writing instances and results, the generator and the bundled instances."""

from .bundled import bundled_names
from .export import save_instance
from .findings import InputWarning
from .generator import generate
from .loading import load
from .points import read_points
from .results import load_result, save_result

__all__ = [
    "InputWarning",
    "bundled_names",
    "generate",
    "load",
    "load_result",
    "read_points",
    "save_instance",
    "save_result",
]
