"""The HTML report."""

from html import escape

from crawlcomm.report.result import Result, communities_of
from crawlcomm.text import printable


def render(result: Result, command: str | None) -> str:
    pictures = "".join(community._repr_svg_() for community in communities_of(result))
    line = escape(printable(command or ""))
    return (
        f'<!doctype html><meta charset="utf-8"><title>crawlcomm</title>{pictures}<pre>{line}</pre>'
    )
