"""Find the home page of the site that a page belongs to.

A site is what shares one home link and one menu. It may be a whole host or a folder of one.
"""

import re
from collections.abc import Awaitable, Callable
from typing import NamedTuple

from crawlcomm.core.borders import bare, host_of, is_within
from crawlcomm.core.crawl import Place, shape_of
from crawlcomm.web.network import urls
from crawlcomm.web.pages.markup import Page

Load = Callable[[str], Awaitable[Page | None]]
"""Gives the page at an address, after its redirects, or None where there is none to read."""

_FEWEST_LINKS = 2  # One link in common, or one link into a folder, is no menu.
_NEARLY_ALL = 0.7  # A menu may have a few entries that lead to the sites next door.
_DEEPEST = 4  # How many folders above a page are tried when its links name no home.
_MENU_PLACES = Place.MENU, Place.OUTLINE
_EDITION = re.compile(
    r"(?<=/)(?:[a-z]{2}(?:[-_][a-z]+)?/(?=latest|stable))?"
    r"(?:latest|stable|dev|devel|v\d+|v?\d+(?:\.[\dx]+)+)/$",
    re.IGNORECASE,
)


class Home(NamedTuple):
    """`folder` is the address that names the site, and `page` is what is there."""

    folder: str
    page: Page

    @property
    def border(self) -> str:
        """All editions of a manual are one site, whichever of them the home link leads to."""
        return _EDITION.sub("", bare(self.folder))


async def find_home(page: Page, load: Load) -> Home:
    """The home page that `page` names, or the one that this names in turn."""
    home = await _linked_home(page, load) or await _likely_home(page, load)
    while home.page.url != page.url:
        page = home.page
        higher = await _linked_home(page, load)
        if higher is None or len(bare(higher.folder)) >= len(bare(home.folder)):
            break
        home = higher
    return home


def stands_apart(page: Page, home: Home) -> bool:
    """Whether a page below `home` has another menu, which keeps to a folder further down."""
    inner = [folder for folder in _folders_above(page.url) if len(bare(folder)) > len(home.border)]
    has_own_menu = any(_menu_keeps_to(page, folder) for folder in inner)
    return has_own_menu and not _shares_menu(page, home.page)


async def _linked_home(page: Page, load: Load) -> Home | None:
    """The home link is the first link to a folder above the page, unless the menu says otherwise.

    A folder further up that shows the same menu is the home of both. And a first link that leads to
    another menu may be the banner of a host, such as a university's over the site of a laboratory.
    """
    linked = _folders_linked_above(page)
    if not linked:
        return None
    home_link = linked[0]
    folders = sorted({*linked, *_own_folder(page)}, key=len)
    if _menu(page) and not _menu_keeps_to(page, folders[0]):
        folders = list(dict.fromkeys([_folders_above(page.url)[0], *folders]))
    for index, folder in enumerate(folders):
        home = await _home_at(folder, page, load)
        if home is None:
            continue
        if home.page.url == page.url or _shares_menu(page, home.page):
            return home
        is_above_home_link = len(folder) < len(home_link)
        is_banner = any(_menu_keeps_to(page, inner) for inner in folders[index + 1 :])
        if not is_above_home_link and not is_banner:
            return home
    return None


async def _likely_home(page: Page, load: Load) -> Home:
    """With no home link: the folder that its links keep to, or else the highest that exists."""
    folders = _folders_above(page.url)
    kept_to = [folder for folder in folders if _keep_to(_links_on_host(page), folder)]
    for folder in dict.fromkeys([*kept_to[-1:], *folders[:_DEEPEST]]):
        if home := await _home_at(folder, page, load):
            return home
    return Home((kept_to or folders)[-1], page)


async def _home_at(folder: str, page: Page, load: Load) -> Home | None:
    """A folder that redirects to somewhere else is not the home of what lies in it."""
    if folder in _own_folder(page):
        return Home(folder, page)
    found = await load(folder) or await load(_as_linked(folder, page))
    if found is None or not is_within(found.url, bare(folder)):
        return None
    return Home(urls.origin(found.url) + urls.path(folder), found)


def _as_linked(folder: str, page: Page) -> str:
    """An archive may hold a folder's page only under the name of its index file."""
    return next((link for link in _links_on_host(page) if _folder_at(link, page) == folder), folder)


def _folders_above(url: str) -> list[str]:
    """From the host's root down to the folder that holds the page."""
    parts = urls.path(url).split("/")[:-1]
    return [urls.origin(url) + "/".join(parts[: depth + 1]) + "/" for depth in range(len(parts))]


def _own_folder(page: Page) -> list[str]:
    """The folder whose index the page is, if it is one."""
    if "?" in page.url or not urls.without_index(page.url).endswith("/"):
        return []
    return [_folder_at(page.url, page)]


def _folder_at(link: str, page: Page) -> str:
    """The link read as the address of a folder, spelt with the page's own scheme and host."""
    return urls.origin(page.url) + urls.without_index(link).removesuffix("/") + "/"


def _folders_linked_above(page: Page) -> list[str]:
    """In the order of the page's links."""
    above = set(_folders_above(page.url))
    linked = (_folder_at(link, page) for link in _links_on_host(page) if "?" not in link)
    return [folder for folder in dict.fromkeys(linked) if folder in above]


def _links_on_host(page: Page) -> list[str]:
    host = host_of(page.url)
    links = page.markup.links + page.markup.nofollow_links
    return [link for link in links if host_of(link) == host]


def _menu(page: Page) -> set[tuple[int, str]]:
    """Each entry of its menus, with the shape of the markup around it."""
    markup = page.markup
    links = markup.links + markup.nofollow_links
    own = set(_links_on_host(page))
    entries = set()
    for number, slot in zip(markup.order, markup.slots, strict=True):
        placement = markup.places[number] if number >= 0 else None
        if placement and placement.place in _MENU_PLACES and links[number] in own:
            entries.add((shape_of(slot), _folder_at(links[number], page)))
    return entries


def _shares_menu(page: Page, other: Page) -> bool:
    """Whether half of the shorter menu is in the longer. An inner page may add an outline."""
    one = _menu(page)
    two = _menu(other)
    return len(one & two) >= max(_FEWEST_LINKS, min(len(one), len(two)) / 2)


def _menu_keeps_to(page: Page, folder: str) -> bool:
    return _keep_to(list({link for _, link in _menu(page)}), folder)


def _keep_to(links: list[str], folder: str) -> bool:
    """Whether nearly all of these links stay in the folder. Those to folders above it are apart."""
    border = bare(folder)
    others = [link for link in links if not border.startswith(bare(link))]
    inside = sum(is_within(link, border) for link in others)
    return inside >= max(_FEWEST_LINKS, _NEARLY_ALL * len(others))
