"""How `batch` scales with cores and with starts: pytest -s THIS_FILE. It needs 2 idle cores."""

import random

import pytest

from crawlcomm.formats import write_index
from tests.benchmarks.index_support import measure, write_planted

NODES = 1_000_000
STARTS = 5000


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    text = write_planted(tmp_path_factory.mktemp("batch") / "edges.tsv", NODES)
    write_index(text, text.with_suffix(".idx"))
    text.unlink()
    return text.with_suffix(".idx")


def batch(index, count, *flags):
    """One whole process, from this many random starts to a fresh file."""
    starts, out = index.with_name("starts.txt"), index.with_name("out.jsonl")
    starts.write_text("\n".join(map(str, random.Random(0).sample(range(NODES), count))))
    files = "--graph", index, "--starts", starts, "-o", out
    run = measure("-m", "crawlcomm", "batch", *files, *flags, times=1)
    with out.open("rb") as lines:
        assert sum(b'"members"' in line for line in lines) == count
    out.unlink()
    return run


def test_two_cores_are_at_least_1_7_times_as_fast_as_one(index):
    # The runs alternate, so that a passing load on the machine does not fall on one side only.
    flags = "--method", "outwardness", "--budget", 1000
    runs = [batch(index, STARTS, *flags, "--jobs", jobs).seconds for jobs in (1, 2, 1, 2)]
    one, two = min(runs[0::2]), min(runs[1::2])
    print(
        f"\n{STARTS:,} starts: {one:.1f} s on one core, {two:.1f} s on two: "
        f"{one / two:.2f} times as fast (at least 1.7)"
    )
    assert one >= 1.7 * two


def test_memory_does_not_grow_with_the_results(index):
    flags = "--method", "outwardness", "--max-size", 3, "--jobs", 2
    few, many = (batch(index, count, *flags) for count in (10_000, 100_000))
    print(
        f"\nLargest process: {few.megabytes:.0f} MB for 10,000 starts, {many.megabytes:.0f} MB "
        f"for 100,000 ({many.seconds:.0f} s)"
    )
    assert many.megabytes <= few.megabytes + 30  # The list of starts itself is held.
