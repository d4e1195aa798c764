"""The exported text on trafilatura's test set: pytest -s THIS_FILE.

CRAWLCOMM_TRAFILATURA names a clone of https://github.com/adbar/trafilatura, whose authors have
marked passages on each page as content or as boilerplate.
"""

import json
import os
from pathlib import Path

import pytest

from crawlcomm.report.content.reader import read_page
from crawlcomm.web.network.charset import decode


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.skipif("CRAWLCOMM_TRAFILATURA" not in os.environ, reason="needs the test set")
def test_marked_passages():
    folder = Path(os.environ["CRAWLCOMM_TRAFILATURA"], "tests")
    pages = json.loads((folder / "evaldata.json").read_text("utf-8"))
    wanted = sum(len(page["with"]) for page in pages.values())
    right = 0
    wrong = 0
    for url, page in pages.items():
        paths = (folder / part / page["file"] for part in ("cache", "eval"))
        html, _ = decode(next(filter(Path.exists, paths)).read_bytes(), "text/html")
        text = squeezed(read_page(html, url if "://" in url else f"https://{url}").text)
        right += sum(squeezed(passage) in text for passage in page["with"])
        wrong += sum(squeezed(passage) in text for passage in page["without"])
    score = 2 * right / (right + wrong + wanted)
    print(f"\nprecision {right / (right + wrong):.3f}, recall {right / wanted:.3f}, F {score:.3f}")
    assert score >= 0.91
