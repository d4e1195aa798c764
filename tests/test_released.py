"""The first promise: a program written against a release keeps working.

fixtures/released.txt only ever gains lines. Add those of a new name when it is documented.
"""

from tests.support import FIXTURES
from tests.surface import surface


def test_every_released_name_argument_flag_and_key_is_still_there():
    released = (FIXTURES / "released.txt").read_text().splitlines()
    assert len(released) > 500
    assert sorted(set(released) - set(surface())) == []
