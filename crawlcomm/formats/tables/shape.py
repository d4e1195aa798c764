"""Tells the shape of a table before reading it, and asks where two shapes fit."""

from collections.abc import Callable

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables import (
    adjacency,
    edgelist,
    floats,
    lgl,
    list_cells,
    matrix,
    metis,
    sif,
)
from crawlcomm.formats.tables.layout import WIDEST
from crawlcomm.formats.tables.table import Reading, Table
from crawlcomm.formats.text import Text

# Each function is told whether the user named its format, and then never gives None.
_SHAPES: dict[str, tuple[str, Callable[[Table, bool], Reading | None]]] = {
    "matrix": ("an adjacency matrix", matrix.reading),
    "metis": ("METIS", metis.reading),
    "lgl": ("LGL", lgl.reading),
    "sif": ("SIF", sif.reading),
    "adjlist": ("an adjacency list", adjacency.reading),
}
_SUFFIXES = {
    **dict.fromkeys((".edgelist", ".edges", ".ncol"), "edgelist"),
    **dict.fromkeys((".graph", ".metis"), "metis"),
    **{f".{name}": name for name in ("adjlist", "lgl", "sif")},
}


def read(
    text: Text, graph: Builder, shape: str | None, separators: str, columns: str | None
) -> None:
    """`shape` is the user's word, and `separators` lists those that the user allows, if not all."""
    table = Table(text, separators)
    if not table.sample and shape != "lgl":
        return
    if shape in (None, "adjlist") and (cells := list_cells.reading(table, columns, bool(shape))):
        shape = "adjlist"
        reading = cells
    elif shape == "edgelist" or columns is not None:
        shape = "edgelist"
        reading = None
    elif shape is not None:
        reading = _SHAPES[shape][1](table, True)
    else:
        shape, reading = _tell(table)
    if reading is None:
        edgelist.read(table, graph, columns)
    else:
        graph.notes.append(f"read as {_SHAPES[shape][0]}")
        reading.read(graph)
        floats.refuse_rounded(graph.names(), text.name)


def _tell(table: Table) -> tuple[str, Reading | None]:
    if edgelist.is_declared(table):
        return "edgelist", None
    named = _SUFFIXES.get(table.text.suffix)
    doubtful = {}
    for shape, (_, find) in _SHAPES.items():
        # Many kinds of file end in .graph.
        if reading := find(table, shape == named != "metis"):
            if reading.sure or shape == named:
                return shape, reading
            doubtful[shape] = reading
    if not doubtful or named == "edgelist":
        matrix.refuse_oblong(table)
        return "edgelist", None
    options = [f"{_SHAPES[shape][0]} (--format {shape})" for shape in doubtful]
    if all(2 <= len(row) <= WIDEST for _, row in table.sample):
        options.append("an edge list (--format edgelist)")
    if len(options) == 1:
        return doubtful.popitem()
    raise table.text.error(
        table.sample[0][0], f"this table may be {' or '.join(options)}; say which"
    )
