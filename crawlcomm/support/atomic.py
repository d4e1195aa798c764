"""Write a file so that it is either whole or untouched."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from crawlcomm.support.failure import CrawlcommError


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse now a path that `atomic_write` would refuse after the work is done."""
    with _explained(path):
        draft = _draft_for(Path(path))
        draft.touch(exist_ok=False)
        draft.unlink()


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` only if the block ends without an exception."""
    with _explained(path):
        draft = _draft_for(Path(path))
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(Path(path).resolve())
        finally:
            draft.unlink(missing_ok=True)


def _draft_for(path: Path) -> Path:
    if path.exists() and not path.is_file():
        kind = "a folder" if path.is_dir() else "not a regular file"
        raise CrawlcommError(f"cannot write {path}: it is {kind}")
    return path.resolve().with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")


@contextmanager
def _explained(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError as error:
        raise CrawlcommError(f"cannot write {path}: its folder does not exist") from error
    except OSError as error:
        raise CrawlcommError(f"cannot write {path}: {error.strerror or error}") from error
