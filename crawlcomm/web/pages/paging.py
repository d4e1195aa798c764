"""What addresses and link texts say of pagination. This is the one place that reads those signs.

They say what to try first. Whether a page does continue a list shows once it has been read.
"""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from crawlcomm.web.network import urls
from crawlcomm.web.pages import conventions

_PAGE_KEY = re.compile(r"(?:.*[_-])?(?:page|paged|pg|pagenum|seite|pagina|start|offset)", re.I)
_PAGE_PATH = re.compile(
    r"/(?:(?:page|seite|pagina)[/:_-]?\d+(?:/|/index\.html?|\.html?)?|index[_-]?\d+\.html?)$", re.I
)
_FIRST_PAGE = re.compile(r"(?:page|paged|pg)[=/]1/?(?:&|$)|(?:start|offset)=0(?:&|$)")
_CURSOR = re.compile(r"from|until|after|before|cursor|-max$|^skip$", re.I)
_ENDING = re.compile(r"(?:/index(?:[\da-f]{4})?)?(?:\.html?)?/?$")  # HTTrack adds four digits.
_PAGE_WORD = re.compile(r"(?:/index|page|seite|pagina)[/_:-]*\d+$")
_ADDED_PAIR = re.compile(r"(?:/?(?:index)?(?:\.html?)?)(?:[?&@;]|%3F)[\w-]+=\d+(?:\.html)?")
_YEAR = re.compile(r"(?:19|20)\d\d")
_NUMBER = re.compile(r"\d+")


@lru_cache(maxsize=2048)
def has_page_number(url: str) -> bool:
    """As `/news/page/2/` and `/news?offset=20` have."""
    in_query = any(_is_page_number(key, value) for key, value in conventions.pairs(url))
    return in_query or _PAGE_PATH.search(urls.path(url)) is not None


@lru_cache(maxsize=2048)
def list_address(url: str) -> str:
    """What all pages of one list share. It is not an address to request."""
    url = conventions.as_served(url)
    query = conventions.pairs(conventions.unarranged(url))
    kept = [(key, value) for key, value in query if not _is_page_number(key, value)]
    path = urls.without_index(urls.origin(url) + _PAGE_PATH.sub("/", urls.path(url)))
    folder = urls.origin(url) + path.removesuffix(".html").rstrip("/") + "/"
    return conventions.with_query(folder, kept) + urls.route(conventions.before_query(url))


def is_same_list(url: str, other: str) -> bool:
    """Whatever their schemes, which a mirror or a site that moved to HTTPS may mix."""
    return list_address(url).partition(":")[2] == list_address(other).partition(":")[2]


def is_later_page(url: str, first: str) -> bool:
    """Whether the address alone says that `url` is the second or a later page of `first`."""
    if not has_page_number(url) or _FIRST_PAGE.search(url):
        return False
    return not has_page_number(first) and is_same_list(url, first)


def adds_a_number(url: str, first: str) -> bool:
    """Whether `url` goes on from `first` with a number, as a later page may."""
    stem = conventions.before_query(first).removesuffix(".html").rstrip("/")
    if not url.startswith(stem):
        return False
    return bool(Counter(_NUMBER.findall(url)) - Counter(_NUMBER.findall(first)))


def is_other_page(url: str, link: str, text: str, is_step: bool) -> bool:
    """Whether a link seems to lead to another page of the list that its own page shows.

    `is_step` is whether it is marked as leading to the next or the previous page.
    """
    if _has_cursor(link):
        return _list_words(url) <= _list_words(link)
    is_numbered = has_page_number(link) or has_page_number(url)
    if is_numbered and is_same_list(url, link):
        return True
    if not (is_step or is_bare(text)) or _YEAR.fullmatch(text):
        return False
    if has_page_number(link) and is_bare(text) and urls.site(link) == urls.site(url):
        return True  # A mirror may have renamed the list's pages.
    if _is_numbered_alike(url, link):  # An arrow leads as well from chapter 1 to chapter 2.
        is_an_id = "=" in link and len(_NUMBER.findall(urls.target(link))) == 1  # As in `?p=8`.
        return text.isdecimal() and not is_an_id
    return _goes_on_from(link, url) or _goes_on_from(url, link)


def counting_on(url: str, links: Iterable[tuple[str, str]]) -> set[str]:
    """Of links with their texts, those that count on from 2 below the page's own address.

    That is pagination in any language, as in `news/strana-2`. The page itself is the first, so
    where a link has the number 1 they are chapters.
    """
    below = _ENDING.sub("", url) + "/"
    numbers = {
        link: text
        for link, text in links
        if link.startswith(below) and _NUMBER.findall(link, len(below)) == [text]
    }
    starts_at_two = "2" in numbers.values() and "1" not in numbers.values()
    return set(numbers) if starts_at_two else set()


def ends_in_a_number(url: str) -> bool:
    return _stem(url) != _ENDING.sub("", url)


def differs_in_number(url: str, link: str) -> bool:
    """Whether two addresses without a query are the same but for a number at the end."""
    return "=" not in url + link and _stem(url) == _stem(link)


def _is_page_number(key: str, value: str) -> bool:
    return value.isdigit() and _PAGE_KEY.fullmatch(key) is not None


def is_bare(text: str) -> bool:
    """A number or an arrow."""
    return bool(text) and not any(map(str.isalpha, text))


def _is_numbered_alike(url: str, link: str) -> bool:
    """Whatever their endings, since a link to `2` may be redirected to `2/`."""
    return _NUMBER.sub("0", _ENDING.sub("", url)) == _NUMBER.sub("0", _ENDING.sub("", link))


def _goes_on_from(later: str, first: str) -> bool:
    """As `news2.html` does from `news.html`, and `list?id=4&n=30` from `list?id=4`."""
    stem = _ENDING.sub("", first)
    if "=" in later:
        return later.startswith(stem) and _ADDED_PAIR.fullmatch(later, len(stem)) is not None
    return _stem(later) == stem


@lru_cache(maxsize=4096)
def _stem(url: str) -> str:
    """An address without the number at its end, and without any word for a page before that."""
    path = _ENDING.sub("", url)
    if not path[-1].isdigit() or path.count("/") < 3:
        return path
    return _PAGE_WORD.sub("", path).rstrip("0123456789").rstrip("/_:-")


def _has_cursor(url: str) -> bool:
    return "=" in url and any(_CURSOR.search(key) for key, _ in conventions.pairs(url))


def _list_words(url: str) -> set[str]:
    """What names a list, be it in the path or in the query."""
    named = [value for key, value in conventions.pairs(url) if not _CURSOR.search(key)]
    return {*named, *conventions.segments(url)[-1:]} - {"index"}
