"""Whom a crawl trusts, and what is wrong with a server that it does not."""

import os
import ssl

import httpx

from crawlcomm.core.errors import CrawlcommError

_FILE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
_FAULTS = {  # By OpenSSL's X509_V_ERR codes.
    9: "it is not valid yet, or this machine's clock is behind",
    10: "it has expired, or this machine's clock is ahead",
    **dict.fromkeys((2, 18, 19, 20, 21), "unknown authority (see SSL_CERT_FILE)"),
    **dict.fromkeys((62, 64), "wrong name, it is for another host"),
}
_NO_TLS_THERE = ("WRONG_VERSION_NUMBER", "RECORD_LAYER_FAILURE", "PACKET_LENGTH_TOO_LONG")


def trusted() -> ssl.SSLContext:
    name = next((name for name in _FILE_VARIABLES if os.environ.get(name)), None)
    file = os.environ[name] if name else None
    listed = os.environ.get("SSL_CERT_DIR", "")
    folders = list(filter(os.path.isdir, listed.split(os.pathsep)))
    if file and os.path.isdir(file):
        folders.insert(0, file)
        file = None
    if file or folders:
        try:
            context = ssl.create_default_context(cafile=file, capath=next(iter(folders), None))
        except OSError as error:
            cause = "it holds no certificate" if isinstance(error, ssl.SSLError) else error.strerror
            raise CrawlcommError(f"cannot use {name}={file}: {cause}") from None
        for folder in folders[1:]:
            context.load_verify_locations(capath=folder)
    elif listed:
        raise CrawlcommError(f"cannot use SSL_CERT_DIR={listed}: it is not a folder")
    else:
        context = httpx.create_ssl_context()
    # From Python 3.13 on, this refuses company authorities that browsers accept.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context


def fault(error: BaseException | None) -> str | None:
    """What is wrong, if `error` shows that the server speaks TLS but cannot be relied on."""
    while error and not isinstance(error, ssl.SSLError):
        error = error.__cause__ or error.__context__
    if isinstance(error, ssl.SSLCertVerificationError):
        what = _FAULTS.get(getattr(error, "verify_code", 0)) or getattr(error, "verify_message", "")
        return f"certificate not trusted: {what or 'it cannot be verified'}"
    reason = getattr(error, "reason", None)
    if not reason or reason in _NO_TLS_THERE or "EOF" in reason:
        return None
    return f"no secure connection: {reason.lower().replace('_', ' ')}"
