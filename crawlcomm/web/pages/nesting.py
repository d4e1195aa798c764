"""Refuse markup whose tree would cost too much, before the tree is built.

HTML's tree construction is quadratic in the nesting and in an element's attributes, and it copies
unclosed formatting elements into every later block. lexbor cannot be interrupted, so these are
estimated from the tags alone, by the standard's main rules for what closes what.
"""

import re
from collections import defaultdict

from crawlcomm.web.network import limits


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_VOID = _names(
    "area base basefont bgsound br col embed frame hr image img input keygen link meta param "
    "source track wbr html head body"
)
_FORMATTING = _names("a b big code em font i nobr s small strike strong tt u")
_CELLS = _names("applet caption marquee object td template th")
_TABLE_PARTS = _names("caption colgroup table tbody td tfoot th thead tr")
_WALLS = _CELLS | _names("table select foreignobject desc title mi mo mn ms mtext annotation-xml")
_BLOCKS = _names(
    "address article aside blockquote center dd details dir div dl dt fieldset figcaption figure "
    "footer form h1 h2 h3 h4 h5 h6 header hgroup li listing main menu nav ol p pre section "
    "summary ul"
)
_SPECIAL = _BLOCKS | _WALLS | _TABLE_PARTS | _names("button frameset noscript")
_ENDS_SIBLING = {
    **{name: (name,) for name in _names("a button li nobr option optgroup rp rt tr")},
    **dict.fromkeys(("dd", "dt"), ("dd", "dt")),
    **dict.fromkeys(("td", "th"), ("td", "th")),
    **dict.fromkeys(("tbody", "thead", "tfoot"), ("tbody", "thead", "tfoot")),
}
_RAW_TEXT_END = {
    name: re.compile(rf"</{name}[\s/>]|\Z", re.I | re.A)
    for name in _names("iframe noembed noframes script style textarea title xmp")
}
_TOKEN = re.compile(
    r"""<(?: (/?) ([a-z][^\s/>]*+) ((?: [^>=]++ | =\s*+(?:"[^"]*+"?|'[^']*+'?|[^\s>]*+) )*+)
           | !(?=--) .*? (?:--!?>|\Z) | [!?/] [^>]*+ )""",
    re.I | re.S | re.X | re.A,
)
_ATTRIBUTE = re.compile(r"""[^\s/=]++(?:\s*+=\s*+(?:"[^"]*+"?|'[^']*+'?|\S*+))?""", re.A)

_ATTRIBUTES = 10_000
_NODE_BYTES = 300
_COPIED_BYTES = 2**29


def excess(text: str) -> str:
    """The limit that this HTML is over, or an empty string."""
    tags = text.count("<")
    worst_copying = tags * (len(text) + tags * _NODE_BYTES) // 4
    is_small = tags < min(limits.NESTING, limits.ELEMENTS) and len(text) < 10 * _ATTRIBUTES
    if is_small and worst_copying < _COPIED_BYTES:
        return ""
    stack = _OpenElements()
    position = 0
    merged = 0
    while token := _TOKEN.search(text, position):
        position = token.end()
        closing, name, attributes = token.groups()
        if not name:
            continue
        name = name.lower()
        if closing:
            stack.close(name)
        elif name in _RAW_TEXT_END and not stack.is_foreign():
            end = _RAW_TEXT_END[name].search(text, position)
            position = end.start() if end else len(text)
        else:
            stack.open(name, attributes)
        if name in ("html", "body"):  # Repeats of these add their attributes to the first.
            merged += len(_ATTRIBUTE.findall(attributes))
        many = len(attributes) > _ATTRIBUTES and len(_ATTRIBUTE.findall(attributes)) > _ATTRIBUTES
        if many or merged > _ATTRIBUTES:
            return f"over {_ATTRIBUTES:,} attributes on one element"
        if len(stack.names) > limits.NESTING:
            return f"nested over {limits.NESTING:,} deep"
        if stack.elements > limits.ELEMENTS or stack.copied > _COPIED_BYTES:
            return f"over {limits.ELEMENTS:,} elements"
    return ""


class _OpenElements:
    def __init__(self) -> None:
        self.names: list[str] = []
        self.elements = self.copied = 0
        self._attributes: list[str] = []
        # The depths at which each name is open, and each of these kinds of element.
        self._depths: dict[str, list[int]] = defaultdict(lambda: [-1])
        self._walls = [-1]
        self._special = [-1]
        # For the document and each open cell: formatting elements that a block's end cut off.
        self._unclosed: list[list[tuple[str, str]]] = [[]]

    def is_foreign(self) -> bool:
        return max(self._depths["svg"][-1], self._depths["math"][-1]) > self._special[-1]

    def open(self, name: str, attributes: str) -> None:
        self.elements += 1
        if name in _VOID or (attributes.endswith("/") and (name == "svg" or self.is_foreign())):
            return
        for sibling in _ENDS_SIBLING.get(name, ()):
            inner_list = max(self._depths[kind][-1] for kind in ("ul", "ol", "dl"))
            if name not in _BLOCKS or inner_list < self._depths[sibling][-1]:
                self.close(sibling)
        if name in _BLOCKS:
            self.close("p")
        depth = len(self.names)
        self.names.append(name)
        self._attributes.append(attributes)
        self._depths[name].append(depth)
        if name in _SPECIAL:
            self._special.append(depth)
            if name in _WALLS:
                self._walls.append(depth)
            if name in _CELLS:
                self._unclosed.append([])

    def close(self, name: str) -> None:
        depth = self._depths[name][-1]
        if name in _FORMATTING and self._forget(name):
            return
        if name == "template":
            barrier = 0
        elif name in _TABLE_PARTS:
            barrier = max(self._depths["table"][-1], self._depths["template"][-1])
        else:
            barrier = (self._walls if name in _SPECIAL else self._special)[-1]
        if depth < 0:
            return
        if depth >= barrier:
            self._pop_to(depth)
        elif name in _FORMATTING and depth > self._walls[-1]:
            # Misnested around a block, it ends all the same. Its slot goes with its parent.
            self._depths[name].pop()
            self._depths[""].append(depth)
            self.names[depth] = ""

    def _forget(self, name: str) -> bool:
        unclosed = self._unclosed[-1]
        for index in reversed(range(len(unclosed))):
            if unclosed[index][0] == name:
                del unclosed[index]
                return True
        self.copied += len(unclosed) * 8  # Looking costs too.
        return False

    def _pop_to(self, depth: int) -> None:
        while len(self.names) > depth or (self.names and not self.names[-1]):
            name = self.names.pop()
            attributes = self._attributes.pop()
            self._depths[name].pop()
            if name in _SPECIAL:
                self._special.pop()
                if name in _WALLS:
                    self._walls.pop()
                if name in _CELLS:
                    self._unclosed.pop()
            elif name in _FORMATTING and len(self.names) > depth:
                unclosed = self._unclosed[-1]
                if unclosed.count((name, attributes)) < 3:  # The standard keeps three.
                    unclosed.append((name, attributes))
        if unclosed := self._unclosed[-1]:
            self.elements += len(unclosed)
            self.copied += sum(
                len(text) + _NODE_BYTES * (1 + text.count(" ")) for _, text in unclosed
            )
