"""Find a Chromium and start it with no network of its own."""

import os
import shutil
from collections.abc import Callable
from typing import TYPE_CHECKING

from crawlcomm.core.errors import CrawlcommError

if TYPE_CHECKING:
    from playwright.async_api import Browser, Playwright

VARIABLE = "CRAWLCOMM_BROWSER"

_NAMES = (
    "chromium-headless-shell",  # Does the same work for half the cost.
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
# Requests are intercepted before they reach the network. These stop all that is not a request:
# no name or number resolves, and everything, loopback and WebRTC too, must use a proxy by name.
_NO_NETWORK = [
    "--host-resolver-rules=MAP * ^NOTFOUND, MAP * ~NOTFOUND",  # New spelling, and old.
    "--proxy-server=http://nowhere.invalid",
    "--proxy-bypass-list=<-loopback>",
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-pings",
]
FLAGS = [*_NO_NETWORK, "--block-new-web-contents", "--disable-gpu"]


async def launch(playwright: "Playwright", warn: Callable[[str], None]) -> "Browser":
    from playwright.async_api import Error

    path = executable(playwright.chromium.executable_path)
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # For whom Chromium has no sandbox.
    for sandbox in [False] if is_root else [True, False]:
        try:
            browser = await playwright.chromium.launch(
                executable_path=path, args=FLAGS, chromium_sandbox=sandbox, handle_sigint=False
            )
        except Error as error:
            cause = error.message.splitlines()[0].removeprefix("BrowserType.launch: ")
            continue
        if not (sandbox or is_root):
            warn("the browser's sandbox does not work on this system, so scripts run without it")
        return browser
    raise CrawlcommError(
        f"--render cannot start {path} ({cause}); install Chromium, or name one in {VARIABLE}"
    )


def executable(own: str = "") -> str:
    """The user's choice, else playwright's `own`, else one that the machine has."""
    if chosen := os.environ.get(VARIABLE):
        if path := shutil.which(chosen):
            return path
        raise CrawlcommError(f"{VARIABLE}={chosen} is not a program; give the path of a Chromium")
    if path := next(filter(None, map(shutil.which, (own, *_NAMES))), None):
        return path
    raise CrawlcommError(
        "--render needs a browser; install Chromium or Chrome, or run: playwright install chromium"
    )
