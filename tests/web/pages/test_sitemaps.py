"""Reading one sitemap."""

import gzip

import pytest

from crawlcomm.web.pages.sitemaps import named_in_robots, parse

URL = "https://a.test/ü?b&c"
ESCAPED = URL.replace("&", "&amp;")
XML = f"<urlset><url><loc>{ESCAPED}</loc><lastmod>2020-01-01</lastmod></url></urlset>"
FORMS = {
    "a mark and a blank line first": f'\ufeff\n<?xml version="1.0" encoding="UTF-8"?>{XML}',
    "CDATA": f"<urlset><url><loc>\n <![CDATA[{URL}]]>\n</loc></url></urlset>",
    "a prefix": f"<s:urlset xmlns:s='x'><s:url><s:loc>{ESCAPED}</s:loc></s:url></s:urlset>",
    "images": XML.replace("</url>", "<i:image><i:loc>https://a.test/i</i:loc></i:image></url>"),
    "RSS": f"<rss><channel><link>x</link><item><link>{ESCAPED}</link></item></channel></rss>",
    "Atom": f'<feed><entry><link rel="edit" href="x"/><link href="{ESCAPED}"/></entry></feed>',
    "text": f"\r\n{URL} \r\n\r\n",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=list(FORMS))
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_forms(text, pack):
    entries = parse(pack(text.encode()))
    assert (entries.addresses, entries.is_index, entries.flaw) == ([URL], False, "")


def test_utf_16_with_its_mark():
    assert parse(XML.encode("utf-16")).addresses == [URL]


@pytest.mark.parametrize(
    ("body", "flaw"),
    [
        (b"", "is no sitemap"),
        (b"\0\xff\xfe junk", "is no sitemap"),
        (b"<!doctype html><html>", "is no sitemap"),
        (b"<html></html>", "is no sitemap"),
        (gzip.compress(XML.encode())[:-20], "is a damaged gzip file"),
        (b"<!DOCTYPE urlset [<!ENTITY a 'b'>]><urlset/>", "declares XML entities"),
        (b"<urlset>" + b"<a>" * 5000, "is broken (nested too deeply)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_flaws(body, flaw):
    entries = parse(body)
    assert (entries.addresses, entries.flaw) == ([], flaw)


def test_fifty_thousand_addresses_are_allowed():
    lines = b"https://a.test/\n" * 50_000
    assert parse(lines).flaw == ""
    entries = parse(lines + b"https://a.test/")
    assert (len(entries.addresses), entries.flaw) == (50_000, "has over 50,000 addresses")


def test_sitemap_lines_of_robots_txt():
    body = b"\xef\xbb\xbfSITEMAP : /a # first\r# Sitemap: /b\nDisallow: /\n sitemap:/c\nSitemap:\n"
    assert named_in_robots(body) == ["/a", "/c"]
