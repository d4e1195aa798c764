"""The Markdown document."""

import json
import subprocess
import sys

from crawlcomm import WebOracle, cover, find
from crawlcomm.report import write
from tests.report.content.test_markdown import PARSER
from tests.support import FIXTURES, crawlcomm
from tests.web.server import Server, sections

BODY = (
    "<main><h1>{0}</h1><p>Four words of text<h2>Section 0, page 2</h2><pre>```\n# {0}</pre></main>"
)


def routes():
    return {
        path: html + BODY.format(f"Section {path[2]}, page {path[-1]}")
        for path, html in sections().items()
    }


def headings(document, tag):
    tokens = PARSER.parse(document)
    return [
        "".join(child.content for child in tokens[n + 1].children)
        for n, token in enumerate(tokens)
        if (token.type, token.tag) == ("heading_open", tag)
    ]


def test_the_command_writes_a_part_for_each_member(tmp_path):
    with Server(routes()) as server:
        start = server.url("/s0/p3")
        run = crawlcomm("find", start, "--json", "-o", "a.md", "-o", "a.jsonl", cwd=tmp_path)
        assert len(server.paths) == json.loads(run.stdout)["cost"]["http_requests"]
    assert run.stderr.splitlines() == [
        f"Wrote {name}: 144 words from 8 pages" for name in ("a.md", "a.jsonl")
    ]
    document = (tmp_path / "a.md").read_text("utf-8")
    assert headings(document, "h1") == [json.loads(run.stdout)["name"]]
    assert sorted(headings(document, "h2")) == [f"Section 0, page {n}" for n in range(8)]
    content = "Four words of text\n\n{} Section 0, page 2\n\n````\n```\n# Section 0, page 3\n````"
    assert f"\n## Section 0, page 3\n\n<{start}>\n\n{content.format('###')}\n" in document
    earlier = headings(document, "h2").index("Section 0, page 2")  # Each has that heading too.
    assert f"- [Section 0, page 2](#section-0-page-2-{earlier})\n" in document
    line = json.loads((tmp_path / "a.jsonl").read_text("utf-8").splitlines()[0])
    assert line["markdown"] == f"# Section 0, page 3\n\n{content.format('##')}"


def test_a_cover_has_a_part_for_each_community(tmp_path):
    with Server(routes()) as server, WebOracle() as web:
        result = cover(web, server.url("/s0/p3"))
        write(result, tmp_path / "a.md", source=web)
    document = (tmp_path / "a.md").read_text("utf-8")
    assert headings(document, "h2") == [community.name for community in result.communities]
    assert len(headings(document, "h3")) == len(headings(document, "h4")) == 24


def test_a_title_stays_text_and_links_follow_the_base(tmp_path):
    title = "<img src=x> [a](b) `c #"
    pages = {
        path: html.replace("Section 0, page 3", title + "\n# d #")
        + "<base href=/x/><main><p>See also the page about <a href=y#z>it</a></main>"
        for path, html in sections().items()
    }
    with Server(pages) as server, WebOracle() as web:
        write(find(web, server.url("/s0/p3")), tmp_path / "a.md", source=web)
    document = (tmp_path / "a.md").read_text("utf-8")
    assert f"{title} # d #" in headings(document, "h2")
    assert "<img" not in document
    assert f"[it]({server.url('/x/y#z')})" in document


def test_other_exports_do_not_import_the_extractors(tmp_path):
    code = (
        "import sys, crawlcomm, crawlcomm.report\n"
        f"with crawlcomm.WebOracle(archive={str(FIXTURES / 'sections.warc.gz')!r}) as web:\n"
        "    found = crawlcomm.find(web, 'https://site.test/s0/p3')\n"
        f"    crawlcomm.report.write(found, {str(tmp_path / 'a.warc')!r}, source=web)\n"
        "assert not {'trafilatura'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
