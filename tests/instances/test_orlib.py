"""OR-Library files."""

import itertools
import random
from fractions import Fraction

import oracle
import pytest
from flight_files import write

from runwayfront.instances import load
from runwayfront.problem import InputError

TWO = " 2 10\n 5 100 150 500 1.10 30.00\n 99999 3\n 0 90 98\n 510 10 0.5 15\n 99999\n"


def assert_separations(instance, matrix):
    number = [int(flight.name[1:]) - 1 for flight in instance.flights]
    for i, j in itertools.permutations(range(len(matrix)), 2):
        assert oracle.gap(instance, i, j) == matrix[number[i]][number[j]]


def test_a_file_worked_out_on_paper(tmp_path):
    instance = load(write(tmp_path / "two.txt", TWO), runways=3)
    assert [
        (f.name, f.earliest, f.target, f.latest, f.early_weight, f.late_weight, f.taxi) for f in instance.flights
    ] == [
        ("A2", 90, 98, 510, 10, Fraction(1, 2), (0, 0, 0)),
        ("A1", 100, 150, 500, Fraction(11, 10), 30, (0, 0, 0)),
    ]
    assert_separations(instance, [[0, 3], [15, 0]])
    assert instance.max_shift is None
    assert load(tmp_path / "two.txt", runways=1, settings={"max_shift": 0}).max_shift == 0


@pytest.mark.parametrize("seed", range(60))
def test_classes_give_back_every_separation(tmp_path, seed):
    rng = random.Random(seed)
    count, table = rng.randint(1, 7), [[rng.choice([2, 4]) for _ in range(3)] for _ in range(3)]
    kinds = [rng.randrange(3) for _ in range(count)]
    matrix = [[table[leader][follower] for follower in kinds] for leader in kinds]
    if seed % 2:
        matrix[rng.randrange(count)][rng.randrange(count)] = rng.choice([2, 4, 6])
    rows = (f"0 0 {rng.randrange(50)} 99 1 1 {' '.join(map(str, row))}" for row in matrix)
    instance = load(write(tmp_path / "random.txt", "\n".join([f"{count} 0", *rows])), runways=1)
    assert_separations(instance, matrix)
    assert seed % 2 or len(instance.separation.wakes) <= len(set(kinds))


@pytest.mark.parametrize("number", [1, 6, 8, 9])
def test_published_files(number):
    path = oracle.shared(f"orlib/airland{number}.txt")
    count, _, *words = path.read_text().split()
    width = int(count) + 6
    matrix = [[int(word) for word in words[start + 6 : start + width]] for start in range(0, len(words), width)]
    assert_separations(load(path, runways=2), matrix)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("1000000000 10\n1 2 3", {}, "line 1, column 1: the number of aircraft is past our limit"),
        (TWO[:-7], {}, "need 18 numbers, but this OR-Library file has 17"),
        (TWO + "7", {}, "has 19"),
        (TWO.replace("150", "15O"), {}, "line 2, column 8: a time"),
        (TWO.replace("500", "50"), {}, "lies after the latest"),
        (TWO.replace("99999 3", "99999 0"), {}, "line 3, column 8: a separation"),
        (TWO.replace("0.5", "-1"), {}, "a cost"),
        (TWO, {"runways": 9}, "limit is 1 to 8"),
        (TWO, {"settings": {"controlled_weight": 2}}, "takes only max_shift"),
        (TWO, {"start": "08:00"}, "--from cannot be used"),
    ],
)
def test_bad_files(tmp_path, text, options, cause):
    with pytest.raises(InputError, match=cause):
        load(write(tmp_path / "bad.txt", text), **{"runways": 1} | options)
