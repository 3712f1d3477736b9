import pytest

from runwayfront.milp.search import Search


@pytest.fixture
def milp_alone(monkeypatch):
    """No list schedules and no moves. They find all of a tiny front, and would hide a model that loses schedules."""
    monkeypatch.setattr(Search, "seed", lambda search: None)
    monkeypatch.setattr(Search, "improve", lambda search, focus=None, rounds=None: None)
