"""Headings, nesting and links, in the one document."""

import json
from dataclasses import replace

import pytest
from selectolax.lexbor import LexborHTMLParser

from crawlcomm import WebOracle, cover
from crawlcomm.report import export, write
from crawlcomm.report.book.anchors import Anchors
from crawlcomm.report.book.headings import choose_headings
from tests.report.book.support import SITE, page, site
from tests.report.content.test_markdown import PARSER
from tests.web.server import Server, sections


def document(tmp_path, pages, parts=(), members=None):
    with site(tmp_path, pages, parts, members) as (community, web):
        write(community, tmp_path / "a.md", source=web)
    return (tmp_path / "a.md").read_text("utf-8")


def headings(markdown):
    found = LexborHTMLParser(PARSER.render(markdown)).css("h2, h3, h4, h5, h6")
    return [f"{node.tag[1]} {node.text()}" for node in found]


def test_headings_are_the_pages_own_where_all_titles_are_one(tmp_path):
    pages = {"/a": page("Rye", "<h3>Bread</h3>"), "/b": page("Oats #", "<p>Rolled")}
    assert headings(document(tmp_path, pages)) == ["2 Rye", "3 Bread", "2 Oats #"]


@pytest.mark.parametrize(
    ("own", "titles", "expected"),
    [
        (["Mill", "Mill"], ["Rye | Mill", "Oats | Mill"], ["Rye", "Oats"]),
        (["", "Oats"], ["Rye | Mill", "All about oats | Mill"], ["Rye", "Oats"]),
        (["Use", "Use"], ["Use | Mill", "Use | Mill"], ["Use (rye)", "Use (oats)"]),
        (["", ""], ["Mill", "Mill"], ["rye/use", "oats/use"]),
        (["+", "Oats"], ["", ""], ["rye/use", "Oats"]),
    ],
)
def test_headings_tell_pages_apart(own, titles, expected):
    urls = [f"{SITE}/rye/use", f"{SITE}/oats/use"]
    chosen = choose_headings(
        dict(zip(urls, own, strict=True)), dict(zip(urls, titles, strict=True))
    )
    assert list(chosen.values()) == expected


def test_a_subtitle_stays_under_the_heading(tmp_path):
    markdown = document(tmp_path, {"/a": page("Rye<div>in package Grains</div>"), "/b": page("B")})
    assert f"## Rye\n\n<{SITE}/a>\n\nin package Grains\n" in markdown


def test_headings_and_contents_nest_as_the_outline_does(tmp_path):
    pages = {f"/{name}": page(name, "<h2>Use</h2>" * (name == "c")) for name in "abcde"}
    parts = [("Inner", ["/c", "/d"]), ("2. b", ["/b", "/c", "/d"]), ("All", list(pages))]
    markdown = document(tmp_path, pages, parts)
    assert headings(markdown) == ["2 a", "2 b", "3 Inner", "4 c", "5 Use", "4 d", "2 e"]
    assert "- [b](#b)\n  - [Inner](#inner)\n    - [c](#c)\n    - [d](#d)\n- [e](#e)\n" in markdown


def test_a_part_opens_with_its_own_page_and_stands_where_that_does(tmp_path):
    names = {"/g/rye": "Rye", "/a": "First", "/g/": "Overview", "/oats": "Oats", "/z": "Flakes"}
    pages = {path: page(name) for path, name in names.items()}
    parts = [("Up", ["/g/", "/g/rye"]), ("Flakes", ["/oats", "/z"])]
    expected = ["2 First", "2 Overview", "3 Rye", "2 Flakes", "3 Oats"]
    assert headings(document(tmp_path, pages, parts)) == expected


def test_a_caption_for_each_page_is_no_outline(tmp_path):
    pages = {f"/{name}": page(name) for name in "abc"}
    parts = [(f"Part {number}", [path]) for number, path in enumerate(pages)]
    assert headings(document(tmp_path, pages, parts)) == ["2 a", "2 b", "2 c"]


