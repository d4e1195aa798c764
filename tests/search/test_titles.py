"""Titles on a site where every `<title>` is the same."""

import pytest

from crawlcomm import Recorder, WebOracle, find, open_graph
from tests.web.archive import warcs

NAMES = "Rye Oats Wheat Spelt Barley Millet Rice Maize".split()  # noqa: SIM905


def manual(tmp_path, heading, entry):
    menu = "".join(f"<li><a href=/{name}>{entry.format(name)}</a>" for name in NAMES)
    page = "<title>Documentation</title><nav><ul>{}</ul></nav><main><h1>{}</h1><p>About {}."
    records = [warcs.response(f"/{n}", page.format(menu, heading.format(n), n)) for n in NAMES]
    return WebOracle(archive=warcs.write(tmp_path / "a.warc", records), cache=tmp_path / "cache")


@pytest.mark.parametrize("method", ["auto", "outwardness"])
@pytest.mark.parametrize(
    ("heading", "entry"), [("{}", "Read more"), ("The Mill", "{}"), ("{} in package Grains", "{}")]
)
def test_a_page_is_called_by_its_heading_or_its_entry(tmp_path, method, heading, entry):
    start = f"{warcs.SITE}/Rye"
    with manual(tmp_path, heading, entry) as web, Recorder(web, tmp_path / "r.jsonl") as recorder:
        found = find(recorder, start, method=method)
    assert sorted(found.titles.values()) == sorted(NAMES)
    assert find(open_graph(tmp_path / "r.jsonl"), start, method=method).titles == found.titles
