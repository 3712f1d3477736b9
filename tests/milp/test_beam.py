import numpy as np
import oracle
import pytest

from runwayfront import instances, milp
from runwayfront.milp.beam import hurried_structure
from runwayfront.milp.budget import Budget
from runwayfront.milp.envelope import Envelope
from runwayfront.milp.seeds import greedy_structures
from runwayfront.problem import Interrupted


def test_whatever_the_beam_finds_keeps_the_rules():
    found = 0
    for instance in map(oracle.tiny_instance, range(80)):
        if structure := hurried_structure(instance.arrays, Budget()):
            envelope = Envelope(instance, Budget())
            assert envelope.add(structure)
            schedule = envelope.front(envelope.points()).schedule(0)
            assert oracle.keeps_rules(instance, schedule.takeoffs, schedule.runways)
            found += 1
    assert found > 40


def test_a_day_too_tight_for_list_schedules_still_gets_a_front():
    def stop_after_seeding(text, share):
        if text != "MILP: first schedules":
            raise KeyboardInterrupt

    instance = instances.load("jfk-day", settings={"min_interval_seconds": 300})
    envelope = Envelope(instance, Budget())
    assert not np.any([envelope.add(structure) for structure in greedy_structures(instance.arrays)])
    with pytest.raises(Interrupted) as stop:
        milp.solve_front(instance, progress=stop_after_seeding)
    assert len(stop.value.result.front) > 0
