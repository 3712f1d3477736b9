import importlib
from pathlib import Path

import oracle
import pytest

pytestmark = pytest.mark.slow


def peer(name, needs, monkeypatch):
    pytest.importorskip(needs, reason="needs the extra `bench`")
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    return importlib.import_module(f"benchmarks.{name}")


def scaled_front(instance):
    return {(delay * instance.delay_scale, span, taxi) for delay, span, taxi in oracle.brute_force(instance)}


@pytest.mark.parametrize("seed", range(20))
def test_cpsat_agrees_with_brute_force(seed, monkeypatch):
    cpsat, instance = peer("cpsat_peer", "ortools", monkeypatch), oracle.tiny_instance(seed, schedules=4000)
    expected = scaled_front(instance)
    assert cpsat.front(instance)[0] == expected
    assert cpsat.least_delay(instance, 100, 0, time_limit=60) == (None, True)
    for delay, span, taxi in sorted(expected)[:2]:
        assert cpsat.least_delay(instance, span, taxi, time_limit=60) == (delay, True)


def test_pyaugmecon_agrees_with_brute_force(monkeypatch):
    instance = oracle.tiny_instance(3, schedules=5000)
    assert peer("pyaugmecon_peer", "pyaugmecon", monkeypatch).front(instance)[0] == scaled_front(instance)
