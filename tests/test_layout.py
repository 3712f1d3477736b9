import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOLVERS = {"milp", "dp", "heuristics"}
MAY_IMPORT = {
    "problem": set(),
    **{folder: {"problem"} for folder in ("instances", *SOLVERS)},
    "compare": {"problem", "instances", *SOLVERS},
    "cli": {"problem", "instances", "compare", *SOLVERS},
}


def imported_folders(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == 2:
            yield from [node.module.split(".")[0]] if node.module else [name.name for name in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level == 0 and node.module.startswith("runwayfront"):
            yield node.module


@pytest.mark.parametrize("folder", sorted(MAY_IMPORT))
def test_imports_run_one_way(folder):
    imported = {name for path in (ROOT / folder).glob("*.py") for name in imported_folders(path)}
    assert imported <= MAY_IMPORT[folder]
    assert imported or folder == "problem"


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pandas", "numba", "rich"}),
        (["exact", "jfk-6", "--method", "dp"], {"pulp", "highspy", "pymoo", "matplotlib", "plotly"}),
    ],
)
def test_a_command_loads_only_the_libraries_that_it_needs(arguments, unwanted):
    script = f"import sys, runwayfront.cli as cli; assert cli.main({arguments}) == 0; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not unwanted & set(loaded)
