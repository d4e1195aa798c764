"""Where the cache is, who may write to it, and who can read it."""

import json
import os
import shutil
import sys

import pytest

from crawlcomm.cli import main
from crawlcomm.web import cache_info
from crawlcomm.web.network.reply import Reply
from crawlcomm.web.storage import database
from crawlcomm.web.storage.entries import Cache
from tests.web.server import page


def test_a_folder_is_taken_as_typed(serve, crawler, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NAME", "expanded")
    crawler(cache="a$NAME").locate(serve({"/": page()}).url())
    assert (os.listdir(), cache_info("a$NAME").pages) == (["a$NAME"], 1)
    if sys.platform != "win32":
        assert os.stat("a$NAME").st_mode & 0o777 == 0o700


def test_wildcards_are_not_expanded_on_windows(monkeypatch):
    options = {}
    monkeypatch.setattr("crawlcomm.cli.build_app", lambda: options.update)
    main()
    assert options["windows_expand_args"] is False


@pytest.mark.parametrize("left", ["cache.db", "cache.db-wal", "cache.db-shm"])
def test_offline_reads_a_read_only_cache(serve, crawler, warned, tmp_path, monkeypatch, left):
    """Also one that was copied while a crawl had it open."""
    server, web = serve({"/": page("/a") + "<nav><a href=/b>"}), crawler()
    web.locate(server.url())
    if left == "cache.db":
        web.close()
    copy = shutil.copytree(tmp_path / "cache", tmp_path / "a #copy")
    if left == "cache.db-wal":
        (copy / database.SUBFOLDER / "cache.db-shm").unlink()
    files = sorted(copy.rglob("*"))
    monkeypatch.setattr(os, "access", lambda *arguments, **options: False)  # Root may write.
    with crawler(cache=copy, offline=True, select="nav") as reader:
        assert reader.neighbors(server.url()) == [server.url("/b")]
    assert (cache_info(copy).pages, warned) == (1, [])
    assert sorted(copy.rglob("*")) == files


def test_a_reply_is_stored_with_the_fields_of_format_1_and_read_back_whole(tmp_path):
    cache = Cache(database.Database(tmp_path), pytest.fail)
    for reply in (Reply(404, 1.0, noindex=True, refresh="5", expires=9.0), Reply(404, 2.0)):
        cache.save_reply("page - a", reply)
        assert cache.reply("page - a") == reply
        assert " ".join(json.loads(cache.store.get("page - a"))) == (
            "status fetched content_type location canonical nofollow etag last_modified private "
            "problem size digest"
        )
    cache.store.close()
