"""The order of the steps, with the lists that each proposes stated by the test."""

import pytest

from crawlcomm.auto.lists import search
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.request import Request
from tests.auto.lists.kinds.building import MILK, TEA, series
from tests.auto.lists.stated import Scene, row

ELSEWHERE = series("/other", 40)


class Steps(Scene):
    """`taken` names the steps that a search took, and `widened` the groups that it widened."""

    def __init__(self, monkeypatch):
        super().__init__({"/start": row(ELSEWHERE)})
        self.monkeypatch = monkeypatch
        self.taken = []
        self.widened = []

    def run(self, *nearby, distant=(), parent=None, **options):
        def propose(step, groups):
            def proposer(candidates, most_pages=None):
                self.taken.append(step)
                self.most_pages = most_pages or self.most_pages
                candidates.groups += groups

            self.monkeypatch.setattr(search, f"propose_{step}", proposer)

        def propose_parent(candidates, inner):
            self.widened.append(inner)
            if parent:
                candidates.groups.append(parent)
            return bool(parent)

        self.most_pages = None
        propose("nearby", nearby)
        propose("distant", distant)
        propose("unlisted", ())
        self.monkeypatch.setattr(search, "propose_parent", propose_parent)
        self.search = search.ListSearch(self.site, self.start, Request(**options))
        self.search.run()
        return self.search.best


@pytest.fixture
def steps(monkeypatch):
    return Steps(monkeypatch)


def test_a_sure_list_nearby_ends_the_search(steps):
    assert steps.run(steps.group(TEA, Evidence.LISTING)).is_complete
    assert steps.taken == ["nearby"]


def test_a_mere_mention_is_not_read_until_distant_lists_have_been_sought(steps):
    tag = steps.group(MILK)
    assert steps.run(steps.group(TEA, Evidence.MENTION), distant=[tag]) is tag
    assert steps.has_read(TEA) == []


def test_a_mention_spares_the_search_for_a_folder(steps):
    steps.run(steps.group(TEA, Evidence.MENTION))
    assert steps.taken == ["nearby", "distant"]


def test_a_named_group_is_sought_and_read_whatever_its_size(steps):
    steps.site.is_quick = True
    huge = steps.group(series("/post", 310), name="News")
    assert steps.run(distant=[huge], group="News").is_complete
    assert steps.most_pages > huge.size


def test_with_no_answer_there_is_nothing_to_widen(steps):
    assert steps.run() is None
    assert not steps.search.widen()


def test_a_short_chapter_does_not_meet_a_size(steps):
    assert steps.run(steps.group(TEA[:6], Evidence.SECTION), size=20, least=10) is None
    assert "distant" in steps.taken


@pytest.mark.parametrize(("wider", "is_chosen"), [(ELSEWHERE, True), (MILK, False)])
def test_a_short_chapter_comes_before_a_list_of_most_of_the_site_only(steps, wider, is_chosen):
    chapter = steps.group(TEA[:6], Evidence.SECTION)
    assert (steps.run(chapter, steps.group(wider, Evidence.MENTION)) is chapter) == is_chosen


def test_only_topic_labels_have_their_later_pages_read_for_a_comparison(steps):
    tags = [steps.group(TEA), steps.group(MILK)]
    others = [steps.group(TEA, is_topic=False), steps.group(TEA, Evidence.LISTING)]
    steps.run(*tags, *others)
    assert [group for group in (*tags, *others) if group.is_settled] == tags


def test_a_label_that_is_only_too_short_is_read_on_and_may_win(steps):
    short = steps.group(TEA[:4], later=TEA[4:9])
    assert steps.run(steps.group(MILK), short) is short


def test_a_stronger_list_is_read_on_in_search_of_a_second_start(steps):
    holding = steps.enter(MILK[0])
    tag = steps.group(TEA, later=MILK[:1])
    steps.run(steps.group(MILK[:9], Evidence.LISTING), tag, holding=holding)
    assert tag.holds(holding[0])


@pytest.mark.parametrize(
    "facts",
    [{"is_open": False}, {"is_topic": False}, {"evidence": Evidence.LISTING}],
    ids=["it has no more", "it is an author's", "it is weaker"],
)
def test_a_short_list_that_cannot_win_is_not_read(steps, facts):
    steps.run(steps.group(MILK), steps.group(TEA[:4], **facts))
    assert steps.has_read(TEA) == []


def test_a_list_that_would_do_but_is_not_the_best_is_not_read(steps):
    steps.run(steps.group(MILK), steps.group(TEA[:9]), size=12)
    assert steps.has_read(TEA) == []


def test_a_short_list_of_everything_is_not_read(steps):
    steps.run(steps.group(TEA[:4], Evidence.NONE))
    assert steps.has_read(TEA) == []


def test_reading_on_ends_at_max_size(steps):
    steps.run(steps.group(TEA[:4], later=TEA[4:]), max_size=2)
    assert steps.has_read(TEA) == TEA[:2]


def test_a_short_chapter_is_widened_once_if_it_is_stronger_than_the_best(steps):
    chapter = steps.group(TEA[:3], Evidence.SECTION, nests=True)
    listing = steps.group(MILK, Evidence.LISTING)
    steps.run(chapter, listing, parent=steps.group(TEA, Evidence.MENTION))
    assert steps.widened == [chapter]


def test_a_short_chapter_is_not_widened_if_the_best_is_as_strong(steps):
    steps.run(
        steps.group(TEA[:3], Evidence.SECTION, nests=True), steps.group(MILK, Evidence.SECTION)
    )
    assert steps.widened == []


@pytest.mark.parametrize("option", ["size", "holding", None])
def test_a_short_tag_is_widened_only_for_a_size_or_a_second_start(steps, option):
    options = {"size": {"size": 12}, "holding": {"holding": steps.enter(TEA[9])}, None: {}}
    tag = steps.group(TEA[:3], has_index_page=True)
    parent = steps.group(TEA)
    assert steps.run(tag, parent=parent, **options[option]) is (parent if option else tag)
