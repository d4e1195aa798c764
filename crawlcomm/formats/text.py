"""Bytes to text, for every format: encodings, line ends and the limits on what is read."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import PurePath

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats.source import Source

LONGEST_LINE = 1 << 20
"""In characters. Where a format has no lines, it bounds one tag, string or word."""

DEEPEST_NESTING = 100
TOO_DEEP = f"nested deeper than the limit of {DEEPEST_NESTING} levels"
TOO_LONG = f"longer than the limit of {LONGEST_LINE:,} characters"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)""", re.I)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")

# The accented letters that Latin-1, Latin-2 and their Windows cousins all store as the same byte.
_AGREED = "ÁÂÄÇÉËÍÎÓÔÖÚÜßáâäçéëíîóôöúü"
_NOT_AGREED = re.compile(
    rf"[^\0-\x7f{_AGREED}]|[{_AGREED}]{{3}}|(?<![A-Za-z{_AGREED}])[{_AGREED}]++(?![A-Za-z])"
)


class Text:
    """The decoded content of a source, with `\\n` for every line end. It can be read once."""

    has_header = False
    """Whether the first row is known to name the columns."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.name = source.name
        self.notes: list[str] = []
        self._source = source
        self._bytes = source.chunks()
        if encoding is not None and not _is_encoding(encoding):
            raise UsageError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or cp1252")
        marked = next((name for mark, name in _MARKS if source.head.startswith(mark)), None)
        self._encoding = marked or encoding or _wide(source.head) or self._declared()
        self.head = source.head.decode(self._encoding or "utf-8", "replace")
        self.head = re.sub(r"\r\n?", "\n", self.head).lstrip("\ufeff")

    @property
    def suffix(self) -> str:
        """That of the file's name, under any that compression added."""
        return PurePath(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix

    @property
    def is_binary(self) -> bool:
        """One or two stray control characters are damage, which is reported with its line."""
        return len(_CONTROL.findall(self.head)) > min(2, len(self.head) // 10)

    def error(self, line: int, problem: str) -> FormatError:
        return FormatError(f"{self.name}, line {line}: {problem}")

    def heed(self, declared: Callable[[bytes], str | None]) -> None:
        """Unless the content is UTF-8, decode it as it declares, anywhere in it. Holds it all."""
        if self._encoding is not None:
            return
        data = b"".join(self._bytes)
        self._bytes = iter([data])
        try:
            data.decode()
        except UnicodeDecodeError:
            self._encoding = declared(data)

    def chunks(self) -> Iterator[tuple[int, str]]:
        """Pieces cut anywhere, each with the number of the line on which it starts."""
        decoder = codecs.getincrementaldecoder(self._encoding or "utf-8")()
        line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        line = 1
        may_be_latin = self._encoding is None
        is_latin = False
        for data in chain(self._bytes, [b""]):
            held = decoder.getstate()[0]
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeDecodeError as error:
                before = error.object[: error.start].decode(self._encoding or "utf-8", "replace")
                at = line + _count_lines(before)
                if not (may_be_latin and before.isascii()):
                    raise self._undecodable(at) from None
                self.notes.append(
                    f"line {at} is not UTF-8, so read as Latin-1 (--encoding names another)"
                )
                decoder = codecs.getincrementaldecoder("latin-1")()
                is_latin = True
                text = decoder.decode(held + data)
            except UnicodeError:
                raise self._undecodable(line) from None
            may_be_latin = may_be_latin and text.isascii()
            text = line_ends.decode(text, final=not data).replace("\ufeff", "")
            if is_latin and (doubt := _NOT_AGREED.search(text)):
                raise self._undecodable(line + text.count("\n", 0, doubt.start()))
            if "\0" in text:
                at = line + text.count("\n", 0, text.index("\0"))
                raise self.error(at, "a NUL character; the file is damaged, or needs --encoding")
            if text:
                # DOS programs end a file with Ctrl-Z.
                yield line, text.removesuffix("\x1a")
            line += text.count("\n")

    def whole(self) -> str:
        return "".join(chunk for _, chunk in self.chunks())

    def blocks(self, longest: int = LONGEST_LINE) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each run with the number of its first line. All end in `\\n`."""
        rest = ""
        line = 1
        for first, chunk in self.chunks():
            whole, end, tail = chunk.rpartition("\n")
            if len(rest) + (chunk.index("\n") if end else len(chunk)) > longest:
                raise self.error(first, f"longer than the limit of {longest:,} characters")
            if end:
                block = rest + whole + end
                rest = ""
                if not block.isspace():
                    yield first, block
            rest += tail
            line = first + whole.count("\n") + len(end)
        if rest.strip():
            yield line, rest + "\n"

    def lines(self, longest: int = LONGEST_LINE) -> Iterator[tuple[int, str]]:
        """Each line with its number."""
        for first, block in self.blocks(longest):
            yield from numbered(first, block)

    def _declared(self) -> str | None:
        declared = _DECLARED.match(self._source.head)
        name = declared[1].decode() if declared else "utf-8"
        if not _is_encoding(name):
            raise self.error(1, f"unknown encoding {name!r}; name the right one with --encoding")
        # A declaration that could be read as ASCII is wrong if it says UTF-16.
        return None if codecs.lookup(name).name.startswith(("utf", "ascii")) else name

    def _undecodable(self, line: int) -> FormatError:
        return self.error(
            line,
            f"not valid {(self._encoding or 'utf-8').upper()}; name the file's encoding, "
            "as in --encoding cp1252",
        )


def numbered(first: int, block: str) -> Iterator[tuple[int, str]]:
    """The lines of one of `Text.blocks`, with their numbers."""
    return enumerate(block[:-1].split("\n"), first)


def shown(value: str) -> str:
    """`value` quoted and cut short, to fit in a one-line message."""
    return repr(value if len(value) <= 60 else value[:57] + "...")


def listed(values: list[str], most: int = 8) -> str:
    return ", ".join(map(shown, values[:most])) + (", ..." if len(values) > most else "")


def _count_lines(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _is_encoding(name: str) -> bool:
    try:
        b"test".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    # These are not ways to save a file, and they can yield halves of characters.
    return not re.search("escape|utf-7|punycode", codecs.lookup(name).name)


def _wide(head: bytes) -> str | None:
    """UTF-16 or UTF-32 that has no byte-order mark, known by the zeros in its ASCII characters."""
    start = head[:4096]
    if b"\0" not in start:
        return None
    found = {}
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(name)().decode(start)
        except UnicodeError:
            continue
        plain = sum(map(str.isascii, text))
        if plain * 10 > len(text) and not _CONTROL.search(text):
            found[name] = plain
    return max(found, key=found.__getitem__, default=None)
