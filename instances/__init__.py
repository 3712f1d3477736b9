"""Reading and writing instances and results, the generator and the bundled instances."""

from .loading import bundled_names, load
from .points import read_points
from .results import load_result, save_result

__all__ = ["bundled_names", "load", "load_result", "read_points", "save_result"]
