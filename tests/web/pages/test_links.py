"""Links as a browser sees them."""

import codecs
import html

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crawlcomm.web.network.urls import normalise
from crawlcomm.web.pages.links import parse
from tests.web.network.test_urls import BASE, seeded
from tests.web.server import Response, page

KOELN = ["/d/k%C3%B6ln"]


@pytest.fixture
def links_of(serve, crawler):
    """The neighbours of a page that is served at /d/."""

    def links(body, headers=None, **options):
        server = serve({"/d/": Response(body, headers=headers or {})})
        found = crawler(**options).neighbors(server.url("/d/"))
        return [url.removeprefix(server.origin) for url in found]

    return links


@pytest.mark.parametrize(
    ("body", "links"),
    [
        ('<!--<base href="/x/">--><a href="p">', ["/d/p"]),
        ('<a href="p"></a><base target="t"><base href="/x/"><base href="/y/">', ["/x/p"]),
        ('<base href="http://[bad"><a href="p">', ["/d/p"]),
        ('<a href="p" rel="external NoFollow">', []),
        ('<a href="p" rel="ugc"></a><a href="q" rel="noopener,sponsored">', []),
        ('<a href="p" rel="nofollow"></a><a href="./p" rel="nofollowing">', ["/d/p"]),
        ('<a href="q?a=1&section=2">', ["/d/q?a=1&section=2"]),
        ('<a href="/news/page:1">', ["/news/page:1"]),
        ('<a href=" p#top "><a href="./p"><a href="p?utm_source=x">', ["/d/p"]),
        ('<a href><a href="#x"><a href="mailto:"><a href="javascript:"><a href="http://[bad">', []),
        ("<map><AREA HREF=p></map><link href=q><img src=r><form action=s>", ["/d/p"]),
        ("<template><div><a href=p></a></div></template><a href=q>", ["/d/q"]),
        ('<script>"<a href=p>"</script><textarea><a href=q></textarea>', []),
        ("<html><body></body></html><a href=p>", ["/d/p"]),
        ("<div>" * 500 + "\0<a href=p>", ["/d/p"]),
        ("<a href=map.PNG><a href=book.pdf><a href=/wiki/File:Map.png>", ["/wiki/File:Map.png"]),
        ('<meta name="ROBOTS" content="noindex, NoFollow"><a href=p>', []),
        ('<meta name="crawlcomm" content="none"><a href=p>', []),
        ('<meta name="otherbot" content="nofollow"><a href=p>', ["/d/p"]),
        ('<meta name="robots" content="max-image-preview:none"><a href=p>', ["/d/p"]),
        ('<meta http-equiv="refresh" content="600; url=p">', ["/d/p"]),
        ('<noscript><meta http-equiv="refresh" content="0;p"></noscript>', ["/d/p"]),
        ('<meta http-equiv="refresh" content="5"><a href=p>', ["/d/p"]),
        ("", []),
    ],
    ids=lambda value: str(value)[:40],
)
def test_markup(links_of, body, links):
    assert links_of(body) == links


@pytest.mark.parametrize(
    ("body", "content_type", "links"),
    [
        (b'<meta charset="iso-8859-1"><a href="k\xf6ln">', "text/html", KOELN),
        (b'<meta charset="utf-8"><a href="k\xf6ln">', "text/html; charset=latin1", KOELN),
        (codecs.BOM_UTF8 + "<a href=köln>".encode(), "text/html; charset=latin1", KOELN),
        ("<a href=köln>".encode("utf-16"), "text/html", KOELN),
        ("<a href=köln>".encode("utf-16-le"), "text/html", KOELN),
        ("<a href=köln>".encode(), "text/html; charset=nonsense", KOELN),
        ("<a href=köln>".encode(), None, KOELN),
        (b"<a href=k\xf6ln>", "TEXT/HTML", KOELN),
        ('<!--<meta charset="koi8-r">--><a href=köln>'.encode(), "text/html", KOELN),
        ('<meta charset="utf-16"><a href=köln>'.encode(), "text/html", KOELN),
        (
            b'<?xml version="1.0" encoding="macintosh"?><a href="k\x9aln"/>',
            "application/xhtml+xml",
            KOELN,
        ),
        (
            b"<p>" * 500
            + b'<meta http-equiv=Content-Type content="text/html; charset=Shift_JIS">'
            + "<a href=語?q=語>".encode("shift_jis"),
            "text/html",
            ["/d/%E8%AA%9E?q=%8C%EA"],
        ),
    ],
    ids=range(12),
)
def test_encodings(links_of, body, content_type, links):
    assert links_of(body, {"Content-Type": content_type}) == links


