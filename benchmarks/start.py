"""What a user waits for before any solving: the help text, and compilation on first use."""

import os
import tempfile

from .measuring import command, table


def report() -> str:
    with tempfile.TemporaryDirectory() as cache:
        empty_cache = {**os.environ, "NUMBA_CACHE_DIR": cache}
        first, second = (command("exact", "jfk-6", "--method", "dp", environment=empty_cache) for _ in range(2))
    rows = [
        ("`runwayfront --help`", f"{command('--help').seconds:.2f}"),
        ("`runwayfront exact jfk-6`, first use, which compiles", f"{first.seconds:.0f}"),
        ("the same again", f"{second.seconds:.1f}"),
    ]
    return table(["command", "seconds"], rows)
