import os
import subprocess
import sys
from importlib.metadata import version

import pandas as pd
import pytest

from runwayfront.cli import console, listing, main
from runwayfront.cli.main import COMMANDS
from runwayfront.problem import InputError, SolverError
from runwayfront.problem.result import Notice


def loaded_by(*arguments):
    code = "import sys; from runwayfront.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=True)
    return set(done.stdout.splitlines()[-1].split())


def test_help_loads_no_library():
    assert not loaded_by("--help") & {"numpy", "pandas", "rich"}


def test_exact_loads_no_solver_or_plotting_library_until_it_needs_one():
    assert not loaded_by("exact", "--help") & {"pymoo", "matplotlib", "plotly", "scipy", "pulp", "numba"}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command, capsys):
    assert main([command, "--help"]) == 0
    assert capsys.readouterr().out.startswith(f"usage: runwayfront {command}")


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"runwayfront {version('runwayfront')}\n"


@pytest.mark.parametrize(
    "line",
    ["", "solve", "--vers", "exact jfk-6 --time 1", "exact jfk-6 --time-limit nan", "compare jfk-6 --seeds 0"],
)
def test_wrong_or_abbreviated_arguments_exit_2(line, capsys):
    assert main(line.split()) == 2
    assert "usage:" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (InputError("bad \x1b[2J\nworse"), 2, "error: bad \\x1b[2J\nworse\n"),
        (PermissionError(13, "Permission denied", "a.csv"), 2, "error: a.csv: Permission denied\n"),
        (SolverError("HiGHS failed"), 1, "error: HiGHS failed\n"),
        (KeyboardInterrupt(), 130, "Interrupted.\n"),
    ],
)
def test_expected_errors_become_a_message_and_a_code(monkeypatch, capsys, error, code, message):
    def fails(args):
        raise error

    monkeypatch.setattr(listing, "run", fails)
    assert main(["list"]) == code
    assert capsys.readouterr() == ("", message)


def test_a_bug_keeps_its_traceback(monkeypatch):
    monkeypatch.setattr(listing, "run", lambda args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        main(["list"])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe differently")
def test_a_closed_pipe_is_silent():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [sys.executable, "-m", "runwayfront.cli", "--version"], stdout=writing, stderr=subprocess.PIPE
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_table_keeps_names_as_text_and_numbers_whole(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "10")
    console.print_table(pd.DataFrame({"[b]": ["[red]:smile:\x07", None], "n": [123456789.25, float("nan")]}))
    header, _, first, second = (line.split() for line in capsys.readouterr().out.splitlines())
    assert (header, first, second) == (["[b]", "n"], ["[red]:smile:\\x07", "123456789.25"], ["-", "-"])


def test_progress_in_a_log_is_a_line_now_and_then(capsys, monkeypatch):
    now = 0
    monkeypatch.setattr(console.time, "monotonic", lambda: now)
    with console.progress_display() as progress:
        progress(Notice("compiling"), None)
        for now in range(25):
            progress("solving", now / 100)
    assert capsys.readouterr() == ("", "[0 s] compiling\n[10 s] solving (10%)\n[20 s] solving (20%)\n")
