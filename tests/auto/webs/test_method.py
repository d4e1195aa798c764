"""Which sites are members, on graphs of sites with no pages behind them."""

import random
from collections import defaultdict

import pytest

from crawlcomm import Interrupted, cover, find
from crawlcomm.core.crawl import CrawlOracle
from crawlcomm.core.errors import NodeUnavailable
from tests.auto.webs.webs import circle, hosts

OURS = hosts("a", 8)
THEIRS = hosts("b", 8)
PLATFORMS = hosts("platform", 3)
START = OURS[0]


class Sites(CrawlOracle):
    """A site that is not in `links` has none. An exception in their place is raised."""

    directed = True
    default_budget = 500

    def __init__(self, links):
        self.links = links
        self.batches = []

    def neighbors(self, node):
        found = self.links.get(node, [])
        if isinstance(found, BaseException):
            raise found
        return found

    def border(self, node):
        return node.removeprefix("https://")

    def prefetch(self, nodes):
        self.batches.append(list(nodes))


def in_the_open(links, each=4, seed=0):
    """Every site also links to platforms and to strangers, and those do the same."""
    rng = random.Random(seed)
    grown = defaultdict(list, {site: list(others) for site, others in links.items()})
    layer = [*links, *PLATFORMS]
    for depth in range(2):
        strangers = hosts(f"stranger{depth}-", each * len(layer))
        for number, site in enumerate(layer):
            grown[site] += strangers[each * number : each * (number + 1)]
        layer = strangers
    for site in list(grown):
        grown[site] += [platform for platform in PLATFORMS if rng.random() < 0.7]
    return dict(grown)


def two_circles():
    links = circle(OURS) | circle(THEIRS)
    links[OURS[1]].append(THEIRS[0])
    links[THEIRS[1]].append(OURS[2])
    return in_the_open(links)


@pytest.mark.parametrize("size", [4, 8, 60])
def test_a_circle_in_the_open_web(size):
    ours = hosts("a", size)
    community = find(Sites(in_the_open(circle(ours))), START)
    assert sorted(community.members) == sorted(ours)
    assert (community.confidence, community.stop_reason) == ("clear", "border")
    assert sorted(community.neighbors.platforms) == PLATFORMS


@pytest.mark.parametrize("seed", range(3))
def test_a_sparse_community_is_not_split(seed):
    rng = random.Random(seed)
    ours = hosts("a", 60)
    links = {site: [ours[number - 1], *rng.sample(ours, 4)] for number, site in enumerate(ours)}
    members = find(Sites(in_the_open(links, seed=seed)), START).members
    assert set(members) <= set(ours)
    assert len(members) >= 55


def test_a_platform_that_links_to_a_member_is_still_one():
    links = in_the_open(circle(OURS))
    links[PLATFORMS[0]].append(START)
    community = find(Sites(links), START)
    assert sorted(community.members) == OURS
    assert PLATFORMS[0] in community.neighbors.platforms


def test_platforms_that_link_to_each_other_are_no_group():
    community = find(Sites(circle(OURS, *PLATFORMS) | circle(PLATFORMS)), START)
    assert sorted(community.members) == OURS
    assert (community.neighbors.platforms, community.neighbors.next_door) == (PLATFORMS, [])


def test_a_platform_may_forbid_crawlers_and_a_dead_link_is_none():
    forbidden = NodeUnavailable(PLATFORMS[0], "forbidden by robots.txt", lasting=True)
    gone = NodeUnavailable(PLATFORMS[1], "HTTP 404", lasting=True)
    links = circle(OURS, *PLATFORMS[:2]) | {PLATFORMS[0]: forbidden, PLATFORMS[1]: gone}
    assert find(Sites(links), START).neighbors.platforms == PLATFORMS[:1]


def test_a_member_that_all_link_to_is_no_platform_if_it_leads_back():
    star = "https://star.test/"
    links = in_the_open(circle(OURS, star) | {star: [OURS[3]]})
    assert star in find(Sites(links), START).members


def test_a_site_with_no_links_is_a_member_if_only_members_cite_it():
    ours = hosts("a", 50)
    quiet, popular = "https://quiet.test/", "https://popular.test/"
    links = in_the_open(circle(ours), each=8)
    for site in ours[:5]:
        links[site] += [quiet, popular]
    for site in hosts("stranger0-", 400)[::3]:
        links[site].append(popular)
    members = find(Sites(links), START, size=150).members
    assert quiet in members
    assert popular not in members


def test_the_group_next_door_sets_the_border():
    community = find(Sites(two_circles()), START)
    assert sorted(community.members) == OURS
    assert [sorted(group.members) for group in community.neighbors.next_door] == [THEIRS]
    assert [cut.size for cut in community.cuts] == [8, 16]
    assert community.name_at(community.cuts[1].step).startswith("with b")


def test_a_famous_group_that_does_not_link_back_is_next_door():
    links = circle(OURS[:5], *THEIRS[:3]) | circle(THEIRS)
    assert sorted(find(Sites(links), START).members) == OURS[:5]


