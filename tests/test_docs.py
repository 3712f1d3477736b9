"""The manual's examples run, and its links lead somewhere.

On each page, in one empty folder and in order: a fence with a title is written to that file, a `python` fence is run,
and so is each `runwayfront` line of a `sh` fence.
"""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


def script_of(page):
    lines = []
    for language, title, text in FENCE.findall(page.read_text(encoding="utf-8")):
        if title:
            lines.append(f"__import__('pathlib').Path({title!r}).write_text({text!r}, encoding='utf-8')")
        elif language == "python":
            lines.append(text)
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                if line.startswith("runwayfront "):
                    arguments = shlex.split(line, comments=True)[1:]
                    lines.append(f"assert __import__('runwayfront.cli').cli.main({arguments!r}) == 0, {line!r}")
    return "\n".join(lines)


@pytest.mark.parametrize("page", [page for page in PAGES if script_of(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    done = subprocess.run([sys.executable, "-c", script_of(page)], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
