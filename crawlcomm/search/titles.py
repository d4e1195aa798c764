"""Titles that tell pages apart, on a site that gives most of its pages the same one."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from crawlcomm.core.crawl import Place
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node

_STEPS = Place.SEQUENCE, Place.CONTINUATION, Place.PARENT  # Such a link says "Next" or "Up".


def telling_titles(titles: Mapping[Node, str], meter: Meter) -> dict[Node, str]:
    """A title that most pages share gives way to the page's heading, or its entry in a list."""
    read = [node for node in titles if node in meter.links]
    uses = Counter(titles[node] for node in read)
    namesakes = [node for node in read if uses[titles[node]] > max(1, len(read) / 2)]
    layouts = {node: layout for node in namesakes if (layout := meter.crawl.layout(node))}
    if not layouts:
        return dict(titles)
    headings = _unshared({node: layout.heading for node, layout in layouts.items()})
    entries = _unshared(_link_texts(read, meter))
    found = dict(titles)
    for node in layouts:
        heading = headings.get(node, "")
        entry = entries.get(node, "")
        is_subtitled = bool(entry) and heading.startswith(f"{entry} ")
        found[node] = entry if is_subtitled else heading or entry or titles[node]
    return found


def _link_texts(pages: list[Node], meter: Meter) -> dict[Node, str]:
    """What the links of these pages most often call each target."""
    texts: dict[Node, Counter[str]] = defaultdict(Counter)
    for page in pages:
        for target, placement in (meter.crawl.placements(page) or {}).items():
            if placement.text and placement.place not in _STEPS:
                texts[meter.aliases.get(target, target)][placement.text] += 1
    return {target: counts.most_common(1)[0][0] for target, counts in texts.items()}


def _unshared(names: dict[Node, str]) -> dict[Node, str]:
    """Without any that a third of the pages have, such as the site's name or "Read more"."""
    uses = Counter(names.values())
    return {node: name for node, name in names.items() if uses[name] <= max(1, len(names) / 3)}
