"""Running the command line, for the tests of `generate`, `bench` and `batch`."""

import json
import subprocess
import sys
import time
from pathlib import Path

FIXTURES = Path(__file__).parents[2] / "fixtures"
GRAPH, TRUTH = FIXTURES / "ad-hoc.txt", FIXTURES / "ad-hoc.truth.txt"


def command(*arguments):
    return [sys.executable, "-m", "crawlcomm", *map(str, arguments)]


def run(*arguments, code=0, **settings):
    done = subprocess.run(
        command(*arguments), capture_output=True, text=True, timeout=300, **settings
    )
    assert done.returncode == code, done.stderr
    assert "Traceback" not in done.stderr
    return done


def records(text):
    """The lines of a batch, without the one value that differs from run to run."""
    lines = [json.loads(line) for line in text.splitlines()]
    for line in lines:
        line.get("cost", {}).pop("seconds", None)
    return lines


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def line_count(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0