@pytest.mark.parametrize(
    ("value", "links"),
    [
        ("noindex, nofollow", []),
        ("crawlcomm: none", []),
        ("otherbot: noindex, nofollow", ["/d/p"]),
        ("unavailable_after: 25 Jun 2030 15:00:00 PST, nofollow", []),
    ],
)
def test_x_robots_tag(links_of, value, links):
    assert links_of(page("p"), {"X-Robots-Tag": value}) == links


def test_nofollow_can_be_overruled(links_of):
    body = '<a href="p"></a><a href="q" rel="ugc">'
    assert links_of(body, {"X-Robots-Tag": "none"}, follow_nofollow=True) == ["/d/p", "/d/q"]


@pytest.mark.parametrize(
    ("select", "links"),
    [(".also", ["/a", "/b"]), ("a.x", ["/b", "/c"]), ("nav, li > a", ["/a", "/c"]), ("main", [])],
)
def test_select(links_of, select, links):
    body = '<ul class="big also"><li><a href=/a></a><p><a class=x href=/b></a></ul>'
    assert links_of(body + "<nav><a class=x href=/c>", select=select) == links


@pytest.mark.parametrize(
    ("markup", "title"),
    [
        ("<title>\n A &amp;\tB </title><title>C</title>", "A & B"),
        ("<svg><title>Icon</title></svg>", None),
        (
            "<title>&lt;/script>&lt;img src=x> =1+1 [bold]</title>",
            "</script><img src=x> =1+1 [bold]",
        ),
        ("<title>a\x1b[2Jb</title>", "a [2Jb"),
        (f"<title>{'x' * 999}</title>", "x" * 300),
    ],
    ids=range(5),
)
def test_titles_are_plain_text(markup, title):
    assert parse(markup.encode(), BASE).title == title


DECOYS = [
    '<!-- <a href="no"> -->',
    '<script>x = "<a href=no>"</script>',
    "<template><a href=no></a></template>",
    '<img alt="<a href=no>">',
    '<a rel="nofollow" href="no">x</a>',
    "<div><b>",
    "</p></span>",
]


@seeded
@given(
    st.lists(st.text("ab/.?&=;'\" öé<>", max_size=8).map("p{}x".format), max_size=6),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "windows-1252"]),
    st.sampled_from([None, "body"]),
    st.randoms(),
)
def test_written_links_are_read_back(references, codec, select, random):
    references = [r if r.isascii() else r.replace("?", "") for r in references]
    forms = ['<a href="{}">x</a>', "<A class=c\nHREF='{}'>", '<area href = " {}#f">']
    parts = (
        random.choice(DECOYS) + random.choice(forms).format(html.escape(r)) for r in references
    )
    body = f'<meta charset="{codec}"><body>{"".join(parts)}'.encode(codec)
    expected = tuple(dict.fromkeys(normalise(reference, BASE) for reference in references))
    assert parse(body, BASE, select=select).links == expected


SCRAPS = b"<a |<base |<meta |href=|charset=|content=0;|http-equiv=refresh |<title>|<!--|>|'|//|:"


@seeded
@given(st.lists(st.sampled_from(SCRAPS.split(b"|")) | st.binary(max_size=4), max_size=30))
def test_any_bytes_give_normalised_links(scraps):
    markup = parse(b"".join(scraps), BASE)
    assert all(normalise(url) == url for url in (*markup.links, markup.redirect or BASE))
