"""The pieces of a paragraph as CommonMark, in which no text of the page is taken for markup."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote

from crawlcomm.report.content.tree import BREAK, Piece
from crawlcomm.web.network import urls

_MARKUP = re.compile(
    r"[\\`*\[\]~]|(?<![^\W_])_|_(?![^\W_])|<(?![\s=])|&(?=#?\w+;)|\$(?=[^\s$][^$]*(?<!\s)\$(?!\w))"
)
_ENTITIES = {"<": "&lt;", "&": "&amp;"}  # Older readers take no backslash before these.
_EMPHASIS = {"del": "~~", "strong": "**", "em": "*"}
_SPACE = re.compile(r"\s+")
_EMBEDDED = re.compile(r"data:image/(?:png|gif|jpeg|webp);base64,[\w+/=]+")
# In characters. A smaller image is a placeholder, and a larger one would drown the text.
_EMBEDDED_SIZES = range(200, 20_000)


class Links(NamedTuple):
    """How the addresses of one page are written."""

    page: str
    base: str
    local: Callable[[str], str | None] | None = None
    """What stands for an absolute address that leads into the export itself."""

    def absolute(self, reference: str) -> str:
        url = urls.absolute(reference, self.base) or ""
        return url if url.startswith(("http:", "https:", "mailto:")) else ""

    def target(self, reference: str) -> str:
        url = "" if reference == "#" else self.absolute(reference)  # That is a script's button.
        inside = self.local(url) if url and self.local else None
        return inside or address(url)


class _Span(NamedTuple):
    """Plain text that is yet to be escaped, or else finished Markdown."""

    text: str
    is_plain: bool = True


def escaped(text: str) -> str:
    """One line of text, to stand within a line of Markdown."""
    return _MARKUP.sub(lambda match: _ENTITIES.get(match[0], "\\" + match[0]), text)


def address(url: str) -> str:
    return re.sub(r"&(?=#?\w+;)", "&amp;", quote(url, safe="%/:?#@!$&'*+,;=~[]"))


def inline(pieces: list[Piece], links: Links) -> str:
    """One line. A line break in the pieces is a space."""
    runs = [
        (mark, list(_spans(list(run), links)))
        for mark, run in groupby(_even(_spaced(pieces)), _emphasis)
    ]
    runs = [(mark, spans) for mark, spans in runs if spans]
    written: list[_Span] = []
    for number, (mark, spans) in enumerate(runs):
        before = written[-1] if written else _Span(" ")
        after = runs[number + 1][1][0] if number + 1 < len(runs) else _Span(" ")
        written += _emphasised(mark, spans, before, after) if mark else spans
    return _joined(written).strip(" ")


def _spaced(pieces: list[Piece]) -> Iterator[Piece]:
    """With white space as a browser collapses it."""
    is_after_space = True
    for piece in pieces:
        text = _SPACE.sub(" ", piece.text)
        if not piece.is_text:
            is_after_space = False
            yield piece._replace(text=text.strip())
        elif text := text.lstrip() if is_after_space else text:
            is_after_space = text.endswith(" ")
            yield Piece(" ") if piece == BREAK else Piece(text, piece.link, piece.styles)


def _even(pieces: Iterator[Piece]) -> Iterator[Piece]:
    """Without emphasis on a part of a link, which would write its address several times."""
    for link, group in groupby(pieces, key=lambda piece: piece.link):
        run = list(group)
        if link and len(set(map(_emphasis, run))) > 1:
            run = [piece._replace(styles=piece.styles.difference(_EMPHASIS)) for piece in run]
        yield from run


def _emphasis(piece: Piece) -> str:
    """One kind at most: Markdown nests them badly. Code is set apart enough as it is."""
    if not piece.styles or "code" in piece.styles:
        return ""
    return next((mark for style, mark in _EMPHASIS.items() if style in piece.styles), "")


def _emphasised(mark: str, spans: list[_Span], before: _Span, after: _Span) -> list[_Span]:
    """Put the marks where CommonMark reads them as such, or leave them out.

    A mark must not have a space on its inner side, nor punctuation there and a letter outside,
    nor touch another mark.
    """
    spans = _merged(spans)
    opening = closing = ""
    if spans[0].is_plain:
        text = spans[0].text
        is_free = text.startswith(" ") or _is_gap(before.text[-1])
        kept = text.lstrip() if is_free else re.sub(r"^[\W_]+", "", text)
        opening = text[: len(text) - len(kept)]
        spans[0] = _Span(kept)
    if spans[-1].is_plain:
        text = spans[-1].text
        is_free = text.endswith(" ") or _is_gap(after.text[0])
        kept = text.rstrip() if is_free else re.sub(r"^[\W_]+", "", text[::-1])[::-1]
        closing = text[len(kept) :]
        spans[-1] = _Span(kept)
    inside = [span for span in spans if span.text]
    is_after_mark = not (opening or before.is_plain) and before.text[-1] in "*~"
    if inside and not is_after_mark:
        opens = _flanks(inside[0].text[0], (opening or before.text)[-1])
        if opens and _flanks(inside[-1].text[-1], (closing or after.text)[0]):
            inside = [_Span(mark, False), *inside, _Span(mark, False)]
    return [span for span in (_Span(opening), *inside, _Span(closing)) if span.text]


def _flanks(inner: str, outer: str) -> bool:
    return inner.isalnum() or (inner != " " and _is_gap(outer))


def _is_gap(character: str) -> bool:
    """Whether every version of CommonMark counts it as a space or as punctuation."""
    if character.isascii():
        return not character.isalnum()
    return unicodedata.category(character).startswith("P")


def _spans(pieces: list[Piece], links: Links) -> Iterator[_Span]:
    for link, run in groupby(pieces, key=lambda piece: piece.link):
        target = link and links.target(link)
        spans = list(_unlinked_spans(list(run), links, is_linked=bool(target)))
        if not target:
            yield from spans
        elif len(spans) == 1 and spans[0].text == target and target.startswith("http"):
            yield _Span(f"<{target}>", False)
        else:
            yield from _wrapped(_joined(spans), lambda text: f"[{text}]({target})")  # noqa: B023


def _unlinked_spans(pieces: list[Piece], links: Links, is_linked: bool) -> Iterator[_Span]:
    for is_code, run in groupby(pieces, key=lambda p: "code" in p.styles and p.is_text):
        if is_code:
            yield from _wrapped("".join(piece.text for piece in run), _code)
            continue
        for piece in run:
            if not piece.is_text:
                if shown := _shown(piece, links, is_linked):
                    yield _Span(shown, False)
            elif "formula" in piece.styles:
                yield from _wrapped(piece.text, _formula)
            else:
                yield _Span(piece.text)


def _wrapped(text: str, write: Callable[[str], str]) -> Iterator[_Span]:
    """Markup around a text, with the spaces at its ends left outside."""
    if text.startswith(" "):
        yield _Span(" ")
    if text.strip():
        yield _Span(write(text.strip()), False)
        if text.endswith(" "):
            yield _Span(" ")


def _code(text: str) -> str:
    fence = "`" + max(re.findall("`+", text), key=len, default="")
    padding = " " if "`" in (text[0], text[-1]) else ""
    return f"{fence}{padding}{text}{padding}{fence}"


def _formula(text: str) -> str:
    """TeX ignores the added spaces, and without them a formula could hold a tag or a link."""
    source = re.sub(r"<(?=\S)|\](?=[(:])", r"\g<0> ", text[2:-2].strip() + " ").rstrip()
    source = source.replace("`", "'")
    fence = "$$" if text.startswith("\\[") else "$"
    return f"{fence}{source}{' ' if source.endswith(('<', chr(92))) else ''}{fence}"


def _shown(piece: Piece, links: Links, is_linked: bool) -> str:
    """An image, or a link to what Markdown cannot show."""
    description = escaped(piece.text)
    if piece.embed:
        url = links.absolute(piece.embed)
        return url and f"[{description or 'Embedded content'}]({address(url)})"
    if not piece.image.startswith("data:"):
        url = links.absolute(piece.image)
        return url and f"![{description}]({address(url)})"
    data = _SPACE.sub("", piece.image)
    if len(data) in _EMBEDDED_SIZES and _EMBEDDED.fullmatch(data):
        return f"![{description}]({data})"
    if len(data) < _EMBEDDED_SIZES.start or is_linked:
        return ""
    return f"[Image{': ' if description else ''}{description}]({address(links.page)})"


def _merged(spans: list[_Span]) -> list[_Span]:
    merged: list[_Span] = []
    for is_plain, run in groupby(spans, key=lambda span: span.is_plain):
        group = list(run)
        merged += [_Span("".join(span.text for span in group))] if is_plain else group
    return merged


def _joined(spans: list[_Span]) -> str:
    parts = [""]
    for span in _merged(spans):
        if span.is_plain:
            parts.append(escaped(span.text))
            continue
        if span.text.startswith("[") and parts[-1].endswith("!"):  # That would be an image.
            parts[-1] = parts[-1][:-1] + "\\!"
        elif (
            span.text.startswith("`") and parts[-1].endswith("`") and not parts[-1].endswith("\\`")
        ):
            parts.append(" ")  # Two fences would be one.
        parts.append(span.text)
    return "".join(parts)
