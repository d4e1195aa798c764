"""Oracles over files: graphs in text formats, indexes and recordings."""

import os

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.formats.detect import EDGE_LISTS, FORMATS, detect, refuse_binary
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.formats.source import Progress, Source, open_source
from crawlcomm.formats.stored.index import is_index, read_index, save_index
from crawlcomm.formats.text import Text
from crawlcomm.support.atomic import check_writable

__all__ = ["open_graph", "write_index"]

_WORTH_INDEXING = 5_000_000  # Bytes of text, which take up to a second to read.
_LONGEST_RECORD = 1 << 26


def open_graph(
    path: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    format: str | None = None,
    columns: str | None = None,
    encoding: str | None = None,
) -> NeighborOracle:
    """An oracle for a graph file, an index or a recording. `-` is standard input.

    Node ids are strings. The oracle's `summary` says in one line what was read and dropped.

    - `directed` overrides what the file says. A file that does not say is undirected.
    - `format` is edgelist, csv, tsv, semicolon, space, gml, graphml, gexf, pajek or mtx.
    - `columns` names an edge list's source and target, as in "2,3" or "Source,Destination".
    - `encoding` is for text that is not UTF-8 and does not say what it is.

    Raises `FormatError` for a file that cannot be read or is ambiguous, and `UsageError` for an
    option that does not fit it.
    """
    with open_source(path) as source:
        if is_index(source.head):
            graph = read_index(source)
            _check_stored(graph, f"the index {source.name}", directed, format, columns, encoding)
            return graph
        if _is_recording(source):
            from crawlcomm.formats.stored.recording import RecordingOracle

            lines = (line for _, line in Text(source).lines(_LONGEST_RECORD))
            replay = RecordingOracle(lines, source.name)
            what = f"the recording {source.name}"
            _check_stored(replay, what, directed, format, columns, encoding)
            return replay
        graph = _read_text(source, directed, format, columns, encoding)
        if source.bytes_read > _WORTH_INDEXING:
            graph.summary += "; `crawlcomm index` would make this file open at once"
        return graph


def write_index(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    format: str | None = None,
    columns: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> str:
    """Write the graph in `source` as an index, and return one line that says what it holds.

    `target` is replaced only once the index is whole. The options are those of `open_graph`.
    `progress` is called with the bytes read so far and the file's size, or None for a pipe.
    """
    if os.fspath(target) == "-":
        raise UsageError("an index is written to a file, not to standard output")
    check_writable(target)
    with open_source(source, progress) as opened:
        if opened.is_file(target):
            raise UsageError(f"the index would replace its own source, {target}; name another file")
        if _is_recording(opened):
            raise FormatError(
                f"{opened.name} is a recording, which holds only part of a graph and cannot be "
                "indexed; use it as it is"
            )
        if is_index(opened.head):
            raise FormatError(f"{opened.name} is an index already")
        graph = _read_text(opened, directed, format, columns, encoding)
    save_index(graph, target)
    return f"Indexed {graph.name} as {target}: {graph.contents}"


def _is_recording(source: Source) -> bool:
    from crawlcomm.formats.stored.recording import is_recording

    return is_recording(source.head)


def _check_stored(
    oracle: NeighborOracle, what: str, directed: bool | None, *text_options: str | None
) -> None:
    if any(option is not None for option in text_options):
        raise UsageError(f"--format, --columns and --encoding are for text graphs, not {what}")
    if directed is not None and directed != oracle.directed:
        actual, wanted = ("undirected", "directed") if directed else ("directed", "undirected")
        raise UsageError(f"{what} is {actual} and cannot be read as {wanted}; leave out --{wanted}")


def _read_text(
    source: Source,
    directed: bool | None,
    format: str | None,
    columns: str | None,
    encoding: str | None,
) -> GraphOracle:
    # These import numpy, which opening an index or a recording does without.
    from crawlcomm.formats import builder, gml, markup, matrix_market, pajek
    from crawlcomm.formats.tables import edgelist

    text = Text(source, encoding)
    kind = detect(text, source.head) if format is None else format.lower()
    if kind not in FORMATS:
        raise UsageError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    refuse_binary(text, source.head)
    graph = builder.Builder()
    if kind in EDGE_LISTS:
        edgelist.read(text, graph, EDGE_LISTS[kind], columns)
    elif columns is not None:
        raise UsageError(f"--columns is for edge lists, but {source.name} is read as {kind}")
    else:
        readers = {
            "gml": gml.read,
            "graphml": markup.read_graphml,
            "gexf": markup.read_gexf,
            "pajek": pajek.read,
            "mtx": matrix_market.read,
        }
        readers[kind](text, graph)
    graph.notes += text.notes
    return graph.finish(source.name, directed)
