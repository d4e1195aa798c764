"""Reach a database for reading only, try again when it is lost, and keep its password unsaid."""

import os
import re
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

import sqlalchemy as sa

from crawlcomm.core.errors import CrawlcommError, FormatError, UsageError
from crawlcomm.formats.detect import DUCKDB
from crawlcomm.sql import latin1
from crawlcomm.sql.names import is_url
from crawlcomm.support.text import SECRET_KEY, without_credentials

Answer = TypeVar("Answer")

WAITS = (0.0, 0.0, 1.0, 3.0)  # Seconds before each try.
REST = 10.0  # Once they have all failed, so does every statement for this long, and at once.

# A URL that names no driver gets the first that is installed.
_DRIVERS = {"postgresql": ("psycopg", "psycopg2", "pg8000"), "mysql": ("MySQLdb", "pymysql")}
_DRIVERS["mariadb"] = _DRIVERS["mysql"]
_PACKAGES = {"psycopg": '"psycopg[binary]"', "psycopg2": "psycopg2-binary", "MySQLdb": "pymysql"}
# Without these, libpq takes minutes or hours to notice a server that has gone silent.
_LIBPQ = {"connect_timeout": "10", "keepalives_idle": "30", "tcp_user_timeout": "60000"}
_LIBPQ["client_encoding"] = "utf8"  # Or a database in SQL_ASCII gives bytes for text.


class Database:
    """`name` is for messages, and `place` tells one database from another. Neither has a secret."""

    def __init__(self, address: str) -> None:
        self.name = without_credentials(address)
        self._url = _parsed(address)
        self.place = self._url.get_backend_name(), self._url.host, self._url.database
        self._key = os.urandom(8)
        self._lost = ""
        self._lost_until = 0.0

    @contextmanager
    def opening(self) -> Iterator[sa.Connection]:
        """The first connection. A failure here is an error at once, with no second try."""
        try:
            with warnings.catch_warnings(action="ignore"), self._engine().connect() as connection:
                yield connection  # SQLAlchemy warns of each type or index that it does not know.
        except CrawlcommError:
            raise
        except sa.exc.NoSuchModuleError:
            raise CrawlcommError(
                f"cannot open {self.name}: SQLAlchemy has no dialect {self._url.drivername!r}; "
                "install it, or download the graph if it is a file"
            ) from None
        except ModuleNotFoundError as error:
            advice = f"pip install {_PACKAGES.get(str(error.name), error.name)}"
            raise CrawlcommError(f"{self.name} needs its driver; run: {advice}") from None
        except Exception as error:  # Drivers raise all kinds for a bad option.
            raise CrawlcommError(f"cannot open {self.name}: {self._line(error)}") from None

    def run(self, ask: Callable[[sa.Connection, list[str]], Answer], names: list[str]) -> Answer:
        """Ask in a transaction of its own. Raises `ConnectionError` if every try fails."""
        if time.monotonic() >= self._lost_until:
            for wait in WAITS:
                time.sleep(wait)
                try:
                    with self._engine().connect() as connection:
                        return ask(connection, names)
                except sa.exc.SQLAlchemyError as error:
                    if not _may_pass(error):
                        raise FormatError(f"cannot read {self.name}: {self._line(error)}") from None
                    self._lost = f"no answer from {self.name} ({self._line(error)})"
            self._lost_until = time.monotonic() + REST
        raise ConnectionError(self._lost)

    def close(self) -> None:
        self._engine().dispose()

    def _engine(self) -> sa.Engine:
        return _engine(self._url, self._key, os.getpid())

    def _line(self, error: Exception) -> str:
        line = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
        query = self._url.normalized_query
        secrets = [value for key in query if re.search(SECRET_KEY, key) for value in query[key]]
        for secret in filter(None, [self._url.password, *secrets]):
            line = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "***", line)
        return " ".join(line.split())[:300] or type(error).__name__


def _may_pass(error: Exception) -> bool:
    if type(cause := getattr(error, "orig", None)).__module__ == "sqlite3":
        return getattr(cause, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_IOERR"))
    is_lost = getattr(error, "connection_invalidated", False)
    return is_lost or isinstance(error, sa.exc.OperationalError | sa.exc.InterfaceError)


def _parsed(address: str) -> sa.URL:
    if not is_url(address):
        return _sqlite(address)
    try:
        url = sa.make_url(re.sub(r"^postgres\b", "postgresql", address))
    except (sa.exc.ArgumentError, ValueError):
        raise UsageError("write a database's URL as dialect://USER:PASSWORD@HOST/NAME") from None
    if url.get_backend_name() == "sqlite":
        file = url.database or ":memory:"
        return _sqlite(file.removeprefix("file:") if "uri" in url.query else file)
    if url.get_backend_name() == "duckdb":  # Its driver would create a file that is not there.
        raise UsageError(f"a duckdb:// address names {DUCKDB}")
    # SQLAlchemy would take the rest of the password for the host, which errors then name.
    if url.password and re.search(r"(?s)(@|\?\w+=).*@", address.split(":", 2)[2]):
        raise UsageError("in a database's URL, write each @ as %40 but the one before the host")
    for driver in filter(find_spec, drivers := _DRIVERS.get(url.drivername, ())):
        return url.set(drivername=f"{url.drivername}+{driver.lower()}")
    return url.set(drivername="+".join([url.drivername, *drivers[:1]]).lower())


def _sqlite(name: str) -> sa.URL:
    """A URL that neither makes the file nor changes it, and holds in any working folder."""
    try:
        with open(path := Path(name).resolve(), "rb") as file:
            has_log = file.read(19)[18:] == b"\2"
    except (OSError, ValueError) as error:
        raise FormatError(f"cannot read {name}: {getattr(error, 'strerror', error)}") from None
    query = {"uri": "true", "mode": "ro"}
    # To read a file in WAL mode SQLite makes two more beside it, unless told that it is at rest.
    if has_log and not os.access(path.parent, os.W_OK) and not os.path.exists(f"{path}-wal"):
        query["immutable"] = "1"
    return sa.URL.create("sqlite", database=path.as_uri(), query=query)


@lru_cache(maxsize=8)
def _engine(url: sa.URL, key: bytes, process: int) -> sa.Engine:
    """One pool a process, which the copies of an oracle that a worker unpickles all share."""
    if url.get_dialect().is_async:
        raise UsageError(f"{url.get_driver_name()} is an async driver; leave it out of the URL")
    options: dict[str, Any] = {}
    if url.get_backend_name() == "postgresql":
        options["postgresql_readonly"] = True
        if url.get_driver_name().startswith("psycopg"):
            url = url.set(query=_LIBPQ | dict(url.query))
    engine = sa.create_engine(url, execution_options=options)
    if url.get_backend_name() == "sqlite":
        sa.event.listen(engine, "connect", latin1.tolerate)
    return engine
