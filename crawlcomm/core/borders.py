"""A site's border: the address of the folder, or the host's root, that all its pages lie under."""


def bare(url: str) -> str:
    """An address without its scheme, `www.` and query, and ending in a slash, as a border does.

    >>> bare("https://www.a.test/blog?page=2"), bare("http://a.test/")
    ('a.test/blog/', 'a.test/')
    """
    address = url.partition("://")[2].partition("#")[0].partition("?")[0]
    host, _, path = address.partition("/")
    return f"{host.removeprefix('www.').rstrip('.')}/{path}".removesuffix("/") + "/"


def host_of(url: str) -> str:
    """The border of the whole host."""
    return bare(url).partition("/")[0] + "/"


def enclosing(url: str) -> list[str]:
    """Every border that an address could lie within, the narrowest first.

    >>> enclosing("https://a.test/blog/rye")
    ['a.test/blog/rye/', 'a.test/blog/', 'a.test/']
    """
    parts = bare(url).split("/")[:-1]
    return ["/".join(parts[:depth]) + "/" for depth in range(len(parts), 0, -1)]


def is_within(url: str, border: str) -> bool:
    return bare(url).startswith(border)
