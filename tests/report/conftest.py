import os
import shutil

import pytest

from crawlcomm.report import write

BROWSERS = "chromium", "chromium-browser", "google-chrome"
OFF_THE_NETWORK = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@pytest.fixture(scope="module")
def browser():
    """For one module at a time: while Playwright runs, this thread has a running event loop."""
    give_up = pytest.fail if os.environ.get("CRAWLCOMM_REQUIRE_BROWSER") else pytest.skip
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        give_up(f"no browser on PATH (looked for {', '.join(BROWSERS)})")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        give_up("playwright is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFF_THE_NETWORK)


@pytest.fixture
def report(browser, tmp_path):
    """Opens a result's report. The test fails on any console message, dialog or request."""
    pages, trouble = [], []

    def report(result, command=None, width=1400, **options):
        path = tmp_path / f"report{len(pages)}.html"
        write(result, path, command=command)
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        pages.append(page)
        for event in "console", "pageerror", "dialog":
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda sent: sent.url == path.as_uri() or trouble.append(sent))
        page.goto(path.as_uri())
        return page

    yield report
    for page in pages:
        page.close()
    assert trouble == []
