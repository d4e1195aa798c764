"""The rows of a SciPy sparse matrix, seen as lists of neighbours."""

from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any

from crawlcomm.core.errors import UsageError
from crawlcomm.core.oracle import Node


class SparseRows(Mapping[Node, dict[int, Any]]):
    """Maps a row number to its nonzero entries, by column."""

    def __init__(self, matrix: Any, directed: bool | None, weighted: bool) -> None:
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise UsageError(f"an adjacency matrix must be square, not {matrix.shape}")
        if directed is None:
            pattern = (matrix if weighted else matrix.astype(bool)).tocsr()
            directed = bool((pattern != pattern.T).nnz)
        self.directed = directed
        has_rows = matrix.format in ("csr", "lil") or (matrix.format == "csc" and not directed)
        self._matrix = matrix if has_rows else matrix.tocsr()

    def __getitem__(self, row: Node) -> dict[int, Any]:
        matrix = self._matrix
        if not isinstance(row, Integral) or not 0 <= int(row) < len(self):
            raise KeyError(row)
        if matrix.format == "lil":
            return dict(zip(map(int, matrix.rows[row]), matrix.data[row], strict=True))
        span = slice(matrix.indptr[row], matrix.indptr[row + 1])
        entries: dict[int, Any] = {}
        columns = matrix.indices[span].tolist()
        values = matrix.data[span].tolist()
        for column, value in zip(columns, values, strict=True):
            if value:
                entries[column] = entries.get(column, 0) + value
        return entries

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return int(self._matrix.shape[0])
