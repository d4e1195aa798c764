"""`SqlOracle`: turns the questions about a batch of nodes into one statement."""

import os
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, Self

from crawlcomm.core.errors import NodeNotFound, NodeUnavailable
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.support.extras import require
from crawlcomm.support.text import counted, printable


class SqlOracle(NeighborOracle):
    """A table or view with an edge in each row, read as a search goes. Node ids are strings.

    `database` is a SQLAlchemy URL or the path of a SQLite file. `table` may have a schema, and by
    default is the one that has a source and a target column. The other options are those of
    `open_graph`. `summary` says in one line what is read, and `warnings` what will be slow.

    It pickles, and a copy in another process makes its own connection.
    """

    has_back_links = True

    def __init__(
        self,
        database: str | os.PathLike[str],
        table: str | None = None,
        *,
        columns: str | None = None,
        weight: str | None = None,
        directed: bool | None = None,
    ) -> None:
        require("sqlalchemy", "sql")
        from crawlcomm.sql import catalog, connection, edges, scans

        self.directed = bool(directed)
        self._database = connection.Database(os.fspath(database))
        with self._database.opening() as opened:
            chosen = catalog.choose(opened, self._database.name, table, columns, weight)
            self._edges = edges.Edges(chosen, opened.dialect, self.directed)
            self._edges.refuse_rounded_ids(opened)
            self.warnings = scans.warnings(opened, self._edges)
        self.name = f"{chosen.label} of {self._database.name}"
        self.summary = f"Reading {self.name}: {chosen.described(self.directed)}"
        self.identity = repr((self._database.place, chosen.label, [*chosen.types], self.directed))
        self._announced: dict[str, None] = {}
        self._answers: dict[str, Mapping[str, Any]] = {}  # To each question, for its last batch.
        self._listed: dict[str, int] = {}  # The degrees that need no statement in this search.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._database.close()

    def prefetch(self, nodes: Iterable[Any]) -> None:
        # Only the next call tells whether their links are wanted, or just their degrees.
        self._announced = dict.fromkeys(map(str, nodes))
        self._answers = {}

    def neighbors(self, node: Any) -> list[str]:
        others = list(self._ask("links", node) or ())
        self._listed[str(node)] = len(others)
        return others

    def weights(self, node: Any) -> Mapping[str, float] | None:
        return self._ask("links", node) or {} if self._edges.weighted else None

    def degree(self, node: Any) -> int:
        if str(node) in self._listed:
            return self._listed[str(node)]
        if not self._edges.can_count:
            return len(self.neighbors(node))
        return self._ask("degrees", node) or 0

    def locate(self, name: Any) -> str:
        """The node of this name, or else the one that the database takes to be equal to it."""
        name = str(name)
        # A search begins here, and the table may have changed since the last one.
        self._answers = {"spellings": self._answers.get("spellings", {})}
        self._listed = {}
        if self._ask("spellings", name):
            return str(name)
        forms = [name, *(unicodedata.normalize(form, name) for form in ("NFC", "NFD"))]
        if len(equal := self._run("spellings", name, forms)) == 1:
            return next(iter(equal))
        near = self._run("spellings", name, [name, name.lower(), name.upper(), name.title()])
        raise NodeNotFound(name, sorted(near)[:3])

    def notes(self) -> list[str]:
        notes = list(self.warnings)
        if ids := self._edges.not_utf8:
            example = printable(min(ids))
            notes.append(
                f"Read {counted(len(ids), 'id')} as Latin-1, not UTF-8, such as {example}."
            )
        return notes

    def _ask(self, question: str, node: Any) -> Any:
        name = str(node)
        answers = self._answers.get(question, {})
        if name not in answers:
            batch = self._announced if name in self._announced else {name: None}
            answers = self._answers[question] = batch | self._run(question, name, [*batch])
            batch.clear()  # Where their degrees were asked for, the links of most never are.
        return answers[name]

    def _run(self, question: str, node: str, names: list[str]) -> dict[str, Any]:
        answers: dict[str, Any] = {}
        size = self._edges.batch_size
        try:
            for first in range(0, len(names), size):
                part = names[first : first + size]
                answers |= self._database.run(getattr(self._edges, question), part)
        except ConnectionError as error:
            raise NodeUnavailable(node, str(error)) from None
        return answers
