import pytest

from crawlcomm.formats import open_graph


@pytest.fixture
def read(tmp_path):
    """Opens a file that has the given content."""

    def read(content, name="graph", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return open_graph(path, **options)

    return read
