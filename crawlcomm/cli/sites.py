"""A community of whole sites, as the terminal shows it."""

from crawlcomm.cli.members import MemberTable
from crawlcomm.cli.terminal import show, show_sentence
from crawlcomm.search.community import Community
from crawlcomm.search.webs.facts import Neighbors, site_label
from crawlcomm.support.text import counted

_MOST_PLATFORMS = 10
_MOST_GROUPS = 5


def show_sites(community: Community, neighbors: Neighbors, explain: bool) -> None:
    """The members, and apart from them the groups next door and the platforms."""
    links_back = {**neighbors.links_back, **dict.fromkeys(community.starts, "(start)")}

    def columns(sites: list[str]) -> dict[str, list[str]]:
        return {
            ">Linked by": [str(neighbors.linked_by.get(site, 0)) for site in sites],
            "Links back": [links_back.get(site, "no") for site in sites],
        }

    MemberTable(community).show_members(explain, columns)
    if neighbors.next_door or neighbors.platforms:
        show()
    if groups := neighbors.next_door:
        named = [f"{each.name} ({counted(len(each.members), 'site')})" for each in groups]
        show_sentence(f"Next door: {_first(named, _MOST_GROUPS, '; ')}.")
    if platforms := neighbors.platforms:
        hosts = {
            site: title for site, title in community.titles.items() if site not in community.links
        }
        named = [site_label(site, hosts.get(site)) for site in platforms]
        show_sentence(f"Sites that everyone links to: {_first(named, _MOST_PLATFORMS, ', ')}.")


def _first(names: list[str], most: int, separator: str) -> str:
    shown = separator.join(names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown
