"""A study's file and a plug-in whose runs can be counted, held up and made to fail."""

import json
import subprocess
import sys
import time

import psutil

PLUG_IN = """
import os, time
from pathlib import Path
from runwayfront.heuristics import fcfs
from runwayfront.problem import Schedule

DESK = Path({desk!r})
STEP = {step}

def solve(instance, rng, budget):
    seed = rng.bit_generator.seed_seq.entropy
    print("chatter on standard output")
    with (DESK / "calls").open("a") as log:
        print(seed, os.getpid(), os.getppid(), file=log)
    while (DESK / f"hold-{{seed}}").exists():
        time.sleep(0.05)
    if (DESK / f"die-{{seed}}").exists():
        os._exit(7)
    if (DESK / f"raise-{{seed}}").exists():
        raise RuntimeError("out of luck")
    first = fcfs(instance)
    return [Schedule([time + STEP * (seed + 1) for time in first.takeoffs], first.runways)]
"""


class Desk:
    """A folder with study.toml and mine.py."""

    def __init__(self, folder):
        self.folder, self.file, self.out = folder, folder / "study.toml", folder / "out"
        folder.mkdir(exist_ok=True)
        self.write_plug_in(folder / "mine.py")
        self.write_study()

    def write_plug_in(self, path, step=1):
        path.write_text(PLUG_IN.format(desk=str(self.folder), step=step))

    def write_study(self, tables="", **keys):
        keys = {"instances": ["jfk-6"], "algorithms": ["mine:solve"], "seeds": 2, "evaluations": 200} | keys
        lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
        self.file.write_text("\n".join([*lines, tables]))

    def calls(self):
        """(seed, process, its parent) for each call of the plug-in so far."""
        log = self.folder / "calls"
        return [tuple(map(int, line.split())) for line in log.read_text().splitlines()] if log.exists() else []

    def seeds_called(self):
        return sorted(seed for seed, _, _ in self.calls())

    def wait_for_call(self, seed):
        def call():
            assert self._command.poll() is None, self._command.communicate()[1]
            return next((call for call in self.calls() if call[0] == seed), None)

        return wait_until(call)

    def saved_runs(self):
        return list(self.out.glob("runs/*/summary.json"))

    def start(self, *flags, env=None):
        """The command, running in a process group of its own."""
        command = [sys.executable, "-m", "runwayfront.cli", "study", self.file, "--out", self.out, *flags]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        self._command = subprocess.Popen(command, cwd=self.folder, env=env, text=True, start_new_session=True, **pipes)
        return self._command


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return found


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
