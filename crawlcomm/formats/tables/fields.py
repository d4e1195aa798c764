"""Lines into fields: one line at a time, or a whole block at once where it is regular."""

import re
from functools import cache

import numpy as np

from crawlcomm.formats.builder import Pairs, Values

# A percent sign may also begin a URL-encoded name, such as %C3%89ire.
_ENCODED = r"[0-9A-F]{2}|[0-7][0-9a-f]|[c-f][0-9a-f]%[89ab]"
COMMENT = re.compile(rf"[ \t]*+(?:#|%(?!{_ENCODED})|//(?!\S)|```)")

# networkx writes tuples as node names and a dict of attributes last, all without quotes.
_WORD = re.compile(r""""((?:[^"]|"")*+)"(?!\S)|'([^']*+)'(?!\S)|(\([^()]*+\)(?!\S)|\{['"].*|\S+)""")
_GROUPING = re.compile(r"""["'({]""")
_NUMBER = re.compile(r"[-+\u2212]?[.,]?\d[\d.,:/eETZ+-]*%?|[-+]?inf|nan|n/?a|null|none", re.I)
_ATTRIBUTE = re.compile(r"""[{,] *['"]([^'"]+)['"]: *(?:np\.\w+\()?['"]?([^,'"})]*)""")
_LONGEST_INTEGER = 18  # Digits that always fit in 64 bits.


class OpenQuote(Exception):
    """A line ends inside a quoted field, which may go on in the next."""


class BrokenQuote(Exception):
    """A quoted field ran past the end of its line and was never properly closed."""


def is_count(field: str) -> bool:
    return field.isascii() and field.isdigit() and len(field) <= _LONGEST_INTEGER


def is_number(field: str) -> bool:
    """Whether this could be a weight or a time, however it is spelled, or stands for a lost one."""
    return _NUMBER.fullmatch(field) is not None


def attributes(cells: list[str]) -> dict[str, str]:
    """The entries of a dict such as networkx writes last, which a separator may have cut up."""
    return dict(_ATTRIBUTE.findall(",".join(cells)))


def words(line: str) -> list[str]:
    """Split at white space, but not within quotes."""
    if not _GROUPING.search(line):
        return line.split()
    return [
        (double.replace('""', '"') or single or bare).strip()
        for double, single, bare in _WORD.findall(line)
    ]


def split(line: str, separator: str) -> list[str]:
    """Trimmed and unquoted fields. A space as `separator` stands for any run of white space.

    The `csv` module would silently drop the quotes of `"Weird Al" Yankovic`, and let one stray
    quote swallow the rows that follow.
    """
    if separator == " ":
        return words(line)
    if '"' not in line and "'" not in line:
        return [field.strip() for field in line.split(separator)]
    fields = []
    for double, single, unclosed, bare in _field(separator).findall(separator + line):
        if unclosed:
            raise OpenQuote
        if "\n" in bare:
            raise BrokenQuote
        fields.append((double.replace('""', '"') or single or bare).strip())
    return fields


@cache
def _field(separator: str) -> re.Pattern[str]:
    mark = re.escape(separator)
    end = rf" *+(?={mark}|\Z)"
    inside = r'(?:[^"]++|"")*+'
    return re.compile(
        rf"""{mark} *+(?:"({inside})"{end}|'([^'{mark}]++)'{end}|("{inside}\Z)|([^{mark}]*+))"""
    )


def text_columns(
    block: str, separator: str, width: int, columns: tuple[int, int]
) -> tuple[list[str], list[str]] | None:
    """Two columns of a block that has no quotes, if each line has `width` fields and no gap."""
    # NUL cannot occur in the text, so it can mark where lines end.
    marked = block.replace("\n", f"{separator}\0{separator}")
    fields = marked.split() if separator == " " else marked.split(separator)[:-1]
    lines = block.count("\n")
    if len(fields) != lines * (width + 1) or fields[width :: width + 1].count("\0") != lines:
        return None
    sources, targets = (list(map(str.strip, fields[column :: width + 1])) for column in columns)
    return (sources, targets) if all(sources) and all(targets) else None


def weight_column(block: str, separator: str, width: int, column: int) -> Values | None:
    """One column of a block that has `width` fields on each line, if all are sound weights."""
    cells = block.split() if separator == " " else block.replace("\n", separator).split(separator)
    cells = cells[column : width * block.count("\n") : width]
    try:
        values = np.fromiter(map(float, cells), np.float64)
    except ValueError:
        return None
    sound = len(values) == block.count("\n") and "_" not in "".join(cells)
    return values if sound and ((values >= 0) & (values < np.inf)).all() else None


def integer_pairs(block: str, separator: str, width: int, columns: tuple[int, int]) -> Pairs | None:
    """Two columns as integers, if each line has `width` fields and nothing is lost by that.

    `007` and `+7` are not the text of any integer, so a block that holds one gives None.
    """
    if not block.isascii():
        return None
    data = np.frombuffer(block.encode(), np.uint8)
    ends = np.flatnonzero((data == ord(separator)) | (data == ord("\n")))
    if len(ends) != width * block.count("\n") or (data[ends[width - 1 :: width]] != 10).any():
        return None
    lengths = np.diff(ends, prepend=-1) - 1
    if lengths.min() == 0:
        return None
    ends, lengths = (array.reshape(-1, width).T[list(columns)] for array in (ends, lengths))
    longest = int(lengths.max())
    if longest > _LONGEST_INTEGER or ((data[ends - lengths] == ord("0")) & (lengths > 1)).any():
        return None
    digits = data - np.uint8(ord("0"))
    lengths = lengths.astype(np.uint8)
    values = np.zeros(ends.shape, np.uint32 if longest < 10 else np.int64)
    for place in range(longest, 0, -1):
        digit = digits.take(ends - place, mode="clip")
        digit *= lengths >= place
        if digit.max() > 9:
            return None
        values *= 10
        values += digit
    return values
