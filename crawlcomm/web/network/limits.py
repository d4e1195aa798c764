"""What one page or one server may cost. docs/fetching.md lists the same figures."""

BODY_BYTES = 20 * 2**20
"""Of a page, after decompression."""
ROBOTS_BYTES = 512 * 2**10
"""Of robots.txt. RFC 9309 asks for at least 500 KiB; the rest is ignored."""
ROBOTS_SECONDS = 24 * 3600
"""For which a copy of it is relied on (RFC 9309, section 2.4)."""
SITEMAP_BYTES = 50 * 2**20
SITEMAP_ADDRESSES = 50_000
"""Of one sitemap, after decompression. Both are the limits of sitemaps.org."""
HEAD_BYTES = 256 * 2**10
CHALLENGE_BYTES = 64 * 2**10
"""A larger page is not looked at for signs of a challenge."""
REQUEST_SECONDS = 30.0
"""From looking up the host to the last byte."""
REDIRECTS = 10
URL_LENGTH = 4096
LINKS = 50_000
ELEMENTS = 500_000
NESTING = 2_000
TITLE_LENGTH = 300

ATTEMPTS = 6
"""At one URL. If a fifth of all requests fail, one page in 15,000 is lost."""
TIMEOUTS = 3
"""Of those attempts, how many may run out of time."""
WAIT_SECONDS = 120.0
"""The longest `Retry-After` or `Crawl-delay` that is waited for."""
