"""Turn the bytes of a page into text, choosing the encoding as a browser does."""

import re
from contextlib import suppress

import webencodings

_SEARCHED = 64 * 1024  # Browsers also obey a <meta> that comes after the standard's 1,024 bytes.
_MARKUP = re.compile(
    r"""<!--.*?(?:(?<=--)>|\Z)
      | <(?P<raw>script|style|textarea|title)[\s>].*?(?:</(?P=raw)|\Z)
      | <(?P<tag>/?[a-z][^\s/>]*+)
        (?P<attributes>(?:=\s*+"[^"]*+"?|=\s*+'[^']*+'?|[^>])*+)(?P<end>>?)
      | <[!?/][^>]*+""",
    re.ASCII | re.DOTALL | re.VERBOSE,
)
_ATTRIBUTE = re.compile(r"""([^\s/=]++)(?:\s*+=\s*+(?:"([^"]*)"|'([^']*)'|(\S*)))?""", re.ASCII)
_CHARSET = re.compile(r"""charset\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s;"'][^\s;]*))""", re.IGNORECASE)
_XML_DECLARATION = re.compile(r"""<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
# A declaration that could be read as ASCII cannot be telling the truth about these.
_MEANT = {"utf-16le": "utf-8", "utf-16be": "utf-8", "x-user-defined": "windows-1252"}


def decode(body: bytes, content_type: str = "") -> tuple[str, str]:
    """The text and its codec's name: by the BOM, the header, the markup, or else the bytes."""
    label = _known(_charset(content_type)) or _declared(body) or _guessed(body)
    text, encoding = webencodings.decode(body, label)
    return text, encoding.codec_info.name


def _declared(body: bytes) -> str | None:
    head = body[:_SEARCHED].lower().decode("latin-1")
    for token in _MARKUP.finditer(head):
        if token["tag"] == "meta" and token["end"]:
            pairs = reversed(_ATTRIBUTE.findall(token["attributes"]))  # The first of two counts.
            attributes = {name: "".join(values) for name, *values in pairs}
            label = attributes.get("charset")
            if label is None and attributes.get("http-equiv") == "content-type":
                label = _charset(attributes.get("content", ""))
            if name := _known(label):
                return _MEANT.get(name, name)
    declaration = _XML_DECLARATION.match(head)
    name = _known(declaration[1]) if declaration else None
    return _MEANT.get(name, name) if name else None


def _guessed(body: bytes) -> str:
    if wide := {b"<\0": "utf-16le", b"\0<": "utf-16be"}.get(body[:2]):
        return wide
    with suppress(UnicodeDecodeError):
        if not body.decode("utf-8").isascii():
            return "utf-8"
    return "windows-1252"


def _charset(content_type: str) -> str | None:
    found = _CHARSET.search(content_type)
    return "".join(found.groups("")) if found else None


def _known(label: str | None) -> str | None:
    encoding = webencodings.lookup(label) if label and label.isascii() else None
    return encoding.name if encoding else None
