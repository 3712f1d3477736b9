"""`score`, `pick` and `report`, which read what the other commands saved."""

import json
from dataclasses import replace

import pytest
from comparisons import APART, PAIR, SLOW, TOGETHER, result

from runwayfront.cli import main
from runwayfront.compare import Comparison, save_comparison
from runwayfront.instances import save_result


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runs = (result("heuristic", SLOW, method="mine", seed=0), result("none-found", method="mine", seed=1))
    save_comparison(Comparison(reference=result("complete", TOGETHER, APART), runs=runs), "all", report=False)
    (tmp_path / "points.csv").write_text("taxi,delay,span\n3,0,0\n3,0,0\n")


def run(line):
    return main(line.split())


@pytest.mark.parametrize("reference", ["all", "all/reference", "all/reference/front.csv"])
def test_score_as_json(capsys, reference):
    assert run(f"score points.csv --reference {reference} --json") == 0
    scores = json.loads(capsys.readouterr().out)
    assert (scores["gd"], scores["igd"], scores["hv"]) == pytest.approx((0, 3**0.5 / 2, 0.121))
    assert (scores["points"], scores["reference"]) == (1, "true front")


def test_an_empty_front_has_null_distances(capsys):
    assert run("score all/runs/mine-seed-1 --reference all --json") == 0
    scores = json.loads(capsys.readouterr().out)
    assert (scores["gd"], scores["epsilon"], scores["hv"]) == (None, None, 0)


def test_a_bare_table_is_only_the_best_known_front(capsys):
    assert run("score all/reference --reference points.csv") == 0
    printed = capsys.readouterr()
    assert "best known front" in printed.out
    assert "true" not in printed.out
    assert "does not dominate 1 point" in printed.err


def test_a_point_beyond_a_complete_reference_exits_1(tmp_path, capsys):
    (tmp_path / "better.csv").write_text("delay,span,taxi\n9,10,2\n")
    assert run("score better.csv --reference all") == 1
    assert "delay 9, span 10, taxi 2" in capsys.readouterr().err


def test_another_instances_result_is_refused(capsys):
    save_result(result("heuristic", APART, instance=replace(PAIR, max_shift=0)), "other")
    assert run("score other/front.csv --reference all/reference/front.csv") == 2
    assert "different instances" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "objectives"),
    [
        ("all", "delay 0 s, span 0 s, taxi 3 s"),
        ("all --max-taxi 2", "delay 10 s, span 10 s, taxi 2 s"),
        ("all --max-delay 0", "delay 0 s, span 0 s, taxi 3 s"),
        ("all/reference --point 1", "delay 10 s, span 10 s, taxi 2 s"),
        ("all --algorithm mine", "delay 20 s, span 20 s, taxi 2 s"),
    ],
)
def test_pick(capsys, arguments, objectives):
    assert run(f"pick {arguments}") == 0
    assert objectives in capsys.readouterr().out


def test_pick_exports_the_schedule(tmp_path):
    assert run("pick all --best taxi --out one.csv") == 0
    expected = "point,flight,runway,takeoff,seconds\n1,A,near,00:00:00,0\n1,B,near,00:00:10,10\n"
    assert (tmp_path / "one.csv").read_text(encoding="utf-8-sig") == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("all --max-taxi 1", "no point lies within"),
        ("all --point 2", "from 0 to 1"),
        ("all --point 0 --max-span 5", "neither --best nor bounds"),
        ("all --algorithm yours", "mine seed 0, mine seed 1"),
        ("all --algorithm mine --seed 1", "no schedule to pick; none-found"),
        ("all --out one.xlsx", "name it one.csv"),
        ("all --seed 1", "needs --algorithm"),
        ("nowhere", "no such folder"),
        ("all/reference/front.csv", "name the folder that holds it"),
    ],
)
def test_pick_says_why_it_cannot(capsys, arguments, cause):
    assert run(f"pick {arguments}") == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("name", ["points.csv", "all/reference/schedules.csv", "all/reference/front.csv"])
def test_pick_replaces_no_other_file(tmp_path, name):
    before = (tmp_path / name).read_bytes()
    assert run(f"pick all --out {name}") == 2
    assert (tmp_path / name).read_bytes() == before


def test_pick_replaces_its_own_export(tmp_path):
    assert run("pick all --point 0 --out schedules.csv") == run("pick all --point 1 --out schedules.csv") == 0
    assert (tmp_path / "schedules.csv").read_text().endswith("1,B,near,00:00:10,10\n")


def test_a_comparison_is_no_front_to_score(capsys):
    assert run("score all --reference all") == 2
    assert "several fronts" in capsys.readouterr().err


def test_a_folder_shared_by_two_commands_says_which_result_counts(capsys):
    assert run("heuristic jfk-6 --algorithm fcfs --out all") == 0
    assert "also holds an earlier comparison" in capsys.readouterr().err
    assert run("compare jfk-6 --algorithm fcfs --out all") == 0
    assert "front.csv belongs to an earlier result" in capsys.readouterr().err


def test_report_of_a_file_asks_for_its_folder(capsys):
    assert run("report all/scores.csv") == 2
    assert "name the folder that holds it" in capsys.readouterr().err


def test_report_draws_a_single_result_and_keeps_a_users_page(tmp_path):
    folder = tmp_path / "all/runs/mine-seed-1"
    (folder / "report.html").write_text("mine")
    assert run("report all/runs/mine-seed-1") == run("report all/runs/mine-seed-1") == 0
    assert "no feasible schedule was found" in (folder / "report.html").read_text(encoding="utf-8")
    assert [each.read_text() for each in folder.glob("*.bak*")] == ["mine"]