def test_a_formula_in_a_heading_is_its_source(tmp_path):
    markdown = document(tmp_path, {"/a": page(r"In <span class=math>\(O(n)\)</span>")})
    assert headings(markdown) == ["2 In O(n)"]


def test_a_page_of_two_branches_is_written_once(tmp_path):
    pages = {f"/{name}": page(name) for name in "abcde"}
    parts = [("One", ["/a", "/b", "/c"]), ("One", ["/a", "/b"]), ("Two", ["/c", "/d"])]
    expected = ["2 One", "3 a", "3 b", "3 c", "2 Two", "3 d", "2 e"]
    assert headings(document(tmp_path, pages, parts)) == expected


def test_links_between_members_stay_in_the_document(tmp_path):
    links = "b/", "b/index.html", "b/#u", "b/#note", "b/#gone", "#use", "/other", "b/?page=2"
    body = "<h2 id=use>Use</h2><p>See " + " ".join(f"<a href={to}>it</a>" for to in links)
    pages = {
        "/a": page("Rye", body),
        "/b/": page("Oats", "<section id=u><h2>Use</h2><p>Well<p id=note>Note</section>"),
    }
    written = LexborHTMLParser(PARSER.render(document(tmp_path, pages))).css("p a")
    assert [link.attrs["href"] for link in written if link.text() == "it"] == [
        *("#oats", "#oats", "#use-1", "#use-1", "#oats", "#use"),
        *(f"{SITE}/other", f"{SITE}/b/?page=2"),
    ]


def test_anchors_are_numbered_as_on_github():
    anchors = Anchors()
    given = [anchors.add(heading) for heading in ("A", "A-1", "A", "a", "हिन्दी: x_y")]
    assert given == ["a", "a-1", "a-2", "a-3", "हिन्दी-x_y"]


def test_a_text_does_not_depend_on_the_other_pages(tmp_path):
    same = "".join(f"<div><code>val f{n} : t</code></div>" for n in range(5))
    pages = {f"/m{n}": f"<header><h1>Module {n}</h1></header><div>{same}</div>" for n in range(12)}
    for members in list(pages), ["/m0"]:
        with site(tmp_path, pages, members=members) as (community, web):
            write(community, tmp_path / "a.jsonl", source=web)
        lines = (tmp_path / "a.jsonl").read_text("utf-8").splitlines()
        assert [json.loads(line)["text"].count("val f") for line in lines] == [5] * len(members)


def test_unread_members_are_fetched_and_failures_are_told(tmp_path):
    pages = {"/a": page("Rye"), "/b": page("Oats", "<p>Rolled flat")}
    with site(tmp_path, pages, members=["/a", "/b", "/gone"]) as (community, web):
        assert list(community.links) == [f"{SITE}/a"]
        write(community, tmp_path / "a.warc", source=web)
        said = export(community, tmp_path / "a.md", None, web)
    assert said == "4 words from 3 pages, 1 that could not be read"
    assert b"Rolled flat" in (tmp_path / "a.warc").read_bytes()
    markdown = (tmp_path / "a.md").read_text("utf-8")
    assert "Rolled flat" in markdown
    assert markdown.endswith(f"<{SITE}/gone>\n\n*This page could not be read.*\n")


def test_a_cover_leaves_out_the_entry_of_a_home_page(tmp_path):
    with Server(sections()) as server, WebOracle() as web:
        result = cover(web, server.url("/s0/p3"))
        home, *rest = result.communities
        result = replace(result, communities=[replace(home, stop_reason="no-community"), *rest])
        write(result, tmp_path / "a.md", source=web)
    markdown = (tmp_path / "a.md").read_text("utf-8")
    assert markdown.startswith("# The sections of 127.0.0.1")
    assert [h for h in headings(markdown) if h[0] == "2"] == [f"2 {each.name}" for each in rest]
