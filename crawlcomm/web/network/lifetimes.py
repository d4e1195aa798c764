"""Which answers are facts about a page, and for how long (RFC 9110 and RFC 9111)."""

import email.utils
import re
import time
from datetime import UTC

import httpx

from crawlcomm.web.network import limits
from crawlcomm.web.network.failures import MOMENTARY

_LASTING_ERRORS = (404, 405, 410, 414, 451)  # Those that may be cached unless a header objects.
_VOUCHED_SECONDS = 3600  # Firewalls give their refusals a life of some seconds or minutes.
_NOT_REUSABLE = re.compile(r"\bno-store\b|\bno-cache\b(?!=)", re.IGNORECASE)
_MAX_AGE = re.compile(r'\bmax-age\s*=\s*"?(-?\d{1,12})', re.IGNORECASE)

_CHALLENGE_HEADER = re.compile(rb"-(?:mitigated|waf-action)$", re.IGNORECASE)
_TITLE = re.compile(rb"<title[^>]{0,200}>\s*([^<]{0,200})", re.IGNORECASE)
_CHALLENGE_TITLE = re.compile(
    rb"""^(?:just.a.moment | one.moment,?.please | pardon.our.interruption | captcha)\W*$
       | ^attention.required | (?:checking|verifying).(?:your.(?:browser|connection)|if.the.site)
       | \b(?:you.{1,7}re|are.you).(?:not.)?(?:a.)?(?:human|(?:ro)?bot)\b
       | \b(?:human|(?:ro)?bot|browser|client|security).(?:check(?:point)?|verification|challenge)
         \W*$""",
    re.IGNORECASE | re.VERBOSE,
)
_ACTIVE = re.compile(rb"<(?:script|form|iframe)\b|http-equiv\W{1,3}refresh", re.IGNORECASE)
_ANCHOR = re.compile(rb"<a\s[^>]{0,500}?href\s*=\s*(?![\"']?(?:https?:|//|#))", re.IGNORECASE)


def is_passing(status: int, headers: httpx.Headers | None = None) -> bool:
    """Whether a status says nothing of the page that another visit could rely on."""
    if status < 400:
        return False
    if status >= 500 or status in MOMENTARY or (headers and "retry-after" in headers):
        return True
    vouched = headers and (lifetime(headers) or 0) >= _VOUCHED_SECONDS
    return not (status in _LASTING_ERRORS or vouched)


def announces_challenge(headers: httpx.Headers) -> bool:
    return any(_CHALLENGE_HEADER.search(name) for name, _ in headers.raw)


def is_challenge(status: int, body: bytes) -> bool:
    """Whether this is a test for browsers that stands in for a page, with none of its links."""
    if len(body) > limits.CHALLENGE_BYTES:
        return False
    if status != 202:  # "Accepted, but not done" already says that it is not the page.
        title = _TITLE.search(body)
        if not (title and _CHALLENGE_TITLE.search(title[1]) and _ACTIVE.search(body)):
            return False
    return len(_ANCHOR.findall(body)) <= 1


def lifetime(headers: httpx.Headers) -> float | None:
    """The seconds for which the server lets this answer be reused, if it says."""
    control = headers.get("cache-control", "")
    if _NOT_REUSABLE.search(control):
        return 0.0
    if stated := _MAX_AGE.search(control):
        age = headers.get("age", "")
        return max(0.0, int(stated[1]) - (_seconds(age) or 0.0))
    if "expires" in headers:
        return _until(headers["expires"], headers.get("date", "")) or 0.0
    return None


def retry_after(value: str, date: str = "") -> float | None:
    """The seconds that `Retry-After` asks for. A date counts from the server's own `Date`."""
    seconds = _seconds(value.partition(",")[0])  # The header may have been sent twice.
    return _until(value, date) if seconds is None else seconds


def _seconds(value: str) -> float | None:
    return float(value) if re.fullmatch(r"\s*[0-9]{1,12}(\.[0-9]*)?\s*", value) else None


def _until(value: str, date: str) -> float | None:
    moment = _moment(value)
    return None if moment is None else max(0.0, moment - (_moment(date) or time.time()))


def _moment(value: str) -> float | None:
    try:
        moment = email.utils.parsedate_to_datetime(value)
    except (ValueError, OverflowError):
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
