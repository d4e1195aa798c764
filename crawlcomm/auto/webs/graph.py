"""The links between the sites that were read, with every cited address put down to its site."""

from collections import Counter, defaultdict
from functools import lru_cache

from crawlcomm.auto.webs import limits
from crawlcomm.core import borders
from crawlcomm.core.meter import Meter, Nodes

_host_of = lru_cache(maxsize=2**16)(borders.host_of)
_enclosing = lru_cache(maxsize=2**16)(borders.enclosing)


class SiteGraph:
    """What the meter knows at one moment.

    A crawl names a link after the top folder that it leads into, since only the page there can say
    which site that is. Until a host is seen to hold several sites it is taken to be one, so its
    further names cost no query.

    Attributes:
        links: The sites that each site which was read links to, whether read or not.
        citers: The sites that were read and link to each site.
        unchecked: Each site's links that were put down to a whole host without a look at the page.
    """

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._sites: dict[str, str] = {
            meter.crawl.border(site) or site: site for site in meter.links
        }
        self._shared_hosts = self._find_shared_hosts()
        self._shared = self._shared_hosts | {_parent(border) for border in self._sites}
        self._failures: dict[str, list[str]] = defaultdict(list)
        for name in meter.skipped:
            self._failures[_host_of(name)].append(name)
        self._unread: dict[str, str] = {}
        self._owners: dict[str, str] = {}
        self.links: dict[str, Nodes] = {}
        self.citers: dict[str, Nodes] = defaultdict(dict)
        self._presumed: set[str] = set()
        self.unchecked: dict[str, list[str]] = {}
        for site, names in meter.links.items():
            targets = (self.site_of(name) for name in names)
            self.links[site] = {each: None for each in targets if each != site}
            self.unchecked[site] = [name for name in names if name in self._presumed]
            for target in self.links[site]:
                self.citers[target][site] = None

    def site_of(self, name: str) -> str:
        """The site that a name stands for. It may be one that was not read, or could not be."""
        if name not in self._owners:
            self._owners[name] = self._owner(name)
        return self._owners[name]

    def is_unread(self, site: str) -> bool:
        return site not in self.links and site not in self._meter.skipped

    def is_dead(self, site: str) -> bool:
        """Whether it is known not to exist. One that forbids crawlers does exist."""
        error = self._meter.skipped.get(site)
        if error is None or site in self.links:
            return False
        return error.lasting and "robots.txt" not in error.reason

    def stands_for_its_host(self, site: str) -> bool:
        """Whether it is only the first address that was seen on a host which was not read."""
        return site not in self.links and _host_of(site) not in self._shared_hosts

    def checks(self) -> Counter[str]:
        """For each site, how many of its names were looked up, with or without success."""
        return Counter(map(self.site_of, (*self._meter.aliases, *self._meter.skipped)))

    def _owner(self, name: str) -> str:
        meter = self._meter
        own: str = name if name in meter.links else meter.aliases.get(name, name)
        if own in meter.links:
            return own
        host = _host_of(name)
        is_shared = host in self._shared_hosts
        for border in _enclosing(name):
            if border in self._sites and not (is_shared and border == host):
                if border == host and own not in meter.skipped:
                    self._presumed.add(name)
                return self._sites[border]
        if is_shared:
            return own if own in meter.skipped else self._first_unread(name)
        failed = self._failures.get(host, [])
        if own in meter.skipped or len(failed) >= limits.TRIES_ON_A_HOST:
            return failed[0] if failed else own
        return self._first_unread(name)

    def _first_unread(self, name: str) -> str:
        """One name stands for all in the same folder of a shared one, or else on the same host."""
        folders = _enclosing(name)
        folder = next((each for each in folders if _parent(each) in self._shared), folders[-1])
        return self._unread.setdefault(folder, name)

    def _find_shared_hosts(self) -> set[str]:
        """Those with a site in a folder, and those that only pass links on, as a shortener does."""
        meter = self._meter
        shared = {
            _host_of(site) for border, site in self._sites.items() if border != _host_of(site)
        }
        for site, names in meter.links.items():
            if _host_of(site) in map(_host_of, names):  # Its own pages are not among its links.
                shared.add(_host_of(site))
        for name, site in meter.aliases.items():
            if _host_of(name) != _host_of(site):
                shared.add(_host_of(name))
        return shared


def _parent(border: str) -> str:
    """The folder above, which for a host is no address at all."""
    return border[:-1].rpartition("/")[0] + "/"
