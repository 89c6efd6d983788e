"""The examples in the manual run, page by page, each in an empty folder.

Python blocks are run, and so are the `flpdesigner COMMAND` lines of shell blocks. A comment on the
line before a block changes that: <!-- file: NAME --> writes it to NAME, <!-- not run --> skips it.
"""

import re
import shlex
from pathlib import Path

import pytest

from flpdesigner.cli import COMMANDS
from flpdesigner.io.manual import read_page
from flpdesigner.solvers.run import Run
from tests.cli.running import run_cli

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- ([^\n]*) -->\n+)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!https?:)([^)]+)\)")
TOPIC = re.compile(r'"((?:guide|reference|internals)/[\w-]+\.md[^"]*)"')


@pytest.fixture
def quick_solves(monkeypatch):
    """Stop every search at its first valid layout."""
    offer = Run.offer

    def offer_and_stop(run, layout):
        improved = offer(run, layout)
        if run.best:
            run.stop.time_limit = 1e-9
        return improved

    monkeypatch.setattr(Run, "offer", offer_and_stop)


def commands_in(script):
    for line in script.replace("\\\n", " ").splitlines():
        line = line.removeprefix("$ ")
        if line.startswith("flpdesigner "):
            arguments = shlex.split(line, comments=True)[1:]
            if arguments and arguments[0] in COMMANDS.keys() - {"open"}:
                yield arguments


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.usefixtures("quick_solves")
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    variables = {}
    for note, language, code in BLOCK.findall(page.read_text("utf-8")):
        if note.startswith("file: "):
            path = Path(note.removeprefix("file: "))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(code, "utf-8")
        elif note == "not run":
            continue
        elif language == "python":
            exec(compile(code, str(page), "exec"), variables)
        elif language in ("console", "sh", "bash"):
            for arguments in commands_in(code):
                outcome = run_cli(*arguments)
                assert outcome.status == 0, f"{shlex.join(arguments)}\n{outcome.err}"


def leads_somewhere(link, page):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    if not (anchor and target.exists()):
        return target.exists()
    return anchor in {section.anchor for section in read_page(target).sections}


def test_each_help_button_has_its_page():
    sources = (ROOT / "flpdesigner/gui").rglob("*.py")
    topics = [topic for path in sources for topic in TOPIC.findall(path.read_text("utf-8"))]
    assert topics
    assert [topic for topic in topics if not leads_somewhere(topic, ROOT / "docs/guide")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    assert [link for link in LINK.findall(prose) if not leads_somewhere(link, page)] == []
