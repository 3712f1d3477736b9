"""`runwayfront heuristic`: one run of one heuristic."""

import argparse
from pathlib import Path

from .. import heuristics
from ..heuristics.runner import PAPER_EVALUATIONS
from ..problem import Progress
from . import exits
from .console import positive_int, seed
from .instance_arguments import add_instance_arguments, instance_from
from .outcome import solve_and_finish


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's arguments."""
    parser.add_argument("--out", type=Path, metavar="DIR", help="the folder for the front and its schedules")
    parser.add_argument(
        "--algorithm",
        default="nsga2",
        metavar="NAME",
        help=f"{', '.join(heuristics.ALGORITHMS)}, or your own as package.module:name (default: %(default)s)",
    )
    parser.add_argument("--seed", type=seed, default=0, metavar="K", help="the random seed (default: %(default)s)")
    parser.add_argument(
        "--evaluations",
        type=positive_int,
        default=PAPER_EVALUATIONS,
        metavar="N",
        help="how many schedules it may evaluate (default: %(default)s)",
    )
    add_instance_arguments(parser)


def run(args: argparse.Namespace) -> int:
    """Run, save and sum up. Finding nothing is a result; raising or returning broken schedules is a failure."""
    instance = instance_from(args)
    failed = False

    def solve(progress: Progress) -> heuristics.Run:
        nonlocal failed
        done = heuristics.run(instance, args.algorithm, seed=args.seed, evaluations=args.evaluations, progress=progress)
        failed = done.failure is not None
        return done

    code = solve_and_finish(solve, args.out)
    return exits.FAILED if failed else code
