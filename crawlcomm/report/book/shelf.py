"""Values kept in a temporary file, so that memory does not grow with a book."""

import pickle
from tempfile import TemporaryFile
from typing import Generic, TypeVar

T = TypeVar("T")


class Shelf(Generic[T]):
    """Only this process ever writes to the file, which has no name, so unpickling it is safe."""

    def __init__(self) -> None:
        self._file = TemporaryFile()  # noqa: SIM115
        self._offsets: dict[str, int] = {}

    def put(self, key: str, value: T) -> None:
        self._offsets[key] = self._file.seek(0, 2)
        pickle.dump(value, self._file, pickle.HIGHEST_PROTOCOL)

    def get(self, key: str) -> T | None:
        if key not in self._offsets:
            return None
        self._file.seek(self._offsets[key])
        value: T = pickle.load(self._file)
        return value

    def close(self) -> None:
        self._file.close()
