import json
import os

import pytest

from crawlcomm import NodeUnavailable, find
from crawlcomm.core.errors import UsageError
from tests.support import crawlcomm
from tests.web.server import page, sections

HOME = "http://localhost"


@pytest.fixture
def folder(tmp_path):
    files = {f"{path[1:]}.html": html for path, html in sections().items()}
    for name in "index.html", "guide/index.html", "a b.html", "köln.html", "c#.html", "list.php":
        files[name] = page("/s0/p0.html", title=name)
    for name, content in (files | {"notes.txt": "text", "../secret.html": page("/x")}).items():
        (tmp_path / "site" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "site" / name).write_text(content, encoding="utf-8")
    return tmp_path / "site"


def test_the_command_finds_the_section(folder):
    run = crawlcomm("find", "s0/p3", "--archive", folder, "--json")
    found = json.loads(run.stdout)
    assert set(found["members"]) == {f"{HOME}/s0/p{p}" for p in range(8)}
    assert found["cost"]["http_requests"] == 0


@pytest.mark.parametrize(
    ("start", "node"),
    [
        (".", "/"),
        ("/", "/"),
        ("guide", "/guide/"),
        ("./guide/index.html#top", "/guide/index.html"),
        ("site/s0/p1.html", "/s0/p1.html"),
        ("a b.html", "/a%20b.html"),
        ("a%20b.html", "/a%20b.html"),
        ("köln.html", "/k%C3%B6ln.html"),
        ("c#.html", "/c%23.html"),
        ("list.php?page=2", "/list.php?page=2"),
    ],
)
def test_a_start_is_a_path(crawler, folder, monkeypatch, start, node):
    monkeypatch.chdir(folder.parent)
    assert crawler(archive=folder).locate(start) == HOME + node


def test_a_url_gives_the_folder_its_address(crawler, folder):
    base = "https://docs.test/v2"
    (folder / "guide/a.html").write_text(page(f"{base}/guide", "/elsewhere"))
    oracle = crawler(f"{base}/guide/a.html", archive=folder)
    assert oracle.resolve(f"{base}/guide") == f"{base}/guide/"
    with pytest.raises(NodeUnavailable, match="not in the archive"):
        oracle.resolve("https://docs.test/index.html")


def test_what_is_missing_is_unknown(crawler, folder):
    (folder / "s0/p5.html").unlink()
    community = find(crawler(archive=folder), "s0/p3")
    assert (community.skipped, community.complete) == (
        {HOME + "/s0/p5": "not in the archive"},
        False,
    )


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and pipes")
@pytest.mark.parametrize(
    "path",
    ["../secret.html", "..%2Fsecret.html", "%2e%2e/secret.html", "out.html", "up/secret.html",
     "/{secret}", "pipe.html", "loop.html", "a%00.html", "x" * 999],
    ids=lambda path: path[:20],
)  # fmt: skip
def test_nothing_outside_is_read(crawler, folder, path):
    secret = folder.parent / "secret.html"
    for name, target in ("out.html", secret), ("up", folder.parent), ("loop.html", "loop.html"):
        (folder / name).symlink_to(target)
    os.mkfifo(folder / "pipe.html")
    path = path.format(secret=secret)
    oracle = crawler("index.html", archive=folder)
    with pytest.raises(NodeUnavailable, match="not in the archive"):
        oracle.neighbors(f"{HOME}/{path}")
    with pytest.raises(UsageError, match="is not a page in"):
        oracle.locate(path)
