"""Small made-up webs of sites, on a mock transport."""

import asyncio

import httpx


def html(title, *links, menu=(), footer=()):
    """The first entry of `menu` is the home link."""

    def anchors(addresses):
        return "".join(f'<li><a href="{address}">A link</a>' for address in addresses)

    return (
        f"<!doctype html><title>{title}</title><nav><ul>{anchors(menu)}</ul></nav>"
        f"<main><ul>{anchors(links)}</ul></main><footer><ul>{anchors(footer)}</ul></footer>"
    )


def site(root, name, *links, footer=()):
    """A home page, two pages in its menu, and a post that has the links to other sites."""
    menu = [root, f"{root}about.html", f"{root}contact.html"]
    post = f"{root}2024/05/a-post.html"
    shown = {"menu": menu, "footer": footer}
    return {
        root: html(f"Home | {name}", post, **shown),
        menu[1]: html(f"About | {name}", **shown),
        menu[2]: html(f"Contact | {name}", **shown),
        post: html(f"A post | {name}", *links, **shown),
    }


def hosts(name, count):
    return [f"https://{name}{number}.test/" for number in range(count)]


def one_page_sites(links):
    """From a mapping of each site's root to its links."""
    return {root: html(root.split("/")[2], *others) for root, others in links.items()}


def circle(roots, *also):
    return {root: [*(other for other in roots if other != root), *also] for root in roots}


class Web(httpx.MockTransport):
    """Serves HTML by URL. A number is a status, and a value that starts with http a redirect.

    `lag` gives the seconds that a URL takes.
    """

    def __init__(self, pages, lag=lambda url: 0):
        super().__init__(self.answer)
        self.pages = pages
        self.lag = lag
        self.asked = []

    async def answer(self, request):
        url = str(request.url)
        await asyncio.sleep(self.lag(url))
        self.asked.append(url)
        found = self.pages.get(url, f"{url}/" if f"{url}/" in self.pages else 404)
        if isinstance(found, int):
            return httpx.Response(found)
        if found.startswith("http"):
            return httpx.Response(301, headers={"Location": found})
        if url.endswith("robots.txt"):
            return httpx.Response(200, text=found)
        return httpx.Response(200, html=found)
