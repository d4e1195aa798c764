"""The examples in the README, the docs and the docstrings work, and links lead somewhere."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module

import pytest
import typer

from crawlcomm.cli import build_app
from tests.support import FIXTURES, ROOT, crawlcomm

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_DOCTESTS = [path for path in (ROOT / "crawlcomm").rglob("*.py") if ">>> " in path.read_text()]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def commands(page, language):
    lines = (
        line.removeprefix("$ ") for text in blocks(page, language) for line in text.splitlines()
    )
    return [shlex.split(line)[1:] for line in lines if line.startswith("crawlcomm ")]


@every_page
def test_examples_run(page, tmp_path):
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    for arguments in commands(page, "sh"):
        run = crawlcomm(*arguments, cwd=tmp_path)
        assert run.returncode == 0, (arguments, run.stderr)
    code = "\n".join(blocks(page, "python"))
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


@every_page
def test_examples_that_need_a_network_use_real_flags(page):
    known = typer.main.get_command(build_app()).commands
    for name, *arguments in commands(page, "console"):
        flags = {
            flag for option in known[name].params for flag in option.opts + option.secondary_opts
        }
        assert {word for word in arguments if re.match("--?[a-z]", word)} <= flags


@every_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


@pytest.mark.parametrize("path", sorted(WITH_DOCTESTS), ids=lambda path: path.name)
def test_docstring_examples(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    result = doctest.testmod(import_module(name))
    assert (result.failed, result.attempted > 0) == (0, True)


def test_ci_runs_the_test_command_of_the_readme():
    (command,) = [text for text in blocks(ROOT / "README.md", "console") if "pytest" in text]
    assert command.removeprefix("$ ").strip() in (ROOT / ".ci" / "run").read_text()
