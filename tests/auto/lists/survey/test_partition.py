import pytest

from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.survey.partition import may_be_a_section, partition
from tests.auto.lists.kinds.building import MILK, TEA, series
from tests.auto.lists.stated import Scene

POSTS = series("/post", 60)


@pytest.fixture
def group():
    return Scene().group


def sections(*groups):
    return partition(list(groups), ())


def test_a_list_of_everything_a_short_list_and_a_menu_are_no_sections(group):
    assert may_be_a_section(group(TEA))
    assert not may_be_a_section(group(TEA, Evidence.NONE))
    assert not may_be_a_section(group(TEA[:4]))
    assert not may_be_a_section(group(TEA, is_menu=True))


def test_a_list_may_be_doubtful_or_huge_but_not_both(group):
    assert may_be_a_section(group(TEA, Evidence.MENTION))
    assert may_be_a_section(group(TEA, projected=1000))
    assert not may_be_a_section(group(TEA, Evidence.MENTION, projected=1000))


def test_a_huge_doubtful_list_counts_if_it_goes_on_over_pages():
    scene = Scene({"/news": '<a href="/news/page/2/">2</a>'})
    assert may_be_a_section(scene.group(TEA, Evidence.MENTION, holder="/news", projected=1000))


def test_authors_are_sections_only_on_a_site_without_topics(group):
    author = group(MILK, is_topic=False)
    topic = group(TEA)
    assert sections(author, topic) == [topic]
    assert sections(author) == [author]


def test_the_list_that_adds_most_pages_comes_next(group):
    first = group(POSTS[:30])
    overlapping = group(POSTS[20:40])
    apart = group(POSTS[40:55])
    assert sections(first, overlapping, apart) == [first, apart, overlapping]


def test_labels_may_overlap_and_chapters_may_not(group):
    first = group(POSTS[:30], Evidence.SECTION)
    assert sections(first, group(POSTS[20:40], Evidence.SECTION), group(TEA))[2:] == []


def test_a_label_that_adds_under_five_pages_is_no_section(group):
    first = group(TEA[:8])
    assert sections(first, group(TEA[6:]), group(MILK[:7]))[2:] == []


def test_a_catch_all_gives_way_to_the_sections_within_it(group):
    parts = [group(POSTS[:30]), group(POSTS[30:58])]
    assert sections(group(POSTS), *parts) == parts


def test_a_large_list_does_not_give_way_to_a_small_part_of_it(group):
    large = group(POSTS)
    assert sections(group(POSTS[:10]), large) == [large]


def test_a_list_too_large_gives_way_to_any_part_of_it(group):
    part = group(POSTS[:10])
    assert sections(group(POSTS, projected=1000), part)[0] is part


def test_the_home_pages_outline_is_a_menu_where_labels_file_more_pages(group):
    labels = [group(TEA), group(MILK)]
    short = group(POSTS[:10], Evidence.SECTION, is_in_main_menu=True)
    long = group(POSTS[:30], Evidence.SECTION, is_in_main_menu=True)
    assert sections(short, *labels) == labels
    assert long in sections(long, *labels)


def test_one_label_among_chapters_does_not_make_the_outline_a_menu(group):
    branch = group(POSTS[:10], Evidence.SECTION, is_in_main_menu=True)
    assert branch in sections(branch, group(TEA), group(MILK, Evidence.SECTION))


def test_a_whole_outline_counts_only_if_sure_lists_hold_fewer_pages(group):
    outline = group(TEA, Evidence.WHOLE_OUTLINE)
    assert outline in sections(outline, group(MILK[:6]), group(POSTS, Evidence.MENTION))
    assert outline not in sections(outline, group(POSTS))
