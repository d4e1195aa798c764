"""Read and check the TOML file that describes a service. docs/apis.md explains each key."""

import difflib
import hashlib
import json
import math
import os
import pathlib
import re
import tomllib
from dataclasses import MISSING, dataclass, field, fields
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin
from urllib.parse import quote

from crawlcomm.api.paths import Path
from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.web.network import urls

T = TypeVar("T")

BUILT_IN = ("mediawiki", "openalex")

_USUAL_VARIABLE = re.compile(r"[A-Z]{1,15}\d?(?:_[A-Z]{1,15}\d?)*")  # Words, as no token is.

_KINDS = {str: "text", int: "a whole number from 1 up", float: "a number from 0 up"}
_KINDS |= {bool: "true or false", dict: "a table", list: "a list of tables"}


@dataclass
class Query:
    """How to ask for the links, or the back links, of one node or of several."""

    url: str
    links: Path
    batch: int = 1
    join: str = ","
    records: Path | None = None
    id: Path | None = None
    title: Path | None = None
    link_id: Path | None = None
    link_title: Path | None = None
    missing: Path | None = None
    sparse: bool = False
    aliases: Path | None = None
    also: Path | None = None
    targets: str = ""
    next: Path | None = None
    cursor: str = ""
    page: str = ""
    offset: str = ""

    def __post_init__(self) -> None:
        _check_url(self.url, "{id}", "{+id}", "{ids}")
        _check(self.batch == 1 or self.is_batched, "batch needs {ids} in the url")
        _check(bool(self.id or not self.targets), "targets needs id")
        _check(self.targets[:1] in "/?", "targets is added to base, so it must begin with / or ?")
        _check(bool(self.join), "join must not be empty")
        _check(bool(self.next or not self.cursor), "cursor needs next, the place of its value")
        paging = [name for name in (self.cursor, self.page, self.offset) if name]
        _check(len(paging) < 2, "cursor, page and offset are three ways to page; give one")

    @property
    def is_batched(self) -> bool:
        return "{ids}" in self.url

    def fingerprint(self, *context: object) -> str:
        """Changes with anything that could change a node's list, and so not with `batch`."""
        keys = {each.name: value for each in fields(self) if (value := getattr(self, each.name))}
        text = json.dumps([context, keys | {"batch": 1}], sort_keys=True, default=lambda p: p.text)
        return hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass
class Start:
    """How to turn what a user types into an id."""

    url: str
    id: Path
    match: str = ".+"
    name: str = ""
    renames: bool = False

    def __post_init__(self) -> None:
        _check_url(self.url, "{id}", "{+id}")
        try:
            re.compile(self.match)
        except re.error as error:
            raise ValueError(f"match is not a regular expression: {error}") from None


@dataclass
class Key:
    env: str
    query: str = ""
    header: str = ""
    prefix: str = ""
    optional: bool = False

    def __post_init__(self) -> None:
        is_name = bool(re.fullmatch(r"[A-Za-z_]\w*", self.env))
        _check(is_name, "env must be the name of an environment variable, not the key itself")
        _check(bool(self.query) != bool(self.header), "query or header must be given, not both")

    def variable(self, prefix: str) -> str:
        """The variable's name for a message, after `prefix`. A key pasted in `env` is not shown."""
        if self.env in os.environ or _USUAL_VARIABLE.fullmatch(self.env):
            return prefix + self.env
        return "the variable that key.env names (env takes a variable's name, not the key itself)"


@dataclass
class Description:
    links: Query
    back_links: Query | None = None
    base: str = ""
    discover: str = ""
    prefix: str = ""
    directed: bool = True
    delay: float | None = None
    concurrency: int | None = None
    cap: int = 1000
    error: Path = field(default_factory=lambda: Path("error", "error || errors"))
    busy: Path | None = None
    quota: Path | None = None
    advice: str = ""
    not_found: str = ""
    headers: dict[str, str] = field(default_factory=dict)
    key: Key | None = None
    start: list[Start] = field(default_factory=list)

    def __post_init__(self) -> None:
        _check(self.discover in ("", "mediawiki"), "discover can only be 'mediawiki'")
        is_url = bool(urls.normalise(self.base)) and not set("@?#") & set(self.base)
        _check(is_url or bool(self.discover), "base must be an http(s) URL with no login or query")


def load(api: str | os.PathLike[str]) -> Description:
    name = os.fspath(api)
    path = pathlib.Path(__file__).with_name(f"{name}.toml") if name in BUILT_IN else name
    if "://" in name or not (os.path.exists(path) or name.endswith(".toml")):
        raise UsageError(f"--api takes {', '.join(BUILT_IN)} or the path of a TOML description")
    try:
        raw = pathlib.Path(path).read_bytes()
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        table = tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except OSError as error:
        raise FormatError(f"cannot read {name}: {error.strerror}") from None
    except ValueError as error:
        raise FormatError(f"{name} is not TOML: {error}") from None
    return _build(Description, table, f"{name}: ")


def fill(url: str, ids: list[str], join: str = "") -> str:
    """`{+id}` keeps its slashes, as in RFC 6570."""
    escaped = [quote(each, safe="") for each in ids]
    url = url.replace("{ids}", quote(join, safe="&=,;+").join(escaped))
    return url.replace("{id}", escaped[0]).replace("{+id}", quote(ids[0]))


def _build(kind: type[T], table: dict[str, Any], where: str) -> T:
    known = {each.name: each for each in fields(kind)}  # type: ignore[arg-type]
    for key in table:
        if key not in known:
            near = difflib.get_close_matches(key, known, 1)
            hint = f"did you mean {near[0]}?" if near else f"here they are {', '.join(known)}"
            raise FormatError(f"{where}{key} is not a key; {hint}")
    for key, each in known.items():
        if key not in table and each.default is each.default_factory is MISSING:
            raise FormatError(f"{where}{key} is missing")
    values = {key: _value(known[key].type, value, where + key) for key, value in table.items()}
    try:
        return kind(**values)
    except ValueError as error:
        raise FormatError(f"{where}{error}") from None


def _value(kind: Any, value: Any, where: str) -> Any:
    kind = get_args(kind)[0] if isinstance(kind, UnionType) else kind
    is_table = kind in (Query, Start, Key)
    written = str if kind is Path else dict if is_table else get_origin(kind) or kind
    value = [value] if written is list and isinstance(value, dict) else value
    fits = type(value) is written or (written is float and type(value) is int)
    least = 1 if written is int else 0
    if not fits or (written in (int, float) and not least <= value < math.inf):
        raise FormatError(f"{where} must be {_KINDS[written]}")
    if written is list:
        return [_value(get_args(kind)[0], each, where) for each in value]
    if is_table:
        return _build(kind, value, f"{where}.")
    return Path(where, value) if kind is Path else value


def _check_url(url: str, *places: str) -> None:
    _check(url.startswith(("/", "?")), "url is added to base, so it must begin with / or ?")
    _check(any(place in url for place in places), f"url must hold {' or '.join(places)}")


def _check(holds: bool, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)
