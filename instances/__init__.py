"""Reading and writing instances and results, the generator and the bundled instances."""

from .loading import bundled_names, load

__all__ = ["bundled_names", "load"]
