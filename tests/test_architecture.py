import ast

import pytest

from tests.support import ROOT

LAYERS = [
    {"__main__"},
    {"cli"},
    {"__init__", "bench", "report", "batch"},
    {"parallel"},
    {"search"},
    {"community"},
    {"agglomerators", "stopping"},
    {"evidence", "drawing"},
    {"web", "formats"},
]


def depth(part):
    return next((index for index, layer in enumerate(LAYERS) if part in layer), len(LAYERS))


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("crawlcomm."):
            yield node.module.split(".")[1]
        elif isinstance(node, ast.ImportFrom) and node.module == "crawlcomm":
            yield from (name.name for name in node.names)


@pytest.mark.parametrize("part", sorted((ROOT / "crawlcomm").iterdir()), ids=lambda path: path.name)
def test_imports_point_down(part):
    files = [part] if part.suffix == ".py" else part.rglob("*.py")
    used = {name for path in files for name in imported_parts(path)}
    assert not {name for name in used if depth(name) < depth(part.stem)}
    if part.stem in ("agglomerators", "stopping", "evidence"):
        assert not used & {"web", "formats"}
