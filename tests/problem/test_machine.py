import subprocess
import sys

import pytest

from runwayfront.problem import machine


@pytest.mark.parametrize(
    ("membership", "files", "limit"),
    [
        ("0::/job/step\n", {"job/step/memory.max": "max\n", "job/memory.max": "5000\n"}, 5000),
        ("0::/outside/the/container\n", {"memory.max": "7000\n"}, 7000),
        ("5:cpu:/other\n4:memory:/job\n", {"memory/job/memory.limit_in_bytes": "300", "other/memory.max": "1"}, 300),
        ("0::/\n", {}, float("inf")),
        (None, {}, float("inf")),
    ],
)
def test_the_tightest_control_group_counts(tmp_path, monkeypatch, membership, files, limit):
    for name, text in (files | ({"membership": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(machine, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(machine, "_group_limit", machine._group_limit.__wrapped__)
    assert machine._group_limit() == limit
    assert (machine.free_bytes() == 0) == (limit < 10**6)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits the address space")
def test_a_limit_on_the_address_space_counts():
    script = """
import resource, psutil
from runwayfront.problem.machine import free_bytes
limit = psutil.Process().memory_info().vms + 50_000_000
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
assert 40_000_000 < free_bytes() < 60_000_000
"""
    subprocess.run([sys.executable, "-c", script], check=True)
