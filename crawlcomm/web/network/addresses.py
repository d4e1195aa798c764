"""Which network addresses are public, and so may be reached by following a link."""

import socket
from collections.abc import Callable, Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

Resolver = Callable[[str], Iterable[str]]
"""From a host name to its IP addresses. Raises `OSError` where there are none."""

_NAT64 = ip_network("64:ff9b::/96")
_GLOBAL_UNICAST = ip_network("2000::/3")
_PROTOCOL_ASSIGNMENTS = ip_network("192.0.0.0/24")  # Older Pythons call most of it global.
_LOCAL_SUFFIXES = (".localhost", ".local", ".localdomain", ".internal", ".lan", ".home.arpa")


def system_resolver(host: str) -> list[str]:
    """IPv4 first: addresses are tried in turn, and many networks drop IPv6 without a word."""
    found = socket.getaddrinfo(host.encode(), None, type=socket.SOCK_STREAM)
    return sorted(dict.fromkeys(str(entry[4][0]) for entry in found), key=lambda ip: ":" in ip)


def literal(host: str) -> IPv4Address | IPv6Address | None:
    """The address that `host` spells, unless it is a name."""
    try:
        return ip_address(host)
    except ValueError:
        return None


def is_public(address: str) -> bool:
    ip = ip_address(address)
    if isinstance(ip, IPv6Address):
        carried = IPv4Address(ip.packed[-4:]) if ip in _NAT64 else ip.ipv4_mapped or ip.sixtofour
        if carried is None:
            return ip in _GLOBAL_UNICAST and ip.is_global
        ip = carried
    return ip.is_global and not ip.is_multicast and ip not in _PROTOCOL_ASSIGNMENTS


def is_loopback(host: str) -> bool:
    ip = literal(host)
    return ip.is_loopback if ip else f".{host}".endswith(".localhost")


def looks_private(host: str) -> bool:
    """What can be told without a look-up."""
    if literal(host):
        return not is_public(host)
    return "." not in host or host.endswith(_LOCAL_SUFFIXES)
