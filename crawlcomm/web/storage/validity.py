"""Which saved replies may stand in for a request."""

import time
from collections.abc import Callable

from crawlcomm.web.network import lifetimes, limits
from crawlcomm.web.network.reply import Reply
from crawlcomm.web.storage.entries import Cache

_TEMPORARY = (302, 303, 307)
_REFUSED = "refused"
_DISPLACED = "displaced"


def has_expired(reply: Reply) -> bool:
    return bool(reply.expires) and not reply.fetched <= time.time() < reply.expires


def is_refusal(reply: Reply) -> bool:
    """Whether an entry holds an answer that may have passed, as older caches do."""
    if reply.expires:
        return False
    if reply.status in (202, 304) or lifetimes.is_passing(reply.status):
        return True
    may_be_one = 0 < reply.size <= limits.CHALLENGE_BYTES
    return may_be_one and lifetimes.is_challenge(reply.status, reply.body)


def save(cache: Cache, key: str, reply: Reply, earlier: Reply | None) -> None:
    """A temporary redirect may yet turn out to lead to a block, so the page it replaces is kept."""
    if reply.status in _TEMPORARY and earlier and earlier.packed_body:
        cache.save_reply(f"{_DISPLACED} {key}", earlier)
    cache.save_reply(key, reply)


def save_refusal(cache: Cache, key: str) -> None:
    """Kept beside the page's entry, and only to judge the redirects that lead to it."""
    cache.save_reply(f"{_REFUSED} {key}", Reply(0, time.time()))


def follow(cache: Cache, key: str, reply: Reply, key_of: Callable[[str], str]) -> Reply | None:
    """A saved redirect, unless it was a detour to a block or half of a cookie gate.

    Then it is the page that the detour displaced, if any.
    """
    hops = [reply]
    keys = [key]
    while hops[-1].location and len(hops) <= limits.REDIRECTS:
        following = key_of(hops[-1].location)
        if following in keys:
            return reply if all(hop.cookieless for hop in hops[keys.index(following) :]) else None
        hop = cache.reply(following)
        if is_refusal(hop) if hop else cache.reply(f"{_REFUSED} {following}"):
            return cache.reply(f"{_DISPLACED} {key}") if reply.status in _TEMPORARY else reply
        if hop is None:
            break
        hops.append(hop)
        keys.append(following)
    return reply
