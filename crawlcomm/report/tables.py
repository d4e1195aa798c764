"""The exports that are text: CSV, JSON and the plain list of members."""

import csv
import io
import json
import re
from collections.abc import Iterator
from numbers import Integral

from crawlcomm.report.result import Result, communities_of, page_links_from, page_links_text
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover
from crawlcomm.support.text import printable

# Where the comma is the decimal mark, a spreadsheet starts a new cell at each semicolon.
_FORMULA = re.compile(r'(?:^|(?<=;))(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])')
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


def as_json(result: Result) -> str:
    """What `--json` prints. A node that JSON has no form for becomes a number or its text."""
    data = result.to_dict()
    return json.dumps(data, default=lambda n: int(n) if isinstance(n, Integral) else str(n)) + "\n"


def as_text(result: Result) -> str:
    """One member a line, with an empty line between communities."""
    blocks = ("".join(f"{printable(n)}\n" for n in c.members) for c in communities_of(result))
    return "\n".join(blocks)


def as_csv(result: Result) -> str:
    """One row a member and then one a listing, or for a comparison one row a method."""
    rows = _method_rows(result) if isinstance(result, Comparison) else _member_rows(result)
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _member_rows(result: Result) -> Iterator[list[object]]:
    numbered = isinstance(result, Cover)
    headings = ["order", "id", "title", "role", "links_in", "links_out", "linked_by"]
    communities = communities_of(result)
    of_sites = any(community.page_links for community in communities)
    yield [*headings, *["community"] * numbered, *["page_links"] * of_sites]
    for number, community in enumerate(communities, 1):
        behind = page_links_from(community)
        listings = ((None, node) for node in community.listings)
        for order, node in (*enumerate(community.members, 1), *listings):
            _, title, *counts = community.info(node)
            role = "start" if node in communities[0].starts else "member" if order else "listing"
            pairs = page_links_text(pair for to in behind.get(node, ()) for pair in to["links"])
            row = [order, str(node), title, role, *counts]
            yield [*row, *[number] * numbered, *[pairs] * of_sites]


def _method_rows(comparison: Comparison) -> Iterator[list[object]]:
    methods = [row.method for row in comparison.rows]
    headings = ["method", "size", "conductance", "nodes_queried", "seconds", "stop_reason"]
    yield [*headings, "nmi", "f1", *(f"overlap_{method}" for method in methods)]
    for row in comparison.rows:
        found = row.community
        cost = row.community.cost
        yield [
            *(row.method, len(found.members), found.conductance, cost.nodes_queried, cost.seconds),
            *(found.stop_reason, row.nmi, row.f1, *(row.overlap.get(m, 1.0) for m in methods)),
        ]


def _cell(value: object) -> object:
    """Text gets an apostrophe wherever a spreadsheet would take it for a formula."""
    if isinstance(value, str) and not _NUMBER.fullmatch(value):
        return _FORMULA.sub("'", printable(value))
    return value
