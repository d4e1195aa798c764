import pytest


@pytest.fixture(autouse=True)
def _own_cache_and_no_proxy(monkeypatch, tmp_path):
    monkeypatch.setenv("CRAWLCOMM_CACHE", str(tmp_path / "cache"))
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