@pytest.mark.parametrize(
    ("options", "size", "reason"),
    [({"wider": 1}, 16, "border"), ({"size": 20}, 16, "border"), ({"max_size": 5}, 5, "max-size")],
)
def test_the_scale(options, size, reason):
    community = find(Sites(two_circles()), START, **options)
    assert (len(community.members), community.stop_reason) == (size, reason)
    assert community.members_at(community.stop_step) == community.members


def test_several_starts_bring_their_groups():
    assert sorted(find(Sites(two_circles()), START, THEIRS[4]).members) == OURS + THEIRS


@pytest.mark.parametrize("among_them", [circle(THEIRS), dict.fromkeys(THEIRS, ())])
def test_a_start_that_nobody_links_back_to(among_them):
    links = {site: [*others, *PLATFORMS] for site, others in ({START: THEIRS} | among_them).items()}
    community = find(Sites(links), START)
    assert sorted(community.members) == [START, *THEIRS]
    assert community.confidence == "weak"
    assert "links back to the start" in community.assessment


def test_a_start_with_no_links():
    community = find(Sites({}), START)
    assert (community.members, community.stop_reason) == ([START], "no-community")
    assert community.name is None


def test_the_way_back_may_take_several_steps():
    ring = hosts("a", 5)
    links = {site: [ring[number - 1]] for number, site in enumerate(ring)}
    assert find(Sites(links), START).neighbors.links_back.keys() == set(ring[1:])


def test_a_pair_is_weak():
    community = find(Sites(circle(OURS[:2])), START)
    assert (community.members, community.confidence) == (OURS[:2], "weak")


@pytest.mark.parametrize(
    ("reason", "confidence"), [("timed out", "weak"), ("not in the archive", "clear")]
)
def test_sites_that_could_not_be_read(reason, confidence):
    failures = {site: NodeUnavailable(site, reason) for site in OURS[4:]}
    links = circle(OURS[:4]) | failures
    for site in OURS[:2]:
        links[site] += failures
    community = find(Sites(links), START)
    assert (community.confidence, community.complete) == (confidence, False)
    assert "again" not in community.assessment


def test_the_budget():
    community = find(Sites(two_circles()), START, budget=20)
    assert (community.stop_reason, community.cost.nodes_queried) == ("budget", 20)
    assert (community.confidence, community.advice[0].option) == ("weak", "budget")
    assert sorted(community.members) == OURS


def test_ctrl_c_keeps_what_was_read():
    with pytest.raises(Interrupted) as raised:
        find(Sites(two_circles() | {THEIRS[0]: KeyboardInterrupt()}), START)
    assert sorted(raised.value.community.members) == OURS


def test_sites_are_announced_in_batches():
    oracle = Sites(in_the_open(circle(hosts("a", 60))))
    queries = find(oracle, START).cost.nodes_queried
    assert sum(map(len, oracle.batches)) == queries - 1
    assert len(oracle.batches) <= queries / 20


def test_cover():
    result = cover(Sites(two_circles()), START)
    assert [sorted(each.members) for each in result.communities] == [OURS, THEIRS]
    assert result.stop_reason == "exhausted"
    assert cover(Sites(two_circles()), START, max_communities=1).stop_reason == "max-communities"


def test_the_answer_as_a_list_of_sites():
    links = {START: OURS[1:3], OURS[1]: [START, OURS[2]], OURS[2]: [OURS[1]]}
    data = find(Sites(links), START).to_dict()
    assert data["name"] == "a1.test, a2.test and others"
    assert data["sites"][1:] == [
        {"id": OURS[1], "name": "a1.test", "linked_by": 2, "links_back": "directly"},
        {"id": OURS[2], "name": "a2.test", "linked_by": 2, "links_back": "through others"},
    ]


def test_strangers_are_read_to_show_the_platforms_of_a_large_community():
    rng = random.Random(0)
    ours = hosts("a", 300)
    links = in_the_open({site: rng.sample(ours, 12) for site in ours}, each=2)
    for platform in PLATFORMS:
        links[platform] += rng.sample(ours, 3)
    community = find(Sites(links), START, budget=250)
    assert set(community.members) <= set(ours)
    assert sorted(community.neighbors.platforms) == PLATFORMS


def test_sites_of_a_member_s_domain_are_read_first():
    start, sibling = "https://a.family.test/", "https://z.family.test/"
    oracle = Sites({start: [*hosts("b", 30), sibling], sibling: [start]})
    assert find(oracle, start, budget=5).members == [start, sibling]


def test_of_many_sites_that_do_not_link_back_those_like_the_start_are_given():
    cited = hosts("b", 30)
    links = {START: cited, cited[20]: cited[:1], cited[25]: cited[1:2]}
    assert sorted(find(Sites(links), START).members) == [START, cited[20], cited[25]]


def test_a_host_that_fails_is_given_up_after_a_few_addresses():
    pages = [f"https://down.test/{number}/" for number in range(30)]
    links = circle(OURS, *pages) | {page: NodeUnavailable(page, "timed out") for page in pages}
    assert len(find(Sites(links), START).skipped) == 4


def test_a_start_at_the_edge_of_its_group_is_weak():
    links = circle(THEIRS) | {START: [OURS[1], *THEIRS], OURS[1]: [START, *THEIRS]}
    community = find(Sites(links), START, wider=1)
    assert "from only 1 of the other 9 sites" in community.assessment
