"""The tree is a browser's, and no markup makes it cost too much."""

import random

import pytest

from crawlcomm.web.pages.links import parse
from tests.report.conftest import browser  # noqa: F401

BASE = "http://site.test/d/"
NAMES = """a b i font nobr p div span li ul dd h1 table tbody tr td caption colgroup select option
form button template textarea title script style xmp noscript noembed iframe object frameset
head body html br plaintext math"""
TAGS = NAMES.split()
SCRAPS = ["x", "<!--", "-->", "<", "</", "'", '"', "&", "\0", "<![CDATA[", "]]>", "<?", "<!x>"]
LINKS = ["<a href=p{}>", '<A HREF="p{}" href=q>', "<a/href='p{}'/>", "<area href=p{}>"]
LINKS += ["<a href='p{}?a&copy=1&amp;b'>", "<a href = ' p\n{} '>"]


def found(markup, select=None):
    return [url.removeprefix(BASE) for url in parse(markup.encode(), BASE, select=select).links]


@pytest.mark.parametrize(
    ("markup", "select", "links"),
    [
        ("<li class=also><div><a href=1></a></li><li><a href=2>", ".also", ["1"]),
        ("<template><tr><td>x</template><a href=p>", None, ["p"]),
        ("<table id=t><tr><td><a href=1></table><a href=2>", "#t > tbody > tr", ["1"]),
        ("<p>Rye<a href=1></a><p>Oat<a href=2>", "p:-soup-contains(Rye)", ["1"]),
        ("<p><font>x" * 1100 + "<a href=p>", None, ["p"]),
        ("<table>" + "<tr><td><font size=1>x<td><a href=p>y" * 3000, None, ["p"]),
        ("<ul>" + "<li><p><b><i>x</b></i>" * 3000 + "<a href=p>", None, ["p"]),
        ("<script>" + "'<div>'+" * 3000 + "</script><a href=p>", None, ["p"]),
        ("<frameset><frame src=menu><frame src=text></frameset>", None, ["menu", "text"]),
        ("<iframe src=p></iframe><iframe src=q width=0></iframe>", None, ["p"]),
    ],
    ids=range(10),
)
def test_links(markup, select, links):
    assert found(markup, select) == links


@pytest.mark.parametrize(
    ("markup", "problem"),
    [
        ("<span><div></span>" * 3000, "nested"),
        ("<div title='</div>'>" * 3000, "nested"),
        ("<div><object></div>" * 3000, "nested"),
        ("<svg><style>" + "<g>" * 3000, "nested"),
        ("<!-->" + "<div>" * 3000, "nested"),
        ("".join(f"<p><font size={n}>x" for n in range(3000)), "elements"),
        ("<p><b title=" + "x" * 10**6 + ">" + "<p>x" * 1000, "elements"),
        ("<a " + " ".join(f"name{n}" for n in range(20_000)) + ">", "attributes"),
    ],
    ids=range(8),
)
def test_costly_markup_is_refused(markup, problem):
    assert problem in parse(markup.encode(), BASE).problem


def malformed(dice):
    parts = [dice.choice(["", "<!doctype html>"])]
    for number in range(dice.randint(5, 40)):
        tag = dice.choice(TAGS)
        ways = f"<{tag}>", f"</{tag}>", dice.choice(LINKS).format(number), dice.choice(SCRAPS)
        parts += dice.choices(ways, (3, 3, 4, 1))
    return "".join(parts)


def test_malformed_pages_have_chromiums_links(browser):  # noqa: F811
    dice = random.Random(0)
    pages = [malformed(dice) for _ in range(600)]
    page = browser.new_page()
    expected = page.evaluate(
        """([pages, base]) => pages.map(text => {
            const parsed = new DOMParser().parseFromString(text, "text/html");
            return [...parsed.links].map(link => new URL(link.getAttribute("href"), base).href);
        })""",
        [pages, BASE],
    )
    assert sum(map(len, expected)) > 2000
    differing = [
        markup
        for markup, links in zip(pages, expected, strict=True)
        if parse(markup.encode(), BASE).links != tuple(dict.fromkeys(links))
    ]
    assert differing == []
