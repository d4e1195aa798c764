"""Make text that came from outside safe to show."""

import re

# Controls, lone surrogates, the non-characters that XML forbids, and direction overrides.
_UNSAFE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)

SECRET_KEY = "(?i:pass|pwd|secret|token|key|credential|odbc_connect)"
"""Found in the name of a parameter of a database's URL that must not be shown."""


class Detail(str):
    """A note that only counts what was passed over, and warns of nothing."""


def printable(value: object) -> str:
    """`value` as one line of text that no terminal or XML parser acts on or chokes on."""
    return _UNSAFE.sub(lambda match: " " if match[0].isspace() else "\ufffd", str(value))


def without_credentials(name: str) -> str:
    """A typed address without any `user:password@` before its host.

    A database's URL also loses the secrets in its query, and its password may hold any character.
    """
    scheme, slashes, rest = name.partition("://") if "://" in name else ("", "", name)
    if slashes and not scheme.lower().endswith(("http", "https")):
        rest, secrets = re.subn(rf"(?<=[?&;])[\w.-]*{SECRET_KEY}[\w.-]*=[^&]*&?", "", rest)
        rest = re.sub(r"(?s)^[^/:]*:.*@", "", rest.rstrip("?&;") if secrets else rest)
    authority, slash, path = rest.partition("/")
    login, _, host = authority.rpartition("@")
    return scheme + slashes + host + slash + path if slashes or ":" in login else name


def counted(count: int, noun: str, plural: str = "") -> str:
    """As in "1 page" and "1,200 pages"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def letters(text: str) -> str:
    """Its letters and digits in lower case, by which two spellings of a name can be compared."""
    return "".join(filter(str.isalnum, text.casefold()))
