"""`generate` and `list`."""

import pytest

from runwayfront import instances
from runwayfront.cli import main


def test_generate_writes_what_the_function_gives(tmp_path):
    flags = "--runways 3 --seed 5 --density 40 --wake-mix H=1,L=2 --controlled 0.5 --to-the-second --max-shift 1"
    assert main(["generate", "--out", str(tmp_path), "9", *flags.split()]) == 0
    expected = instances.generate(
        9,
        runways=3,
        seed=5,
        density=40,
        wake_mix={"H": 1, "L": 2},
        controlled=0.5,
        to_the_second=True,
        settings={"max_shift": 1},
    )
    assert instances.load(tmp_path).fingerprint == expected.fingerprint


def test_generate_replaces_another_instance_only_on_request(tmp_path):
    runs = (["4"], ["--flights", "4"], ["5"], ["5", "--overwrite"])
    assert [main(["generate", *run, "--out", str(tmp_path)]) for run in runs] == [0, 0, 2, 0]


def test_generate_leaves_a_folder_with_workbooks_alone(tmp_path):
    (tmp_path / "Flights.xlsx").touch()
    assert main(["generate", "4", "--overwrite", "--out", str(tmp_path)]) == 2
    assert [path.name for path in tmp_path.iterdir()] == ["Flights.xlsx"]


def test_generate_warns_in_its_own_words(tmp_path, capsys):
    assert main(["generate", "60", "--runways", "1", "--density", "1000", "--out", str(tmp_path)]) == 0
    assert capsys.readouterr().err.startswith("warning: 1000 flights an hour did not fit")


@pytest.mark.parametrize("arguments", ["", "5001", "4 --flights 4", "4 --wake-mix H", "4 --controlled 2"])
def test_generate_refuses_bad_arguments(tmp_path, arguments):
    assert main(["generate", *arguments.split(), "--out", str(tmp_path / "new")]) == 2
    assert not (tmp_path / "new").exists()


def test_list_names_the_instances_and_their_origin(capsys):
    assert main(["list"]) == 0
    out = " ".join(capsys.readouterr().out.split())
    assert "jfk-24 24 5 2 08:00 to 08:50 icao 90 3" in out
    assert "nycflights13" in out
    assert "synthetic" in out
