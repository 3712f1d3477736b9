"""Lets `python -m runwayfront.cli` stand in for the `runwayfront` command."""

import sys

from .main import main

if __name__ == "__main__":
    sys.exit(main())
