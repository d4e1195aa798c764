import re

import pytest
from typer.testing import CliRunner

from crawlcomm.cli import COMMANDS, build_app
from crawlcomm.cli.help import Command

NAMES = [name for names in COMMANDS.values() for name in names]


def shown(*words):
    done = CliRunner().invoke(build_app(), [*words, "--help"], prog_name="crawlcomm")
    assert done.exit_code == 0
    return re.sub(r"\x1b\[[\d;]*m", "", done.output)


@pytest.mark.parametrize("words", [[], *([name] for name in NAMES)], ids=" ".join)
def test_help_shows_no_python_types(words):
    assert re.findall(r"<[\w|\[\]]+>|\{[A-Z.]+\}|\.{4}|\[x[<>]", shown(*words)) == []


def test_a_docstring_keeps_only_its_breaks_between_paragraphs():
    command = Command("x", help="One.\n\nTwo\nlines.")
    assert command.help == "One.\n\nTwo lines."


def test_names_and_choices_stay():
    text = shown("find")
    assert re.search(r"Usage: crawlcomm find \[OPTIONS\] START\.\.\. *\n", text)
    assert re.search(r"--scope +\[?host\|domain\|web", text)
    assert re.search(r"--weight +COLUMN", text)
    assert "info or clear" in shown("cache")
