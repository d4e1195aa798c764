"""The front matter of a file, with a stamp by which a later export knows it for its own."""

import hashlib
import json
import re
from pathlib import Path

_VERSION = 1
_STAMPED = re.compile(
    rb'---\n(?P<fields>title: .*\n(?:url: (?P<url>".*")\n)?)crawlcomm: "1 (?P<sum>[0-9a-f]+)"\n'
)
_DIGITS = 16  # It guards against accidents only.
_FRONT = 1 << 16  # Bytes. Front matter of ours is shorter, so a larger file need not be read.


def stamped(title: str, url: str | None, markdown: str) -> bytes:
    """A JSON string is a YAML string too."""
    fields = f"title: {json.dumps(title, ensure_ascii=False)}\n"
    if url:
        fields += f"url: {json.dumps(url)}\n"
    rest = f"---\n\n{markdown}\n"
    stamp = f"{_VERSION} {_checksum((fields + rest).encode())}"
    return f'---\n{fields}crawlcomm: "{stamp}"\n{rest}'.encode()


def is_unchanged_export(path: Path, url: str | None) -> bool:
    """Whether an export wrote this file for this page or as its index, and it is unedited."""
    if path.is_symlink() or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            data = file.read(_FRONT)
            if not _STAMPED.match(data.replace(b"\r\n", b"\n")):
                return False
            data = (data + file.read()).replace(b"\r\n", b"\n")  # Git may have changed those.
    except OSError:
        return False
    found = _STAMPED.match(data)
    if not found or found["url"] != (json.dumps(url).encode() if url else None):
        return False
    return found["sum"].decode() == _checksum(found["fields"] + data[found.end() :])


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:_DIGITS]
