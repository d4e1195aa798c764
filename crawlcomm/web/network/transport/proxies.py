"""Which proxy, if any, the environment names for a URL."""

import re
import urllib.request
from contextlib import suppress
from importlib.util import find_spec
from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network
from ssl import SSLContext

import httpcore
import httpx

from crawlcomm.core.errors import CrawlcommError
from crawlcomm.web.network import addresses, urls


class Proxies:
    def __init__(self, enabled: bool = True) -> None:
        self._proxies = urllib.request.getproxies() if enabled else {}
        named = urllib.request.getproxies_environment()
        self._from_system = not named
        self._names: list[str] = []
        self.networks: list[IPv4Network | IPv6Network] = []
        for entry in re.findall(r"[^\s,;]+", named.get("no", "").lower()):
            try:
                self.networks.append(ip_network(re.sub(r"\[|\](?!:)", "", entry), strict=False))
            except ValueError:
                self._names.append(entry.rpartition("://")[2].rstrip("./"))

    def named_for(self, url: str) -> str | None:
        """The proxy, unless NO_PROXY exempts the host by name. See also `exempts`."""
        scheme = url.partition(":")[0]
        proxy = self._proxies.get(scheme) or self._proxies.get("all")
        if not proxy or addresses.is_loopback(host := urls.hostname(url)):
            return None
        if self._from_system and urllib.request.proxy_bypass(urls.authority(url)):
            return None
        with_port = f"{f'[{host}]' if ':' in host else host}:{port(url)}"
        if any(_covers(entry, name) for entry in self._names for name in (host, with_port)):
            return None
        return proxy if "://" in proxy else f"http://{proxy}"

    def exempts(self, found: list[str]) -> bool:
        """Whether a host with these addresses lies within the ranges of NO_PROXY."""
        inside = (any(ip_address(ip) in network for network in self.networks) for ip in found)
        return bool(found) and all(inside)


def port(url: str) -> int:
    stated = urls.authority(url).rpartition("]")[2].partition(":")[2]
    return int(stated or (443 if url.startswith("https:") else 80))


def describe(address: str, tls: SSLContext | None) -> httpcore.Proxy:
    with suppress(ValueError, httpx.InvalidURL):  # Their text may hold the proxy's password.
        proxy = httpx.Proxy(address)
        if proxy.url.scheme.startswith("socks") and not find_spec("socksio"):
            raise CrawlcommError("a SOCKS proxy needs a package: pip install socksio")
        if proxy.url.host:
            return httpcore.Proxy(str(proxy.url), auth=proxy.raw_auth, ssl_context=tls)
    raise CrawlcommError(
        "HTTP_PROXY, HTTPS_PROXY or ALL_PROXY is not an http, https or socks5 address"
    )


def _covers(entry: str, name: str) -> bool:
    if entry.endswith("*"):  # Everything, or addresses such as `10.*`.
        return entry == "*" or (name.startswith(entry[:-1]) and bool(addresses.literal(name)))
    return f".{name}".endswith("." + entry.lstrip("*."))
