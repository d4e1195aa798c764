"""`-o FOLDER/`."""

import json
import shutil
from pathlib import Path

import pytest

from crawlcomm import CrawlcommError
from crawlcomm.report import export, write
from crawlcomm.report.book.paths import Paths
from crawlcomm.report.book.stamps import is_unchanged_export
from tests.report.book.support import SITE, page, site
from tests.support import FIXTURES, crawlcomm

PAGES = {
    "/": page("Mill", "<p>See <a href=g/rye.html#use>rye</a> and <a href=/other>more</a>."),
    "/g/rye.html": page('Rye: "dark"', "<h2 id=use>Use</h2><p>Back <a href=./>up</a> we go."),
    "/g/": page("Grains"),
}


def files(folder):
    found = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in found}


def test_a_file_for_each_member_and_an_index(tmp_path):
    with site(tmp_path, PAGES, [("Kinds", ["/g/rye.html", "/g/"])]) as (community, web):
        write(community, f"{tmp_path}/out/", source=web)
    written = files(tmp_path / "out")
    assert list(written) == ["g/index.md", "g/rye.md", "home.md", "index.md"]
    _, front, body = written["g/rye.md"].split("---\n")
    fields = dict(line.split(": ", 1) for line in front.splitlines())
    assert json.loads(fields["title"]) == 'Rye: "dark"'
    assert json.loads(fields["url"]) == f"{SITE}/g/rye.html"
    assert body == '\n# Rye: "dark"\n\n## Use\n\nBack [up](index.md) we go.\n'
    assert f"See [rye](g/rye.md#use) and [more]({SITE}/other)." in written["home.md"]
    assert written["index.md"].endswith(
        '- [Mill](home.md)\n- **Kinds**\n  - [Rye: "dark"](g/rye.md)\n  - [Grains](g/index.md)\n'
    )


def test_the_command_takes_a_final_slash(tmp_path):
    command = "find", "https://site.test/s0/p3", "--archive", FIXTURES / "sections.warc.gz", "-o"
    run = crawlcomm(*command, "out/", cwd=tmp_path)
    assert "Wrote out/: " in run.stderr
    assert set(files(tmp_path / "out")) == {"index.md", *(f"s0/p{n}.md" for n in range(8))}


def test_a_bad_folder_is_refused(tmp_path):
    (tmp_path / "file").write_text("mine")
    with site(tmp_path, PAGES) as (community, web):
        for name, message in ("file/", "not a folder"), ("no/such/", "folder does not exist"):
            with pytest.raises(CrawlcommError, match=message):
                write(community, f"{tmp_path}/{name}", source=web)
        with pytest.raises(CrawlcommError, match="a final / for a folder"):
            write(community, tmp_path / "new", source=web)


def test_only_its_own_unedited_files_are_replaced(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "INDEX.md").write_text("mine")
    with site(tmp_path, PAGES) as (community, web):
        said = export(community, out, None, web)
        first = files(out)
        write(community, out, source=web)
        assert files(out) == first
        (out / "home.md").write_text(edited := first["home.md"] + "My note\n")
        write(community, out, source=web)
    assert said.endswith("such as INDEX.md, and used numbered names. The index is index-2.md.")
    last = files(out)
    assert (last["INDEX.md"], last["home.md"]) == ("mine", edited)
    assert last["home-2.md"] == first["home.md"]
    assert "(home-2.md)" in last["index-2.md"]


def test_no_symbolic_link_is_followed(tmp_path):
    out = tmp_path / "out"
    outside = tmp_path / "outside"
    out.mkdir()
    outside.mkdir()
    (out / "g").symlink_to(outside)
    (out / "home.md").symlink_to(outside / "new.md")
    with site(tmp_path, PAGES) as (community, web):
        write(community, out, source=web)
    assert not list(outside.iterdir())
    assert {"g-2/rye.md", "home-2.md"} < set(files(out))


def test_no_address_leads_out_or_onto_another(tmp_path):
    addresses = [
        *(
            "/a",
            "/A",
            "/a.html",
            "/a.md/b",
            "/a?x=1",
            "/a?X=1",
            "/D/x",
            "/d/X",
            "/index",
            "/home",
            "/",
        ),
        *(
            "/%2e%2e/%2e%2e/x",
            "/..%2f..%2fx",
            "/..%5c..%5cx",
            "//etc/passwd",
            "/C:/x",
            "/%00",
            "/ /.",
        ),
        *(
            "/caf%C3%A9",
            "/cafe%CC%81",
            "/stra%C3%9Fe",
            "/STRASSE",
            "/nul",
            "/con.txt/x",
            "/.git/config",
        ),
        *("/" + "é" * 500, "/" + "é" * 501, "/deep" * 400, "/a.", "/#/route", "/#/../../x"),
    ]
    paths = Paths(tmp_path, has_many_hosts=False)
    given = [paths.index(), *(paths.page(SITE + address) for address in addresses)]
    assert len({str(path).upper().casefold() for path in given}) == len(given)
    for path in given:
        assert not path.is_absolute()
        for name in path.parts:
            assert name == name.strip(". ")
            assert not set(name) & set('\\:*?"<>|\0')
            assert name.split(".")[0] not in ("nul", "con")
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).touch(exist_ok=False)
    assert [str(path) for path in given[7:9]] == ["D/x.md", "D/X-2.md"]


def test_pages_of_many_hosts_have_a_folder_each():
    paths = Paths(Path("nowhere"), has_many_hosts=True)
    assert str(paths.page("http://a.test:81/")) == "a.test_81/index.md"


@pytest.mark.parametrize("ending", [b"\n", b"\r\n"])
def test_a_file_of_version_1_is_known(tmp_path, ending):
    path = Path(shutil.copy(FIXTURES / "page-v1.md", tmp_path))
    path.write_bytes(path.read_bytes().replace(b"\n", ending))
    assert is_unchanged_export(path, f"{SITE}/rye")
    assert not is_unchanged_export(path, f"{SITE}/oats")
