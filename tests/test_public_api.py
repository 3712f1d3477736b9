"""What was released keeps working: public_api.txt has a line for each public name, parameter, command and flag.

Lines may be added, with `python tests/test_public_api.py > tests/public_api.txt`. None may ever change or go.
"""

import argparse
import dataclasses
import enum
import importlib
import inspect
from pathlib import Path

from runwayfront.cli.main import COMMANDS, build_parser

FOLDERS = ["problem", "instances", "milp", "dp", "heuristics", "compare", "cli"]


def parameters(name, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        passed = "keyword" if each.kind is each.KEYWORD_ONLY else f"place {place}"
        yield f"{name}({each.name}): {passed}, {'required' if each.default is each.empty else 'optional'}"


def members(name, kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("runwayfront")]
    names = {member for base in own for member in vars(base)}
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind)}
    for member in sorted(each for each in names if not each.startswith("_")):
        yield f"{name}.{member}"
        if inspect.isfunction(value := getattr(kind, member, None)) or inspect.ismethod(value):
            yield from parameters(f"{name}.{member}", value)
    if not issubclass(kind, enum.Enum) and inspect.isfunction(kind.__init__) and not vars(kind).get("_is_protocol"):
        yield from parameters(name, kind)


def python_api():
    for folder in FOLDERS:
        module = importlib.import_module(f"runwayfront.{folder}")
        for short in module.__all__:
            name, value = f"{folder}.{short}", getattr(module, short)
            yield name
            if inspect.isclass(value):
                yield from members(name, value)
            elif inspect.isfunction(value):
                yield from parameters(name, value)


def command_line():
    for command in COMMANDS:
        commands = next(each for each in build_parser(command)._actions if isinstance(each, argparse._SubParsersAction))
        for action in commands.choices[command]._actions:
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"runwayfront {command} {flag}{': required' if action.option_strings and action.required else ''}"
                yield from (f"runwayfront {command} {flag} {choice}" for choice in action.choices or ())


def test_the_public_api_and_the_flags_are_the_pinned_ones():
    pinned = set(Path(__file__).with_name("public_api.txt").read_text(encoding="utf-8").splitlines())
    current = {*python_api(), *command_line()}
    assert sorted(pinned - current) == [], "this breaks programs that were written against a release"
    assert sorted(current - pinned) == [], "new names are kept for good; pin them if they are meant to be"


if __name__ == "__main__":
    print(*python_api(), *command_line(), sep="\n")
