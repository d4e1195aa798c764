"""Which format a text file has: by its content first, and then by its name."""

import re

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.text import Text

SEPARATORS = {"csv": ",;", "tsv": "\t", "semicolon": ";", "space": " "}
"""Names for a table of any shape, with the separators that each allows."""

SHAPES = ("edgelist", "adjlist", "matrix", "metis", "sif", "lgl")
MARKUP = ("gml", "graphml", "gexf", "pajek", "mtx", "json", "dot")
FORMATS = (*SHAPES, *SEPARATORS, *MARKUP)

_SUFFIXES = {".paj": "pajek", ".gv": "dot", ".dot": "dot"} | {
    f".{name}": name for name in ("gml", "graphml", "gexf", "mtx")
}
_INDEX_SUFFIXES = (".idx", ".index")
_READABLE = "save the graph as an edge list, GraphML or GML"

_COMMENTS = r"(?:\s*+[#%].*+)*+\s*+"
_GAP = r"(?:\s++|(?:#|//).*+|/\*(?s:.*?)\*/)*+"  # In DOT.
_SIGNS = {
    "mtx": r"\A\s*+%+[ \t]*MatrixMarket\b|^[ \t]*%%MatrixMarket\b",
    "graphml": r"\A\s*+(?=<)(?s:.*?)<(?:\w+:)?graphml[\s>]",
    "gexf": r"\A\s*+(?=<)(?s:.*?)<(?:\w+:)?gexf[\s>]",
    "json": r"\A\s*+(?:\{\s*+[\"}]|\[\s*+[\[{\"\]])",
    "dot": rf"\A{_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}"
    rf"(?:(?:\"(?:[^\"\\]|\\(?s:.))*+\"|<[^{{]*>|[^\0- {{,;/]++){_GAP})?\{{(?!['}}])",
    "pajek": r"^[ \t]*\*[ \t]*vertices[ \t]+\d",
    "gml": r"(?:^|[\"\d][ \t])[ \t]*graph\s*+\[\s*+(?:[a-z_]\w*+[\s\[\"]|[\]#])",
}
_OTHER_TEXT = {
    "an HTML page": r"\s*+<(?:!doctype\s+html|html|head|body)\b",
    "XML, but neither GraphML nor GEXF": r"\s*+<(?:\?xml|!--|!doctype|[\w:]+\s+xmlns)",
    "JSON under a comment or a fence": r"(?:\s*+(?://|#|```).*+)++\s*+(?:\[\s*+)?\{\s*+\"",
    "a DIMACS file": r"(?:\s*+c\b.*+)*+\s*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+",
    "a matrix as R prints it": r"\s*+\[,1\]\s",
    "a LEDA file": _COMMENTS + r"LEDA\.GRAPH",
    "a Tulip file": r"\s*+\(tlp\s",
    "a Netdraw VNA file": r"\s*+\*(?:node|tie) (?:data|properties)",
    "a graph6 or sparse6 file": r">>(?:graph|sparse|digraph)6<<",
    "a GDF file": r"\s*+nodedef>",
    "a UCINET DL file": _COMMENTS + r"dl[\s,]+(?:n[rcm]?|format)\s*=",
    "a Git LFS pointer, not the file that it stands for": r"version https://git-lfs",
}
DUCKDB = "a DuckDB database, which is not read; export its edges with COPY edges TO 'edges.csv'"
_OTHER_BINARY = {
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"\x1f\x8b": "compressed twice; unpack it first",
}


def detect(text: Text, head: bytes) -> str | None:
    """One of `MARKUP`, or None for a table. Refuses a file that is plainly something else."""
    if text.suffix in _INDEX_SUFFIXES:
        raise FormatError(
            f"{text.name} is not a crawlcomm index; if it is a text graph, give its --format"
        )
    refuse_binary(text, head)
    for name, sign in _SIGNS.items():
        if re.search(sign, text.head, re.I | re.M):
            return name
    for what, sign in _OTHER_TEXT.items():
        if re.match(sign, text.head, re.I):
            raise FormatError(
                f"{text.name} looks like {what}; {_READABLE} (--format overrides the guess)"
            )
    return _SUFFIXES.get(text.suffix)


def refuse_binary(text: Text, head: bytes) -> None:
    for magic, what in _OTHER_BINARY.items():
        if head.startswith(magic):
            raise FormatError(f"{text.name} is {what}")
    if head[8:12] == b"DUCK" and text.is_binary:
        raise FormatError(f"{text.name} is {DUCKDB}")
    if head[257:263] in (b"ustar\0", b"ustar ") and text.is_binary:
        raise FormatError(f"{text.name} is a tar archive; unpack it first")
    if text.is_binary:
        raise FormatError(
            f"{text.name} is binary, but not a crawlcomm index; if it is text, give its --encoding"
        )
